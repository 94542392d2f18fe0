import { composed, countRange, either, EMPTY, UNKNOWN, type Answer, type Context, type Found } from './context.js';
import { factsOf, meets, negate, type Count, type Fact, type Goal } from './formula.js';
import { contradictsUniqueness, separateItems, type Item } from './unique-items.js';

const MOST_ITEMS = 10_000;

/** The first items of an array. */
interface Start {
  readonly length: number;
  /** How many items each counter has taken. */
  readonly counts: readonly number[];
  /** Where two items must be equal: the first of them, and then `done`. */
  readonly twin?: { readonly index: number; readonly goal: Goal; readonly key: string } | 'done';
  readonly item?: Item;
  readonly before?: Start;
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
  context: Context,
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
        if (!context.budget.spend(0.2) || (added.length > 0 && context.solve(goal) === EMPTY)) return [];
        return [{ goal, counts: [...choice.counts, next], key: `${choice.key}${added[0]?.positive},` }];
      }),
    );
  }
  return choices;
}

function itemsOf(last: Start): Item[] {
  const items: Item[] = [];
  for (let start: Start | undefined = last; start?.item; start = start.before) items.push(start.item);
  return items.reverse();
}

/** Adds items breadth first, so the first array that is complete is the shortest. */
export function solveArray(facts: readonly Fact[], context: Context): Answer {
  const { min, max } = countRange(facts);
  const uniques = factsOf(facts, 'unique');
  const counters = factsOf(facts, 'count');
  if (min > max || counters.some((counter) => counter.min > max) || contradictsUniqueness(uniques)) return EMPTY;
  if (min > MOST_ITEMS) return UNKNOWN;
  const tuples = factsOf(facts, 'items').map(({ constraint }) => constraint);
  const twinning = uniques.find(({ positive }) => !positive);
  const marks = [...tuples.map(({ prefix }) => prefix.length), ...counters.flatMap(({ from, to }) => [from, to])];
  /** From here on, every position is alike. */
  const tail = marks.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
  const queue: Start[] = [{ length: 0, counts: counters.map(() => 0) }];
  const seen = new Set<string>();
  let failure: Answer = EMPTY;

  const extend = (before: Start, { goal, counts }: Choice, twin: Start['twin'], twinOf?: number): void => {
    const length = before.length + 1;
    const key = `${Math.min(length, Math.max(tail, min))} ${counts.join()} ${twin === 'done' ? twin : twin?.key}`;
    if (seen.has(key)) return;
    const answer = context.solve(goal);
    if (answer.status !== 'found') failure = either(failure, answer);
    else {
      seen.add(key);
      queue.push({ length, counts, twin, item: { goal, answer, twinOf }, before });
    }
  };

  for (const start of queue) {
    const { length, counts, twin } = start;
    const isCounted = counters.every((counter, at) => (counts[at] ?? 0) >= counter.min);
    if (length >= min && isCounted && (!twinning || twin === 'done')) {
      return finish(itemsOf(start), facts, tail === 0 && counters.length === 0, context);
    }
    if (length >= max) continue;
    const base = tuples.flatMap(({ prefix, rest }) => prefix[length] ?? rest ?? []).map((schema) => meets(schema));
    for (const choice of choicesAt(length, counts, counters, base, context)) {
      if (twinning && !twin) {
        extend(start, choice, { index: length, goal: choice.goal, key: `${Math.min(length, tail)}:${choice.key}` });
      } else if (twin && twin !== 'done') {
        extend(start, { ...choice, goal: [...choice.goal, ...twin.goal] }, 'done', twin.index);
      }
      extend(start, choice, twin);
    }
    if (!context.budget.spend()) return UNKNOWN;
  }
  // Items that are equal only in some attributes were looked for among items that could be equal as a whole.
  return twinning?.by && max >= 2 && (tail > 0 || counters.length > 0) ? UNKNOWN : failure;
}

function finish(items: readonly Item[], facts: readonly Fact[], areAlike: boolean, context: Context): Answer {
  const uniques = factsOf(facts, 'unique');
  const parts: readonly Found[] | Answer =
    uniques.length === 0 ? items.map(({ answer }) => answer) : separateItems(items, uniques, context);
  if ('status' in parts) return areAlike && uniques.every(({ by, positive }) => positive && !by) ? parts : UNKNOWN;
  const value = parts.map((part) => part.value);
  return context.evaluator.holdsAll(uniques, value) ? composed(value, parts) : UNKNOWN;
}
