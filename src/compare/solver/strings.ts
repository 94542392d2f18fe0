import { uniqueBy } from '../../model/collections.js';
import type { Json } from '../../model/json.js';
import { isReadable } from './alphabet.js';
import { countRange, EMPTY, found, UNKNOWN, type Answer, type Query } from './answer.js';
import { atomsOf, type Atom } from './formula.js';
import { patternKey } from './builders.js';
import { firstWords, type Language } from './words.js';

const LONGEST_STRING = 100_000;
const LONGEST_EXAMPLE = 64;
/** Candidates to try against patterns that automata cannot express. */
const MOST_GUESSES = 256;

/** Examples come before the shortest string: they read better, and pass tests that the model does not hold. */
export function solveString(atoms: readonly Atom[], examples: readonly Json[], query: Query): Answer {
  const { min, max } = countRange(atoms);
  const patterns = uniqueBy(atomsOf(atoms, 'pattern'), ({ pattern, positive }) => `${positive} ${patternKey(pattern)}`);
  const isContradictory = new Set(patterns.map(({ pattern }) => patternKey(pattern))).size < patterns.length;
  if (min > max || isContradictory) return EMPTY;
  if (min > LONGEST_STRING) return UNKNOWN;
  const fits = (text: string): boolean => query.evaluator.holdsAll(atoms, text) === true;
  const proposals = examples
    .filter((text) => typeof text === 'string')
    .filter(({ length }) => length <= LONGEST_EXAMPLE);
  const proposal = [...proposals, ...(patterns.length === 0 ? ['a'.repeat(min)] : [])].find(fits);
  if (proposal !== undefined) return found(proposal);

  const tests = patterns.flatMap(({ pattern, positive }) => {
    const automaton = query.automatonOf(pattern);
    return automaton ? [{ automaton, positive }] : [];
  });
  const exactTests = tests.filter(({ automaton }) => automaton.isExact);
  const language: Language = { tests: exactTests, min, max, onlyReadable: false };
  const exclusions = atomsOf(atoms, 'members');
  const isAllowed = (text: string): boolean => query.evaluator.holdsAll(exclusions, text) === true;
  const word = firstAllowed(language, isAllowed, query);
  // An automaton gives up its exactness when a step is too much work.
  if (exactTests.some(({ automaton }) => !automaton.isExact)) return UNKNOWN;
  if (word.status !== 'found') return word;
  if (exactTests.length === patterns.length) {
    if (isReadable(word.value as string)) return word;
    const readable = firstAllowed({ ...language, onlyReadable: true }, isAllowed, query);
    return readable.status === 'found' ? readable : word;
  }
  const guides = tests.filter(({ automaton, positive }) => automaton.isExact || positive);
  const hints = tests.map(({ automaton }) => automaton);
  const guesses = firstWords({ ...language, tests: guides, onlyReadable: true, hints }, MOST_GUESSES, query.budget);
  const guess = guesses?.find(fits);
  return guess === undefined ? { ...word, assumptions: 1 } : found(guess);
}

function firstAllowed(language: Language, isAllowed: (text: string) => boolean, { budget }: Query): Answer {
  for (let count = 1; ; count *= 4) {
    const words = firstWords(language, count, budget);
    const word = words?.find(isAllowed);
    if (word !== undefined) return found(word);
    if (!words || !budget.spend(0)) return UNKNOWN;
    if (words.length < count) return EMPTY;
  }
}
