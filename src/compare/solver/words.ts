import type { Budget } from '../../model/budget.js';
import { classesOf, firstCharacters } from './alphabet.js';
import type { Automaton, State } from './automaton.js';
import { NO, YES } from './terms.js';

/** The strings of a range of lengths that some automata accept and others refuse. */
export interface Language {
  readonly tests: readonly { readonly automaton: Automaton; readonly positive: boolean }[];
  readonly min: number;
  readonly max: number;
  readonly onlyReadable: boolean;
  /** Only for guessing: the automata whose character sets to use. Just two characters of each class are tried. */
  readonly hints?: readonly Automaton[];
}

interface Prefix {
  readonly text: string;
  readonly length: number;
  readonly states: readonly State[];
}

/**
 * The first `count` strings of the language, shortest first. Fewer means that there are no more.
 * `undefined` if the budget runs out.
 */
export function firstWords(language: Language, count: number, budget: Budget): string[] | undefined {
  const { tests, min, max, onlyReadable, hints } = language;
  const sets = [
    ...new Set((hints ?? tests.map(({ automaton }) => automaton)).flatMap((automaton) => [...automaton.sets])),
  ];
  const classes = classesOf(sets, onlyReadable).map((ranges) => firstCharacters(ranges, hints ? 2 : count));
  const words: string[] = [];
  // A state is entered at most `count` times: later ways there lead to no earlier word.
  const entries = new Map<string, number>();
  const queue: Prefix[] = [{ text: '', length: 0, states: tests.map(({ automaton }) => automaton.start(budget)) }];
  for (const { text, length, states } of queue) {
    const isWord =
      length >= min && tests.every(({ automaton, positive }, at) => automaton.accepts(states[at] ?? NO) === positive);
    if (isWord && words.push(text) >= count) return words;
    for (const characters of length < max ? classes : []) {
      if (!budget.spend(0.2)) return undefined;
      const code = characters[0]?.codePointAt(0) ?? 0;
      const next = tests.map(({ automaton }, at) => automaton.step(states[at] ?? NO, code, budget));
      if (tests.some(({ positive }, at) => next[at] === (positive ? NO : YES))) continue;
      const key = `${Math.min(length + 1, min)} ${next.map(({ id }) => id).join()}`;
      const entered = entries.get(key) ?? 0;
      const admitted = characters.slice(0, count - entered);
      entries.set(key, entered + admitted.length);
      for (const character of admitted) queue.push({ text: text + character, length: length + 1, states: next });
    }
  }
  return budget.isSpent ? undefined : words;
}
