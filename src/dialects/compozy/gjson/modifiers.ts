import type { Budget } from '../../../model/budget.js';
import { isJsonObject, memberOf, type Json } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import { fromJson, textOf, toJson, type Entry, type ListValue, type Value } from '../../../model/value.js';
import { parseJson } from '../../../syntax/json.js';
import { BUILD_STEPS } from './budget.js';
import { truthOf } from './conditions.js';
import type { TransformName } from './path.js';

type Transform = (value: Value, budget: Budget, options: Json | undefined) => Value | undefined;

const unchanged: Transform = (value) => value;

/** Values have no layout, so the modifiers that only change white space leave them as they are. */
export const TRANSFORMS: Readonly<Record<TransformName, Transform>> = {
  this: unchanged,
  ugly: unchanged,
  valid: unchanged,
  pretty: (value, budget, options) => (isOn(options, 'sortKeys') ? sortKeys(value, budget) : value),
  reverse(value) {
    if (value.kind === 'map') return { ...value, entries: new Map([...value.entries].reverse()) };
    return value.kind === 'list' ? { ...value, items: value.items.toReversed() } : value;
  },
  flatten(value, budget, options) {
    return value.kind === 'list' ? listOf(flatten(value, isOn(options, 'deep') ? Infinity : 1, budget), value) : value;
  },
  join(value, budget) {
    if (value.kind !== 'list') return value;
    const entries = new Map<string, Entry>();
    for (const item of value.items) {
      if (item.kind !== 'map') continue;
      budget.spend(item.entries.size);
      for (const [key, entry] of item.entries) entries.set(key, entry);
    }
    return { kind: 'map', entries, origin: value.origin };
  },
  keys(value) {
    const keys =
      value.kind === 'map'
        ? Array.from(value.entries, ([key, { keyOrigin }]) => fromJson(key, keyOrigin))
        : (value.kind === 'list' ? value.items : [value]).map(({ origin }) => fromJson(null, origin));
    return listOf(keys, value);
  },
  values: (value) => listOf(value.kind === 'scalar' ? [value] : membersOf(value), value),
  group,
  tostr: (value, budget) => fromJson(compactJson(value, budget), value.origin),
  fromstr(value, budget) {
    const text = textOf(value);
    if (text === undefined) return value.kind === 'scalar' && value.value === null ? undefined : value;
    budget.spend(text.length);
    const [document] = parseJson({ path: '', text }).documents;
    return document && fromJson(toJson(document), value.origin);
  },
};

export function listOf(items: readonly Value[], { origin }: { readonly origin: Origin }): ListValue {
  return { kind: 'list', items, origin };
}

export function membersOf(value: Value): readonly Value[] {
  if (value.kind === 'map') return Array.from(value.entries.values(), (entry) => entry.value);
  return value.kind === 'list' ? value.items : [];
}

export function sizeOf(value: Value): number {
  if (value.kind === 'map') return value.entries.size;
  return value.kind === 'list' ? value.items.length : 0;
}

function isOn(options: Json | undefined, name: string): boolean {
  return isJsonObject(options) && truthOf(memberOf(options, name)) === true;
}

function sortKeys(value: Value, budget: Budget): Value {
  budget.spend(BUILD_STEPS * (1 + sizeOf(value)));
  if (value.kind === 'scalar') return value;
  if (value.kind === 'list') return { ...value, items: value.items.map((item) => sortKeys(item, budget)) };
  const sorted = [...value.entries].sort(([left], [right]) => (left < right ? -1 : 1));
  const entries = new Map(sorted.map(([key, entry]) => [key, { ...entry, value: sortKeys(entry.value, budget) }]));
  return { ...value, entries };
}

function flatten(list: ListValue, levels: number, budget: Budget, into: Value[] = []): Value[] {
  budget.spend(BUILD_STEPS * list.items.length);
  for (const item of list.items) {
    if (item.kind === 'list' && levels > 0) flatten(item, levels - 1, budget, into);
    else into.push(item);
  }
  return into;
}

/** Turns a map of lists into a list of maps. */
function group(value: Value, budget: Budget): Value | undefined {
  if (value.kind !== 'map') return undefined;
  const rows: { kind: 'map'; entries: Map<string, Entry>; origin: Origin }[] = [];
  for (const [key, { keyOrigin, value: column }] of value.entries) {
    if (column.kind !== 'list') continue;
    budget.spend(BUILD_STEPS * column.items.length);
    column.items.forEach((cell, index) => {
      const row = (rows[index] ??= { kind: 'map', entries: new Map(), origin: cell.origin });
      row.entries.set(key, { keyOrigin, value: cell });
    });
  }
  return listOf(rows, value);
}

function compactJson(value: Value, budget: Budget): string {
  const paid = (text: string): string => {
    budget.spend(text.length + 4);
    return text;
  };
  const print = (part: Value): string => {
    if (part.kind === 'scalar')
      return paid(typeof part.value === 'bigint' ? String(part.value) : JSON.stringify(part.value));
    budget.spend(BUILD_STEPS);
    if (part.kind === 'list') return `[${part.items.map(print).join(',')}]`;
    const members = Array.from(part.entries, ([key, entry]) => `${paid(JSON.stringify(key))}:${print(entry.value)}`);
    return `{${members.join(',')}}`;
  };
  return print(value);
}
