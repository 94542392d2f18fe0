import { UsageError } from '../model/diagnostic.js';
import { quote } from '../model/wording.js';
import type { Report } from '../model/report.js';
import type { Policy } from '../policy/policy.js';
import { judgeFaults, type Verdict } from '../policy/verdict.js';
import { WaiverBook } from '../policy/waivers.js';
import { compareRevisions } from '../snapshot/comparison.js';
import { lastRelease } from '../snapshot/releases.js';
import {
  commitTree,
  findCommit,
  findRepository,
  openStore,
  requireCommit,
  workingTree,
  type Repository,
} from '../snapshot/repository.js';
import type { Tree } from '../snapshot/tree.js';
import { faultsIn, withinFolders, type AuditJob } from './audit-job.js';
import { runJobs, sizeOf } from './audit-pool.js';
import { conclude, withoutRepeats } from './conclude.js';
import { loadPolicy } from './load-policy.js';
import { repositoryPath } from './named-files.js';
import type { AuditOptions } from './options.js';
import { review, withheldFiles } from './review.js';
import { dataFilesOf } from './select.js';
import { dialectsConcerned, guessSchemas, settingsOf, Workspaces } from './workspaces.js';

/** Enough to be worth a git process, and few enough to hold in memory. */
const FILES_IN_A_JOB = 200;

/** Nothing stands for the files on disk. */
async function commitToAudit(repository: Repository, { rev, workingTree }: AuditOptions): Promise<string | undefined> {
  if (rev !== undefined && workingTree) throw new UsageError('Audit either a commit or the working tree, not both.');
  if (rev !== undefined) return requireCommit(repository, rev);
  return workingTree || repository.kind === 'plain' ? undefined : findCommit(repository, 'HEAD');
}

function foldersIn(tree: Tree, repository: Repository, { cwd = '.', folders = [] }: AuditOptions): string[] {
  return folders.map((name) => {
    const path = repositoryPath(repository, cwd, name);
    if (path !== undefined && (/[*?[{]/.test(path) || tree.hasDirectory(path) || tree.has(path))) return path;
    throw new UsageError(`There is no folder ${quote(name)} to audit.`);
  });
}

async function planJobs(view: Workspaces, policy: Policy, covered: readonly string[]): Promise<AuditJob[]> {
  const plans = dialectsConcerned(covered, view.settings).map(async (dialect) => {
    const batches: (readonly string[])[][] = [];
    let room = 0;
    for (const group of await (await view.of(dialect)).partition()) {
      const files = group.filter(policy.covers);
      if (files.length === 0) continue;
      if (files.length > room) {
        batches.push([]);
        room = FILES_IN_A_JOB;
      }
      batches.at(-1)?.push(files);
      room -= files.length;
    }
    return batches.map((groups) => ({ dialect: dialect.id, groups }));
  });
  return (await Promise.all(plans)).flat();
}

interface VersionAudit extends Pick<Verdict, 'versionFaults' | 'versions'> {
  readonly base: string | null;
}

/** Whether versions cover what changed since `since`, or since the last release. */
async function auditVersions(
  repository: Repository,
  revisions: { since?: string; head?: string },
  policy: Policy,
  waivers: WaiverBook,
): Promise<VersionAudit> {
  const { head } = revisions;
  const tip = head ?? (repository.kind === 'plain' ? undefined : await findCommit(repository, 'HEAD'));
  const since = revisions.since ?? (tip && (await lastRelease(repository, tip, policy.isReleaseTag)));
  if (since === undefined) return { base: null, versionFaults: [], versions: [] };
  const comparison = await compareRevisions(repository, { base: since, head });
  const { commits, trees } = comparison;
  const sinceOnly = { ...comparison, target: { commit: commits.base, tree: trees.base } };
  const { versionFaults, versions } = await review(
    sinceOnly,
    { ...policy, compareVersionsWith: 'base', configs: [] },
    waivers,
    [],
  );
  // The audit of the commit itself reports these.
  return {
    base: commits.base,
    versions,
    versionFaults: versionFaults.filter(({ observation }) => observation.rule !== 'version-invalid'),
  };
}

/** Checks the whole repository at one commit. */
export async function audit(options: AuditOptions = {}): Promise<Report> {
  const repository = findRepository(options.cwd, options.access);
  const head = await commitToAudit(repository, options);
  if (options.since !== undefined) await requireCommit(repository, options.since);
  const tree = await (head === undefined ? workingTree(repository) : commitTree(await openStore(repository), head));
  const inForce = await loadPolicy(tree, options);
  const folders = foldersIn(tree, repository, options);
  const policy = await withinFolders(inForce.policy, folders);
  const guesses = await guessSchemas(
    policy,
    policy.configs.map(({ schema }) => schema),
    [tree],
  );
  const view = new Workspaces(tree, settingsOf(policy, guesses));

  const covered = tree.filesUnder('').filter(policy.covers);
  const jobs = await planJobs(view, policy, covered);
  const total = jobs.reduce((sum, job) => sum + sizeOf(job), 0);
  let done = 0;
  const setup = {
    storage: tree.store.storage,
    records: tree.listing.records,
    policySource: inForce.source,
    folders,
    guesses,
  };
  const inSources = await runJobs(setup, jobs, (job) => options.onProgress?.((done += sizeOf(job)), total));
  const data = policy.configs.map((binding) => ({ binding, files: dataFilesOf(binding, policy, covered) }));
  const inData = await faultsIn(view, policy, { sources: [], data, versionsOf: [] });
  const checked = new Set([...jobs.flatMap(({ groups }) => groups.flat()), ...data.flatMap(({ files }) => files)]);

  const waivers = new WaiverBook(policy.waivers);
  const { base, versionFaults, versions } = await auditVersions(
    repository,
    { since: options.since, head },
    policy,
    waivers,
  );
  const trees = { base: tree, head: tree };
  const unread = withheldFiles(
    tree,
    covered.filter((file) => !checked.has(file)),
  );
  const faults = [...withoutRepeats([...inSources, ...inData, ...unread], trees), ...waivers.expired('all')];
  const assessed = [...judgeFaults(policy, waivers, faults), ...versionFaults];
  return conclude(
    { command: 'audit', base, head: head ?? null, trees, assessed, versions, filesChecked: checked.size },
    inForce,
    waivers,
  );
}
