import { createContext, Script, type Context } from 'node:vm';
import { getOrAdd } from './collections.js';
import { LIMITS } from './limits.js';
import type { Pattern } from './schema.js';
import { quote } from './wording.js';

/** Backtracking steps that finish far within the time limit. */
const HARMLESS_STEPS = 1e6;
const MOST_VERDICTS_KEPT = 2000;
const LONGEST_TEXT_KEPT = 300;

export class PatternTimeout extends Error {
  constructor(regex: RegExp) {
    super(`The pattern ${quote(regex.source)} backtracks too much: it did not finish within ${LIMITS.patternMs} ms.`);
  }
}

interface PatternRecord {
  /** A high estimate of the backtracking steps that a text of this length can take. */
  readonly stepsFor: (length: number) => number;
  readonly verdicts: Map<string, boolean>;
  timedOut: boolean;
}

const records = new Map<string, PatternRecord>();
const compiled = new Map<string, RegExp>();
let watchdog: { script: Script; context: Context } | undefined;

function estimateOf(source: string): PatternRecord['stepsFor'] {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, 'x');
  const repeats = bare.match(/[*+{]/g)?.length ?? 0;
  const choices = bare.match(/[|?]/g)?.length ?? 0;
  // A counted group may repeat without consuming anything, so no text is short enough.
  if (bare.includes('){')) return () => Infinity;
  if (/\)[*+]/.test(bare)) return (length) => ((repeats + 1) * 2 ** choices) ** (length + 1);
  return (length) => (length + 2) ** (repeats + 1) * 2 ** choices;
}

export const patternKey = ({ source, flags }: Pattern): string => `${flags}/${source}`;

function recordOf(regex: RegExp): PatternRecord {
  return getOrAdd(records, patternKey(regex), () => ({
    stepsFor: estimateOf(regex.source),
    verdicts: new Map<string, boolean>(),
    timedOut: false,
  }));
}

/**
 * Runs `work`, which applies a pattern from the repository to `text`. Throws `PatternTimeout`
 * instead of hanging. The watchdog costs a thread, so matches that cannot be slow go without it.
 */
export function guardRegex<T>(regex: RegExp, text: string, work: () => T): T {
  const record = recordOf(regex);
  if (record.stepsFor(text.length) < HARMLESS_STEPS) return work();
  if (record.timedOut) throw new PatternTimeout(regex);
  watchdog ??= { script: new Script('work()'), context: createContext() };
  watchdog.context.work = work;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout: LIMITS.patternMs }) as T;
  } catch (error) {
    if ((error as { code?: unknown }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    record.timedOut = true;
    throw new PatternTimeout(regex);
  }
}

/** `regex.test(text)` under `guardRegex`. */
export function testRegex(regex: RegExp, text: string): boolean {
  const test = (): boolean => guardRegex(regex, text, () => text.search(regex) >= 0);
  // A search for a witness asks about the same few strings again and again.
  const { verdicts } = recordOf(regex);
  if (verdicts.size >= MOST_VERDICTS_KEPT) verdicts.clear();
  return text.length > LONGEST_TEXT_KEPT ? test() : getOrAdd(verdicts, text, test);
}

/** Whether a pattern of the model is found in the text; `undefined` if it is malformed or backtracks too much. */
export function matchesPattern(pattern: Pattern, text: string): boolean | undefined {
  try {
    const regex = getOrAdd(compiled, patternKey(pattern), () => new RegExp(pattern.source, pattern.flags));
    return testRegex(regex, text);
  } catch (error) {
    if (error instanceof PatternTimeout || error instanceof SyntaxError) return undefined;
    throw error;
  }
}
