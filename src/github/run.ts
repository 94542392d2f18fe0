// One run of the Action: event, commits, report, and then everything that shows the report.
import { info } from '@actions/core';
import { UsageError } from '../model/diagnostic.js';
import type { Report } from '../model/report.js';
import type { Api } from './api.js';
import { pageFor, type Page } from './bodies/page.js';
import { fetchForCheck, type Engine } from './engine.js';
import { readTask, type AuditTask, type CheckTask } from './event.js';
import { messageOf, Remarks } from './failures.js';
import { readLabels, readPull } from './pull-request.js';
import { publishReview } from './review.js';
import { addToJobSummary, annotate, logStack, setOutput, showRemarks, showReport } from './runner.js';
import { readSettings, type Settings } from './settings.js';
import { updateTrackingIssue } from './tracking-issue.js';

interface Run {
  readonly settings: Settings;
  readonly engine: Engine;
  readonly api?: Api;
  readonly remarks: Remarks;
}

/** Gives the exit code. */
export async function runAction(createEngine: (settings: Settings) => Engine): Promise<number> {
  const remarks = new Remarks();
  let report: Report | undefined;
  let isBlocked = false;
  try {
    const settings = readSettings();
    report = await perform(settings, createEngine(settings), remarks);
    isBlocked = settings.fail && report?.passed === false;
  } catch (error) {
    const isExpected = error instanceof UsageError;
    if (!isExpected) logStack(error);
    remarks.all.push({
      level: 'error',
      message: `${isExpected ? 'Could not run' : 'Internal error'}: ${messageOf(error)}`,
    });
    setOutput('passed', false);
  }
  showRemarks(remarks.all);
  if (report) annotate(report, remarks.all);
  return isBlocked || remarks.all.some(({ level }) => level === 'error') ? 1 : 0;
}

async function perform(settings: Settings, engine: Engine, remarks: Remarks): Promise<Report | undefined> {
  const task = readTask(settings);
  if (task.kind === 'skip') {
    info(`Nothing to check. ${task.reason}`);
    addToJobSummary(`Schema Warden has nothing to check. ${task.reason}`);
    setOutput('passed', true);
    return undefined;
  }
  const { token, apiUrl } = settings;
  // The client parses the event as it loads, and would report a bad one with a stack trace.
  const api = token && apiUrl ? (await import('./api.js')).connect(settings, token, apiUrl) : undefined;
  if (!api) remarks.warn('Without a token and `GITHUB_API_URL`, nothing is read from the API or posted to it.');
  const run = { settings, engine, api, remarks };
  return task.kind === 'check' ? runCheck(task, run) : runAudit(task, run);
}

async function runCheck(task: CheckTask, run: Run): Promise<Report> {
  const { settings, engine, api, remarks } = run;
  const commits = await fetchForCheck(task, engine, remarks);
  const labels = api && (await remarks.attempt('read the labels', () => readLabels(api, task)));
  const page = pageFor(await engine.check(commits, labels ?? task.eventLabels), settings);
  if (!labels && page.report.findings.some(({ excuse }) => excuse?.by === 'label')) {
    remarks.warn('The API did not give the labels, so the approval is that of the event and may be out of date.');
  }
  showReport(page);
  if (api && settings.comment && task.pullNumber !== undefined)
    await review(page, task.pullNumber, commits.head, api, run);
  return page.report;
}

async function review(page: Page, pullNumber: number, head: string, api: Api, run: Run): Promise<void> {
  // Asked after the check, which can take a while: a slow run must not overwrite the review of a newer one.
  const pull = await run.remarks.attempt('read the pull request', () => readPull(api, pullNumber));
  if (pull?.state === 'closed') info('The pull request is closed, so its comments are left as they are.');
  else if ((pull?.head?.sha ?? head) !== head)
    info('The pull request has a newer commit, whose run will post the review.');
  else if (pull) await publishReview({ api, page, pullNumber, head }, run.settings, run.remarks);
}

async function runAudit({ keepsIssue }: AuditTask, { settings, engine, api, remarks }: Run): Promise<Report> {
  const commits = await engine.fetch({ base: settings.since, head: settings.head ?? 'HEAD' });
  const page = pageFor(await engine.audit(commits), settings);
  showReport(page);
  if (api && settings.issue && keepsIssue) {
    const number = await remarks.attempt(
      'update the tracking issue',
      () => updateTrackingIssue(api, page),
      'issues: write',
    );
    if (number !== undefined) setOutput('issue-number', number);
  }
  return page.report;
}
