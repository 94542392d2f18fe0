import { Budget } from '../../../../model/budget.js';
import { counted } from '../../../../model/wording.js';
import { KCL_LIMITS } from '../../limits.js';
import { fail } from './failure.js';

/** Roughly what one new value takes, with its place. */
export const VALUE_BYTES = 160;
/** What it takes to refer to a value that exists. */
export const REFERENCE_BYTES = 8;

export const TOO_DEEP = `The evaluation nests deeper than the limit of ${counted(KCL_LIMITS.evaluationDepth, 'level')}. Is there a recursion without end?`;

function budgetOf(limit: number, describe: (limit: number) => string): Budget {
  return new Budget(limit, () => fail('limit', describe(limit)));
}

/** Evaluation is synchronous, so these serve every run in turn. */
export const budgets = {
  steps: budgetOf(
    KCL_LIMITS.steps,
    (limit) => `The evaluation takes more than the limit of ${counted(limit, 'step')}.`,
  ),
  bytes: budgetOf(
    KCL_LIMITS.valueBytes,
    (limit) => `The evaluation builds more than the limit of ${limit / 2 ** 20} MiB of values.`,
  ),
  depth: budgetOf(KCL_LIMITS.evaluationDepth, () => TOO_DEEP),
  patternMs: budgetOf(
    KCL_LIMITS.patternMs,
    (limit) => `Matching patterns takes more than the limit of ${limit / 1000} seconds.`,
  ),
};

export function resetBudgets(): void {
  for (const budget of Object.values(budgets)) budget.spent = 0;
}

/** The number of steps so far, which also tells which of two events came first. */
export function currentStep(): number {
  return budgets.steps.spent;
}

export function spend(steps = 1): void {
  budgets.steps.spend(steps);
}

/** For reading through a string. */
export function spendOnText(text: string): void {
  spend(text.length >> 5);
}

/** Call it before making something large. Memory that is freed still counts. */
export function allocate(bytes: number): void {
  budgets.bytes.spend(Math.max(0, bytes));
}

/** The caller restores `budgets.depth.spent`. */
export function descend(): void {
  budgets.depth.spend();
  spend();
}

/** For matching patterns, whose steps cannot be counted. Each match has a limit of its own; this one is for all. */
export function spendTime(work: () => void): void {
  const start = performance.now();
  work();
  budgets.patternMs.spend(performance.now() - start);
}
