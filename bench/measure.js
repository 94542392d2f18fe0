// Times whole processes.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const hasGnuTime = spawnSync('/usr/bin/time', ['-f', '%M', 'true']).status === 0;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function runOnce({ command, cwd, input, verify }, scratch) {
  const [output, memory] = ['output', 'memory'].map((name) => join(scratch, name));
  const [program, ...args] = hasGnuTime ? ['/usr/bin/time', '--quiet', '-f', '%M', '-o', memory, ...command] : command;
  const sink = verify ? openSync(output, 'w') : 'ignore';
  const started = performance.now();
  const { status, stderr } = spawnSync(program, args, { cwd, input, stdio: ['pipe', sink, 'pipe'] });
  const milliseconds = performance.now() - started;
  if (verify) closeSync(sink);
  if (verify ? !verify(readFileSync(output, 'utf8')) : status !== 0) {
    throw new Error(`${command.join(' ')} did not give the expected result (exit ${status}). ${stderr}`);
  }
  return { milliseconds, mebibytes: hasGnuTime ? Number(readFileSync(memory, 'utf8')) / 1024 : NaN };
}

/** Runs the two in turn, after one round that warms the file cache. */
export function race(ours, theirs, rounds, scratch) {
  const runs = Array.from({ length: rounds + 1 }, () => [runOnce(ours, scratch), runOnce(theirs, scratch)]).slice(1);
  const summary = (index) => ({
    milliseconds: median(runs.map((round) => round[index].milliseconds)),
    mebibytes: Math.max(...runs.map((round) => round[index].mebibytes)),
  });
  return { ours: summary(0), theirs: summary(1), ratio: median(runs.map(([a, b]) => a.milliseconds / b.milliseconds)) };
}
