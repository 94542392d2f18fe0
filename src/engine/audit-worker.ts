import { parentPort, workerData } from 'node:worker_threads';
import { UsageError } from '../model/diagnostic.js';
import { jobRunner, type AuditJob, type AuditSetup } from './audit/job.js';
import type { WorkerReply } from './audit/pool.js';

const ready = jobRunner(workerData as AuditSetup);

async function answer(job: AuditJob): Promise<WorkerReply> {
  try {
    return { results: await (await ready)(job) };
  } catch (error) {
    // An error's class does not survive the way to the main thread.
    if (error instanceof UsageError) return { refusal: error.message };
    throw error;
  }
}

parentPort?.on('message', (job: AuditJob) => void answer(job).then((reply) => parentPort?.postMessage(reply)));
