import { groupBy } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import { canonicalJson, type Scalar } from '../../model/json.js';
import type { BothSides, Origin, Side } from '../../model/origin.js';
import { childOf, type ListValue, type MapValue, type Value } from '../../model/value.js';
import { digestOf } from './digest.js';
import { matchItems } from './match-items.js';

/** The part of a value that each commit has at one path. */
export interface ValuePair extends Partial<BothSides<Value>> {
  readonly parent?: ValuePair;
  /** Its key in a map, or its index in a list (at the head, if it is there). */
  readonly step?: string | number;
  /** For a list item, the keys that identify it. */
  readonly identityKeys?: readonly string[];
  /** For a list item: an insertion or deletion in its list gave the later items new IDs. */
  readonly isRenumbered?: boolean;
}

export interface ValueDifference extends ValuePair {
  readonly kind: 'changed' | 'added' | 'removed' | 'reordered';
}

/** The smallest places at which two values differ. List items are matched by identity, and their order is compared apart. */
export function differencesOf(values: Partial<BothSides<Value>>, edits: Edits): ValueDifference[] {
  const found: ValueDifference[] = [];

  function visit(pair: ValuePair): void {
    const { base, head } = pair;
    if (base === head) return;
    if (!base || !head) found.push({ ...pair, kind: head ? 'added' : 'removed' });
    else if (isSame(base, head)) return;
    else if (base.kind === 'map' && head.kind === 'map') visitMaps(pair, { base, head });
    else if (base.kind === 'list' && head.kind === 'list') visitLists(pair, { base, head });
    else found.push({ ...pair, kind: 'changed' });
  }

  function visitMaps(parent: ValuePair, { base, head }: BothSides<MapValue>): void {
    for (const [step, { value }] of base.entries) visit({ parent, step, base: value, head: childOf(head, step) });
    for (const [step, { value }] of head.entries) if (!base.entries.has(step)) visit({ parent, step, head: value });
  }

  function visitLists(parent: ValuePair, lists: BothSides<ListValue>): void {
    const { matches, ...ofItems } = matchItems(lists, edits);
    const kept = new Set(matches.values());
    const { length: before } = found;
    lists.head.items.forEach((head, step) => {
      visit({ parent, step, ...ofItems, base: lists.base.items[matches.get(step) ?? -1], head });
    });
    lists.base.items.forEach((base, step) => {
      if (!kept.has(step)) visit({ parent, step, ...ofItems, base });
    });
    // The lists are not equal, so if no item differs, their order does.
    if (lists.head.order !== 'keyed' && (found.length === before || hasMovedMappings(lists, matches)))
      found.push({ ...parent, kind: 'reordered' });
  }

  visit(values);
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

function isSameScalar(a: Scalar, b: Scalar): boolean {
  return a === b || (typeof a !== 'string' && canonicalJson(a) === canonicalJson(b));
}

function isSame(a: Value, b: Value | undefined): boolean {
  if (a === b) return true;
  if (a.kind === 'scalar') return b?.kind === 'scalar' && isSameScalar(a.value, b.value);
  if (a.kind === 'list')
    return b?.kind === 'list' && a.items.length === b.items.length && a.items.every((v, i) => isSame(v, b.items[i]));
  if (b?.kind !== 'map' || a.entries.size !== b.entries.size) return false;
  for (const [key, { value }] of a.entries) if (!isSame(value, b.entries.get(key)?.value)) return false;
  return true;
}

/** The side that has the value: the head, unless it was removed. */
export function sideWithValue(pair: ValuePair): Side {
  return pair.head ? 'head' : 'base';
}

export function keyOriginOf({ parent, step }: ValuePair, side: Side): Origin | undefined {
  const holder = parent?.[side];
  return holder?.kind === 'map' ? holder.entries.get(String(step))?.keyOrigin : undefined;
}

/** Whether only one commit has the key or item. */
export function isOneSided({ kind }: ValueDifference): boolean {
  return kind === 'added' || kind === 'removed';
}

/** Where the thing that differs is written: the key if it was added or removed, otherwise the value. */
export function factOf(difference: ValueDifference, side: Side): Origin | undefined {
  return (isOneSided(difference) ? keyOriginOf(difference, side) : undefined) ?? difference[side]?.origin;
}

export function isListItem(pair: ValuePair): boolean {
  return typeof pair.step === 'number';
}

export function isKeyRemoval(difference: ValueDifference): boolean {
  return difference.kind === 'removed' && !isListItem(difference);
}

/** The pairs from the top of the value down to this one, without the root. */
export function lineageOf(pair: ValuePair): ValuePair[] {
  const lineage = [];
  for (let at = pair; at.parent; at = at.parent) lineage.push(at);
  return lineage.reverse();
}

/** The nearest key above or at a place; empty for a root that is no map. */
export function keyOf(pair: ValuePair | undefined): string {
  if (!pair) return '';
  return typeof pair.step === 'string' ? pair.step : keyOf(pair.parent);
}

/** Such as `id=4`. */
export function identityLabel({ base, head, identityKeys = [] }: ValuePair): string | undefined {
  const parts = identityKeys.flatMap((key) => {
    const part = childOf(head ?? base, key);
    return part?.kind === 'scalar' ? `${key}=${String(part.value)}` : [];
  });
  return parts.length > 0 ? parts.join(',') : undefined;
}

/** Such as `items.upsert[id=4].stats.weight`. */
export function pathOf(pair: ValuePair): string {
  return lineageOf(pair)
    .map((at, index) => {
      if (typeof at.step === 'string') return index === 0 ? at.step : `.${at.step}`;
      return `[${identityLabel(at) ?? at.step ?? ''}]`;
    })
    .join('');
}
