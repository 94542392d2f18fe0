import type { Report } from '../model/report.js';
import type { Api } from './api.js';
import type { Remarks } from './failures.js';
import type { Settings } from './settings.js';

export interface Commits {
  readonly base?: string;
  readonly head: string;
  readonly mergeBase?: string;
}

/** What can accept a break from outside the repository. */
interface Acceptance {
  readonly labels?: readonly string[];
  /** The titles of the pull requests, one to a line. */
  readonly title?: string;
  /** Limits the approval label to the findings with these fingerprints. */
  readonly approved?: readonly string[];
}

/** The commands, bound to the checkout. */
export interface Engine {
  /** Throws a `UsageError` if a commit cannot be had. */
  fetch(refs: { base?: string; head: string; fallbackRefs?: readonly string[] }): Promise<Commits>;
  parentsOf(commit: string): Promise<readonly string[]>;
  /** The first-parent history, newest first. */
  commitsBetween(base: string, head: string): Promise<readonly { readonly id: string; readonly parent?: string }[]>;
  absentFiles(commit: string, paths: readonly string[]): Promise<readonly string[]>;
  checkedOutBranch(): Promise<string | undefined>;
  remoteDefaultBranch(): Promise<{ readonly ref?: string; readonly tip?: string }>;
  check(commits: Commits, acceptance?: Acceptance): Promise<Report>;
  audit(commits: Commits): Promise<Report>;
}

/** What the steps of one run share. */
export interface Run {
  readonly settings: Settings;
  readonly engine: Engine;
  /** Missing without a token. */
  readonly api?: Api;
  readonly remarks: Remarks;
}
