import { LIMITS } from '../../model/limits.js';
import { composed, countRange, either, EMPTY, UNKNOWN, type Answer, type Query, type Found } from './answer.js';
import { atomsOf, meets, negate, type Count, type Atom, type Goal } from './formula.js';
import { contradictsUniqueness, separateItems, type Item } from './unique-items.js';

/** The first items of an array. */
interface Prefix {
  readonly length: number;
  /** For each `count` atom, how many of the items meet its literal. */
  readonly counts: readonly number[];
  /** If two items must be equal: the first of them, or `done` once the second has been added. */
  readonly duplicate?: { readonly index: number; readonly goal: Goal; readonly key: string } | 'done';
  readonly item?: Item;
  readonly before?: Prefix;
}

interface Choice {
  readonly goal: Goal;
  readonly counts: readonly number[];
  readonly key: string;
}

/** The ways that the item at `index` can count, or not count, for each counter. */
function choicesAt(
  index: number,
  counts: readonly number[],
  counters: readonly Count[],
  base: Goal,
  query: Query,
): Choice[] {
  let choices: Choice[] = [{ goal: base, counts: [], key: '' }];
  for (const [at, { literal, from, to, min, max }] of counters.entries()) {
    const count = counts[at] ?? 0;
    const isActive = index >= from && index < to && (count < min || max < Infinity);
    const options: [Goal, number][] = [];
    if (isActive && count < max) options.push([count < min ? [literal] : [], count + 1]);
    if (index + 1 < to || count >= min) options.push([isActive && max < Infinity ? [negate(literal)] : [], count]);
    choices = choices.flatMap((choice) =>
      options.flatMap(([added, next]) => {
        const goal = [...choice.goal, ...added];
        if (!query.budget.spend(0.2) || (added.length > 0 && query.solve(goal) === EMPTY)) return [];
        return [{ goal, counts: [...choice.counts, next], key: `${choice.key}${added[0]?.positive},` }];
      }),
    );
  }
  return choices;
}

function itemsOf(last: Prefix): Item[] {
  const items: Item[] = [];
  for (let start: Prefix | undefined = last; start?.item; start = start.before) items.push(start.item);
  return items.reverse();
}

/** Adds items breadth first, so the first array that is complete is the shortest. */
export function solveArray(atoms: readonly Atom[], query: Query): Answer {
  const { min, max } = countRange(atoms);
  const uniques = atomsOf(atoms, 'unique');
  const counters = atomsOf(atoms, 'count');
  if (min > max || counters.some((counter) => counter.min > max) || contradictsUniqueness(uniques)) return EMPTY;
  if (min > LIMITS.solverItems) return UNKNOWN;
  const tuples = atomsOf(atoms, 'items').map(({ constraint }) => constraint);
  const duplication = uniques.find(({ positive }) => !positive);
  const marks = [...tuples.map(({ prefix }) => prefix.length), ...counters.flatMap(({ from, to }) => [from, to])];
  /** From this index on, the same constraints apply at every position. */
  const tail = marks.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
  const queue: Prefix[] = [{ length: 0, counts: counters.map(() => 0) }];
  const seen = new Set<string>();
  let failure: Answer = EMPTY;

  const extend = (
    before: Prefix,
    { goal, counts }: Choice,
    duplicate: Prefix['duplicate'],
    duplicateOf?: number,
  ): void => {
    const length = before.length + 1;
    const key = `${Math.min(length, Math.max(tail, min))} ${counts.join()} ${duplicate === 'done' ? duplicate : duplicate?.key}`;
    if (seen.has(key)) return;
    const answer = query.solve(goal);
    if (answer.status !== 'found') failure = either(failure, answer);
    else {
      seen.add(key);
      queue.push({ length, counts, duplicate, item: { goal, answer, duplicateOf }, before });
    }
  };

  for (const start of queue) {
    const { length, counts, duplicate } = start;
    const isCounted = counters.every((counter, at) => (counts[at] ?? 0) >= counter.min);
    if (length >= min && isCounted && (!duplication || duplicate === 'done')) {
      return finish(itemsOf(start), atoms, tail === 0 && counters.length === 0, query);
    }
    if (length >= max) continue;
    const base = tuples.flatMap(({ prefix, rest }) => prefix[length] ?? rest ?? []).map(meets);
    for (const choice of choicesAt(length, counts, counters, base, query)) {
      if (duplication && !duplicate) {
        extend(start, choice, { index: length, goal: choice.goal, key: `${Math.min(length, tail)}:${choice.key}` });
      } else if (duplicate && duplicate !== 'done') {
        extend(start, { ...choice, goal: [...choice.goal, ...duplicate.goal] }, 'done', duplicate.index);
      }
      extend(start, choice, duplicate);
    }
    if (!query.budget.spend()) return UNKNOWN;
  }
  // With `by`, duplicates may differ in other attributes. The search tried only equal items, so it proves nothing.
  return duplication?.by && max >= 2 && (tail > 0 || counters.length > 0) ? UNKNOWN : failure;
}

function finish(items: readonly Item[], atoms: readonly Atom[], areAlike: boolean, query: Query): Answer {
  const uniques = atomsOf(atoms, 'unique');
  const parts: readonly Found[] | Answer =
    uniques.length === 0 ? items.map(({ answer }) => answer) : separateItems(items, uniques, query);
  if ('status' in parts) return areAlike && uniques.every(({ by, positive }) => positive && !by) ? parts : UNKNOWN;
  const value = parts.map((part) => part.value);
  return query.evaluator.holdsAll(uniques, value) ? composed(value, parts) : UNKNOWN;
}
