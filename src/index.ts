import { audit as runAudit } from './engine/audit.js';
import { check as runCheck } from './engine/check.js';
import { init as runInit } from './engine/init.js';
import type * as internal from './engine/options.js';
import { problemOf, type Problem } from './engine/problem.js';
import { replay as runReplay } from './engine/replay.js';
import { resolve as runResolve } from './engine/resolve.js';
import { validate as runValidate } from './engine/validate.js';
import type { Json } from './model/json.js';
import type { InitResult, Replay } from './model/replay.js';
import type { Report } from './model/report.js';
import { toJson } from './model/value.js';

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
export const check: (options?: CheckOptions) => Promise<Report> = runCheck;

/** Checks the whole repository at one commit. Throws `UsageError` if it cannot run. */
export const audit: (options?: AuditOptions) => Promise<Report> = runAudit;

/** Proposes a policy and a workflow that fit the repository, and writes them unless `print` is set. */
export const init: (options?: internal.InitOptions) => Promise<InitResult> = runInit;

/** What a check would have said about each of the last commits. */
export const replay: (options?: internal.ReplayOptions) => Promise<Replay> = runReplay;

/** The effective documents of files, with inheritance and references applied. */
export async function resolve(options: internal.ResolveOptions): Promise<ResolveResult> {
  const { resolved, documents, diagnostics } = await runResolve(options);
  return { resolved, documents: resolved ? documents.map(toJson) : [], problems: diagnostics.map(problemOf) };
}

/** Validates every document of some JSON or YAML files against a schema. */
export async function validate(options: internal.ValidateOptions): Promise<ValidateResult> {
  const { valid, diagnostics } = await runValidate(options);
  return { valid, problems: diagnostics.map(problemOf) };
}
