import { uniqueBy } from '../../model/collections.js';
import { hasAtReleaseContract, type Policy } from '../../policy/policy.js';
import { judge, type Verdict } from '../../policy/verdict.js';
import type { WaiverBook } from '../../policy/waivers.js';
import { compareRevisions, type Comparison } from '../../snapshot/comparison.js';
import { linesOfFile } from '../../snapshot/edits.js';
import { lastRelease } from '../../snapshot/releases.js';
import { withHiddenRenames } from '../../snapshot/renames.js';
import { findCommit, type Repository } from '../../snapshot/repository.js';
import type { Tree } from '../../snapshot/tree.js';
import { withoutRepeats } from '../conclude.js';
import type { Releases } from '../releases/releases.js';
import type { Environment } from '../settings.js';
import { isSourceName } from '../workspaces.js';
import type { Drift } from './drift.js';

/** What changed since the given commit, or else since the last release. `undefined` if there is neither. */
export async function changesSince(
  repository: Repository,
  since: string | undefined,
  head: string | undefined,
  policy: Policy,
): Promise<Comparison | undefined> {
  const tip = head ?? (repository.kind === 'plain' ? undefined : await findCommit(repository, 'HEAD'));
  const base = since ?? (tip && (await lastRelease(repository, tip, policy.isReleaseTag)));
  if (base === undefined) return undefined;
  const comparison = await compareRevisions(repository, { base, head });
  return { ...comparison, changes: await withHiddenRenames(comparison.changes, comparison.trees, isSourceName) };
}

/** The state of every `at-release` unit. `head` is `undefined` for the working tree. */
export async function releasesAt(
  repository: Repository,
  head: string | undefined,
  tree: Tree,
  policy: Policy,
  environment: Environment,
): Promise<Releases> {
  const isNeeded = hasAtReleaseContract(policy) && repository.kind !== 'plain';
  const start = isNeeded ? (head ?? (await findCommit(repository, 'HEAD'))) : undefined;
  if (start === undefined) return { releases: [], units: [] };
  const { releasesOf } = await import('../releases/releases.js');
  return releasesOf({ repository, policy, environment, start, head: { commit: head, tree } });
}

/** Whether each version covers the changes to its unit. */
export async function judgeDrift(
  drifts: readonly Drift[],
  { releases, units: released }: Releases,
  tree: Tree,
  policy: Policy,
  waivers: WaiverBook,
): Promise<Pick<Verdict, 'versionFaults' | 'versions'>> {
  // New and deleted units need no bump. A unit that spans several groups is judged once.
  const lasting = drifts.flatMap(({ units }) => units.filter(({ base, head }) => base && head));
  const units = uniqueBy([...released, ...lasting], ({ head }) => head?.origin.file);
  await tree.load(units.flatMap(({ head }) => head?.origin.file ?? []));
  const { versionFaults, versions } = judge(policy, waivers, {
    changes: withoutRepeats(
      drifts.flatMap(({ changes }) => changes),
      { base: tree, head: tree },
    ),
    units,
    releases,
    baseScopes: new Map(),
    files: [],
    labels: [],
    lineText: (_, file, line) => linesOfFile(tree, file)[line - 1],
  });
  // `faultsIn` reports invalid versions already.
  return { versions, versionFaults: versionFaults.filter(({ observation }) => observation.rule !== 'version-invalid') };
}
