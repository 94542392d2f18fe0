import type { DictComprehension, ListComprehension, Loop, Name, Quantifier } from '../../syntax/ast.js';
import { itemsOf, pairAt } from '../values/access.js';
import { allocate, spend, VALUE_BYTES } from '../runtime/budget.js';
import { keyText } from './collections.js';
import { derivedFrom, evaluate, evaluateStored } from './expressions.js';
import { fail } from '../runtime/failure.js';
import { addEntry } from '../schemas/merge.js';
import { nested, placeIn, type Scope } from '../runtime/scope.js';
import { bool, dict, isTruthy, list, type Entry, type Val } from '../values/values.js';

/** Each iteration has its own scope, so a lambda made in it keeps that iteration's values. */
function iterationScope(
  scope: Scope,
  [first, second]: readonly Name[],
  iterable: Val,
  item: Val,
  position: number,
): Scope {
  spend();
  const inner = nested(scope, 'loop');
  const [one, other] = second ? pairAt(iterable, item, position) : [item, item];
  if (first) inner.locals.variables.set(first.name, one);
  if (second) inner.locals.variables.set(second.name, other);
  return inner;
}

/** Gives the outermost iterable. */
function forEachIteration(scope: Scope, loops: readonly Loop[], level: number, visit: (scope: Scope) => void): Val[] {
  const loop = loops[level];
  if (!loop) {
    allocate(VALUE_BYTES);
    visit(scope);
    return [];
  }
  const iterable = evaluate(scope, loop.iterable);
  itemsOf(iterable).forEach((item, position) => {
    const inner = iterationScope(scope, loop.variables, iterable, item, position);
    if (loop.filters.every((filter) => isTruthy(evaluate(inner, filter))))
      forEachIteration(inner, loops, level + 1, visit);
  });
  return [iterable];
}

export function evaluateListComprehension(scope: Scope, node: ListComprehension): Val {
  const items: Val[] = [];
  const inputs = forEachIteration(scope, node.loops, 0, (inner) => items.push(evaluateStored(inner, node.item)));
  return derivedFrom(list(items, placeIn(scope, node)), inputs);
}

export function evaluateDictComprehension(scope: Scope, node: DictComprehension): Val {
  const entries = new Map<string, Entry>();
  const mode = { run: scope.run, isStrict: true, reevaluates: false };
  const { key, value, operator } = node.entry;
  const at = placeIn(scope, key);
  const inputs = forEachIteration(scope, node.loops, 0, (inner) => {
    addEntry(mode, entries, keyText(evaluate(inner, key)), { value: evaluateStored(inner, value), operator, at });
  });
  return derivedFrom(dict(entries, placeIn(scope, node)), inputs);
}

export function evaluateQuantifier(scope: Scope, node: Quantifier): Val {
  const { operator } = node;
  const iterable = evaluate(scope, node.iterable);
  const at = placeIn(scope, node);
  const results: Val[] = [];
  for (const [position, item] of itemsOf(iterable).entries()) {
    const inner = iterationScope(scope, node.variables, iterable, item, position);
    const value = !node.guard || isTruthy(evaluate(inner, node.guard)) ? evaluate(inner, node.body) : undefined;
    if (operator === 'filter') {
      if (!value || isTruthy(value)) results.push(item);
    } else if (value && operator === 'map') {
      allocate(VALUE_BYTES);
      results.push(value);
    } else if (value && isTruthy(value) === (operator === 'any'))
      return derivedFrom(bool(operator === 'any', at), [iterable]);
  }
  if (operator === 'all' || operator === 'any') return derivedFrom(bool(operator === 'all', at), [iterable]);
  if (operator === 'map' || iterable.kind === 'list') return derivedFrom(list(results, at), [iterable]);
  if (iterable.kind !== 'dict') fail('type', '`filter` goes through a list or a dict, not a string.');
  const kept = new Set(results.map(keyText));
  return { ...iterable, entries: dict(new Map([...iterable.entries].filter(([key]) => kept.has(key))), at).entries };
}
