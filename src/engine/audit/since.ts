import { uniqueBy } from '../../model/collections.js';
import type { Policy } from '../../policy/policy.js';
import { judge, type Verdict } from '../../policy/verdict.js';
import type { WaiverBook } from '../../policy/waivers.js';
import { compareRevisions, type Comparison } from '../../snapshot/comparison.js';
import { linesOfFile } from '../../snapshot/edits.js';
import { lastRelease } from '../../snapshot/releases.js';
import { withHiddenRenames } from '../../snapshot/renames.js';
import { findCommit, type Repository } from '../../snapshot/repository.js';
import type { Tree } from '../../snapshot/tree.js';
import { withoutRepeats } from '../conclude.js';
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

/** Whether each version covers the changes to its unit. */
export async function judgeDrift(
  drifts: readonly Drift[],
  tree: Tree,
  policy: Policy,
  waivers: WaiverBook,
): Promise<Pick<Verdict, 'versionFaults' | 'versions'>> {
  // New and deleted units need no bump. A unit that spans several groups is judged once.
  const lasting = drifts.flatMap(({ units }) => units.filter(({ base, head }) => base && head));
  const units = uniqueBy(lasting, ({ head }) => head?.origin.file);
  await tree.load(units.flatMap(({ head }) => head?.origin.file ?? []));
  const { versionFaults, versions } = judge(policy, waivers, {
    changes: withoutRepeats(
      drifts.flatMap(({ changes }) => changes),
      { base: tree, head: tree },
    ),
    units,
    baseDefinitions: [],
    files: [],
    labels: [],
    lineText: (_, file, line) => linesOfFile(tree, file)[line - 1],
  });
  // `faultsIn` reports invalid versions already.
  return { versions, versionFaults: versionFaults.filter(({ observation }) => observation.rule !== 'version-invalid') };
}
