import type { Finding } from './finding.js';
export declare const REPLAY_FORMAT_VERSION = 1;
/** `unchecked` means that the check could not run. */
export type CommitVerdict = 'failed' | 'warned' | 'passed' | 'unchecked';
export interface ReplayedCommit {
    readonly commit: string;
    readonly subject: string;
    readonly verdict: CommitVerdict;
    /** The message of the worst finding, or why the check could not run. */
    readonly reason: string;
    /** The worst finding's rule and place. */
    readonly finding?: Pick<Finding, 'rule' | 'level' | 'location' | 'excuse'>;
    readonly errors: number;
    readonly warnings: number;
    readonly notices: number;
}
/** What a check would have said about each of some past commits. */
export interface Replay {
    readonly formatVersion: typeof REPLAY_FORMAT_VERSION;
    readonly command: 'replay';
    /** The policy that judged every commit, or null for the defaults. */
    readonly policyFile: string | null;
    /** Newest first. */
    readonly commits: readonly ReplayedCommit[];
    readonly totals: Readonly<Record<CommitVerdict | 'commits', number>>;
}
export interface InitResult {
    /** The text of the proposed policy. */
    readonly policy: string;
    /** The text of the proposed workflow. */
    readonly workflow: string;
    /** The files that were written, and those that existed and were kept. */
    readonly written: readonly string[];
    readonly kept: readonly string[];
    /** The last commits that touch schemas, with the proposed policy and with none. Missing if there are none. */
    readonly replays?: {
        readonly withPolicy: Replay;
        readonly withoutPolicy: Replay;
    };
}
