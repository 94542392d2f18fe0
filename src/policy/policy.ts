import type { DialectId } from '../model/effective.js';
import type { Audience, Level } from '../model/finding.js';
import type { Origin } from '../model/origin.js';
import { isExample } from '../model/paths.js';
import type { RuleId } from '../model/rules.js';

export const POLICY_PATHS = ['.github/schema-warden.yml', '.github/schema-warden.yaml'] as const;

export type PathTest = (path: string) => boolean;

export interface Waiver {
  readonly rule: RuleId;
  readonly file: string;
  readonly matches: PathTest;
  /** Narrows the waiver to one definition or attribute. */
  readonly subject?: string;
  readonly reason: string;
  /** The last day on which it holds, as `YYYY-MM-DD` in UTC. */
  readonly expires?: string;
  readonly origin: Origin;
}

/** Data files that must stay valid. */
export interface ConfigBinding {
  readonly matches: PathTest;
  readonly schema: string;
  readonly name?: string;
  /** Of `schema`. */
  readonly origin: Origin;
}

export interface VersionFileBinding {
  readonly matches: PathTest;
  /** A bare name is the nearest such file at or above the schema; anything else is a path from the root. */
  readonly file: string;
  readonly key?: string;
}

/** An item of `contracts`. */
export interface ContractEntry {
  readonly matches: PathTest;
  readonly audience?: 'published' | 'internal';
  readonly bump?: 'per-change' | 'at-release';
  readonly protect?: readonly Audience[];
  readonly levels: Levels;
  readonly isReleaseTag?: (tag: string) => boolean;
}

export type Levels = Readonly<Partial<Record<RuleId, Level | 'off'>>>;

/** A glob of the policy that is meant to match files. */
export interface FileGlob {
  readonly glob: string;
  readonly matches: PathTest;
  readonly origin: Origin;
}

export interface Policy {
  /** Whether a file is included and not excluded. */
  readonly covers: PathTest;
  /** Whether a file is an example or a test, which is internal unless its entry says otherwise. */
  readonly isExample: PathTest;
  /** `undefined` leaves it to each definition. */
  readonly protect?: readonly Audience[];
  readonly levels: Levels;
  readonly contracts: readonly ContractEntry[];
  readonly fileGlobs: readonly FileGlob[];
  readonly configs: readonly ConfigBinding[];
  readonly dialects: readonly { readonly matches: PathTest; readonly dialect: DialectId }[];
  readonly disabledDialects: readonly DialectId[];
  readonly versionFiles: readonly VersionFileBinding[];
  readonly remoteHosts: readonly string[];
  /** Every key as it is written. Dialects read their own from it. */
  readonly declared: object;
  readonly compareVersionsWith: 'base' | 'release';
  readonly isReleaseTag: (tag: string) => boolean;
  readonly requireDeprecation: boolean;
  readonly isFrozen: PathTest;
  readonly approvalLabel: string | null;
  readonly approvalCovers: 'all' | 'existing';
  readonly waiversFrom: 'head' | 'base';
  readonly waivers: readonly Waiver[];
}

export const DEFAULT_POLICY: Policy = {
  covers: () => true,
  isExample,
  levels: {},
  contracts: [],
  fileGlobs: [],
  configs: [],
  dialects: [],
  disabledDialects: [],
  versionFiles: [],
  remoteHosts: [],
  declared: {},
  compareVersionsWith: 'base',
  isReleaseTag: (tag) => /^v\d+$|\d\.\d/.test(tag),
  requireDeprecation: false,
  isFrozen: () => false,
  approvalLabel: 'breaking-change-approved',
  approvalCovers: 'all',
  waiversFrom: 'head',
  waivers: [],
};

export function hasAtReleaseContract({ contracts }: Policy): boolean {
  return contracts.some(({ bump }) => bump === 'at-release');
}
