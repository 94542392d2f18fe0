// Reads the fields of Kubernetes documents.
import type { Origin } from '../../model/origin.js';
import { childOf, textOf, type Entry, type Value } from '../../model/value.js';
import { itemsOf, spanning } from '../../syntax/values.js';

const NO_ENTRIES: ReadonlyMap<string, Entry> = new Map();

export function entriesOf(value: Value | undefined): ReadonlyMap<string, Entry> {
  return value?.kind === 'map' ? value.entries : NO_ENTRIES;
}

export function valueAt(value: Value | undefined, ...keys: readonly string[]): Value | undefined {
  return keys.reduce(childOf, value);
}

export function textAt(value: Value | undefined, ...keys: readonly string[]): string | undefined {
  return textOf(valueAt(value, ...keys));
}

export function textsAt(value: Value | undefined, key: string): string[] {
  return itemsOf(childOf(value, key)).flatMap((item) => textOf(item) ?? []);
}

/** `kubectl` reads YAML 1.1, in which `yes` and `off` without quotes are booleans. */
export function booleanOf(value: Value | undefined): boolean | undefined {
  if (value?.kind !== 'scalar') return undefined;
  if (typeof value.value !== 'string') return typeof value.value === 'boolean' ? value.value : undefined;
  if (value.origin.endColumn - value.origin.column !== value.value.length) return undefined;
  if (/^(?:[yY]|[yY]es|YES|[oO]n|ON)$/.test(value.value)) return true;
  return /^(?:[nN]|[nN]o|NO|[oO]ff|OFF)$/.test(value.value) ? false : undefined;
}

export function isSet(value: Value | undefined, key: string): boolean {
  return booleanOf(childOf(value, key)) === true;
}

/** From a key to the end of its value. */
export function originOf(value: Value | undefined, key: string): Origin | undefined {
  const entry = entriesOf(value).get(key);
  return entry && spanning(entry.keyOrigin, entry.value);
}

export function isNull(value: Value | undefined): boolean {
  return value?.kind === 'scalar' && value.value === null;
}

/** A copy of the map with these keys set, or taken out if their value is `undefined`. */
export function withFields(map: Value, fields: Readonly<Record<string, Value | undefined>>): Value {
  const entries = new Map(entriesOf(map));
  for (const [key, value] of Object.entries(fields)) {
    if (value) entries.set(key, { keyOrigin: entries.get(key)?.keyOrigin ?? value.origin, value });
    else entries.delete(key);
  }
  return { kind: 'map', entries, origin: map.origin };
}

/** The documents of a file, with the items of each `List` in its place. */
export function objectsIn(documents: readonly Value[]): Value[] {
  return documents.flatMap((document) => {
    const items = childOf(document, 'items');
    return items?.kind === 'list' && textAt(document, 'kind')?.endsWith('List') ? items.items : document;
  });
}
