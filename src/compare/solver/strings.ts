import { uniqueBy } from '../../model/collections.js';
import type { Json } from '../../model/json.js';
import { isReadable } from './alphabet.js';
import { countRange, EMPTY, found, UNKNOWN, type Answer, type Context } from './context.js';
import { factsOf, type Fact } from './formula.js';
import { patternKey } from './made-schemas.js';
import { firstWords, type Language } from './words.js';

const LONGEST_STRING = 100_000;
const LONGEST_EXAMPLE = 64;
/** Candidates to try against patterns that automata cannot express. */
const MOST_GUESSES = 256;

/** Examples come before the shortest string: they read better, and pass tests that the model does not hold. */
export function solveString(facts: readonly Fact[], examples: readonly Json[], context: Context): Answer {
  const { min, max } = countRange(facts);
  const patterns = uniqueBy(factsOf(facts, 'pattern'), ({ pattern, positive }) => `${positive} ${patternKey(pattern)}`);
  const isContradictory = new Set(patterns.map(({ pattern }) => patternKey(pattern))).size < patterns.length;
  if (min > max || isContradictory) return EMPTY;
  if (min > LONGEST_STRING) return UNKNOWN;
  const fits = (text: string): boolean => context.evaluator.holdsAll(facts, text) === true;
  const proposals = examples
    .filter((text) => typeof text === 'string')
    .filter(({ length }) => length <= LONGEST_EXAMPLE);
  const proposal = [...proposals, ...(patterns.length === 0 ? ['a'.repeat(min)] : [])].find(fits);
  if (proposal !== undefined) return found(proposal);

  const tests = patterns.flatMap(({ pattern, positive }) => {
    const automaton = context.automatonOf(pattern);
    return automaton ? [{ automaton, positive }] : [];
  });
  const exactTests = tests.filter(({ automaton }) => automaton.isExact);
  const language: Language = { tests: exactTests, min, max, onlyReadable: false };
  const exclusions = factsOf(facts, 'members');
  const isAllowed = (text: string): boolean => context.evaluator.holdsAll(exclusions, text) === true;
  const word = firstAllowed(language, isAllowed, context);
  // An automaton gives up its exactness when a step is too much work.
  if (exactTests.some(({ automaton }) => !automaton.isExact)) return UNKNOWN;
  if (word.status !== 'found') return word;
  if (exactTests.length === patterns.length) {
    if (isReadable(word.value as string)) return word;
    const readable = firstAllowed({ ...language, onlyReadable: true }, isAllowed, context);
    return readable.status === 'found' ? readable : word;
  }
  const guides = tests.filter(({ automaton, positive }) => automaton.isExact || positive);
  const hints = tests.map(({ automaton }) => automaton);
  const guesses = firstWords({ ...language, tests: guides, onlyReadable: true, hints }, MOST_GUESSES, context.budget);
  const guess = guesses?.find(fits);
  return guess === undefined ? { ...word, doubts: 1 } : found(guess);
}

function firstAllowed(language: Language, isAllowed: (text: string) => boolean, { budget }: Context): Answer {
  for (let count = 1; ; count *= 4) {
    const words = firstWords(language, count, budget);
    const word = words?.find(isAllowed);
    if (word !== undefined) return found(word);
    if (!words || !budget.spend(0)) return UNKNOWN;
    if (words.length < count) return EMPTY;
  }
}
