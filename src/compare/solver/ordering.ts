import type { Schema } from '../../model/schema.js';
import type { Budget } from './answer.js';
import type { Formula, Junction, Literal } from './formula.js';

export type Same = (a: Schema, b: Schema) => boolean;

/** Fewer alternatives are tried faster than they are sorted. */
const FEWEST_SORTED = 8;

function literalsIn(formula: Formula, depth: number): Literal[] {
  if (formula.op === 'schema') return [formula];
  const isJunction = formula.op === 'all' || formula.op === 'any';
  return isJunction && depth > 0 ? formula.parts.flatMap((part) => literalsIn(part, depth - 1)) : [];
}

/** The alternatives of a choice. Those that the other choices would reject as they stand come last: they are unchanged. */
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
