// An audit: its commit, the report, and the tracking issue.
import { info } from '@actions/core';
import type { Report } from '../model/report.js';
import { pageFor } from './bodies/page.js';
import type { Run } from './engine.js';
import type { AuditTask } from './event.js';
import { setOutput, showReport } from './runner.js';
import { updateTrackingIssue } from './tracking-issue.js';

export async function runAudit({ mayKeepIssue }: AuditTask, run: Run): Promise<Report> {
  const { settings, engine, api, remarks } = run;
  const commits = await engine.fetch({ base: settings.since, head: settings.head ?? 'HEAD' });
  const page = pageFor(await engine.audit(commits), settings);
  showReport(page);
  if (!api || !settings.issue || !mayKeepIssue) return page.report;
  const keepIssue = async (): Promise<void> => {
    if (settings.name === undefined && !(await isDefaultBranch(commits.head, run))) {
      info(
        'The checkout is not of the default branch, so no issue is kept. Give the job a `name` for an issue of its own.',
      );
      return;
    }
    const number = await updateTrackingIssue(api, page, remarks);
    if (number !== undefined) setOutput('issue-number', number);
  };
  await remarks.attempt('update the tracking issue', keepIssue, 'issues: write');
  return page.report;
}

/** A job can check out any branch, whichever its event names. */
async function isDefaultBranch(commit: string, { settings, engine }: Run): Promise<boolean> {
  const { head = 'HEAD', isEventRepository } = settings;
  // `mayKeepIssue` allows no other `head` than the event's own branch.
  if (head !== 'HEAD') return true;
  const { GITHUB_REF, GITHUB_SHA } = process.env;
  const { ref, tip } = isEventRepository ? { ref: GITHUB_REF, tip: GITHUB_SHA } : await engine.remoteDefaultBranch();
  return ref === undefined || commit === tip || (await engine.checkedOutBranch()) === ref;
}
