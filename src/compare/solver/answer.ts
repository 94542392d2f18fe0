import type { Json } from '../../model/json.js';
import type { Pattern } from '../../model/schema.js';
import type { Automaton } from './automaton.js';
import type { Evaluator } from './evaluator.js';
import { atomsOf, type Atom, type Goal } from './formula.js';

export interface Found {
  readonly status: 'found';
  readonly value: Json;
  /** How many uninterpreted tests the value relies on. */
  readonly assumptions: number;
  readonly size: number;
}

export const EMPTY = { status: 'empty' } as const;
export const UNKNOWN = { status: 'unknown' } as const;

export type Answer = Found | typeof EMPTY | typeof UNKNOWN;

/** Counts work in steps, not in time, so that every machine gives the same answer. */
export class Budget {
  spent = 0;
  /** Goals and branches inside each other, which the call stack has to hold. */
  depth = 0;

  constructor(private readonly limit: number) {}

  /** False once the budget is used up. */
  spend(steps = 1): boolean {
    this.spent += steps;
    return this.spent <= this.limit;
  }
}

/** What the procedure for a kind needs of the solver. */
export interface Query {
  readonly budget: Budget;
  readonly evaluator: Evaluator;
  solve(goal: Goal): Answer;
  automatonOf(pattern: Pattern): Automaton | undefined;
}

const CHARACTERS_PER_VALUE = 32;

function sizeOf(value: Json): number {
  if (typeof value === 'string') return 1 + Math.floor(value.length / CHARACTERS_PER_VALUE);
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value as Record<string, Json>).reduce((size: number, member) => size + sizeOf(member), 1);
}

export function found(value: Json, assumptions = 0): Found {
  return { status: 'found', value, assumptions, size: sizeOf(value) };
}

/** Shared parts make a value grow exponentially. Past this size it is of no use to anybody. */
const LARGEST_VALUE = 50_000;

export function composed(value: Json, parts: readonly Found[]): Answer {
  const size = parts.reduce((sum, part) => sum + part.size, 1);
  const assumptions = parts.reduce((sum, part) => sum + part.assumptions, 0);
  return size > LARGEST_VALUE ? UNKNOWN : { status: 'found', value, assumptions, size };
}

export function isBetter(answer: Found, than: Answer): boolean {
  return than.status !== 'found' || (answer.assumptions - than.assumptions || answer.size - than.size) < 0;
}

/** The answer to "this or that". */
export function either(first: Answer, second: Answer): Answer {
  if (second.status === 'found') return isBetter(second, first) ? second : first;
  return first.status === 'empty' ? second : first;
}

/** The whole numbers that a length or a count may be. */
export function countRange(atoms: readonly Atom[]): { min: number; max: number } {
  let [min, max] = [0, Infinity];
  for (const { end, bound } of atomsOf(atoms, 'bound')) {
    const value = Number(bound.value);
    if (end === 'min') min = Math.max(min, bound.exclusive ? Math.floor(value) + 1 : Math.ceil(value));
    else max = Math.min(max, bound.exclusive ? Math.ceil(value) - 1 : Math.floor(value));
  }
  return { min, max };
}
