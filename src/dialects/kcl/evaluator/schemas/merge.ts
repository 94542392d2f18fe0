import { quote, shorten } from '../../../../model/wording.js';
import { positionIn } from '../values/access.js';
import { applyArithmetic } from '../values/arithmetic.js';
import { spend } from '../runtime/budget.js';
import { areEqual } from '../values/comparison.js';
import { fail, addToTrace } from '../runtime/failure.js';
import { reinstantiate } from './instances.js';
import { derivedPlace, originOf, type Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import { textOf } from '../values/text.js';
import {
  dict,
  isNothing,
  kindNameOf,
  list,
  type Dict,
  type Entry,
  type InstanceInfo,
  type Val,
} from '../values/values.js';

interface MergeMode {
  readonly run: Run;
  /** Two different values for one key are a conflict. Against a default, the later one wins. */
  readonly isStrict: boolean;
  /** A merged instance is evaluated again, so that what depends on the new values follows them. */
  readonly reevaluates: boolean;
}

/** `left | right`. */
export function unite(run: Run, left: Val, right: Val, at: Place): Val {
  const isCollection = ({ kind }: Val): boolean => kind === 'list' || kind === 'dict';
  if (isNothing(left) || isNothing(right) || (isCollection(left) && isCollection(right))) {
    return mergeValues({ run, isStrict: true, reevaluates: true }, left, right, at);
  }
  return applyArithmetic('|', left, right, at);
}

function mergeValues(mode: MergeMode, left: Val, right: Val, at?: Place): Val {
  spend();
  if (isNothing(left)) return right;
  if (isNothing(right)) return left;
  if (left.kind === 'dict' && right.kind === 'dict') return mergeDicts(mode, left, right, at);
  if (left.kind === 'list' && right.kind === 'list') {
    const merged = left.items.map((item, index) => {
      const other = right.items[index];
      return other ? mergeValues(mode, item, other) : item;
    });
    return list(merged.concat(right.items.slice(merged.length)), derivedPlace(at ?? right.at, [left]));
  }
  if ((left.kind === 'list' && right.kind === 'dict') || (left.kind === 'dict' && right.kind === 'list')) {
    fail('conflict', `${quote(kindNameOf(right))} cannot be merged into ${quote(kindNameOf(left))}.`);
  }
  return right;
}

function mergeDicts(mode: MergeMode, left: Dict, right: Dict, place?: Place): Dict {
  const entries = new Map(left.entries);
  for (const [key, entry] of right.entries) addEntry(mode, entries, key, entry);
  const merged = dict(entries, derivedPlace(place ?? right.at, [left, right]));
  const instance = mergedInfo(left, right);
  if (!instance) return merged;
  return mode.reevaluates ? reinstantiate(mode.run, merged, instance) : { ...merged, instance };
}

function mergedInfo(left: Dict, right: Dict): InstanceInfo | undefined {
  const info = right.instance ?? left.instance;
  if (!info) return undefined;
  const keepsLeft = left.instance && !info.schema.mayDescendFrom(left.instance.schema);
  const configured = [left, right].flatMap(({ instance, entries }) => instance?.configured ?? [...entries.keys()]);
  return {
    schema: keepsLeft ? left.instance.schema : info.schema,
    configured: [...new Set(configured)],
    given: info.given,
  };
}

/** Adds an entry to a config that is being built. */
export function addEntry(mode: MergeMode, entries: Map<string, Entry>, key: string, entry: Entry): void {
  const known = entries.get(key);
  const replaces = entry.operator === '=' && entry.index === undefined;
  if (!known || replaces) entries.set(key, entry);
  else if (known.index !== undefined) {
    spend(known.later?.length);
    entries.set(key, { ...known, later: [...(known.later ?? []), entry] });
  } else {
    const value = applyEntry(mode, known.value, key, entry);
    const operator = entry.index === undefined ? entry.operator : known.operator;
    entries.set(key, { value, operator, at: entry.value.kind === 'undefined' ? known.at : entry.at });
  }
}

/** The value of a key once an entry has acted on it. */
export function applyEntry(mode: MergeMode, current: Val, key: string, entry: Entry): Val {
  let value: Val;
  try {
    value =
      entry.index === undefined
        ? applyWhole(mode, current, key, entry)
        : applyAt(mode, current, key, entry, entry.index);
  } catch (error) {
    throw addToTrace(error, entry.at);
  }
  return (entry.later ?? []).reduce((sofar, later) => applyEntry(mode, sofar, key, later), value);
}

function applyWhole(mode: MergeMode, current: Val, key: string, { operator, value }: Entry): Val {
  if (operator === '=') return value;
  if (operator === '+=') return insert(current, key, value);
  if (mode.isStrict && !areCompatible(current, value)) refuseConflict(key, current, value);
  return mergeValues(mode, current, value);
}

function applyAt(mode: MergeMode, current: Val, key: string, entry: Entry, index: number): Val {
  if (entry.operator === '+=') return insert(current, key, entry.value, index);
  if (current.kind !== 'list') refuseIndex(key);
  const position = positionIn(current.items.length, index);
  const item = applyWhole(mode, current.items[position] ?? entry.value, key, entry);
  const at = derivedPlace(entry.at, [current]);
  return list(
    item.kind === 'undefined' ? current.items.toSpliced(position, 1) : current.items.with(position, item),
    at,
  );
}

export function refuseIndex(key: string, at?: Place): never {
  fail('index', `${quote(key)} holds no list, so it has no item at an index.`, { subject: key, at });
}

function insert(current: Val, key: string, added: Val, index?: number): Val {
  const items = current.kind === 'list' ? current.items : isNothing(current) ? [] : undefined;
  if (!items || added.kind !== 'list') {
    const kinds = `${quote(kindNameOf(added))} into ${quote(kindNameOf(current))}`;
    fail('type', `\`+=\` inserts a list into a list, not ${kinds}.`, { subject: key });
  }
  const position = index === undefined ? items.length : positionIn(items.length, index, true);
  return list(
    [...items.slice(0, position), ...added.items, ...items.slice(position)],
    derivedPlace(added.at, [current]),
  );
}

/** Dicts are compared key by key as they merge. */
export function areCompatible(left: Val, right: Val): boolean {
  spend();
  if (isNothing(left) || isNothing(right)) return true;
  if (left.kind !== right.kind) return false;
  if (left.kind !== 'list' || right.kind !== 'list') return left.kind === 'dict' || areEqual(left, right);
  const { items } = right;
  return (
    left.items.length === items.length && left.items.every((item, index) => areCompatible(item, items[index] ?? item))
  );
}

function refuseConflict(key: string, first: Val, second: Val): never {
  const [one, other] = [first, second].map((value) => quote(shorten(textOf(value), 40)));
  const message = `${quote(key)} is given both ${one} and ${other}. Write \`=\` to let the later one win.`;
  fail('conflict', message, { subject: key, suspects: [originOf(first.at.site)] });
}
