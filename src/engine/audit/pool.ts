import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { UsageError } from '../../model/diagnostic.js';
import { outOfMemoryMessage } from '../memory.js';
import { jobRunner, type AuditJob, type AuditSetup, type GroupResult } from './job.js';
import { sizeOf } from './plan.js';

export type WorkerReply = { readonly results: GroupResult[] } | { readonly refusal: string };

/** Each thread holds the syntax trees of a group, so more threads would need too much memory. */
const MOST_THREADS = 2;
/** A thread that gets fewer files than this costs more to start than it saves. */
const FILES_WORTH_A_THREAD = 1000;
/** V8 collects garbage sooner when the heap limit is below 2 GiB. A large young generation frees most syntax trees cheaply. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 1536, maxYoungGenerationSizeMb: 96 };

/** `undefined` if another program has bundled this library without the worker's file. */
function workerScript(): URL | undefined {
  const script = new URL('./audit-worker.js', import.meta.url);
  return existsSync(script) ? script : undefined;
}

/** Runs the jobs, on threads if that is worth it, and returns their results in the order of the jobs. */
export async function runJobs(
  setup: AuditSetup,
  jobs: readonly AuditJob[],
  onDone: (files: number) => void,
): Promise<GroupResult[]> {
  const files = jobs.reduce((sum, job) => sum + sizeOf(job), 0);
  if (jobs.length === 0) return [];
  const threads = Math.min(MOST_THREADS, availableParallelism(), jobs.length, Math.floor(files / FILES_WORTH_A_THREAD));
  const script = threads > 1 ? workerScript() : undefined;
  if (!script) {
    const results: GroupResult[] = [];
    const run = await jobRunner(setup);
    for (const job of jobs) {
      results.push(...(await run(job)));
      onDone(sizeOf(job));
    }
    return results;
  }
  const { Tinypool } = await import('tinypool');
  const size = { minThreads: threads, maxThreads: threads };
  // A function cannot be sent to a thread.
  const workerData = { ...setup, environment: { ...setup.environment, onStatus: undefined } };
  const pool = new Tinypool({ filename: script.href, workerData, resourceLimits: RESOURCE_LIMITS, ...size });
  const run = async (job: AuditJob): Promise<GroupResult[]> => {
    const reply = (await pool.run(job)) as WorkerReply;
    if ('refusal' in reply) throw new UsageError(reply.refusal);
    onDone(sizeOf(job));
    return reply.results;
  };
  try {
    return (await Promise.all(jobs.map(run))).flat();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY')
      throw new UsageError(outOfMemoryMessage());
    throw error;
  } finally {
    await pool.destroy();
  }
}
