import type { Json, Kind } from '../../model/json.js';
import { solveArray } from './arrays.js';
import { either, EMPTY, found, UNKNOWN, type Answer, type Context } from './context.js';
import { factsOf, type Fact } from './formula.js';
import { solveNumber } from './numbers.js';
import { solveObject } from './objects.js';
import { solveString } from './strings.js';

/** The smallest value of one kind for which all the facts hold. */
export function solveKind(kind: Kind, facts: readonly Fact[], examples: readonly Json[], context: Context): Answer {
  const tests = factsOf(facts, 'test');
  const verdicts = new Map(tests.map(({ key, positive }) => [key, positive]));
  if (tests.some(({ key, positive }) => verdicts.get(key) !== positive)) return EMPTY;
  const formatted = tests.flatMap((test) => (test.positive ? (test.examples ?? []) : []));
  // What a format accepts is no good as an example of what it refuses.
  const proposals = tests.some((test) => !test.positive && test.examples) ? formatted : [...formatted, ...examples];
  const answer = solveDecidable(
    kind,
    facts.filter(({ op }) => op !== 'test'),
    proposals,
    context,
  );
  return answer.status === 'found' && verdicts.size > 0 ? { ...answer, doubts: answer.doubts + verdicts.size } : answer;
}

function solveDecidable(kind: Kind, facts: readonly Fact[], examples: readonly Json[], context: Context): Answer {
  const [listed] = factsOf(facts, 'members')
    .filter(({ positive }) => positive)
    .sort((a, b) => a.members.size - b.members.size);
  if (listed) return pickAmong(listed.members.values(), facts, context);
  switch (kind) {
    case 'null':
      return pickAmong([null], facts, context);
    case 'boolean':
      return pickAmong([false, true], facts, context);
    case 'integer':
    case 'fraction':
      return solveNumber(facts, kind === 'integer', context.budget);
    case 'string':
      return solveString(facts, examples, context);
    case 'array':
      return solveArray(facts, context);
    case 'object':
      return solveObject(facts, context);
  }
}

function pickAmong(values: Iterable<Json>, facts: readonly Fact[], { evaluator, budget }: Context): Answer {
  let best: Answer = EMPTY;
  for (const value of values) {
    const verdict = evaluator.holdsAll(facts, value);
    if (!budget.spend(0)) return either(best, UNKNOWN);
    if (verdict !== false) best = either(best, found(value, verdict ? 0 : 1));
    if (best.status === 'found' && best.doubts === 0 && best.size === 1) break;
  }
  return best;
}
