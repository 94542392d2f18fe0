// The solver finds a small value that some schemas accept and others reject, or proves that there is none.
// "Does the head reject anything that the base accepts?" is such a question. It is answered in four steps:
//
// 1. Each kind of value (integer, string, object and so on) is tried in turn.
// 2. For that kind, the schemas become a formula: ands and ors of atoms such as "length <= 5" (`expansion.ts`).
// 3. A tableau search chooses among the ors, until it has a list of atoms that must all hold (`tableau.ts`).
// 4. A procedure for the kind builds a value from the atoms (`kinds.ts`). For each item or member that it needs, it
//    asks the solver a smaller question, a goal. Answers to goals are cached (`goals.ts`).
//
// A test that only the dialect's validator can run is assumed to come out as needed, and a value that relies on one
// is not `certain`. At a limit the answer is `unknown`. So `empty` is always a proof.
import { Budget } from '../../model/budget.js';
import { getOrAdd } from '../../model/collections.js';
import type { Json, Kind } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import { patternKey } from '../../model/regex.js';
import type { Pattern, Schema } from '../../model/schema.js';
import type { Automaton } from './automaton.js';
import { EMPTY, UNKNOWN, type Answer, type Query } from './answer.js';
import { Evaluator, type Verdict } from './evaluator.js';
import { expand } from './expansion.js';
import { fails, FALSE, meets, type Goal } from './formula.js';
import { GoalTable } from './goals.js';
import type { Same } from './ordering.js';
import { Tableau } from './tableau.js';

/** A question that takes more steps is hard. Hard ones shrink the budget of later ones, so no schema stalls a run. */
const EASY_STEPS = LIMITS.solverSteps / 100;
/** `same` only saves work, and each call may walk a graph, so its calls have a budget too. */
const SHORTCUTS_PER_STEP = 0.2;

/** Among values of one size the earlier kind wins. Null is last, because it can also mean "absent". */
const KIND_ORDER: readonly Kind[] = ['integer', 'string', 'boolean', 'fraction', 'object', 'array', 'null'];

export type Solution =
  { readonly status: 'found'; readonly value: Json; readonly certain: boolean } | typeof EMPTY | typeof UNKNOWN;

export interface Solver {
  /** The smallest value that all of `accept` take and all of `reject` refuse, or the proof that there is none. */
  solve(accept: readonly Schema[], reject: readonly Schema[]): Solution;
  /** Checks one value against the model of a schema, without the validator. */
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

export function createSolver(same: Same, compile: Query['automatonOf']): Solver {
  const automata = new Map<string, { automaton?: Automaton }>();
  const automatonOf = (pattern: Pattern): Automaton | undefined =>
    getOrAdd(automata, patternKey(pattern), () => ({ automaton: compile(pattern) })).automaton;
  const table = new GoalTable();
  let hardSteps = 0;
  return {
    solve(accept, reject) {
      const limit = Math.max(EASY_STEPS, LIMITS.solverSteps / 2 ** Math.floor(hardSteps / LIMITS.hardSolverSteps));
      const budget = new Budget(limit);
      const shortcuts = new Budget(limit * SHORTCUTS_PER_STEP);
      const isSame: Same = (a, b) => shortcuts.spend() && same(a, b);
      const query: Query = {
        budget,
        evaluator: new Evaluator(budget),
        depth: 0,
        automatonOf,
        solve: (goal) => (budget.spend(0.5) ? table.answer(goal, () => search(goal, query, isSame)) : UNKNOWN),
      };
      table.forgetUnknown();
      const answer = query.solve([...accept.map(meets), ...reject.map(fails)]);
      if (budget.spent > EASY_STEPS) hardSteps += budget.spent;
      return answer.status === 'found'
        ? { status: 'found', value: answer.value, certain: answer.assumptions === 0 }
        : answer;
    },
    accepts: (schema, value) => new Evaluator(new Budget(LIMITS.solverSteps), true).holds(meets(schema), value),
  };
}
