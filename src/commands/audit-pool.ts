import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { UsageError } from '../model/diagnostic.js';
import type { Change } from '../model/finding.js';
import { jobRunner, type AuditJob, type AuditSetup, type RunJob } from './audit-job.js';

export type WorkerReply = { readonly faults: Change[] } | { readonly refusal: string };

/** Each thread holds the syntax trees of a job, so memory sets this bound. */
const MOST_THREADS = 4;
/** Below this many files a thread, starting it costs more than it saves. */
const FILES_WORTH_A_THREAD = 1000;

export function sizeOf({ groups }: AuditJob): number {
  return groups.reduce((sum, files) => sum + files.length, 0);
}

/** The bundle has the worker one folder above its chunks. A program that bundles the library again has none. */
function workerScript(): URL | undefined {
  return ['../audit-worker.js', './audit-worker.js'].map((path) => new URL(path, import.meta.url)).find(existsSync);
}

function runnerOn(worker: Worker): RunJob {
  return async (job) => {
    worker.postMessage(job);
    const [reply] = (await once(worker, 'message')) as [WorkerReply];
    if ('refusal' in reply) throw new UsageError(reply.refusal);
    return reply.faults;
  };
}

/** The faults that all jobs find, in the order of the jobs, however the threads share them. */
export async function runJobs(
  setup: AuditSetup,
  jobs: readonly AuditJob[],
  onDone: (job: AuditJob) => void,
): Promise<Change[]> {
  const files = jobs.reduce((sum, job) => sum + sizeOf(job), 0);
  const threads = Math.min(MOST_THREADS, availableParallelism(), jobs.length, Math.floor(files / FILES_WORTH_A_THREAD));
  const script = threads > 1 ? workerScript() : undefined;
  const workers = script ? Array.from({ length: threads }, () => new Worker(script, { workerData: setup })) : [];
  const results = new Map<AuditJob, Change[]>();
  // The largest go first, so that no thread is left with one at the end.
  const queue = jobs.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  const drain = async (run: RunJob): Promise<void> => {
    for (let job = queue.pop(); job; job = queue.pop()) {
      results.set(job, await run(job));
      onDone(job);
    }
  };
  try {
    await Promise.all((script ? workers.map(runnerOn) : [await jobRunner(setup)]).map(drain));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return jobs.flatMap((job) => results.get(job) ?? []);
}
