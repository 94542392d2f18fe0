import { canonicalJson } from '../../../model/json.js';
import { childOf, toJson, type ListValue, type MapValue, type Value } from '../../../model/value.js';
import { counted, listed, quote } from '../../../model/wording.js';
import { keyFieldsOf } from '../declarations.js';
import type { Block, Blocks, Type } from '../effective.js';
import { matches } from '../formats.js';
import { admits, countHolds } from '../values.js';
import { shown, formatPath, type Fault, type DataPath } from './faults.js';

const breaks = ({ text }: Block): string => `which breaks ${quote(text)}.`;

/** Checks a value of the right type against all of its blocks but a compute. */
export function checkBlocks(value: Value, { blocks, shape }: Type, trail: DataPath, faults: Fault[]): void {
  const fail = (block: Block, say: () => string): void =>
    void faults.push({ trail, origin: value.origin, rule: block.origin, say: () => `${say()}, ${breaks(block)}` });
  const { length, pattern, values, size, unique, entries } = blocks;
  if (values && 'alternatives' in values && !values.alternatives.some((alternative) => admits(alternative, value)))
    fail(values, () => `is ${shown(value)}`);
  if (value.kind === 'scalar' && typeof value.value === 'string') {
    const count = length ? [...value.value].length : 0;
    if (length && !countHolds(length, count)) fail(length, () => `has ${counted(count, 'character')}`);
    if (pattern && !matches(pattern.matcher, value.value)) fail(pattern, () => `is ${shown(value)}`);
  } else if (value.kind === 'list' && shape.kind === 'list') {
    if (size && !countHolds(size, value.items.length)) fail(size, () => `has ${counted(value.items.length, 'item')}`);
    if (unique) checkUnique(value, unique, shape.element, trail, faults);
  } else if (value.kind === 'map' && entries) {
    if (!countHolds(entries, value.entries.size))
      fail(entries, () => `has ${counted(value.entries.size, 'entry', 'entries')}`);
    checkKeys(value, entries, trail, faults);
  }
}

function checkKeys(map: MapValue, block: NonNullable<Blocks['entries']>, trail: DataPath, faults: Fault[]): void {
  for (const [key, { keyOrigin }] of map.entries) {
    if (!block.keys || matches(block.keys, key)) continue;
    faults.push({
      trail,
      origin: keyOrigin,
      rule: block.origin,
      say: () => `has the key ${quote(key)}, ${breaks(block)}`,
    });
  }
}

/** The values of the key fields as text, so that `1.0` is `1`. `undefined` if none of them has one. */
function compositeKey(item: Value, names: readonly string[]): string | undefined {
  const parts = names.flatMap((name) => {
    const part = childOf(item, name);
    if (part?.kind !== 'scalar' || part.value === null) return [];
    return typeof part.value === 'string' ? part.value : canonicalJson(part.value);
  });
  return parts.length > 0 ? JSON.stringify(parts) : undefined;
}

function checkUnique({ items }: ListValue, block: Block, element: Type, before: DataPath, faults: Fault[]): void {
  const keys = keyFieldsOf(element);
  const names = keys && [...new Set(keys.map(({ name }) => name))];
  const nameList = (conjunction: string): string => listed((names ?? []).map(quote), 5, conjunction);
  const seen = new Map<string, number>();
  for (const [step, item] of items.entries()) {
    const fail = (say: () => string): void =>
      void faults.push({ trail: { before, step }, origin: item.origin, rule: block.origin, say });
    const key = names ? compositeKey(item, names) : canonicalJson(toJson(item));
    const earlier = key === undefined ? undefined : seen.get(key);
    if (names?.length === 0) return fail(() => 'cannot be checked for `!`, as none of its fields is marked `#`.');
    if (key === undefined) fail(() => `has no value for ${nameList('or')}, which \`!\` needs to tell items apart.`);
    else if (earlier === undefined) seen.set(key, step);
    else
      fail(
        () =>
          `repeats ${names ? `the ${nameList('and')} of ` : ''}${quote(formatPath({ before, step: earlier }))}, ${breaks(block)}`,
      );
  }
}
