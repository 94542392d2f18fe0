import { UsageError } from '../model/diagnostic.js';
import type { Report } from '../model/report.js';
import { quote } from '../model/wording.js';
import type { BaseCandidate, CheckTask } from './event.js';
import type { Remarks } from './failures.js';

interface Commits {
  readonly base?: string;
  readonly head: string;
  readonly mergeBase?: string;
}

/** The commands, bound to the checkout. */
export interface Engine {
  /** Throws a `UsageError` if a commit cannot be had. */
  fetch(refs: { base?: string; head: string; fallbackRefs?: readonly string[] }): Promise<Commits>;
  parentsOf(commit: string): Promise<readonly string[]>;
  check(commits: Commits, labels: readonly string[] | undefined): Promise<Report>;
  audit(commits: Commits): Promise<Report>;
}

/** Fetches the head and the best base that there is. */
export async function fetchForCheck(task: CheckTask, engine: Engine, remarks: Remarks): Promise<Commits> {
  const { bases, head, fallbackRefs } = task;
  let failure: UsageError | undefined;
  for (const [index, candidate] of bases.entries()) {
    try {
      const base = await revisionOf(candidate, head, engine);
      if (base === undefined) continue;
      const commits = await engine.fetch({ base, head, fallbackRefs });
      // A branch that has merged the head already would show no change at all.
      const isEmpty = commits.mergeBase === commits.head;
      if (isEmpty && base.startsWith('refs/') && index < bases.length - 1) continue;
      if (isEmpty) remarks.warn(`The base ${quote(base)} already holds the head, so nothing was compared.`);
      if (candidate.caveat !== undefined) remarks.warn(candidate.caveat);
      return commits;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      failure = error;
    }
  }
  throw failure ?? new UsageError('The event names no base commit. Set the input `base`.');
}

async function revisionOf(
  { ref, isTestMerge }: BaseCandidate,
  head: string,
  engine: Engine,
): Promise<string | undefined> {
  if (!isTestMerge) return ref;
  const [first, second] = await engine.parentsOf(ref);
  return second === head ? first : undefined;
}
