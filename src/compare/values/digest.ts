import { canonicalJson } from '../../model/json.js';
import type { Value } from '../../model/value.js';

const digests = new WeakMap<Value, number>();

function digestText(text: string, seed: number): number {
  let low = seed | 0;
  let high = (seed / 0x1_0000_0000) | 0;
  for (let index = 0; index < text.length; index += 1) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x9e3779b1);
    high = Math.imul(high ^ (low >>> 13) ^ text.charCodeAt(index), 0x5f356495);
  }
  low = Math.imul(low ^ (low >>> 16), 0x85ebca6b) ^ high;
  high = Math.imul(high ^ (high >>> 15), 0xc2b2ae35) ^ (low >>> 11);
  return (high & 0xfffff) * 0x1_0000_0000 + (low >>> 0);
}

/** Equal for equal data, whatever the key order. It only proposes matches, so a collision hides nothing. */
export function digestOf(value: Value): number {
  if (value.kind === 'scalar') return digestText(canonicalJson(value.value), 1);
  let digest = digests.get(value);
  if (digest !== undefined) return digest;
  if (value.kind === 'list') digest = value.items.reduce((sum, item) => digestText(String(digestOf(item)), sum), 2);
  else {
    digest = 3;
    for (const [key, entry] of value.entries) digest = (digest + digestText(key, digestOf(entry.value))) % 2 ** 52;
  }
  digests.set(value, digest);
  return digest;
}
