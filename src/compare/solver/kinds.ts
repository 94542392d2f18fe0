import type { Json, Kind } from '../../model/json.js';
import { solveArray } from './arrays.js';
import { either, EMPTY, found, UNKNOWN, type Answer, type Query } from './answer.js';
import { atomsOf, type Atom } from './formula.js';
import { solveNumber } from './numbers.js';
import { ObjectSearch } from './objects.js';
import { solveString } from './strings.js';

/** The smallest value of one kind for which all the atoms hold. */
export function solveKind(kind: Kind, atoms: readonly Atom[], examples: readonly Json[], query: Query): Answer {
  const tests = atomsOf(atoms, 'test');
  const verdicts = new Map(tests.map(({ key, positive }) => [key, positive]));
  if (tests.some(({ key, positive }) => verdicts.get(key) !== positive)) return EMPTY;
  const formatted = tests.flatMap((test) => (test.positive ? (test.examples ?? []) : []));
  // The schemas' own examples probably meet their format, so they are no use where a format must fail.
  const proposals = tests.some((test) => !test.positive && test.examples) ? formatted : [...formatted, ...examples];
  const decidable = atoms.filter(({ op }) => op !== 'test');
  const answer = solveDecidable(kind, decidable, proposals, query);
  return answer.status === 'found' && verdicts.size > 0
    ? { ...answer, assumptions: answer.assumptions + verdicts.size }
    : answer;
}

function solveDecidable(kind: Kind, atoms: readonly Atom[], examples: readonly Json[], query: Query): Answer {
  const [listed] = atomsOf(atoms, 'members')
    .filter(({ positive }) => positive)
    .sort((a, b) => a.members.size - b.members.size);
  if (listed) return pickAmong(listed.members.values(), atoms, query);
  switch (kind) {
    case 'null':
      return pickAmong([null], atoms, query);
    case 'boolean':
      return pickAmong([false, true], atoms, query);
    case 'integer':
    case 'fraction':
      return solveNumber(atoms, kind === 'integer', query.budget);
    case 'string':
      return solveString(atoms, examples, query);
    case 'array':
      return solveArray(atoms, query);
    case 'object':
      return new ObjectSearch(atoms, query).solve();
  }
}

function pickAmong(values: Iterable<Json>, atoms: readonly Atom[], { evaluator, budget }: Query): Answer {
  let best: Answer = EMPTY;
  for (const value of values) {
    const verdict = evaluator.holdsAll(atoms, value);
    if (budget.isSpent) return either(best, UNKNOWN);
    if (verdict !== false) best = either(best, found(value, verdict ? 0 : 1));
    if (best.status === 'found' && best.assumptions === 0 && best.size === 1) break;
  }
  return best;
}
