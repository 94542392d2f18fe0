import type * as internal from './engine/options.js';
import { type Problem } from './engine/problem.js';
import type { Json } from './model/json.js';
import type { InitResult, Replay } from './model/replay.js';
import type { Report } from './model/report.js';
export type { InitOptions, ReplayOptions, ResolveOptions, ValidateOptions } from './engine/options.js';
export { UsageError } from './model/diagnostic.js';
export type { Finding, Impact, Level } from './model/finding.js';
export type { VersionRow } from './model/report.js';
export { RULES as rules, type Rule, type RuleId } from './model/rules.js';
export { renderGitlab } from './report/gitlab.js';
export { renderJson } from './report/json.js';
export { renderJunit } from './report/junit.js';
export { renderMarkdown } from './report/markdown.js';
export { renderReplay } from './report/replay.js';
export { renderSarif } from './report/sarif.js';
export { renderText } from './report/text.js';
export type { InitResult, Json, Problem, Replay, Report };
export type CheckOptions = Omit<internal.CheckOptions, 'access'>;
export type AuditOptions = Omit<internal.AuditOptions, 'access'>;
export interface ResolveResult {
    /** False when a file has an error or could not be evaluated. `documents` is then empty. */
    readonly resolved: boolean;
    readonly documents: readonly Json[];
    readonly problems: readonly Problem[];
}
export interface ValidateResult {
    readonly valid: boolean;
    readonly problems: readonly Problem[];
}
/** Compares the merge base of `base` and `head` with `head`. Throws `UsageError` if it cannot run. */
export declare const check: (options?: CheckOptions) => Promise<Report>;
/** Checks the whole repository at one commit. Throws `UsageError` if it cannot run. */
export declare const audit: (options?: AuditOptions) => Promise<Report>;
/** Proposes a policy and a workflow that fit the repository, and writes them unless `print` is set. */
export declare const init: (options?: internal.InitOptions) => Promise<InitResult>;
/** What a check would have said about each of the last commits. */
export declare const replay: (options?: internal.ReplayOptions) => Promise<Replay>;
/** The effective documents of files, with inheritance and references applied. */
export declare function resolve(options: internal.ResolveOptions): Promise<ResolveResult>;
/** Validates every document of some JSON or YAML files against a schema. */
export declare function validate(options: internal.ValidateOptions): Promise<ValidateResult>;
