// The task of an audit's threads.
import { workerData } from 'node:worker_threads';
import { UsageError } from '../model/diagnostic.js';
import { jobRunner, type AuditJob, type AuditSetup, type RunJob } from './audit/job.js';
import type { WorkerReply } from './audit/pool.js';

/** The pool puts its own data first. */
const [, setup] = workerData as [unknown, AuditSetup];
let runner: Promise<RunJob> | undefined;

export default async function answer(job: AuditJob): Promise<WorkerReply> {
  try {
    return { results: await (await (runner ??= jobRunner(setup)))(job) };
  } catch (error) {
    // An error's class does not survive the way to the main thread.
    if (error instanceof UsageError) return { refusal: error.message };
    throw error;
  }
}
