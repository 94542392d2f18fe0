import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { UsageError } from '../../model/diagnostic.js';
import { jobRunner, type AuditJob, type AuditSetup, type GroupResult } from './job.js';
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

/** What the jobs find, in their order however the threads share them. */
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
  const pool = new Tinypool({ filename: script.href, workerData: setup, resourceLimits: RESOURCE_LIMITS, ...size });
  const run = async (job: AuditJob): Promise<GroupResult[]> => {
    const reply = (await pool.run(job)) as WorkerReply;
    if ('refusal' in reply) throw new UsageError(reply.refusal);
    onDone(sizeOf(job));
    return reply.results;
  };
  try {
    return (await Promise.all(jobs.map(run))).flat();
  } finally {
    await pool.destroy();
  }
}
