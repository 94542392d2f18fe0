import { isNumeric } from '../../model/json.js';
import type { RuleId } from '../../model/rules.js';
import type { Value } from '../../model/value.js';
import type { BlamedDifference } from './locate.js';
import { isKeyRemoval, isListItem, isOneSided } from '../../compare/values/differences.js';

/** The rule for the differences of one cause. Only what happens to a public definition can break the contract. */
export function ruleOf(blamed: readonly BlamedDifference[]): RuleId {
  const inConfigs = blamed.filter(({ config }) => config);
  if (blamed.some(({ definition, difference }) => definition && isKeyRemoval(difference))) return 'attribute-removed';
  // A variable may be one ID or a list of IDs if all that it does is decide which entries a keyed list has.
  const onlyCountsEntries =
    inConfigs.length > 0 &&
    inConfigs.every(({ difference }) => isOneSided(difference) && isKeyed(difference.parent?.head));
  if (blamed.some(isTypeChange) && !onlyCountsEntries) return 'type-changed';
  const isAddition = blamed.every(({ difference }) => difference.kind === 'added' && !isListItem(difference));
  return isAddition && inConfigs.length === 0 ? 'attribute-added' : 'value-changed';
}

function isKeyed(value: Value | undefined): boolean {
  return value?.kind === 'list' && value.order === 'keyed';
}

export function isTypeChange({ definition, difference }: BlamedDifference): boolean {
  if (!definition || isListItem(difference)) return false;
  if ([difference.base, difference.head].some((value) => value?.kind === 'list' && value.allowsSingleItem))
    return false;
  const [before, after] = [typeOf(difference.base), typeOf(difference.head)];
  return before !== undefined && after !== undefined && before !== after;
}

/** `undefined` for null and for a placeholder, which can stand for any type. */
export function typeOf(value: Value | undefined): string | undefined {
  if (value?.kind !== 'scalar') return value && (value.kind === 'map' ? 'a mapping' : 'a list');
  if (value.value === null || value.placeholder !== undefined) return undefined;
  if (isNumeric(value.value)) return 'a number';
  return typeof value.value === 'string' ? 'text' : 'a boolean';
}
