import { isNumeric } from '../../model/json.js';
import type { RuleId } from '../../model/rules.js';
import type { Value } from '../../model/value.js';
import type { Blamed } from './locate.js';

/** The rule for the differences of one cause. Only what happens to a public definition can break the contract. */
export function ruleOf(differences: readonly Blamed[]): RuleId {
  if (differences.some(({ definition, kind }) => definition && kind === 'key-removed')) return 'attribute-removed';
  const inConfigs = differences.filter(({ config }) => config);
  // A variable may be one ID or a list of IDs if all that it does is decide which entries a keyed list has.
  const isEntry = ({ kind, parent }: Blamed): boolean =>
    kind === 'item-added-or-removed' && parent?.head?.kind === 'list' && parent.head.order === 'keyed';
  if (differences.some(isTypeChange) && !(inConfigs.length > 0 && inConfigs.every(isEntry))) return 'type-changed';
  return differences.every(({ kind, config }) => kind === 'key-added' && !config) ? 'attribute-added' : 'value-changed';
}

export function isTypeChange({ definition, item, base, head }: Blamed): boolean {
  if (!definition || item || [base, head].some((it) => it?.kind === 'list' && it.allowsSingleItem)) return false;
  const [before, after] = [typeOf(base), typeOf(head)];
  return before !== undefined && after !== undefined && before !== after;
}

/** `undefined` for null and for a placeholder, which can stand for any type. */
export function typeOf(value: Value | undefined): string | undefined {
  if (value?.kind !== 'scalar') return value && (value.kind === 'map' ? 'a mapping' : 'a list');
  if (value.value === null || value.placeholder !== undefined) return undefined;
  if (isNumeric(value.value)) return 'a number';
  return typeof value.value === 'string' ? 'text' : 'a boolean';
}
