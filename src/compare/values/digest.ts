import { createHash } from 'node:crypto';
import { getOrAdd } from '../../model/collections.js';
import { canonicalJson } from '../../model/json.js';
import type { Value } from '../../model/value.js';

const digests = new WeakMap<Value, string>();

/** Equal for equal data, whatever the order of keys. */
export function digestOf(value: Value | undefined): string {
  if (value === undefined) return '';
  if (value.kind === 'scalar') return canonicalJson(value.value);
  return getOrAdd(digests, value, () => {
    const parts =
      value.kind === 'list'
        ? value.items.map(digestOf)
        : Array.from(value.entries, ([key, entry]) => JSON.stringify(key) + digestOf(entry.value)).sort();
    return createHash('sha256').update(`${value.kind} ${parts.join()}`).digest('base64');
  });
}
