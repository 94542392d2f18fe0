import { childOf, type ListValue, type Value } from '../../model/value.js';
import type { BothSides } from '../../model/origin.js';
import { digestOf } from './digest.js';

const USUAL_KEYS = ['id', 'name', 'key'];
const MOST_ID_KEYS = 6;

/** What an item has under these keys; nothing if it has none of them. */
export function identityOf(item: Value, keys: readonly string[]): string | undefined {
  const parts = keys.map((key) => childOf(item, key));
  return parts.some(Boolean) ? parts.map((part) => part && digestOf(part)).join() : undefined;
}

/** The keys that the dialect gives, else a usual key, else the fewest `*Id` keys that tell all items apart. */
export function identityKeysOf(lists: BothSides<ListValue>): readonly string[] | undefined {
  const given = lists.head.identityKeys ?? lists.base.identityKeys;
  if (given) return given;
  const items = [...lists.base.items, ...lists.head.items];
  const [first] = items;
  if (first?.kind !== 'map') return undefined;
  const isEverywhere = (key: string): boolean => items.every((item) => childOf(item, key)?.kind === 'scalar');
  const isUnique = (keys: readonly string[]): boolean =>
    [lists.base.items, lists.head.items].every(
      (side) => new Set(side.map((item) => identityOf(item, keys))).size === side.length,
    );
  const usual = USUAL_KEYS.filter(isEverywhere).map((key) => [key]);
  const idKeys = [...first.entries.keys()].filter((key) => /^id$|Id$|_id$/.test(key)).slice(0, MOST_ID_KEYS);
  const [byId, byOthers] = usual[0]?.[0] === 'id' ? [usual.slice(0, 1), usual.slice(1)] : [[], usual];
  return [...byId, ...subsetsOf(idKeys.filter(isEverywhere)), ...byOthers].find(isUnique);
}

/** Without the empty one, smallest first. */
function subsetsOf(keys: readonly string[]): string[][] {
  const subsets = keys.reduce<string[][]>((sets, key) => [...sets, ...sets.map((set) => [...set, key])], [[]]);
  return subsets.slice(1).sort((a, b) => a.length - b.length);
}
