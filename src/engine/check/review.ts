// The steps of a check: compare the two commits, look up what the policy needs from history, and apply it.
import { announcementIn } from '../../policy/announcements.js';
import { hasAtReleaseContract, type Policy } from '../../policy/policy.js';
import { judge, type Verdict } from '../../policy/verdict.js';
import type { WaiverBook } from '../../policy/waivers.js';
import type { Comparison } from '../../snapshot/comparison.js';
import { messagesBetween } from '../../snapshot/releases.js';
import type { Repository } from '../../snapshot/repository.js';
import type { CheckOptions } from '../options.js';
import type { Releases } from '../releases/releases.js';
import { environmentOf } from '../settings.js';
import { unreadFiles } from '../unread-files.js';
import { compareTrees, type Compared } from './compare-trees.js';
import { compareNewVersions } from './new-versions.js';

export interface Review extends Verdict {
  readonly filesChecked: number;
}

export interface CheckRun {
  readonly repository: Repository;
  readonly comparison: Comparison;
  readonly options: CheckOptions;
}

/** Only `at-release` contracts need the tags and the commit messages. */
async function releaseHistory(
  { repository, comparison, options }: CheckRun,
  policy: Policy,
  found: Pick<Compared, 'changes' | 'units'>,
): Promise<Releases & { readonly announcement?: string }> {
  const { commits, target, trees } = comparison;
  if (!hasAtReleaseContract(policy) || commits.base === null) return { releases: [], units: [] };
  const { releasesOf } = await import('../releases/releases.js');
  const head = { commit: commits.head ?? undefined, tree: trees.head, staged: options.staged };
  // If the target branch already holds the head, its later releases are not this change's business.
  const start = commits.base === commits.head ? commits.base : (target.commit ?? commits.base);
  const [releases, messages] = await Promise.all([
    releasesOf({ repository, policy, environment: environmentOf(repository, options), start, head }, found),
    messagesBetween(repository, commits.base, commits.head ?? 'HEAD'),
  ]);
  return { ...releases, announcement: announcementIn([options.title ?? '', ...messages]) };
}

export async function review(run: CheckRun, policy: Policy, waivers: WaiverBook): Promise<Review> {
  const { repository, comparison, options } = run;
  const { trees, target, commits } = comparison;
  const compared = await compareTrees(comparison, policy, environmentOf(repository, options));
  const { settings, edits, selections, checked } = compared;
  const changed = edits.files.flatMap(({ head }) => (head && !checked.has(head) && policy.covers(head) ? [head] : []));

  const newVersions = await compareNewVersions(compared, trees.head, policy);
  const history = await releaseHistory(run, policy, compared);
  const looksElsewhere =
    compared.units.length > 0 && (target.commit !== commits.base || policy.compareVersionsWith === 'release');
  const state = { comparison, policy, settings, selection: selections.base };
  const units = looksElsewhere
    ? await (await import('./other-versions.js')).withOtherVersions(compared.units, state)
    : compared.units;
  const verdict = judge(policy, waivers, {
    changes: [...compared.changes, ...(await unreadFiles(trees.head, compared.views.head, changed))],
    newVersionChanges: newVersions.changes,
    units: [...units, ...history.units, ...newVersions.units],
    releases: history.releases,
    announcement: history.announcement,
    unevaluated: compared.unevaluated,
    baseScopes: compared.baseScopes,
    files: edits.files,
    labels: options.labels ?? [],
    approved: options.approved,
    lineText: (side, file, line) => edits.lineText(side, file, line),
  });
  return { ...verdict, filesChecked: checked.size };
}
