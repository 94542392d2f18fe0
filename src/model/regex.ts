import { createContext, Script, type Context } from 'node:vm';
import { getOrAdd } from './collections.js';
import type { Pattern } from './schema.js';
import { quote } from './wording.js';

const TIME_LIMIT_MS = 1000;
/** Backtracking steps that finish far within the time limit. */
const HARMLESS_STEPS = 1e6;
const MOST_VERDICTS_KEPT = 2000;
const LONGEST_TEXT_KEPT = 300;

export class PatternTimeout extends Error {
  constructor(regex: RegExp) {
    super(`The pattern ${quote(regex.source)} backtracks too much: it did not finish within ${TIME_LIMIT_MS} ms.`);
  }
}

/** What is known of one pattern. */
interface History {
  /** A generous estimate of the ways in which it can try a text of some length. */
  readonly stepsFor: (length: number) => number;
  readonly verdicts: Map<string, boolean>;
  timedOut: boolean;
}

const histories = new Map<string, History>();
const compiled = new Map<string, RegExp>();
let watchdog: { script: Script; context: Context } | undefined;

function estimateOf(source: string): History['stepsFor'] {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, 'x');
  const repeats = bare.match(/[*+{]/g)?.length ?? 0;
  const choices = bare.match(/[|?]/g)?.length ?? 0;
  // A counted group may repeat without consuming anything, so no text is short enough.
  if (bare.includes('){')) return () => Infinity;
  if (/\)[*+]/.test(bare)) return (length) => ((repeats + 1) * 2 ** choices) ** (length + 1);
  return (length) => (length + 2) ** (repeats + 1) * 2 ** choices;
}

function historyOf({ source, flags }: RegExp): History {
  return getOrAdd(histories, `${flags}/${source}`, () => ({
    stepsFor: estimateOf(source),
    verdicts: new Map<string, boolean>(),
    timedOut: false,
  }));
}

/**
 * Runs `work`, which applies a pattern from the repository to `text`. Throws `PatternTimeout`
 * instead of hanging. The watchdog costs a thread, so matches that cannot be slow go without it.
 */
export function guardRegex<T>(regex: RegExp, text: string, work: () => T): T {
  const history = historyOf(regex);
  if (history.stepsFor(text.length) < HARMLESS_STEPS) return work();
  if (history.timedOut) throw new PatternTimeout(regex);
  watchdog ??= { script: new Script('work()'), context: createContext() };
  watchdog.context.work = work;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout: TIME_LIMIT_MS }) as T;
  } catch (error) {
    if ((error as { code?: unknown }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    history.timedOut = true;
    throw new PatternTimeout(regex);
  }
}

/** `regex.test(text)` under `guardRegex`. */
export function testRegex(regex: RegExp, text: string): boolean {
  const test = (): boolean => guardRegex(regex, text, () => text.search(regex) >= 0);
  // A search for a witness asks about the same few strings again and again.
  const { verdicts } = historyOf(regex);
  if (verdicts.size >= MOST_VERDICTS_KEPT) verdicts.clear();
  return text.length > LONGEST_TEXT_KEPT ? test() : getOrAdd(verdicts, text, test);
}

/** Whether a pattern of the model is found in the text; `undefined` if it is malformed or backtracks too much. */
export function matchesPattern({ source, flags }: Pattern, text: string): boolean | undefined {
  try {
    return testRegex(
      getOrAdd(compiled, `${flags}/${source}`, () => new RegExp(source, flags)),
      text,
    );
  } catch (error) {
    if (error instanceof PatternTimeout || error instanceof SyntaxError) return undefined;
    throw error;
  }
}
