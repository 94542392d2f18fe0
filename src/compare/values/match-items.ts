// Matches the items of a list across two commits. Each pass gives the items that are still unmatched a key, such as
// their content, their ID or their line, and matches those whose keys are equal. The surest passes come first.
// Each pass only hashes, so the time is linear.
import { groupBy } from '../../model/collections.js';
import { counterpartOf, type Edits } from '../../model/edits.js';
import { LIMITS } from '../../model/limits.js';
import { formatPosition, type BothSides, type Range, type Side } from '../../model/origin.js';
import { childOf, type ListValue, type Value } from '../../model/value.js';
import { digestOf } from './digest.js';

interface Item {
  readonly value: Value;
  readonly index: number;
}

type Key = string | number | undefined;
type KeyOf = (value: Value, side: Side) => Key;

export interface Matching {
  /** For each head index, the base index of the same item. */
  readonly matches: ReadonlyMap<number, number>;
  readonly identityKeys: readonly string[] | undefined;
  /** Some items were matched by their content although another item has their ID now. */
  readonly isRenumbered: boolean;
}

export function matchItems(lists: BothSides<ListValue>, edits: Edits): Matching {
  const keys = identityKeysOf(lists);
  const matcher = new Matcher(lists);
  const place = (value: Value | undefined, side: Side): Key =>
    value && placeOf(edits, side, siteOf(value, lists[side]));
  const identity = (value: Value): Key => keys && identityOf(value, keys);
  const content = (value: Value): Key => {
    const members = membersWithout(value, keys ?? []);
    return members.length > 0
      ? members
          .map(([key, member]) => `${key} ${digestOf(member)}`)
          .sort()
          .join()
      : undefined;
  };

  // An item in an untouched file is the same item, even if a variable gave it the ID of another.
  matcher.pairUnique((value, side) =>
    edits.changeOf(side, siteOf(value, lists[side]).file) ? undefined : place(value, side),
  );
  matcher.pairInOrder(digestOf);
  const { size: equalItems } = matcher.matches;
  if (keys && isNumberedByPosition(lists, keys)) {
    // The diff must agree: either the content's line is the same line in both commits, or the ID's line is edited.
    matcher.pairUnique((value, side) => {
      const line = place(membersWithout(value, keys)[0]?.[1], side);
      const isIdEdited = keys.some((key) => place(childOf(value, key), side) === undefined);
      return both(content(value), line ?? (isIdEdited ? 'edited' : undefined));
    });
  }
  const isRenumbered = matcher.matches.size > equalItems;
  if (!keys || isRenumbered) {
    for (const key of matcher.keysLeft(keys ?? []).slice(0, LIMITS.itemKeysTried))
      matcher.pairUnique((value) => identityOf(value, [key]));
  }
  matcher.pairUnique((value, side) => both(identity(value), place(value, side)));
  matcher.pairInOrder(identity);
  matcher.pairUnique(place);
  if (keys) matcher.pairUnique(content);
  matcher.pairInOrder((value) => (value.kind === 'scalar' || identity(value) !== undefined ? undefined : value.kind));
  return { matches: matcher.matches, identityKeys: keys, isRenumbered };
}

/** What an item has under these keys, or `undefined` if it has none of them. */
function identityOf(item: Value, keys: readonly string[]): Key {
  const parts = keys.map((key) => childOf(item, key));
  return parts.some(Boolean) ? parts.map((part) => part && digestOf(part)).join() : undefined;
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

class Matcher {
  readonly matches = new Map<number, number>();
  private readonly left: Record<Side, Item[]>;

  constructor(lists: BothSides<ListValue>) {
    const itemsOf = ({ items }: ListValue): Item[] => items.map((value, index) => ({ value, index }));
    this.left = { base: itemsOf(lists.base), head: itemsOf(lists.head) };
  }

  /** The keys of the first unmatched head item. */
  keysLeft(except: readonly string[]): string[] {
    return membersWithout(this.left.head[0]?.value, except).map(([key]) => key);
  }

  pairUnique(keyOf: KeyOf): void {
    this.pair(keyOf, (base, head) => base === 1 && head === 1);
  }

  pairInOrder(keyOf: KeyOf): void {
    this.pair(keyOf, () => true);
  }

  private pair(keyOf: KeyOf, accepts: (baseCount: number, headCount: number) => boolean): void {
    if (this.left.base.length === 0 || this.left.head.length === 0) return;
    const atBase = groupBy(this.left.base, ({ value }) => keyOf(value, 'base'));
    const taken = new Set<Item>();
    for (const [key, heads] of groupBy(this.left.head, ({ value }) => keyOf(value, 'head'))) {
      const bases = key === undefined ? undefined : atBase.get(key);
      if (!bases || !accepts(bases.length, heads.length)) continue;
      heads.forEach((head, position) => {
        const base = bases[position];
        if (!base) return;
        this.matches.set(head.index, base.index);
        taken.add(base).add(head);
      });
    }
    for (const side of ['base', 'head'] as const) this.left[side] = this.left[side].filter((item) => !taken.has(item));
  }
}

/** Where an item is written in its list. For a reference, that is the reference and not its target. */
function siteOf({ origin }: Value, list: ListValue): Range {
  const steps = (origin.via?.length ?? 0) - (list.origin.via?.length ?? 0);
  return origin.via?.[steps - 1] ?? origin;
}

/** Equal for the same unedited place in both commits; `undefined` for an edited one. */
function placeOf(edits: Edits, side: Side, site: Range): string | undefined {
  const counterpart = counterpartOf(edits, side, site);
  return counterpart && formatPosition(side === 'head' ? site : counterpart);
}

function membersWithout(value: Value | undefined, keys: readonly string[]): [string, Value][] {
  const entries = value?.kind === 'map' ? [...value.entries] : [];
  return entries.filter(([key]) => !keys.includes(key)).map(([key, entry]) => [key, entry.value]);
}

function both(a: Key, b: Key): Key {
  return a === undefined || b === undefined ? undefined : `${a} ${b}`;
}
