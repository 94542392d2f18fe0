import type { Budget } from '../../model/budget.js';
import type { Schema } from '../../model/schema.js';
import type { Formula, Junction, Literal } from './formula.js';

/** May return true only for schemas that accept the same values. */
export type Same = (a: Schema, b: Schema) => boolean;

/** Fewer alternatives are tried faster than they are sorted. */
const FEWEST_SORTED = 8;

function literalsIn(formula: Formula, depth: number): Literal[] {
  if (formula.op === 'schema') return [formula];
  const isJunction = formula.op === 'all' || formula.op === 'any';
  return isJunction && depth > 0 ? formula.parts.flatMap((part) => literalsIn(part, depth - 1)) : [];
}

/**
 * Orders the alternatives of a choice. A branch that the value must also fail is the same at both commits, and cannot
 * show a difference, so it comes last.
 */
export function changedFirst(
  { parts }: Junction,
  others: () => readonly Junction[],
  same: Same,
  budget: Budget,
): readonly Formula[] {
  const firstLiterals = parts.length < FEWEST_SORTED ? [] : parts.map((part) => literalsIn(part, 1)[0]);
  if (!firstLiterals.some((literal) => literal?.positive)) return parts;
  const rejected = others()
    .flatMap((other) => literalsIn(other, 2))
    .filter(({ positive }) => !positive);
  budget.spend(rejected.length / 10);
  let next = 0;
  const isUnchanged = firstLiterals.map((literal) => {
    // Branches mostly keep their order, so the search goes on from the last match.
    for (let tried = 0; literal?.positive && tried < rejected.length && budget.spend(0.02); tried += 1) {
      const candidate = rejected[next % rejected.length];
      next += 1;
      if (candidate && same(literal.schema, candidate.schema)) return true;
    }
    return false;
  });
  return [...parts.filter((_, index) => !isUnchanged[index]), ...parts.filter((_, index) => isUnchanged[index])];
}
