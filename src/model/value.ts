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
  /** The parameter whose argument takes this value's place when a template is used. A placeholder has no type. */
  readonly placeholder?: string;
  /** A fault kept it from being resolved, so it stands as it is written. */
  readonly isIncomplete?: boolean;
}

/** What the position of an item means. */
export type ListOrder =
  /** It is part of the data, so a new order is a change. */
  | 'ordered'
  /** Nothing: the items are entries that their keys identify, so a new order is not reported. */
  | 'keyed'
  /** Nothing: the items are plain values, so a new order is only a notice. */
  | 'set';

export interface ListValue {
  readonly kind: 'list';
  readonly items: readonly Value[];
  readonly origin: Origin;
  /** `ordered` unless the dialect says otherwise. */
  readonly order?: ListOrder;
  /** The keys that identify an item across commits, where the dialect or the policy knows them. */
  readonly identityKeys?: readonly string[];
  /** Otherwise, the sets of keys that may identify an item. The first that tells all items apart is used. */
  readonly candidateKeys?: readonly (readonly string[])[];
  /** A single item may be written in the list's place, so going from one to the other is no change of type. */
  readonly allowsSingleItem?: boolean;
}

export interface MapValue {
  readonly kind: 'map';
  readonly entries: ReadonlyMap<string, Entry>;
  readonly origin: Origin;
  /** Inherited keys that a directive took away, with where it did. */
  readonly removed?: ReadonlyMap<string, Origin>;
  /** Because of a fault, it and the mappings in it may lack keys. */
  readonly isIncomplete?: boolean;
}

export interface Entry {
  readonly keyOrigin: Origin;
  readonly value: Value;
}

/** The value under a key, or `undefined` if there is no such key or no map. */
export function childOf(value: Value | undefined, key: string): Value | undefined {
  return value?.kind === 'map' ? value.entries.get(key)?.value : undefined;
}

export function textOf(value: Value | undefined): string | undefined {
  return value?.kind === 'scalar' && typeof value.value === 'string' ? value.value : undefined;
}

/** Applies `change` to each part, innermost first, with the nearest key above it. Unchanged parts are not copied. */
export function mapValue(value: Value, change: (part: Value, key: string) => Value, key = ''): Value {
  if (value.kind === 'scalar') return change(value, key);
  if (value.kind === 'list') {
    const items = value.items.map((item) => mapValue(item, change, key));
    return change(items.every((item, index) => item === value.items[index]) ? value : { ...value, items }, key);
  }
  let entries: Map<string, Entry> | undefined;
  for (const [name, entry] of value.entries) {
    const mapped = mapValue(entry.value, change, name);
    if (mapped !== entry.value) (entries ??= new Map(value.entries)).set(name, { ...entry, value: mapped });
  }
  return change(entries ? { ...value, entries } : value, key);
}

/**
 * For a dialect whose list items are named by convention: offers `id`, then the fewest keys such as `zoneId`, then
 * `name` and `key`. This decides how items are matched and how their paths read, not what their order means.
 */
export function withConventionalKeys(list: ListValue): ListValue {
  const [first] = list.items;
  if (first?.kind !== 'map') return list;
  const idKeys = [...first.entries.keys()].filter((key) => /^id$|Id$|_id$/.test(key)).slice(0, 6);
  const subsets = idKeys.reduce<string[][]>((sets, key) => [...sets, ...sets.map((set) => [...set, key])], [[]]);
  const combinations = subsets.slice(1).sort((a, b) => a.length - b.length);
  return { ...list, candidateKeys: [['id'], ...combinations, ['name'], ['key']] };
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
