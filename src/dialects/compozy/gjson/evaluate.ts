import type { Budget } from '../../../model/budget.js';
import { getOrAdd } from '../../../model/collections.js';
import type { Origin } from '../../../model/origin.js';
import {
  childOf,
  fromJson,
  textOf,
  type Entry,
  type ListValue,
  type MapValue,
  type Value,
} from '../../../model/value.js';
import { BUILD_STEPS } from './budget.js';
import { matchesWildcards, meetsCondition } from './conditions.js';
import { listOf, membersOf, sizeOf, TRANSFORMS } from './modifiers.js';
import type { Key, Multipath, Path, Query, Step } from './path.js';

interface Hit {
  readonly found: true;
  readonly value: Value;
  /** The keys that led to the value and what each first-match query tested, the last step first. */
  readonly evidence: readonly Origin[];
}

/** The furthest that the path got: `step` finds nothing in `reached`. */
export interface Miss {
  readonly found: false;
  readonly step: Step;
  readonly reached: Value;
}

type PathResult = Hit | Miss;

/**
 * Every part of the result keeps its origin. What the path itself makes, such as a literal, gets `origin`.
 * Throws `PathError` when the budget runs out.
 */
export function evaluatePath(path: Path, document: Value, origin: Origin, budget: Budget): PathResult {
  return new Evaluator(origin, budget).run(path, document);
}

function hit(value: Value): Hit {
  return { found: true, value, evidence: [] };
}

function ledBy(origin: Origin, outcome: PathResult): PathResult {
  return outcome.found ? { ...outcome, evidence: [...outcome.evidence, origin] } : outcome;
}

class Evaluator {
  constructor(
    private readonly origin: Origin,
    private readonly budget: Budget,
  ) {}

  run(path: Path, value: Value): PathResult {
    let result = hit(value);
    for (let start = 0; start < path.length;) {
      let end = start + 1;
      while (path[end]?.piped === false) end++;
      const outcome = this.follow(path.slice(start, end), 0, result.value);
      if (!outcome.found) return outcome;
      result = { ...outcome, evidence: [...outcome.evidence, ...result.evidence] };
      start = end;
    }
    return result;
  }

  private valueAt(path: Path, value: Value): Value | undefined {
    const outcome = this.run(path, value);
    return outcome.found ? outcome.value : undefined;
  }

  /** Applies the steps from `index` on. They hold no pipe. */
  private follow(steps: Path, index: number, value: Value): PathResult {
    const step = steps[index];
    if (!step) return hit(value);
    this.budget.spend(3);
    const miss: Miss = { found: false, step, reached: value };
    const rest = (next: Value): PathResult => this.follow(steps, index + 1, next);
    const each = (items: readonly Value[]): Hit => {
      this.budget.spend(items.length);
      const outcomes = items.map(rest).filter((outcome) => outcome.found);
      const results = outcomes.map((outcome) => outcome.value);
      return hit(listOf(results, value));
    };
    if (step.kind !== 'key' && step.kind !== 'count' && step.kind !== 'query') {
      const made = this.make(step, value);
      return made ? rest(made) : miss;
    }
    if (value.kind === 'scalar') return miss;
    if (value.kind === 'map') return this.inMap(step.kind === 'key' ? step : { name: step.text }, value, rest) ?? miss;
    if (step.kind === 'key') {
      const item = /^\d+$/.test(step.text) ? value.items[Number(step.text)] : undefined;
      return item ? ledBy(item.origin, rest(item)) : miss;
    }
    if (step.kind === 'count')
      return index + 1 < steps.length ? each(value.items) : hit(fromJson(value.items.length, value.origin));
    if (step.all) return each(value.items.filter((item) => this.accepts(step, item)));
    const item = indexedCandidates(value, step).find((candidate) => this.accepts(step, candidate));
    return item ? ledBy((this.valueAt(step.subject, item) ?? item).origin, rest(item)) : miss;
  }

  /** A wildcard takes the first matching key under which the rest of the path exists. */
  private inMap(key: Omit<Key, 'kind'>, map: MapValue, rest: (next: Value) => PathResult): PathResult | undefined {
    if (key.pattern === undefined) {
      const entry = map.entries.get(key.name);
      return entry && ledBy(entry.keyOrigin, rest(entry.value));
    }
    let furthest: Miss | undefined;
    for (const [name, entry] of map.entries) {
      if (!matchesWildcards(name, key.pattern, this.budget)) continue;
      const outcome = rest(entry.value);
      if (outcome.found) return ledBy(entry.keyOrigin, outcome);
      if (!furthest || outcome.step.start > furthest.step.start) furthest = outcome;
    }
    return furthest;
  }

  private accepts(query: Query, item: Value): boolean {
    this.budget.spend(1);
    if (item.kind === 'scalar') return query.subject.length === 0 && meetsCondition(item, query, this.budget);
    const tested = query.subject.length === 0 ? undefined : this.valueAt(query.subject, item);
    return meetsCondition(tested, query, this.budget);
  }

  private make(step: Exclude<Step, { kind: 'key' | 'count' | 'query' }>, value: Value): Value | undefined {
    this.budget.spend(BUILD_STEPS);
    switch (step.kind) {
      case 'lines':
        return listOf([value], value);
      case 'literal':
        this.budget.spend(BUILD_STEPS * (step.text.length >> 1));
        return fromJson(step.value, this.origin);
      case 'multipath':
        return this.combine(step, value);
      case 'dig':
        return this.dig(step.path, value);
      case 'modifier':
        this.budget.spend(BUILD_STEPS * sizeOf(value));
        return TRANSFORMS[step.name](value, this.budget, step.options);
    }
  }

  /** Members that find nothing are left out. */
  private combine({ makes, members }: Multipath, value: Value): Value {
    const found: [string, Entry][] = [];
    for (const { name, path } of members) {
      const member = this.valueAt(path, value);
      if (member) found.push([name, { keyOrigin: member.origin, value: member }]);
    }
    const { origin } = this;
    if (makes === 'map') return { kind: 'map', entries: new Map(found), origin };
    return { kind: 'list', items: found.map(([, entry]) => entry.value), origin };
  }

  /** Tries the path on the value and on everything inside it, in document order. */
  private dig(path: Path, value: Value): Value {
    const results: Value[] = [];
    const pending = [value];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const result = this.valueAt(path, next);
      if (result) results.push(result);
      this.budget.spend(sizeOf(next));
      for (const member of membersOf(next).toReversed()) pending.push(member);
    }
    return listOf(results, value);
  }
}

const itemsById = new WeakMap<ListValue, ReadonlyMap<string | undefined, Value>>();

/** Narrows `#(id=="x")` to one item, so that a reference to each item of a long list is not quadratic. */
function indexedCandidates(list: ListValue, { subject, operator, operand }: Query): readonly Value[] {
  if (operator !== '=' || operand.startsWith('~') || subject.length > 1 || subject[0]?.text !== 'id') return list.items;
  const index = getOrAdd(itemsById, list, () => {
    const named = list.items.filter((item) => childOf(item, 'id'));
    return new Map(named.toReversed().map((item) => [textOf(childOf(item, 'id')), item]));
  });
  // An id that is not text can equal several spellings of the operand.
  if (index.has(undefined)) return list.items;
  const item = index.get(operand);
  return item ? [item] : [];
}
