import { isNumeric } from '../../model/json.js';
import type { RuleId } from '../../model/rules.js';
import type { Value } from '../../model/value.js';
import type { Hit } from './causes.js';
import { holdsIds, isKeyRemoval, isListItem, isLone, placeholderIn } from './differences.js';

/** The rule for the hits of one cause. Only what happens to a public definition can break the contract. */
export function ruleOf(hits: readonly Hit[]): RuleId {
  const inConfigs = hits.filter(({ config }) => config);
  if (hits.some(({ definition, difference }) => definition && isKeyRemoval(difference))) return 'attribute-removed';
  // One ID and a list of IDs are both valid where they only decide how many entries there are.
  const onlyCountsEntries =
    inConfigs.length > 0 && inConfigs.every(({ difference }) => isListItem(difference) && isLone(difference));
  if (hits.some(isTypeChange) && !onlyCountsEntries) return 'type-changed';
  const isAddition = hits.every(({ difference }) => difference.kind === 'added' && !isListItem(difference));
  return isAddition && inConfigs.length === 0 ? 'attribute-added' : 'value-changed';
}

/** A key for IDs takes one or a list of them. */
export function isTypeChange({ definition, difference }: Hit): boolean {
  if (!definition || isListItem(difference)) return false;
  if (holdsIds(difference) && [difference.base, difference.head].some((value) => value?.kind === 'list')) return false;
  const [before, after] = [typeOf(difference.base), typeOf(difference.head)];
  return before !== undefined && after !== undefined && before !== after;
}

/** Nothing for null and for a placeholder, which can stand for any type. */
export function typeOf(value: Value | undefined): string | undefined {
  if (value?.kind !== 'scalar') return value && (value.kind === 'map' ? 'a mapping' : 'a list');
  if (value.value === null || placeholderIn(value) !== undefined) return undefined;
  if (isNumeric(value.value)) return 'a number';
  return typeof value.value === 'string' ? 'text' : 'a boolean';
}
