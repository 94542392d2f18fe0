// What reaches the user without a token: the log, annotations, the job summary and step outputs.
import { appendFileSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as core from '@actions/core';
import type { Finding } from '../model/finding.js';
import type { Report } from '../model/report.js';
import { shorten } from '../model/wording.js';
import { adviceFor } from '../report/advice.js';
import { prose } from '../report/gfm.js';
import { renderJson } from '../report/json.js';
import { renderMarkdown } from '../report/markdown.js';
import { atLevel, describeExcuse, describeReach, isQuiet, LEVELS, reachesFurther } from '../report/phrases.js';
import { printable } from '../report/printable.js';
import { renderSarif } from '../report/sarif.js';
import { renderText } from '../report/text.js';
import { auditText } from './bodies/audit-issue.js';
import { byUrgency, ICONS, type Page } from './bodies/page.js';
import { summaryText } from './bodies/summary.js';
import type { Remark } from './failures.js';
import { readToken } from './settings.js';

/** The runner shows this many annotations of each level for a step. */
const MOST_ANNOTATIONS = 10;
const MOST_LOGGED = 200;
/** The runner drops a job summary over 1 MiB. */
const JOB_SUMMARY = { bytes: 900_000, mostPerSection: 300 };

function withoutToken(text: string): string {
  const token = readToken();
  return token === undefined ? text : text.replaceAll(token, '***');
}

/** Gives the credentials to the engine, and has the runner hide each `USER:PASSWORD`, password and token in the log. */
export function useRemoteCredentials(credentials: string): void {
  process.env.SCHEMA_WARDEN_CREDENTIALS = credentials;
  for (const line of credentials.split(/[\r\n]+/)) {
    const secret = line.slice(line.indexOf('=') + 1).trim();
    for (const part of new Set([secret, secret.slice(secret.indexOf(':') + 1)])) if (part) core.setSecret(part);
  }
}

/** It shows when the job is re-run with debug logging. */
export function logStack(error: unknown): void {
  if (!core.isDebug() || !(error instanceof Error)) return;
  for (const line of withoutToken(error.stack ?? '').split('\n')) core.debug(printable(line));
}

export function setOutput(name: string, value: string | number | boolean): void {
  if (process.env.GITHUB_OUTPUT) core.setOutput(name, value);
}

export function addToJobSummary(markdown: string): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (path) appendFileSync(path, `${markdown}\n\n`);
}

export function showRemarks(remarks: readonly Remark[]): void {
  for (const { level, message } of remarks) {
    const text = withoutToken(message);
    core[level](text.split('\n').map(printable).join('\n'), { title: 'Schema Warden' });
    addToJobSummary(`> ${ICONS[level]} ${prose(text)}`);
  }
}

/** Written before anything is posted, so that the verdict is there whatever GitHub does next. */
export function showReport(page: Page): void {
  const { report } = page;
  core.info(renderText(report, { colour: true, mostFindings: MOST_LOGGED }));
  addToJobSummary((report.command === 'check' ? summaryText : auditText)(page, JOB_SUMMARY));
  writeOutputs(report);
}

function writeOutputs(report: Report): void {
  const { passed, findings, versions } = report;
  setOutput('passed', passed);
  for (const level of LEVELS) setOutput(`${level}s`, atLevel(findings, level).length);
  setOutput('breaking', findings.filter(({ impact }) => impact === 'breaking').length);
  const bump = ['major', 'minor'].find((size) => versions.some(({ required }) => required === size));
  setOutput('required-bump', bump ?? 'none');
  const next = versions.flatMap((row) => (row.next === undefined ? [] : [[row.file, row.next] as const]));
  setOutput('next-versions', JSON.stringify(Object.fromEntries(next)));
  setOutput('next-version', (versions.length === 1 ? versions[0]?.next : undefined) ?? '');

  const directory = mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), 'schema-warden-'));
  const files = [
    ['report-file', 'report.json', renderJson],
    ['sarif-file', 'report.sarif', renderSarif],
    ['markdown-file', 'report.md', renderMarkdown],
  ] as const;
  for (const [output, name, render] of files) {
    writeFileSync(join(directory, name), render(report));
    setOutput(output, join(directory, name));
  }
}

/** Remarks are annotations too, and come out of the same allowance. */
export function annotate(report: Report, remarks: readonly Remark[]): void {
  const loud = byUrgency(report.findings.filter((finding) => !isQuiet(finding)));
  for (const level of LEVELS) {
    const allowance = MOST_ANNOTATIONS - remarks.filter((remark) => remark.level === level).length;
    for (const finding of atLevel(loud, level).slice(0, Math.max(0, allowance))) {
      const { file, line, column, side } = finding.location;
      // A line number of the base would mark an unrelated line of the head.
      const position = side === 'head' ? { startLine: line, startColumn: column } : {};
      core[level](annotationText(finding, report), { title: finding.rule, file: printable(file), ...position });
    }
  }
}

function annotationText(finding: Finding, report: Report): string {
  const { message, location, suggestion, level } = finding;
  const lines = [
    message,
    location.side === 'base' && `The cause is the deletion of line ${location.line}.`,
    reachesFurther(finding) && `Reaches ${describeReach(finding, 5)}.`,
    describeExcuse(finding),
    suggestion === undefined
      ? level !== 'notice' && adviceFor(finding, report)
      : `Change the line to: ${suggestion.trim()}`,
  ];
  return lines.flatMap((text) => (text ? [printable(shorten(text, 1000))] : [])).join('\n');
}
