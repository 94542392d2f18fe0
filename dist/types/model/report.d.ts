import type { Bump, Finding } from './finding.js';
import type { Side } from './origin.js';
export declare const REPORT_FORMAT_VERSION = 1;
export interface Report {
    readonly formatVersion: typeof REPORT_FORMAT_VERSION;
    readonly command: 'check' | 'audit';
    /** The merge base. For an audit, the commit of `since`, or null without one. */
    readonly base: string | null;
    /** Null for the working tree. */
    readonly head: string | null;
    readonly passed: boolean;
    /** Worst first. */
    readonly findings: readonly Finding[];
    readonly versions: readonly VersionRow[];
    readonly waivers: readonly UsedWaiver[];
    /** The policy file's path, even if there is no such file. */
    readonly policyFile: string;
    /** The commit whose waivers count. With `base`, a change cannot waive itself. */
    readonly waiversFrom: Side;
    /** The label that waives breaking findings, or null if the policy has none. */
    readonly approvalLabel: string | null;
    /** With `existing`, the label covers only the findings that stood when it was added. */
    readonly approvalCovers?: 'all' | 'existing';
    /** False if the run used the defaults because there is no policy file. */
    readonly hasPolicy?: boolean;
    /** How many schema and config files were examined. */
    readonly filesChecked: number;
}
export interface VersionRow {
    /** The file that holds the version. Where release tags are the versions, the unit's folder. */
    readonly file: string;
    /** Null on a side where the unit has no version. */
    readonly base: string | null;
    readonly head: string | null;
    readonly required: Bump;
    readonly ok: boolean;
    /** The lowest version that would do, when the head's does not. */
    readonly suggested?: string;
    /** The version under which the unit's changes should be released. */
    readonly next?: string;
    /** With `at-release`, `required` is what all changes since the last release need. Absent means `per-change`. */
    readonly contract?: 'at-release' | 'internal';
    /** With `at-release`: the tag or commit of the last release, or null before the first. */
    readonly lastRelease?: string | null;
    /** How many breaking changes ask for no bump because a waiver or the label accepts them. */
    readonly accepted?: number;
}
export interface UsedWaiver {
    readonly rule: string;
    readonly file: string;
    readonly reason: string;
    readonly expires?: string;
    /** How many findings it excused. */
    readonly uses: number;
}
