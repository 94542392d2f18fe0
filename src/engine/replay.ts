import { UsageError } from '../model/diagnostic.js';
import { REPLAY_FORMAT_VERSION, type CommitVerdict, type Replay, type ReplayedCommit } from '../model/replay.js';
import type { Report } from '../model/report.js';
import { compareRevisions } from '../snapshot/comparison.js';
import { readLog, type LoggedCommit } from '../snapshot/log.js';
import { findRepository, requireCommit, type Repository } from '../snapshot/repository.js';
import { reportOnChange } from './check/report-on-change.js';
import { loadPolicy, type PolicyInForce } from './load-policy.js';
import { expectLargeRun } from './memory.js';
import { currentTree, repositoryPath } from './named-files.js';
import type { ReplayOptions } from './options.js';

const DEFAULT_COUNT = 50;

function summaryOf({ findings, passed }: Report): Omit<ReplayedCommit, 'commit' | 'subject'> {
  const count = (wanted: string): number => findings.filter(({ level }) => level === wanted).length;
  const [errors, warnings, notices] = [count('error'), count('warning'), count('notice')];
  const [worst] = findings;
  return {
    verdict: !passed ? 'failed' : warnings > 0 ? 'warned' : 'passed',
    reason: worst?.message ?? 'No schema changes.',
    finding: worst && { rule: worst.rule, level: worst.level, location: worst.location, excuse: worst.excuse },
    errors,
    warnings,
    notices,
  };
}

/** Checks a commit against its first parent. One commit that cannot be checked does not stop a replay. */
export async function replayCommit(
  repository: Repository,
  { id, parent, subject }: LoggedCommit,
  { policy, ...source }: PolicyInForce,
  options: ReplayOptions,
): Promise<ReplayedCommit> {
  // Today's globs may name folders that did not exist yet.
  const inForce = { ...source, policy: { ...policy, fileGlobs: [] }, mistakes: [], inheritedMistakes: [] };
  try {
    const comparison = await compareRevisions(repository, { base: parent, head: id });
    return { commit: id, subject, ...summaryOf(await reportOnChange({ repository, comparison, options }, inForce)) };
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return { commit: id, subject, verdict: 'unchecked', reason, errors: 0, warnings: 0, notices: 0 };
  }
}

export function replayOf(commits: readonly ReplayedCommit[], { file, source }: PolicyInForce): Replay {
  const count = (wanted: CommitVerdict): number => commits.filter(({ verdict }) => verdict === wanted).length;
  return {
    formatVersion: REPLAY_FORMAT_VERSION,
    command: 'replay',
    policyFile: source ? file : null,
    commits,
    totals: {
      commits: commits.length,
      failed: count('failed'),
      warned: count('warned'),
      passed: count('passed'),
      unchecked: count('unchecked'),
    },
  };
}

/** What a check would have said about each of the last commits, under today's policy. */
export async function replay(options: ReplayOptions = {}): Promise<Replay> {
  const { cwd = '.', last = DEFAULT_COUNT, rev, onProgress } = options;
  if (!Number.isSafeInteger(last) || last < 1) throw new UsageError('The number of commits must be 1 or more.');
  expectLargeRun();
  const repository = findRepository(cwd);
  const tip = await requireCommit(repository, rev ?? 'HEAD');
  const inForce = await loadPolicy(await currentTree(repository, rev), options);
  const paths = (options.paths ?? []).map((name) => repositoryPath(repository, cwd, name) || name);
  const log = (await readLog(repository, tip, { count: last, paths })).filter(({ parent }) => parent !== undefined);
  const commits: ReplayedCommit[] = [];
  for (const commit of log) {
    onProgress?.(commits.length, log.length);
    commits.push(await replayCommit(repository, commit, inForce, options));
  }
  return replayOf(commits, inForce);
}
