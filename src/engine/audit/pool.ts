import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { UsageError } from '../../model/diagnostic.js';
import { jobRunner, type AuditJob, type AuditSetup, type GroupResult, type RunJob } from './job.js';
import { sizeOf } from './plan.js';

export type WorkerReply = { readonly results: GroupResult[] } | { readonly refusal: string };

/** Each thread holds the syntax trees of a group, so memory sets this bound. */
const MOST_THREADS = 2;
/** Below this many files a thread, starting it costs more than it saves. */
const FILES_WORTH_A_THREAD = 1000;
/** With a limit below 2 GiB, V8 collects garbage before the heap has grown fourfold. Most trees die in the larger young generation. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 1536, maxYoungGenerationSizeMb: 96 };

/** A program that bundles the library again has no worker beside it. */
function workerScript(): URL | undefined {
  const script = new URL('./audit-worker.js', import.meta.url);
  return existsSync(script) ? script : undefined;
}

function runnerOn(worker: Worker): RunJob {
  return async (job) => {
    worker.postMessage(job);
    const [reply] = (await once(worker, 'message')) as [WorkerReply];
    if ('refusal' in reply) throw new UsageError(reply.refusal);
    return reply.results;
  };
}

/** What the jobs find, in their order however the threads share them. */
export async function runJobs(
  setup: AuditSetup,
  jobs: readonly AuditJob[],
  onDone: (files: number) => void,
): Promise<GroupResult[]> {
  const files = jobs.reduce((sum, job) => sum + sizeOf(job), 0);
  const threads = Math.min(MOST_THREADS, availableParallelism(), jobs.length, Math.floor(files / FILES_WORTH_A_THREAD));
  const script = threads > 1 ? workerScript() : undefined;
  const options = { workerData: setup, resourceLimits: RESOURCE_LIMITS };
  const workers = script ? Array.from({ length: threads }, () => new Worker(script, options)) : [];
  const results = new Map<AuditJob, GroupResult[]>();
  const queue = [...jobs];
  const drain = async (run: RunJob): Promise<void> => {
    for (let job = queue.shift(); job; job = queue.shift()) {
      results.set(job, await run(job));
      onDone(sizeOf(job));
    }
  };
  try {
    await Promise.all((script ? workers.map(runnerOn) : [await jobRunner(setup)]).map(drain));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return jobs.flatMap((job) => results.get(job) ?? []);
}
