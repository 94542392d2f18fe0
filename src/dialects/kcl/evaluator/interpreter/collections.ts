import { quote } from '../../../../model/wording.js';
import type { Branches, Config, ConfigEntry, ConfigItem, List, ListItem, Name } from '../../syntax/ast.js';
import { itemsOf } from '../values/access.js';
import { allocate, REFERENCE_BYTES, spend, VALUE_BYTES } from '../runtime/budget.js';
import { derivedFrom, evaluate, evaluateStored } from './expressions.js';
import { fail } from '../runtime/failure.js';
import { addEntry } from '../schemas/merge.js';
import type { Place } from '../values/places.js';
import { isLocal, nested, placeIn, type LocalScope, type Scope } from '../runtime/scope.js';
import { textOf } from '../values/text.js';
import { dict, isNothing, isTruthy, kindNameOf, list, type Dict, type Entry, type Val } from '../values/values.js';

/** The index of the branch that an `if` takes, or -1. The values of its conditions are added to `conditions`. */
export function chosenBranch(scope: Scope, node: Branches<unknown>, conditions: Val[]): number {
  return node.branches.findIndex(({ condition }) => {
    const value = condition && evaluate(scope, condition);
    if (value) conditions.push(value);
    return !value || isTruthy(value);
  });
}

export function chosenBody<T>(scope: Scope, node: Branches<T>, conditions: Val[] = []): readonly T[] {
  return node.branches[chosenBranch(scope, node, conditions)]?.body ?? [];
}

export function evaluateList(scope: Scope, node: List): Val {
  const items: Val[] = [];
  const conditions: Val[] = [];
  const add = (item: ListItem): void => {
    if (item.kind === 'if') chosenBody(scope, item, conditions).forEach(add);
    else if (item.kind !== 'spread') items.push(evaluateStored(scope, item));
    else {
      const value = evaluate(scope, item.value);
      const spread = isNothing(value) ? [] : value.kind === 'str' ? refuseSpread(value) : itemsOf(value);
      allocate(spread.length * REFERENCE_BYTES);
      for (const each of spread) items.push(each);
    }
  };
  allocate(node.items.length * VALUE_BYTES);
  node.items.forEach(add);
  return derivedFrom(list(items, placeIn(scope, node)), conditions);
}

function refuseSpread(value: Val): never {
  fail('type', `${quote(kindNameOf(value))} cannot be unpacked here.`);
}

interface ConfigPart {
  readonly scope: Scope;
  readonly node: Config;
}

/** With `earlier`, the entries of those configs come first, as if they were all written in one. */
export function evaluateConfig(scope: Scope, node: Config, earlier: readonly ConfigPart[] = []): Dict {
  const entries = new Map<string, Entry>();
  const conditions: Val[] = [];
  const { locals } = nested(scope, 'config');
  for (const part of earlier) addItems({ ...part.scope, locals }, entries, part.node.items, conditions);
  addItems({ ...scope, locals }, entries, node.items, conditions);
  return derivedFrom(dict(entries, placeIn(scope, node)), conditions) as Dict;
}

function addItems(
  scope: LocalScope,
  entries: Map<string, Entry>,
  items: readonly ConfigItem[],
  conditions: Val[],
): void {
  allocate(items.length * VALUE_BYTES);
  for (const item of items) {
    if (item.kind === 'entry') {
      addWrittenEntry(scope, entries, item);
      continue;
    }
    let added: ReadonlyMap<string, Entry> | undefined;
    if (item.kind === 'if') {
      const branch = new Map<string, Entry>();
      const own: Val[] = [];
      addItems(scope, branch, chosenBody(scope, item, own), conditions);
      for (const [key, entry] of branch) branch.set(key, { ...entry, value: derivedFrom(entry.value, own) });
      conditions.push(...own);
      added = branch;
    } else {
      const value = evaluate(scope, item.value);
      added = isNothing(value) ? undefined : value.kind === 'dict' ? value.entries : refuseSpread(value);
    }
    spend(added?.size);
    for (const [key, entry] of added ?? [])
      addEntry({ run: scope.run, isStrict: true, reevaluates: true }, entries, key, entry);
  }
}

export function keyText(key: Val): string {
  if (key.kind === 'str') return key.value;
  return fail('type', `A key must be a string, not ${quote(key.kind === 'int' ? textOf(key) : kindNameOf(key))}.`);
}

/** A name in a key stands for itself, unless it is the variable of a loop. */
function keyOf(scope: Scope, name: Name): string {
  return isLocal(scope, name.name, 'loop') ? keyText(evaluate(scope, name)) : name.name;
}

function addWrittenEntry(scope: LocalScope, entries: Map<string, Entry>, node: ConfigEntry): void {
  const { path, operator, index } = node;
  const at: Place = placeIn(scope, node.key);
  let entry: Entry = { value: evaluateStored(scope, node.value), operator, at, index };
  // `a.b = 1` is `a: {b = 1}`.
  for (const name of path?.slice(1).reverse() ?? []) {
    entry = { value: dict(new Map([[keyOf(scope, name), entry]]), at), operator: ':', at };
  }
  const first = path?.[0];
  const key = first ? keyOf(scope, first) : keyText(evaluate(scope, node.key));
  addEntry({ run: scope.run, isStrict: true, reevaluates: false }, entries, key, entry);
  const isVariable = first ? first.name === key : node.key.kind === 'string';
  const stored = entries.get(key);
  if (isVariable && stored && stored.index === undefined) scope.locals.variables.set(key, stored.value);
}
