import { uniqueBy } from '../../model/collections.js';
import type { Json } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import { patternKey } from '../../model/regex.js';
import { isReadable } from './alphabet.js';
import { countRange, EMPTY, found, UNKNOWN, type Answer, type Query } from './answer.js';
import { atomsOf, type Atom } from './formula.js';
import { firstWords, type Language } from './words.js';

const LONGEST_EXAMPLE = 64;

/** Tries the schemas' examples before the shortest string: they read better, and tend to pass opaque tests. */
export function solveString(atoms: readonly Atom[], examples: readonly Json[], query: Query): Answer {
  const { min, max } = countRange(atoms);
  const patterns = uniqueBy(atomsOf(atoms, 'pattern'), ({ pattern, positive }) => `${positive} ${patternKey(pattern)}`);
  const isContradictory = new Set(patterns.map(({ pattern }) => patternKey(pattern))).size < patterns.length;
  if (min > max || isContradictory) return EMPTY;
  if (min > LIMITS.solverCharacters) return UNKNOWN;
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
  // An automaton that hit a limit during the search is no longer exact, so the result proves nothing.
  if (exactTests.some(({ automaton }) => !automaton.isExact)) return UNKNOWN;
  if (word.status !== 'found') return word;
  if (exactTests.length === patterns.length) {
    if (isReadable(word.value as string)) return word;
    const readable = firstAllowed({ ...language, onlyReadable: true }, isAllowed, query);
    return readable.status === 'found' ? readable : word;
  }
  // Some pattern has no exact automaton, so candidates are generated and tried on the real pattern.
  const guides = tests.filter(({ automaton, positive }) => automaton.isExact || positive);
  const hints = tests.map(({ automaton }) => automaton);
  const guesses = firstWords(
    { ...language, tests: guides, onlyReadable: true, hints },
    LIMITS.patternGuesses,
    query.budget,
  );
  const guess = guesses?.find(fits);
  return guess === undefined ? { ...word, assumptions: 1 } : found(guess);
}

function firstAllowed(language: Language, isAllowed: (text: string) => boolean, { budget }: Query): Answer {
  for (let count = 1; ; count *= 4) {
    const words = firstWords(language, count, budget);
    const word = words?.find(isAllowed);
    if (word !== undefined) return found(word);
    if (!words || budget.isSpent) return UNKNOWN;
    if (words.length < count) return EMPTY;
  }
}
