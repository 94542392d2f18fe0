import { DIALECTS } from '../dialects/registry.js';
import { UsageError } from '../model/diagnostic.js';
import { quote } from '../model/wording.js';
import type { Report } from '../model/report.js';
import type { Policy } from '../policy/policy.js';
import { unmatchedGlobs } from '../policy/unmatched-globs.js';
import { judgeFaults } from '../policy/verdict.js';
import { WaiverBook } from '../policy/waivers.js';
import {
  commitTree,
  findCommit,
  findRepository,
  openStore,
  requireCommit,
  workingTree,
  type Repository,
} from '../snapshot/repository.js';
import { Tree } from '../snapshot/tree.js';
import { faultsIn, withinFolders, type AuditJob, type AuditSetup, type GroupResult } from './audit/job.js';
import { planJobs, sizeOf } from './audit/plan.js';
import { runJobs } from './audit/pool.js';
import { changesSince, judgeDrift, releasesAt } from './audit/since.js';
import { conclude, withoutRepeats } from './conclude.js';
import { loadPolicy } from './load-policy.js';
import { expectLargeRun } from './memory.js';
import { loadModel } from './models.js';
import { repositoryPath } from './named-files.js';
import type { AuditOptions } from './options.js';
import { dataFilesOf } from './check/select.js';
import { environmentOf, guessDialects, settingsOf } from './settings.js';
import { withheldFiles } from './unread-files.js';
import { Workspaces, type Settings } from './workspaces.js';

const FILES_OF_A_LARGE_AUDIT = 5000;

/** `undefined` means the working tree. */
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

interface AuditedSources {
  readonly results: readonly GroupResult[];
  readonly files: readonly string[];
}

/** Planning parses many files. It has file objects of its own, so that their syntax trees are freed when it ends. */
function plansFor(tree: Tree, settings: Settings, policy: Policy, deleted: readonly string[]): Promise<AuditJob[]>[] {
  const view = new Workspaces(new Tree(tree.store.withNewFiles(), tree.listing, tree.aliases), settings);
  return DIALECTS.map((dialect) => planJobs(dialect, view, tree.listing, policy, deleted));
}

/** Each dialect starts as soon as it knows its files, while others may still be reading in order to find theirs. */
async function auditSources(
  tree: Tree,
  view: Workspaces,
  policy: Policy,
  setup: AuditSetup,
  { onProgress }: AuditOptions,
): Promise<AuditedSources> {
  const deleted = setup.since?.changes.flatMap(({ base, head }) => (head === undefined ? (base ?? []) : [])) ?? [];
  const progress = { done: 0, all: 0 };
  const parts = await Promise.all(
    plansFor(tree, view.settings, policy, deleted).map(async (plan) => {
      const jobs = await plan;
      for (const job of jobs) progress.all += sizeOf(job);
      const results = await runJobs(setup, jobs, (files) => onProgress?.((progress.done += files), progress.all));
      return { results, files: jobs.flatMap(({ groups }) => groups.flatMap(({ files }) => files)) };
    }),
  );
  return { results: parts.flatMap(({ results }) => results), files: parts.flatMap(({ files }) => files) };
}

/** Checks the whole repository at one commit. */
export async function audit(options: AuditOptions = {}): Promise<Report> {
  const repository = findRepository(options.cwd, options.access);
  const head = await commitToAudit(repository, options);
  if (options.since !== undefined) await requireCommit(repository, options.since);
  const tree = await (head === undefined ? workingTree(repository) : commitTree(await openStore(repository), head));
  if (tree.filesUnder('').length > FILES_OF_A_LARGE_AUDIT) expectLargeRun();
  const inForce = await loadPolicy(tree, options);
  const folders = foldersIn(tree, repository, options);
  const policy = await withinFolders(inForce.policy, folders);
  const schemas = policy.configs.map(({ schema }) => schema);
  const [guesses, since] = await Promise.all([
    guessDialects(policy, schemas, 'schema', [tree]),
    changesSince(repository, options.since, head, policy),
  ]);
  const environment = environmentOf(repository, options);
  const view = new Workspaces(tree, settingsOf(policy, environment, guesses));
  const setup: AuditSetup = {
    storage: tree.store.storage,
    records: tree.listing.records,
    policySource: inForce.source,
    folders,
    guesses,
    environment,
    since: since && { records: since.trees.base.listing.records, changes: since.changes },
  };
  const { results, files } = await auditSources(tree, view, policy, setup, options);

  const covered = tree.filesUnder('').filter(policy.covers);
  const data = policy.configs.map((binding) => ({ binding, files: dataFilesOf(binding, policy, covered) }));
  const inData = faultsIn(await loadModel(view, policy, { sources: [], data, versionsOf: [] }, 'audit'));
  const checked = new Set([...files, ...data.flatMap((bound) => bound.files)]);
  const unclaimed = covered.filter((file) => !checked.has(file));
  const faults = [...results.flatMap((result) => result.faults), ...inData, ...withheldFiles(tree, unclaimed)];

  const waivers = new WaiverBook(policy.waivers);
  const drifts = results.flatMap(({ drift }) => drift ?? []);
  const releases = await releasesAt(repository, head, tree, policy, environment);
  const { versionFaults, versions } = await judgeDrift(drifts, releases, tree, policy, waivers);
  const trees = { base: tree, head: tree };
  const judged = judgeFaults(policy, waivers, [
    ...withoutRepeats(faults, trees),
    ...waivers.expired('all'),
    ...unmatchedGlobs(policy.fileGlobs, () => tree.filesUnder('')),
  ]);
  const commits = { base: since?.commits.base ?? null, head: head ?? null };
  const assessed = [...judged, ...versionFaults];
  return conclude(
    { command: 'audit', ...commits, trees, assessed, versions, filesChecked: checked.size },
    inForce,
    waivers,
  );
}
