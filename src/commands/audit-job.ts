import { faultsOf } from '../compare/faults.js';
import { DIALECTS } from '../dialects/registry.js';
import type { DialectId } from '../model/effective.js';
import type { Change } from '../model/finding.js';
import type { Policy } from '../policy/policy.js';
import { invalidVersions } from '../policy/version-rules.js';
import { FileStore, type Storage } from '../snapshot/file-store.js';
import { Listing } from '../snapshot/listing.js';
import { Tree } from '../snapshot/tree.js';
import type { Source } from '../syntax/parsed.js';
import { policyIn } from './load-policy.js';
import { loadModel, type Selection } from './models.js';
import { settingsOf, Workspaces, type Guesses } from './workspaces.js';

/** All that a thread needs in order to audit parts of a repository, as plain data. */
export interface AuditSetup {
  readonly storage: Storage;
  readonly records: string;
  readonly policySource: Source | undefined;
  readonly folders: readonly string[];
  readonly guesses: Guesses;
}

/** Groups of one dialect that are read with one git process. */
export interface AuditJob {
  readonly dialect: DialectId;
  readonly groups: readonly (readonly string[])[];
}

export type RunJob = (job: AuditJob) => Promise<Change[]>;

export async function withinFolders(policy: Policy, folders: readonly string[]): Promise<Policy> {
  if (folders.length === 0) return policy;
  const isWithin = (await import('../policy/globs.js')).globsTest(folders);
  return { ...policy, covers: (path) => isWithin(path) && policy.covers(path) };
}

export async function faultsIn(view: Workspaces, policy: Policy, selection: Selection): Promise<Change[]> {
  const model = await loadModel(view, policy, selection, 'audit');
  return [...faultsOf(model), ...invalidVersions(model.versions)];
}

export async function jobRunner({ storage, records, policySource, folders, guesses }: AuditSetup): Promise<RunJob> {
  const policy = await withinFolders((await policyIn(policySource)).policy, folders);
  const settings = settingsOf(policy, guesses);
  const listing = new Listing(records);
  return async ({ dialect: id, groups }) => {
    // A store of its own lets the job's files, and all that was parsed from them, go when it ends.
    const tree = new Tree(new FileStore(storage), { listing, aliases: new Map() });
    await tree.load(groups.flat());
    const faults = await Promise.all(
      groups.map((files) => {
        const sources = DIALECTS.filter((dialect) => dialect.id === id).map((dialect) => ({ dialect, files }));
        return faultsIn(new Workspaces(tree, settings), policy, { sources, data: [], versionsOf: [] });
      }),
    );
    return faults.flat();
  };
}
