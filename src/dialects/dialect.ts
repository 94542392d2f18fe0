import type { Diagnostic } from '../model/diagnostic.js';
import type { DialectId, EffectiveModel } from '../model/effective.js';
import type { Value } from '../model/value.js';
import type { Snapshot } from '../snapshot/snapshot.js';

/** What the policy and the command line tell a dialect. One object serves both commits of a run. */
export interface DialectSettings {
  /** The dialect that the policy gives a file, which overrides recognition. */
  assignedDialect(path: string): DialectId | undefined;
  readonly remoteHosts: readonly string[];
  /** DataSheetLang: the keys that identify an entity, by family. */
  readonly entityKeys: ReadonlyMap<string, readonly string[]>;
  /** KCL: the repository folder that stands for an outside dependency, by its name. */
  readonly kclDependencies: ReadonlyMap<string, string>;
  /** KCL: the `-D` values for `option()`. */
  readonly options: ReadonlyMap<string, string>;
}

export const DEFAULT_SETTINGS: DialectSettings = {
  assignedDialect: () => undefined,
  remoteHosts: [],
  entityKeys: new Map(),
  kclDependencies: new Map(),
  options: new Map(),
};

/** A `check` needs the whole model, an `audit` the faults, and a `contract` only what decides a version bump. */
export type Purpose = 'check' | 'audit' | 'contract';

/** One dialect's view of one snapshot. Bad input gives diagnostics, never an exception. */
export interface Workspace {
  /** Whether the file is written in this dialect, even if it is broken. */
  recognises(path: string): Promise<boolean>;
  /**
   * The files to compare when these paths change: those of them that are this dialect's sources or
   * version files, and all that depend on one. Paths that this snapshot lacks may still have dependents.
   */
  reach(changed: readonly string[]): Promise<readonly string[]>;
  /** All of the dialect's files, in groups that an audit can load one by one, each in a new workspace. */
  partition(): Promise<readonly (readonly string[])[]>;
  /**
   * The model of these files, with the versions that govern them. A check passes what either commit
   * reached, so a file may be absent here, or broken past recognition, or no longer in this dialect.
   */
  load(files: readonly string[], purpose: Purpose): Promise<EffectiveModel>;
  /** The effective documents, as `resolve` prints them. */
  resolve(files: readonly string[]): Promise<Resolution>;
  /** Missing in dialects that describe no data. `name` picks one schema of the file. */
  validator?(file: string, name?: string): Promise<ValidatorResult>;
}

export interface Resolution {
  /** What a program wrote besides its documents. */
  readonly printed?: string;
  readonly documents: readonly Value[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Faults sit in the data, name the path and the broken constraint, and have the constraint as a suspect. */
export type Validate = (data: Value) => readonly Diagnostic[];

export interface ValidatorResult {
  /** Missing when the schema does not resolve. */
  readonly validate?: Validate;
  readonly diagnostics: readonly Diagnostic[];
}

/** What each dialect's `index.ts` exports as `openWorkspace`. */
export type OpenWorkspace = (snapshot: Snapshot, settings: DialectSettings) => Workspace;
