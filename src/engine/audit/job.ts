import { faultsOf } from '../../compare/faults.js';
import { DIALECTS } from '../../dialects/registry.js';
import type { FileChange } from '../../model/edits.js';
import type { DialectId, EffectiveModel } from '../../model/effective.js';
import type { Change } from '../../model/finding.js';
import type { Policy } from '../../policy/policy.js';
import { invalidVersions } from '../../policy/version-rules.js';
import type { Content } from '../../snapshot/decode.js';
import { FileStore, type Storage } from '../../snapshot/file-store.js';
import { Listing } from '../../snapshot/listing.js';
import { Tree } from '../../snapshot/tree.js';
import type { Source } from '../../syntax/parsed.js';
import { policyIn } from '../load-policy.js';
import { loadModel } from '../models.js';
import { settingsOf, type Environment, type Guesses } from '../settings.js';
import { Workspaces } from '../workspaces.js';
import type { Drift } from './drift.js';

/** All that a thread needs in order to audit parts of a repository, as plain data. */
export interface AuditSetup {
  readonly storage: Storage;
  readonly records: string;
  readonly policySource: Source | undefined;
  readonly folders: readonly string[];
  readonly guesses: Guesses;
  readonly environment: Environment;
  /** The commit that versions are compared with, and what changed after it. */
  readonly since?: { readonly records: string; readonly changes: readonly FileChange[] };
}

/** Files that are loaded together. */
export interface Group {
  readonly files: readonly string[];
  /** Files in the same folders that were deleted after `since`. */
  readonly deleted: readonly string[];
}

/** Groups of one dialect that are read with one git process. */
export interface AuditJob {
  readonly dialect: DialectId;
  readonly groups: readonly Group[];
}

export interface GroupResult {
  readonly faults: readonly Change[];
  readonly drift?: Drift;
}

export type RunJob = (job: AuditJob) => Promise<GroupResult[]>;

const TEXT_KEPT_BETWEEN_JOBS = 16 * 2 ** 20;

export async function withinFolders(policy: Policy, folders: readonly string[]): Promise<Policy> {
  if (folders.length === 0) return policy;
  const isWithin = (await import('../../policy/globs.js')).globsTest(folders);
  return { ...policy, covers: (path) => isWithin(path) && policy.covers(path) };
}

export function faultsIn(model: EffectiveModel): Change[] {
  return [...faultsOf(model), ...invalidVersions(model.versions)];
}

/** Keeps small files between jobs: most jobs need the same manifests and dependencies, and would read them again. */
function keepSmallest(blobs: Map<string, Content>): void {
  let room = TEXT_KEPT_BETWEEN_JOBS;
  for (const [id, { text }] of [...blobs].sort(([, a], [, b]) => a.text.length - b.text.length)) {
    if ((room -= text.length) < 0) blobs.delete(id);
  }
}

export async function jobRunner({
  storage,
  records,
  policySource,
  folders,
  guesses,
  environment,
  since,
}: AuditSetup): Promise<RunJob> {
  const policy = await withinFolders((await policyIn(policySource)).policy, folders);
  const settings = settingsOf(policy, environment, guesses);
  const listings = { base: new Listing(since?.records ?? ''), head: new Listing(records) };
  const findDrift = since && (await import('./drift.js')).driftFinder(since.changes, policy, settings);
  const blobs = new Map<string, Content>();

  return async ({ dialect: id, groups }) => {
    keepSmallest(blobs);
    const contents = new FileStore(storage, blobs);
    const paths = groups.flatMap(({ files, deleted }) => [...files, ...deleted]);
    await Promise.all([listings.base, listings.head].map((listing) => new Tree(contents, listing).load(paths)));
    const results: GroupResult[] = [];
    for (const dialect of DIALECTS.filter((each) => each.id === id)) {
      for (const group of groups) {
        // Syntax trees are cached by file object. New objects for each group let its trees be freed when it ends.
        const store = contents.withNewFiles();
        const trees = { base: new Tree(store, listings.base), head: new Tree(store, listings.head) };
        const selection = { sources: [{ dialect, files: group.files }], data: [], versionsOf: group.files };
        const view = new Workspaces(trees.head, settings);
        const model = await loadModel(view, policy, selection, 'audit');
        const drift = model.versions.length > 0 ? await findDrift?.(dialect, group, model, trees, view) : undefined;
        results.push({ faults: faultsIn(model), drift });
      }
    }
    return results;
  };
}
