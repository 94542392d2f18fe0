import type { Edits } from '../../model/edits.js';
import { canonicalJson, type Scalar } from '../../model/json.js';
import type { BothSides, Origin, Side } from '../../model/origin.js';
import { childOf, textOf, type ListValue, type MapValue, type Value } from '../../model/value.js';
import { identityKeysOf } from './identity.js';
import { matchItems } from './match-items.js';

/** What stands at one place of a value in each commit. */
export interface Pair extends Partial<BothSides<Value>> {
  readonly parent?: Pair;
  /** Its key in a map, or its index in a list (at the head, if it is there). */
  readonly step?: string | number;
  /** For a list item, the keys that identify it. */
  readonly identityKeys?: readonly string[];
}

export type DifferenceKind = 'changed' | 'added' | 'removed' | 'reordered';

export interface Difference extends Pair {
  readonly kind: DifferenceKind;
}

/** The smallest places at which two values differ. List items are matched by identity, not position. */
export function differencesOf(values: BothSides<Value>, edits: Edits): Difference[] {
  const found: Difference[] = [];

  function visit(pair: Pair): void {
    const { base, head } = pair;
    if (base === head) return;
    if (!base || !head) found.push({ ...pair, kind: head ? 'added' : 'removed' });
    else if (isSame(base, head)) return;
    else if (base.kind === 'map' && head.kind === 'map') visitMaps(pair, { base, head });
    else if (base.kind === 'list' && head.kind === 'list') visitLists(pair, { base, head });
    else found.push({ ...pair, kind: 'changed' });
  }

  function visitMaps(parent: Pair, { base, head }: BothSides<MapValue>): void {
    for (const [step, { value }] of base.entries) visit({ parent, step, base: value, head: childOf(head, step) });
    for (const [step, { value }] of head.entries) if (!base.entries.has(step)) visit({ parent, step, head: value });
  }

  function visitLists(parent: Pair, lists: BothSides<ListValue>): void {
    const identityKeys = identityKeysOf(lists);
    const matches = matchItems(lists, identityKeys, edits);
    const kept = new Set(matches.values());
    const { length: before } = found;
    lists.head.items.forEach((head, step) => {
      visit({ parent, step, identityKeys, base: lists.base.items[matches.get(step) ?? -1], head });
    });
    lists.base.items.forEach((base, step) => {
      if (!kept.has(step)) visit({ parent, step, identityKeys, base });
    });
    // Entries have an identity, but a plain value may mean something by its position.
    if (found.length === before && lists.head.items.every(({ kind }) => kind === 'scalar'))
      found.push({ ...parent, kind: 'reordered' });
  }

  visit(values);
  return found;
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
export function sideWithValue(pair: Pair): Side {
  return pair.head ? 'head' : 'base';
}

export function keyOriginOf({ parent, step }: Pair, side: Side): Origin | undefined {
  const holder = parent?.[side];
  return holder?.kind === 'map' ? holder.entries.get(String(step))?.keyOrigin : undefined;
}

/** Whether only one commit has the key or item. */
export function isLone({ kind }: Difference): boolean {
  return kind === 'added' || kind === 'removed';
}

/** Where the thing that differs is written: the key if it came or went, otherwise the value. */
export function factOf(difference: Difference, side: Side): Origin | undefined {
  return (isLone(difference) ? keyOriginOf(difference, side) : undefined) ?? difference[side]?.origin;
}

export function isListItem(pair: Pair): boolean {
  return typeof pair.step === 'number';
}

export function isKeyRemoval(difference: Difference): boolean {
  return difference.kind === 'removed' && !isListItem(difference);
}

/** The parameter that a template's value stands for, such as `$TIER`. */
export function placeholderIn(value: Value | undefined): string | undefined {
  return /^\$([A-Za-z_]\w*)$/.exec(textOf(value) ?? '')?.[1];
}

/** From the top down to the pair itself, without the root. */
export function lineageOf(pair: Pair): Pair[] {
  const lineage = [];
  for (let at = pair; at.parent; at = at.parent) lineage.push(at);
  return lineage.reverse();
}

/** The nearest key above or at a place; empty for a root that is no map. */
export function keyOf(pair: Pair | undefined): string {
  if (!pair) return '';
  return typeof pair.step === 'string' ? pair.step : keyOf(pair.parent);
}

export function holdsIds(pair: Pair): boolean {
  return /(?:^|_)ids?$|Ids?$|(?:^|_)IDS?$/.test(keyOf(pair));
}

/** Such as `id=4`. */
export function identityLabel({ base, head, identityKeys = [] }: Pair): string | undefined {
  const parts = identityKeys.flatMap((key) => {
    const part = childOf(head ?? base, key);
    return part?.kind === 'scalar' ? `${key}=${String(part.value)}` : [];
  });
  return parts.length > 0 ? parts.join(',') : undefined;
}

/** Such as `items.upsert[id=4].stats.weight`. */
export function pathOf(pair: Pair): string {
  return lineageOf(pair)
    .map((at, index) => {
      if (typeof at.step === 'string') return index === 0 ? at.step : `.${at.step}`;
      return `[${identityLabel(at) ?? at.step ?? ''}]`;
    })
    .join('');
}
