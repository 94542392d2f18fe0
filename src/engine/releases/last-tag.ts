import { highestFirst, type ReleaseTag } from '../../policy/release-tags.js';
import { fetchMergeBase, mergeBaseOf } from '../../snapshot/fetch.js';
import { newestAncestor, tagsOffBranch, type Tags } from '../../snapshot/releases.js';
import type { ReleaseScope } from './release-units.js';

/** Each tag on another branch costs two git processes, so only the highest few are tried. */
const OFF_BRANCH_TAGS_TRIED = 10;

async function lastAmong(
  { repository: git, start, head }: ReleaseScope,
  series: readonly ReleaseTag[],
  tags: Tags,
): Promise<ReleaseTag | undefined> {
  const commitOf = ({ name }: ReleaseTag): string => tags.commits.get(name) ?? '';
  const commit = await newestAncestor(git, start, new Set(series.map(commitOf)));
  const sorted = highestFirst(series);
  const merged = sorted.find((tag) => commitOf(tag) === commit);
  const higher = merged ? sorted.slice(0, sorted.indexOf(merged)) : sorted;
  if (higher.length === 0 || (tags.isShallow && !git.access)) return merged;
  const tip = head.commit ?? start;
  // A CI checkout has neither the tags nor their commits, so each is fetched to see where its branch left.
  const offBranch = git.access ? undefined : await tagsOffBranch(git, start, tip);
  for (const tag of higher.filter(({ name }) => offBranch?.has(name) ?? true).slice(0, OFF_BRANCH_TAGS_TRIED)) {
    const fork = await (git.access ? fetchMergeBase : mergeBaseOf)(git, start, commitOf(tag));
    // A branch that left no later than the merged release belongs to another line of versions.
    if (fork === undefined || fork === commit) continue;
    // A tag that holds the head is a later release.
    if (fork === start && (await mergeBaseOf(git, tip, commitOf(tag))) === tip) continue;
    if (commit === undefined || (await mergeBaseOf(git, commit, fork)) === commit) return tag;
  }
  return merged;
}

/**
 * The last release before the scope's `start`: a tag in its history, or on a release branch that left that history later.
 * Prereleases count only if there is nothing else, so `2.0.0` is measured from `1.4.0` and not from `2.0.0-rc.1`.
 */
export async function lastTagOf(
  scope: ReleaseScope,
  series: readonly ReleaseTag[],
  tags: Tags,
): Promise<ReleaseTag | undefined> {
  const stable = series.filter(({ version }) => version?.prerelease === undefined);
  const last = await lastAmong(scope, stable, tags);
  return last ?? (stable.length < series.length ? lastAmong(scope, series, tags) : undefined);
}
