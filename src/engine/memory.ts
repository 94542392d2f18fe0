// A process cannot catch its own lack of memory: V8 aborts it with a native stack trace. So a run that turns out to be
// large starts itself again as a child, before it has written anything, and explains the child's abort. Small runs
// never pay for the second process.
import { spawnSync } from 'node:child_process';
import { writeSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { countText, onTextRead } from '../snapshot/text-meter.js';

/**
 * The environment variable that marks the child. The child's stderr is collected, so the value names the file
 * descriptor for its progress. It is empty without a terminal.
 */
export const CHILD_VARIABLE = 'SCHEMA_WARDEN_SUPERVISED';

/** Syntax trees and models take up to about this many times the size of their text. */
const HEAP_PER_CHARACTER = 100;
/** With less heap than this, references and templates could exhaust it even from a small file. */
const SMALL_HEAP_BYTES = 400 * 2 ** 20;

export function outOfMemoryMessage(): string {
  const mebibytes = Math.round(getHeapStatistics().heap_size_limit / 2 ** 20);
  return (
    `Schema Warden ran out of memory, with a heap of ${mebibytes} MiB. Give it more, as in ` +
    `\`NODE_OPTIONS=--max-old-space-size=${2 ** Math.ceil(Math.log2(mebibytes) + 1)}\`, or list generated folders under ` +
    '`exclude` in the policy. An audit can also take one folder at a time.'
  );
}

function runAsChild(onAbort: (message: string) => number): never {
  const { status, signal, stderr, error } = spawnSync(
    process.execPath,
    [...process.execArgv, ...process.argv.slice(1)],
    {
      env: { ...process.env, [CHILD_VARIABLE]: process.stderr.isTTY ? '3' : '' },
      stdio: ['ignore', 'inherit', 'pipe', 2],
      maxBuffer: Infinity,
    },
  );
  if (error) process.exit(onAbort(`Schema Warden could not start a second process: ${error.message}`));
  // The kernel kills a process that the machine has no memory left for.
  if (
    signal === 'SIGKILL' ||
    (status !== 0 && status !== 1 && stderr.includes('out of memory') && stderr.includes('FATAL'))
  )
    process.exit(onAbort(outOfMemoryMessage()));
  writeAll(stderr);
  process.exit(status ?? onAbort(`Schema Warden was stopped by ${signal}.`));
}

/** A pipe may take only part of a buffer, or none yet. */
function writeAll(buffer: Buffer): void {
  for (let written = 0; written < buffer.length;) {
    try {
      written += writeSync(2, buffer, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
    }
  }
}

/** For the command and the Action. `onAbort` shows the message, and returns the exit code. */
export function guardMemory(onAbort: (message: string) => number): void {
  if (process.env[CHILD_VARIABLE] !== undefined) return;
  const limit = getHeapStatistics().heap_size_limit;
  if (limit < SMALL_HEAP_BYTES) runAsChild(onAbort);
  onTextRead(limit / HEAP_PER_CHARACTER, () => runAsChild(onAbort));
}

/** Starts the child now, for a run that would otherwise repeat much work, or that writes files. */
export function expectLargeRun(): void {
  countText(Infinity);
}
