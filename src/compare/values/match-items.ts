// Matches the items of a list across two commits. Each pass gives the items that are still unmatched a key, such as
// their content, their ID or their line, and matches those whose keys are equal. The surest passes come first.
// Each pass only hashes, so the time is linear.
import { groupBy } from '../../model/collections.js';
import { counterpartOf, type Edits } from '../../model/edits.js';
import { LIMITS } from '../../model/limits.js';
import { formatPosition, type BothSides, type Range, type Side } from '../../model/origin.js';
import { childOf, type ListValue, type Value } from '../../model/value.js';
import { digestOf } from './digest.js';

/** An item whose key is `undefined` takes no part in that pass. */
type Key = string | undefined;

export interface Matching {
  /** For each head index, the base index of the same item. */
  readonly matches: ReadonlyMap<number, number>;
  readonly identityKeys: readonly string[] | undefined;
  /** Some items were matched by their content although another item has their ID now. */
  readonly isRenumbered: boolean;
}

export function matchItems(lists: BothSides<ListValue>, edits: Edits): Matching {
  const matches = new Map<number, number>();
  const left = { base: new Set(lists.base.items.entries()), head: new Set(lists.head.items.entries()) };
  /** Items that share a key are matched in order, or with `unique`, not at all. */
  const pass = (mode: 'unique' | 'in-order', keyOf: (value: Value, side: Side) => Key): void => {
    if (left.base.size === 0 || left.head.size === 0) return;
    const atBase = groupBy(left.base, ([, value]) => keyOf(value, 'base'));
    for (const [key, heads] of groupBy(left.head, ([, value]) => keyOf(value, 'head'))) {
      const bases = key === undefined ? undefined : atBase.get(key);
      if (!bases || (mode === 'unique' && bases.length + heads.length > 2)) continue;
      for (const [position, head] of heads.entries()) {
        const base = bases[position];
        if (!base) break;
        matches.set(head[0], base[0]);
        left.base.delete(base);
        left.head.delete(head);
      }
    }
  };

  const identityKeys = identityKeysOf(lists);
  const keys = identityKeys ?? [];
  const identity = (value: Value): Key => identityOf(value, keys);
  const otherKeys = (value?: Value): string[] =>
    value?.kind === 'map' ? [...value.entries.keys()].filter((key) => !keys.includes(key)) : [];
  const content = (value: Value): Key =>
    both(otherKeys(value).sort().join(), identityOf(value, otherKeys(value).sort()));
  /** Equal for the same unedited place in both commits; `undefined` for an edited one. */
  const place = (value: Value | undefined, side: Side): Key => {
    const site = value && siteOf(value, lists[side]);
    const counterpart = site && counterpartOf(edits, side, site);
    return counterpart && formatPosition(side === 'head' ? site : counterpart);
  };

  // An item in an untouched file is the same item, even if a variable gave it the ID of another.
  pass('unique', (value, side) =>
    edits.changeOf(side, siteOf(value, lists[side]).file) ? undefined : place(value, side),
  );
  pass('in-order', digestOf);
  const { size: equalItems } = matches;
  if (identityKeys && isNumberedByPosition(lists, keys)) {
    // The diff must agree: either the content's line is the same line in both commits, or the ID's line is edited.
    pass('unique', (value, side) => {
      const line = place(childOf(value, otherKeys(value)[0] ?? ''), side);
      const isIdEdited = keys.some((key) => place(childOf(value, key), side) === undefined);
      return both(content(value), line ?? (isIdEdited ? 'edited' : undefined));
    });
  }
  const isRenumbered = matches.size > equalItems;
  const [unmatched] = left.head;
  if (!identityKeys || isRenumbered)
    for (const key of otherKeys(unmatched?.[1]).slice(0, LIMITS.itemKeysTried))
      pass('unique', (value) => identityOf(value, [key]));
  pass('unique', (value, side) => both(identity(value), place(value, side)));
  pass('in-order', identity);
  pass('unique', place);
  if (identityKeys) pass('unique', content);
  pass('in-order', (value) => (value.kind === 'scalar' || identity(value) !== undefined ? undefined : value.kind));
  return { matches, identityKeys, isRenumbered };
}

/** What an item has under these keys, or `undefined` if it has none of them. */
function identityOf(item: Value, keys: readonly string[]): Key {
  const parts = keys.map((key) => childOf(item, key));
  return parts.some(Boolean) ? parts.map(digestOf).join() : undefined;
}

/** The declared keys, or else the first candidates that every item has and that tell all items apart. */
function identityKeysOf({ base, head }: BothSides<ListValue>): readonly string[] | undefined {
  const identifies = (keys: readonly string[], { items }: ListValue): boolean =>
    items.every((item) => keys.every((key) => childOf(item, key)?.kind === 'scalar')) &&
    new Set(items.map((item) => identityOf(item, keys))).size === items.length;
  return (
    head.identityKeys ??
    base.identityKeys ??
    (base.candidateKeys ?? head.candidateKeys)?.find((keys) => identifies(keys, base) && identifies(keys, head))
  );
}

/** Whether the list grew or shrank while each position kept its ID, as it does when entries are numbered 1, 2, 3. */
function isNumberedByPosition({ base, head }: BothSides<ListValue>, keys: readonly string[]): boolean {
  const keptItsId = (item: Value, index: number): boolean => {
    const other = head.items[index];
    return !other || identityOf(item, keys) === identityOf(other, keys);
  };
  return base.items.length !== head.items.length && base.items.every(keptItsId);
}

/** Where an item is written in its list. For a reference, that is the reference and not its target. */
function siteOf({ origin }: Value, list: ListValue): Range {
  const steps = (origin.via?.length ?? 0) - (list.origin.via?.length ?? 0);
  return origin.via?.[steps - 1] ?? origin;
}

function both(a: Key, b: Key): Key {
  return a === undefined || b === undefined ? undefined : `${a} ${b}`;
}
