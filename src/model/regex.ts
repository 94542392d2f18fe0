import { createContext, Script, type Context } from 'node:vm';
import { getOrAdd } from './collections.js';
import { quote } from './wording.js';

const TIME_LIMIT_MS = 1000;
/** Backtracking steps that finish far within the time limit. */
const HARMLESS_STEPS = 1e6;

export class PatternTimeout extends Error {
  constructor(regex: RegExp) {
    super(`The pattern ${quote(regex.source)} backtracks too much: it did not finish within ${TIME_LIMIT_MS} ms.`);
  }
}

interface Hazard {
  readonly repeats: number;
  readonly choices: number;
  timedOut: boolean;
}

const hazards = new Map<string, Hazard>();
let watchdog: { script: Script; context: Context } | undefined;

function hazardOf(source: string): Hazard {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, 'x');
  const repeatsGroup = /\)[*+{]/.test(bare);
  return {
    repeats: repeatsGroup ? Infinity : (bare.match(/[*+{]/g)?.length ?? 0),
    choices: bare.match(/[|?]/g)?.length ?? 0,
    timedOut: false,
  };
}

/**
 * Runs `work`, which applies a pattern from the repository to `text`. Throws `PatternTimeout`
 * instead of hanging. The watchdog costs a thread, so matches that cannot be slow go without it.
 */
export function guardRegex<T>(regex: RegExp, text: string, work: () => T): T {
  const hazard = getOrAdd(hazards, regex.source, () => hazardOf(regex.source));
  if ((text.length + 2) ** (hazard.repeats + 1) * 2 ** hazard.choices < HARMLESS_STEPS) return work();
  if (hazard.timedOut) throw new PatternTimeout(regex);
  watchdog ??= { script: new Script('work()'), context: createContext() };
  watchdog.context.work = work;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout: TIME_LIMIT_MS }) as T;
  } catch (error) {
    if ((error as { code?: unknown }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    hazard.timedOut = true;
    throw new PatternTimeout(regex);
  }
}

/** `regex.test(text)` under `guardRegex`. */
export function testRegex(regex: RegExp, text: string): boolean {
  return guardRegex(regex, text, () => text.search(regex) >= 0);
}
