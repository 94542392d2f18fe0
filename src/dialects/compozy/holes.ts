// A hole is what stays of a directive that failed, so that the rest of its file can still be compared.
import type { Origin } from '../../model/origin.js';
import { childOf, fromJson, type MapValue, type Value } from '../../model/value.js';

const failedReferences = new WeakSet<Value>();

export function referenceMap(text: string, origin: Origin): MapValue {
  return { kind: 'map', entries: new Map([['$ref', { keyOrigin: origin, value: fromJson(text, origin) }]]), origin };
}

/** In a schema it is a pointer that leads nowhere, which the JSON Schema dialect reads past. */
export function holeAt(text: string, origin: Origin): MapValue {
  const hole = referenceMap(`#/unresolved/${encodeURIComponent(Buffer.from(text).toString())}`, origin);
  for (const { value } of hole.entries.values()) failedReferences.add(value);
  return hole;
}

export function isHole(value: Value): boolean {
  const reference = childOf(value, '$ref');
  return reference !== undefined && failedReferences.has(reference);
}

/** Where the failed directives of an expanded value are written. */
export function holesIn(value: Value): Origin[] {
  if (value.kind === 'scalar') return failedReferences.has(value) ? [value.origin] : [];
  return (value.kind === 'list' ? value.items : Array.from(value.entries.values(), (entry) => entry.value)).flatMap(
    holesIn,
  );
}

/** A hole in the form that the comparison of values knows. Other values stay as they are. */
export function asIncomplete(value: Value): Value {
  if (value.kind !== 'map' || !isHole(value)) return value;
  const entries = new Map([...value.entries].filter(([key]) => key !== '$ref'));
  if (entries.size > 0) return { ...value, entries, isIncomplete: true };
  return { kind: 'scalar', value: null, origin: value.origin, isIncomplete: true };
}
