import { isJsonArray, isJsonObject, type Json, type Scalar } from './json.js';
import type { Origin } from './origin.js';

/** Data with origins: a parsed JSON or YAML document, or the effective value of a config. */
export type Value = ScalarValue | ListValue | MapValue;

export interface ScalarValue {
  readonly kind: 'scalar';
  readonly value: Scalar;
  readonly origin: Origin;
  /** How a number is written, where that says more than its value: `1.0`, `1.10`. */
  readonly spelling?: string;
}

export interface ListValue {
  readonly kind: 'list';
  readonly items: readonly Value[];
  readonly origin: Origin;
  /** The keys that identify an item, where the dialect or the policy knows them. */
  readonly identityKeys?: readonly string[];
}

export interface MapValue {
  readonly kind: 'map';
  readonly entries: ReadonlyMap<string, Entry>;
  readonly origin: Origin;
  /** Inherited keys that a directive took away, with where it did. */
  readonly removed?: ReadonlyMap<string, Origin>;
}

export interface Entry {
  readonly keyOrigin: Origin;
  readonly value: Value;
}

/** The value under a key, or nothing if there is no such key or no map. */
export function childOf(value: Value | undefined, key: string): Value | undefined {
  return value?.kind === 'map' ? value.entries.get(key)?.value : undefined;
}

export function textOf(value: Value | undefined): string | undefined {
  return value?.kind === 'scalar' && typeof value.value === 'string' ? value.value : undefined;
}

export function toJson(value: Value): Json {
  if (value.kind === 'scalar') return value.value;
  if (value.kind === 'list') return value.items.map(toJson);
  return Object.fromEntries(Array.from(value.entries, ([key, entry]) => [key, toJson(entry.value)]));
}

/** Gives every part of plain data the same origin. */
export function fromJson(json: Json, origin: Origin): Value {
  if (isJsonArray(json)) return { kind: 'list', items: json.map((item) => fromJson(item, origin)), origin };
  if (!isJsonObject(json)) return { kind: 'scalar', value: json, origin };
  const entries = new Map<string, Entry>();
  for (const [key, item] of Object.entries(json))
    entries.set(key, { keyOrigin: origin, value: fromJson(item, origin) });
  return { kind: 'map', entries, origin };
}
