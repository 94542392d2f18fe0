// What a dialect declares. The engine decides the rest: who owns a file, what a change reaches, and what is loaded.
import type { Diagnostic } from '../model/diagnostic.js';
import type { DialectId, EffectiveModel } from '../model/effective.js';
import type { PolicyExtension } from '../model/policy-keys.js';
import type { Value } from '../model/value.js';
import type { Snapshot, SourceFile } from '../snapshot/snapshot.js';

/** The declaration in a dialect's `index.ts`. It is always loaded, so it imports the rest on demand. */
export interface Dialect<Keys = object> extends PolicyExtension {
  /** The names that its files usually have. Changed files with such a name are read ahead, and followed across renames. */
  readonly sources: RegExp;
  /**
   * A cheap test of names or text. False if none of these paths is the dialect's, or is read by one of its files, so
   * that `open` is not needed. Default: whether one of them matches `sources` or is assigned to the dialect.
   */
  mayConcern?(paths: readonly string[], snapshot: Snapshot, settings: DialectSettings<Keys>): Promise<boolean>;
  /** For a file that the user names and no dialect recognises: the dialect with the highest score above 0 reads it. */
  guess?(source: SourceFile, use: FileUse): number;
  /** Whether an edit changes only comments. Such a file is not loaded, unless something else reaches it. */
  differsOnlyInComments?(base: SourceFile, head: SourceFile): boolean;
  /** For a changed file that no dialect reads. If it looks like one of this dialect's schemas, the report says so. */
  resembles?(source: SourceFile): boolean;
  open(snapshot: Snapshot, settings: DialectSettings<Keys>, unclaimed: Unclaimed): Promise<Workspace>;
}

/** A named file is printed as a `document`, or data is validated against it as a `schema`. */
export type FileUse = 'document' | 'schema';

/** Drops the files that the policy gives to another dialect, or that one earlier in the registry recognises. */
export type Unclaimed = (paths: readonly string[]) => Promise<string[]>;

/** What the policy and the command line tell a dialect. One object serves both commits of a run. */
export interface DialectSettings<Keys = object> {
  /** The dialect that the policy or a guess gives a file, which overrides recognition. */
  assignedDialect(path: string): DialectId | undefined;
  readonly remoteHosts: readonly string[];
  /** Nothing may be downloaded. */
  readonly offline?: boolean;
  /** The repository's root on the disk. */
  readonly directory?: string;
  /** Shows slow work, such as a download, on a terminal. An empty text clears the line. */
  readonly onStatus?: (text: string) => void;
  /** The values of the dialect's own policy keys. */
  readonly keys: Partial<Keys>;
  /** The `-D` values of the command line. */
  readonly options: ReadonlyMap<string, string>;
}

export const DEFAULT_SETTINGS: DialectSettings = {
  assignedDialect: () => undefined,
  remoteHosts: [],
  keys: {},
  options: new Map(),
};

/** `from` is loaded again when `to` changes. Either may be a missing file, or a name for several, such as a package. */
export interface Dependency {
  readonly from: string;
  readonly to: string;
  /** The files that depend on `from` are not affected by this change. */
  readonly stops?: boolean;
}

/** A `check` needs the whole model, an `audit` the faults, and a `contract` only what decides a version bump. */
export type Purpose = 'check' | 'audit' | 'contract';

/** One dialect's view of one snapshot. Bad input gives diagnostics, never an exception. */
export interface Workspace {
  /** Those of the paths that are written in this dialect, even if they are broken. A user may name a directory. */
  recognise(paths: readonly string[]): Promise<readonly string[]>;
  /** Those of the paths that it validates against its schemas, whoever owns them. They are loaded like its own files. */
  configsAmong?(paths: readonly string[]): Promise<readonly string[]>;
  /** At least every direct dependency on one of these paths. The engine asks again for each file that it reaches. */
  dependenciesOn(paths: readonly string[]): Promise<Iterable<Dependency>>;
  /** Files with the same answer are always loaded together. Without it, an audit groups those that depend on each other. */
  moduleOf?(path: string): string | undefined;
  /**
   * The model of these files, with the versions that govern them. A check passes what either commit
   * reached, so a file may be absent here, or broken past recognition.
   */
  load(files: readonly string[], purpose: Purpose): Promise<EffectiveModel>;
  /** The effective documents, as `resolve` prints them. */
  resolve(files: readonly string[]): Promise<Resolution>;
  /** Missing in dialects that describe no data. `name` picks one schema of the file. */
  validator?(file: string, name?: string): Promise<ValidatorResult>;
  /** What the layout of these files, which are all of the dialect's, suggests for the policy that `init` writes. */
  hints?(files: readonly string[]): Promise<readonly Hint[]>;
}

/** `evidence` is a clause for a comment, such as "a Helm chart, whose users write its values". */
export type Hint = { readonly evidence: string } & (
  | {
      /**
       * An `application` is run, and nothing imports it. Applications of this repository use a `local-library` by path.
       * `vendored` files are copies of somebody else's. People write the documents of a `config-schema`.
       */
      readonly kind: 'application' | 'local-library' | 'vendored' | 'config-schema';
      /** A file or a folder. */
      readonly path: string;
    }
  /** Says which file holds the version of a folder, so that `init` need not load the dialect's files to find out. */
  | { readonly kind: 'versioned'; readonly path: string; readonly versionFile: string }
  | { readonly kind: 'remote-host'; readonly host: string }
);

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
