import { groupBy } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import { formatPosition, type BothSides, type Range, type Side } from '../../model/origin.js';
import { childOf, type ListValue, type Value } from '../../model/value.js';
import { counterpartOf } from '../cause.js';
import { digestOf } from './digest.js';
import { identityOf } from './identity.js';

const MOST_KEYS_TRIED = 16;

interface Item {
  readonly value: Value;
  readonly index: number;
}

type KeyOf = (value: Value, side: Side) => string | number | undefined;

/**
 * For each head index, the base index of the same item. Each pass hashes the items that are still unmatched,
 * so the time is linear.
 */
export function matchItems(
  lists: BothSides<ListValue>,
  keys: readonly string[] | undefined,
  edits: Edits,
): ReadonlyMap<number, number> {
  const matcher = new Matcher(lists);
  const place: KeyOf = (value, side) => placeOf(edits, side, siteOf(value, lists[side]));
  const untouchedPlace: KeyOf = (value, side) =>
    edits.changeOf(side, siteOf(value, lists[side]).file) ? undefined : place(value, side);

  // What an untouched line yields is the same item, even if a variable gave it the ID of another.
  matcher.pairUnique(untouchedPlace);
  matcher.pairInOrder(digestOf);
  if (keys) {
    const identity: KeyOf = (value) => identityOf(value, keys);
    matcher.pairUnique((value, side) => both(identity(value, side), place(value, side)));
    matcher.pairInOrder(identity);
  } else {
    for (const key of matcher.keysLeft().slice(0, MOST_KEYS_TRIED))
      matcher.pairUnique((value) => mapDefined(childOf(value, key), digestOf));
  }
  matcher.pairUnique(place);
  if (keys) matcher.pairUnique((value) => digestWithout(value, keys));
  matcher.pairInOrder((value) =>
    value.kind === 'scalar' || (keys && identityOf(value, keys) !== undefined) ? undefined : value.kind,
  );
  return matcher.matches;
}

class Matcher {
  readonly matches = new Map<number, number>();
  private readonly left: Record<Side, Item[]>;

  constructor(lists: BothSides<ListValue>) {
    const itemsOf = ({ items }: ListValue): Item[] => items.map((value, index) => ({ value, index }));
    this.left = { base: itemsOf(lists.base), head: itemsOf(lists.head) };
  }

  keysLeft(): string[] {
    const value = this.left.head[0]?.value;
    return value?.kind === 'map' ? [...value.entries.keys()] : [];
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

/** Where an item stands in its list as written: for a reference, not where its value is. */
function siteOf({ origin }: Value, list: ListValue): Range {
  const steps = (origin.via?.length ?? 0) - (list.origin.via?.length ?? 0);
  return origin.via?.[steps - 1] ?? origin;
}

/** The same text for the same unedited place in both commits; nothing for an edited one. */
function placeOf(edits: Edits, side: Side, site: Range): string | undefined {
  const counterpart = counterpartOf(edits, side, site);
  return counterpart && formatPosition(side === 'head' ? site : counterpart);
}

/** Recognises an item whose ID alone was edited. */
function digestWithout(value: Value, keys: readonly string[]): number | undefined {
  if (value.kind !== 'map') return undefined;
  const entries = new Map([...value.entries].filter(([key]) => !keys.includes(key)));
  return entries.size > 0 ? digestOf({ ...value, entries }) : undefined;
}

function both(a: string | number | undefined, b: string | number | undefined): string | undefined {
  return a === undefined || b === undefined ? undefined : `${a} ${b}`;
}

function mapDefined<T, U>(value: T | undefined, convert: (value: T) => U): U | undefined {
  return value === undefined ? undefined : convert(value);
}
