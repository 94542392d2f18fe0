/** An integer is a `bigint` only when a `number` cannot hold it exactly. */
export type Numeric = number | bigint;

export type Scalar = null | boolean | Numeric | string;

/** Plain data. Keys are untrusted: build with `Object.fromEntries`, read with `memberOf`. */
export type Json = Scalar | readonly Json[] | JsonObject;

export interface JsonObject {
  readonly [key: string]: Json;
}

/** Every value has exactly one kind: a `fraction` is a number that is not whole. */
export const KINDS = ['null', 'boolean', 'integer', 'fraction', 'string', 'array', 'object'] as const;

export type Kind = (typeof KINDS)[number];

export function isJsonArray(value: Json | undefined): value is readonly Json[] {
  return Array.isArray(value);
}

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function memberOf(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

export function kindOf(value: Json): Kind {
  if (value === null) return 'null';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'bigint') return 'integer';
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'fraction';
  return isJsonArray(value) ? 'array' : 'object';
}

/** The smallest representation that holds the integer exactly. */
export function exactInteger(value: bigint): Numeric {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Text that is equal for equal values, whatever their key order. */
export function canonicalJson(value: Json): string {
  if (isJsonArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  if (isJsonObject(value)) {
    const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${canonicalJson(item)}`);
    return `{${members.sort().join(',')}}`;
  }
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value === 'number' && Number.isInteger(value) ? String(BigInt(value)) : String(value);
}

/** `JSON.stringify`, but large integers keep their digits. */
export function stringifyJson(value: unknown, indent = 0): string {
  // The marker is random, so that no string in the data can imitate it.
  const marker = `bigint${Math.random().toString(36).slice(2)}:`;
  const text = JSON.stringify(
    value,
    (_, item: unknown) => (typeof item === 'bigint' ? marker + String(item) : item),
    indent,
  );
  return text.replace(new RegExp(`"${marker}(-?\\d+)"`, 'g'), '$1');
}
