import { isJsonObject, memberOf, type Json } from '../../model/json.js';
import type { Schema } from '../../model/schema.js';
import type { Answer, Query, Found } from './answer.js';
import { fails, meets, type AtomOf, type Goal } from './formula.js';
import { objectWith, ofKinds, oneOf } from './builders.js';

type Uniqueness = AtomOf<'unique'>;

export interface Item {
  readonly goal: Goal;
  readonly answer: Found;
  /** The index of an earlier item that this one must equal. */
  readonly duplicateOf?: number;
}

/** Whether the atoms ask for two equal items and also forbid them. Equal in some keys implies equal in fewer. */
export function contradictsUniqueness(atoms: readonly Uniqueness[]): boolean {
  const implies = (equal: Uniqueness, distinct: Uniqueness): boolean =>
    !equal.by || (distinct.by?.every((key) => equal.by?.includes(key)) ?? false);
  return atoms.some(
    (equal) => !equal.positive && atoms.some((distinct) => distinct.positive && implies(equal, distinct)),
  );
}

/** The values that count as duplicates of an item. */
function duplicatesOf(item: Json, by?: readonly string[]): Schema {
  if (!by || !isJsonObject(item)) return oneOf([item]);
  const members = by.map((key) => [key, memberOf(item, key)] as const);
  return objectWith(
    by.filter((key) => Object.hasOwn(item, key)),
    members.map(([key, member]) => [key, member === undefined ? ofKinds([]) : oneOf([member])]),
  );
}

/** Picks the items one by one, each different from, or equal to, those before it. */
export function separateItems(items: readonly Item[], atoms: readonly Uniqueness[], query: Query): Found[] | Answer {
  const keys = atoms.flatMap(({ by }) => by ?? []);
  const keyed = keys.length > 0 ? [meets(objectWith(keys))] : [];
  const duplication = atoms.find(({ positive }) => !positive);
  const parts: Found[] = [];
  for (const [index, item] of items.entries()) {
    const earlier = parts.map(({ value }) => value);
    const duplicate = parts[item.duplicateOf ?? -1];
    const goal = [
      ...(items.find(({ duplicateOf }) => duplicateOf === index) ?? item).goal,
      ...(duplicate ? [meets(duplicatesOf(duplicate.value, duplication?.by))] : []),
      ...atoms
        .filter(({ positive }) => positive && index > 0)
        .flatMap(({ by }) => (by ? earlier.map((value) => duplicatesOf(value, by)) : [oneOf(earlier)]))
        .map(fails),
    ];
    query.budget.spend(index / 10);
    // Validators differ on items that lack the key attributes, so items that have them are preferred.
    const preferred = query.solve([...goal, ...keyed]);
    const answer = preferred.status === 'found' || keyed.length === 0 ? preferred : query.solve(goal);
    if (answer.status !== 'found') return answer;
    parts.push(answer);
  }
  return parts;
}
