import { getOrAdd } from '../../model/collections.js';
import type { Json, Kind } from '../../model/json.js';
import type { Pattern, Schema } from '../../model/schema.js';
import type { Automaton } from './automaton.js';
import { Budget, EMPTY, UNKNOWN, type Answer, type Query } from './answer.js';
import { Evaluator, type Verdict } from './evaluator.js';
import { expand } from './expansion.js';
import { fails, FALSE, meets, type Goal } from './formula.js';
import { GoalTable } from './goals.js';
import { patternKey } from './builders.js';
import type { Same } from './ordering.js';
import { Tableau } from './tableau.js';

/** Steps for one question. */
const BUDGET = 100_000;
/** Each time that hard questions have taken this many steps, the budget halves, so no schema can stall a run. */
const HALVING_STEPS = 200_000;
const LEAST_BUDGET = 1000;
/** `same` is only a shortcut, and each call may walk a graph, so it is rationed too. */
const SHORTCUTS_PER_STEP = 0.2;

/** Among values of one size the earlier kind wins. Null is last, because some dialects read it as "absent". */
const KIND_ORDER: readonly Kind[] = ['integer', 'string', 'boolean', 'fraction', 'object', 'array', 'null'];

export type Solution =
  /** It is not `certain` when it relies on a test that only the dialect's validator can run. */
  | { readonly status: 'found'; readonly value: Json; readonly certain: boolean }
  | { readonly status: 'empty' }
  | { readonly status: 'unknown' };

export interface Solver {
  /** The smallest value that all of `accept` take and all of `reject` refuse, or the proof that there is none. */
  solve(accept: readonly Schema[], reject: readonly Schema[]): Solution;
  /** What the model says of a value. */
  accepts(schema: Schema, value: Json): Verdict;
}

function search(goal: Goal, query: Query, same: Same): Answer {
  const clashes = goal.some((a) => a.positive && goal.some((r) => !r.positive && same(a.schema, r.schema)));
  if (clashes) return EMPTY;
  let best: Answer = EMPTY;
  for (const kind of KIND_ORDER) {
    if (goal.some((literal) => expand(literal, kind) === FALSE)) continue;
    best = new Tableau(kind, query, same, best).solve(goal);
    if (best.status === 'found' && best.assumptions === 0 && best.size === 1) break;
  }
  return best;
}

/** `same` may say yes only for schemas that accept the same values. */
export function createSolver(same: Same, compile: Query['automatonOf']): Solver {
  const automata = new Map<string, { automaton?: Automaton }>();
  const automatonOf = (pattern: Pattern): Automaton | undefined =>
    getOrAdd(automata, patternKey(pattern), () => ({ automaton: compile(pattern) })).automaton;
  const table = new GoalTable();
  let hardSteps = 0;
  return {
    solve(accept, reject) {
      const limit = Math.max(LEAST_BUDGET, BUDGET / 2 ** Math.floor(hardSteps / HALVING_STEPS));
      const budget = new Budget(limit);
      const shortcuts = new Budget(limit * SHORTCUTS_PER_STEP);
      const isSame: Same = (a, b) => shortcuts.spend() && same(a, b);
      const query: Query = {
        budget,
        evaluator: new Evaluator(budget),
        automatonOf,
        solve: (goal) => (budget.spend(0.5) ? table.answer(goal, () => search(goal, query, isSame)) : UNKNOWN),
      };
      table.forgetUnknown();
      const answer = query.solve([...accept.map((schema) => meets(schema)), ...reject.map(fails)]);
      if (budget.spent > LEAST_BUDGET) hardSteps += budget.spent;
      return answer.status === 'found'
        ? { status: 'found', value: answer.value, certain: answer.assumptions === 0 }
        : answer;
    },
    accepts: (schema, value) => new Evaluator(new Budget(BUDGET)).holds(meets(schema), value),
  };
}
