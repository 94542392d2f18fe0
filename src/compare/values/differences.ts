import { groupBy } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import type { BothSides, Origin, Side } from '../../model/origin.js';
import { childOf, type ListValue, type Value } from '../../model/value.js';
import { digestOf } from './digest.js';
import { matchItems, type Matching } from './match-items.js';

/** The part of a value that each commit has at one path. */
export interface ValuePair extends Partial<BothSides<Value>> {
  readonly parent?: ValuePair;
  /** Its key in a map, or the nearest key above it; empty if there is none. */
  readonly key: string;
  /** For a list item: its index (at the head, if it is there), and how the items of its list were matched. */
  readonly item?: Matching & { readonly index: number };
}

export interface ValueDifference extends ValuePair {
  readonly kind: 'changed' | 'reordered' | 'key-added' | 'key-removed' | 'item-added-or-removed';
  /** Where it is written: the key if that was added or removed, otherwise the value. */
  readonly facts: Partial<BothSides<Origin>>;
  /** The head, unless it was removed. */
  readonly side: Side;
}

const COMPLETE = { base: false, head: false };

const isIncomplete = (value: Value): boolean => value.kind !== 'list' && value.isIncomplete === true;

function hasGap(value: Value): boolean {
  if (value.kind === 'list') return value.items.some(hasGap);
  return isIncomplete(value) || (value.kind === 'map' && [...value.entries.values()].some((it) => hasGap(it.value)));
}

/** The smallest parts in which two values differ. List items are matched by identity; their order is compared apart. */
export function differencesOf(values: Partial<BothSides<Value>>, edits: Edits): ValueDifference[] {
  const found: ValueDifference[] = [];
  const report = (pair: ValuePair, kind: ValueDifference['kind'], facts?: ValueDifference['facts']): void => {
    const { base, head } = pair;
    found.push({
      ...pair,
      kind,
      facts: facts ?? { base: base?.origin, head: head?.origin },
      side: head ? 'head' : 'base',
    });
  };

  function visit(parent: ValuePair, above: BothSides<boolean> = COMPLETE): void {
    const { base, head } = parent;
    if (!base || !head) return report(parent, 'item-added-or-removed');
    if (isSame(base, head)) return;
    // What a fault hides at only one commit is no difference.
    const gaps = { base: above.base || isIncomplete(base), head: above.head || isIncomplete(head) };
    if (isIncomplete(base) !== isIncomplete(head) && (isIncomplete(base) ? base : head).kind === 'scalar') return;
    if (base.kind === 'list' && head.kind === 'list') return visitLists(parent, { base, head });
    if (base.kind !== 'map' || head.kind !== 'map') return report(parent, 'changed');
    for (const [key, { keyOrigin, value }] of base.entries) {
      if (head.entries.has(key)) visit({ parent, key, base: value, head: childOf(head, key) }, gaps);
      else if (gaps.base || !gaps.head) report({ parent, key, base: value }, 'key-removed', { base: keyOrigin });
    }
    for (const [key, { keyOrigin, value }] of head.entries)
      if (!base.entries.has(key) && (gaps.head || !gaps.base))
        report({ parent, key, head: value }, 'key-added', { head: keyOrigin });
  }

  function visitLists(parent: ValuePair, lists: BothSides<ListValue>): void {
    const matching = matchItems(lists, edits);
    const { matches } = matching;
    const at = (index: number): ValuePair => ({ parent, key: parent.key, item: { ...matching, index } });
    const { length: before } = found;
    const kept = new Set(matches.values());
    const gone = [...lists.base.items.entries()].filter(([index]) => !kept.has(index));
    // An item that is left over and incomplete may have lost the keys that identify it.
    const isInDoubt =
      gone.some(([, base]) => hasGap(base)) || lists.head.items.some((head, at) => !matches.has(at) && hasGap(head));
    const hasOneSidedGap = isInDoubt && hasGap(lists.base) !== hasGap(lists.head);
    for (const [index, head] of lists.head.items.entries()) {
      const base = lists.base.items[matches.get(index) ?? -1];
      if (base || !hasOneSidedGap) visit({ ...at(index), base, head });
    }
    if (hasOneSidedGap) return;
    for (const [index, base] of gone) visit({ ...at(index), base });
    // The lists are not equal, so if no item differs, their order does.
    if (
      lists.head.order !== 'keyed' &&
      ((found.length === before && !hasGap(lists.base) && !hasGap(lists.head)) || hasMovedMappings(lists, matches))
    )
      report(parent, 'reordered');
  }

  visit({ ...values, key: '' });
  return found;
}

/** Whether two matched mappings changed places. Repeated ones are left out, as it is not known which is which. */
function hasMovedMappings({ base, head }: BothSides<ListValue>, matches: ReadonlyMap<number, number>): boolean {
  if (head.items.every(({ kind }) => kind === 'scalar')) return false;
  const [atBase, atHead] = [groupBy(base.items, digestOf), groupBy(head.items, digestOf)];
  const isRepeated = (item: Value): boolean => [atBase, atHead].some((side) => side.get(digestOf(item))?.[1]);
  const indexes = head.items.flatMap((item, index) => (isRepeated(item) ? [] : (matches.get(index) ?? [])));
  return indexes.some((index, position) => index < (indexes[position - 1] ?? 0));
}

/** Most values are equal, and this tells so faster than their digests. */
function isSame(a: Value, b: Value | undefined): boolean {
  if (a === b) return true;
  if (a.kind === 'scalar') return b?.kind === 'scalar' && (a.value === b.value || digestOf(a) === digestOf(b));
  if (a.kind === 'list')
    return b?.kind === 'list' && a.items.length === b.items.length && a.items.every((v, i) => isSame(v, b.items[i]));
  if (b?.kind !== 'map' || a.entries.size !== b.entries.size) return false;
  for (const [key, { value }] of a.entries) if (!isSame(value, b.entries.get(key)?.value)) return false;
  return true;
}

/** The pairs from the top of the value down to this one, without the root. */
export function lineageOf(pair: ValuePair): ValuePair[] {
  return pair.parent ? [...lineageOf(pair.parent), pair] : [];
}

/** Such as `id=4`; empty for an item without identity keys. */
export function identityLabel({ base, head, item }: ValuePair): string {
  const parts = item?.identityKeys?.flatMap((key) => {
    const part = childOf(head ?? base, key);
    return part?.kind === 'scalar' ? `${key}=${String(part.value)}` : [];
  });
  return parts?.join(',') ?? '';
}

/** Such as `items.upsert[id=4].stats.weight`. */
export function pathOf(pair: ValuePair): string {
  if (!pair.parent) return '';
  if (pair.item) return `${pathOf(pair.parent)}[${identityLabel(pair) || pair.item.index}]`;
  return pair.parent.parent ? `${pathOf(pair.parent)}.${pair.key}` : pair.key;
}
