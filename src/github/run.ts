// One run of the Action: event, commits, report, and then everything that shows the report.
import { info } from '@actions/core';
import { UsageError } from '../model/diagnostic.js';
import type { Report } from '../model/report.js';
import { runAudit } from './audit-run.js';
import { runCheck } from './check-run.js';
import type { Engine } from './engine.js';
import { readTask } from './event.js';
import { messageOf, Remarks } from './failures.js';
import { addToJobSummary, annotate, logStack, setOutput, showRemarks, useRemoteCredentials } from './runner.js';
import { readSettings, type Settings } from './settings.js';

/** Gives the exit code. */
export async function runAction(createEngine: (settings: Settings) => Engine): Promise<number> {
  const remarks = new Remarks();
  let report: Report | undefined;
  let isBlocked = false;
  try {
    const settings = readSettings();
    if (settings.remoteCredentials !== undefined) useRemoteCredentials(settings.remoteCredentials);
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
