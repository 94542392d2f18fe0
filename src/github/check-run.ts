// A check: its commits, the labels and titles that count, the report, and the review.
import { info } from '@actions/core';
import type { Report } from '../model/report.js';
import { approvedFindings } from './approval.js';
import { basesOfBranch, basesOfMergedPull, fetchForCheck } from './bases.js';
import { pageFor } from './bodies/page.js';
import type { Commits, Run } from './engine.js';
import type { CheckTask, PullEvent, PullSource, PushSource } from './event.js';
import { isApproved, labelsOf, readPull, type Pull } from './pull-request.js';
import { checkPush, openPullsOf } from './push.js';
import { publishReview } from './review.js';
import { showReport } from './runner.js';

export async function runCheck(task: CheckTask, run: Run): Promise<Report> {
  const { source } = task;
  if (source?.kind === 'pull') return runForPull(task, source, run);
  const report = await (source ? reportOnPush(task, source, run) : run.engine.check(await fetchForCheck(task, run)));
  showReport(pageFor(report, run.settings));
  return report;
}

async function reportOnPush(task: CheckTask, source: PushSource, run: Run): Promise<Report> {
  const { api, remarks, settings } = run;
  const openPulls =
    (api && (await remarks.attempt('read the labels', () => openPullsOf(api, source, task.head)))) ?? [];
  const { defaultBranch } = source;
  const isBranch = defaultBranch !== undefined && settings.base === undefined;
  const bases = isBranch ? await basesOfBranch(task, defaultBranch, openPulls, run) : task.bases;
  return checkPush(await fetchForCheck({ ...task, bases }, run), openPulls, run);
}

async function runForPull(task: CheckTask, { number, event }: PullSource, run: Run): Promise<Report> {
  const { api, engine, settings, remarks } = run;
  const read = async (): Promise<Pull | undefined> =>
    api && remarks.attempt('read the pull request', () => readPull(api, number));
  const current = await read();
  const pull = { number, ...event?.pull, ...current, labels: current?.labels ?? event?.pull.labels };
  const isMerged = event && pull.merged_at && settings.base === undefined;
  const bases = isMerged ? await basesOfMergedPull(task.bases, pull, event, run) : task.bases;
  const commits = await fetchForCheck({ ...task, bases }, run);
  let report = await checkPull(commits, pull, event, run);
  if (!current?.labels && report.findings.some(({ excuse }) => excuse?.by === 'label'))
    remarks.warn('The API did not give the labels, so the approval is that of the event and may be out of date.');

  // A check can take a while, and a slow run must not overwrite the review of a newer one.
  const latest = settings.comment && task.pullNumber !== undefined ? await read() : undefined;
  if (
    latest?.labels &&
    (isApproved(latest, report) !== isApproved(pull, report) || (latest.title ?? pull.title) !== pull.title)
  )
    report = await checkPull(commits, { ...pull, ...latest }, event, run);
  const page = pageFor(report, settings);
  showReport(page);
  const { head } = commits;
  if (latest?.state === 'closed') info('The pull request is closed, so its comments are left as they are.');
  else if ((latest?.head?.sha ?? head) !== head)
    info('The pull request has a newer commit, whose run will post the review.');
  else if (api && latest) await publishReview({ api, engine, page, pullNumber: number, head }, settings, remarks);
  return report;
}

async function checkPull(commits: Commits, pull: Pull, event: PullEvent | undefined, run: Run): Promise<Report> {
  const acceptance = { labels: labelsOf(pull), title: pull.title };
  const report = await run.engine.check(commits, acceptance);
  const covered = report.findings.filter(({ excuse }) => excuse?.by === 'label');
  // A label that covers nothing yet is recorded too, so that it replaces an earlier approval.
  const matters = covered.length > 0 || (event?.action === 'labeled' && isApproved(pull, report));
  if (report.approvalCovers !== 'existing' || !matters) return report;
  const approved = await approvedFindings({ pull, event, base: commits.base, report }, run);
  const known = new Set(approved);
  return covered.every(({ fingerprint }) => known.has(fingerprint))
    ? report
    : run.engine.check(commits, { ...acceptance, approved });
}
