// Which commit a change is compared with. The event offers candidates, which the state of the pull request can overrule.
import { UsageError } from '../model/diagnostic.js';
import { quote } from '../model/wording.js';
import type { Commits, Engine, Run } from './engine.js';
import type { BaseCandidate, CheckTask, PullEvent } from './event.js';
import { MOST_COMMITS_LOOKED_UP, pullsOfCommit, type Pull } from './pull-request.js';

/** Fetches the head and the best base that there is. */
export async function fetchForCheck({ bases, head, fallbackRefs }: CheckTask, run: Run): Promise<Commits> {
  const { engine, remarks } = run;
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
      return candidate.atMergeBase ? { ...commits, base: commits.mergeBase } : commits;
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

/** `undefined` if a commit cannot be had, or the two have nothing in common. */
export async function tryToFetch(engine: Engine, refs: { base?: string; head: string }): Promise<Commits | undefined> {
  try {
    return await engine.fetch(refs);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** The target branch of a merged pull request holds its change and its bump, so the base is the branch as it was before. */
export async function basesOfMergedPull(
  bases: readonly BaseCandidate[],
  pull: Pull,
  event: PullEvent,
  run: Run,
): Promise<BaseCandidate[]> {
  const landed = pull.merge_commit_sha ?? (event.pull.merged_at ? process.env.GITHUB_SHA : undefined);
  const before = landed && (await run.remarks.attempt('find the merge', () => commitBefore(landed, pull, run)));
  return [
    ...(before ? [{ ref: before }] : []),
    ...bases.filter(({ isTestMerge }) => isTestMerge),
    ...bases.filter(({ isTestMerge }) => !isTestMerge).map((base) => ({ ...base, atMergeBase: true })),
  ];
}

/** Steps back over the commits that the pull request landed, of which a rebase leaves several. */
async function commitBefore(landed: string, { number }: Pull, { api, engine }: Run): Promise<string | undefined> {
  let commit: string | undefined = landed;
  for (let count = 0; api && commit !== undefined && count < MOST_COMMITS_LOOKED_UP; count++) {
    const isOwn = (await pullsOfCommit(api, commit)).some((pull) => pull.number === number);
    if (!isOwn) return count > 0 ? commit : undefined;
    commit = (await tryToFetch(engine, { head: `${commit}^` }))?.head;
  }
  return undefined;
}

/**
 * A push to a branch is compared with the previous tip, unless it brings in commits of the branch that it is to join.
 * Those were judged there, so the whole branch is then compared with that one.
 */
export async function basesOfBranch(
  { bases, head }: CheckTask,
  defaultBranch: string,
  openPulls: readonly Pull[],
  { engine }: Run,
): Promise<BaseCandidate[]> {
  const target = openPulls[0]?.base?.ref;
  const upstreams = [...new Set([...(target ? [`refs/heads/${target}`] : []), defaultBranch])].map((ref) => ({ ref }));
  const previous = bases.find(({ ref }) => ref !== defaultBranch);
  if (!previous) return upstreams;
  for (const upstream of upstreams) {
    const fork = (await tryToFetch(engine, { base: upstream.ref, head }))?.mergeBase;
    if (fork === undefined || fork === head) continue;
    if ((await tryToFetch(engine, { base: fork, head: previous.ref }))?.mergeBase !== fork) return upstreams;
  }
  return [previous, ...upstreams];
}
