import type { Budget } from '../../model/budget.js';
import type { Json } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import type { Pattern } from '../../model/schema.js';
import type { Automaton } from './automaton.js';
import type { Evaluator } from './evaluator.js';
import { atomsOf, type Atom, type Goal } from './formula.js';

export interface Found {
  readonly status: 'found';
  readonly value: Json;
  /** How many tests that the solver cannot run are assumed to come out as needed. */
  readonly assumptions: number;
  readonly size: number;
}

export const EMPTY = { status: 'empty' } as const;
export const UNKNOWN = { status: 'unknown' } as const;

export type Answer = Found | typeof EMPTY | typeof UNKNOWN;

/** One question to the solver, with all that the searches for its parts share. */
export interface Query {
  readonly budget: Budget;
  readonly evaluator: Evaluator;
  /** How many branches are open inside each other. The call stack has to hold them. */
  depth: number;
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

/** An array or object of found values. Parts may be shared, so its size can grow exponentially. */
export function composed(value: Json, parts: readonly Found[]): Answer {
  const size = parts.reduce((sum, part) => sum + part.size, 1);
  const assumptions = parts.reduce((sum, part) => sum + part.assumptions, 0);
  return size > LIMITS.solverValues ? UNKNOWN : { status: 'found', value, assumptions, size };
}

export function isBetter(answer: Found, than: Answer): boolean {
  return than.status !== 'found' || (answer.assumptions - than.assumptions || answer.size - than.size) < 0;
}

/** The answer where either of two alternatives will do. */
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
