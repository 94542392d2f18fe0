import { counted } from '../../../model/wording.js';
import { fail } from './failure.js';

const MOST_STEPS = 10_000_000;
const MOST_MEBIBYTES = 256;
const MOST_DEPTH = 1500;
const MOST_PATTERN_SECONDS = 10;

/** Roughly what one new value takes, with its place. */
export const VALUE_BYTES = 160;
/** What it takes to refer to a value that exists. */
export const REFERENCE_BYTES = 8;

export const TOO_DEEP = `The evaluation nests deeper than the limit of ${counted(MOST_DEPTH, 'level')}. Is there a recursion without end?`;

/** Evaluation is synchronous, so one meter serves every run in turn. */
export const meter = { steps: 0, bytes: 0, depth: 0, milliseconds: 0 };

export function resetBudget(): void {
  meter.steps = meter.bytes = meter.depth = meter.milliseconds = 0;
}

export function spend(steps = 1): void {
  if ((meter.steps += steps) > MOST_STEPS) {
    fail('limit', `The evaluation takes more than the limit of ${counted(MOST_STEPS, 'step')}.`);
  }
}

/** For reading through a string. */
export function spendOnText(text: string): void {
  spend(text.length >> 5);
}

/** Call it before making something large. Nothing is ever given back. */
export function allocate(bytes: number): void {
  if ((meter.bytes += Math.max(0, bytes)) > MOST_MEBIBYTES * 2 ** 20) {
    fail('limit', `The evaluation builds more than the limit of ${MOST_MEBIBYTES} MiB of values.`);
  }
}

/** The caller lowers `meter.depth` again. */
export function descend(): void {
  if (++meter.depth > MOST_DEPTH) fail('limit', TOO_DEEP);
  spend();
}

/** For matching patterns, whose steps cannot be counted. Each match has a limit of its own; this one is for all. */
export function spendTime(work: () => void): void {
  const start = performance.now();
  work();
  if ((meter.milliseconds += performance.now() - start) > MOST_PATTERN_SECONDS * 1000) {
    fail('limit', `Matching patterns takes more than the limit of ${MOST_PATTERN_SECONDS} seconds.`);
  }
}
