import { runProgram } from './cli/program.js';
import { guardMemory } from './engine/memory.js';
import { UsageError } from './model/diagnostic.js';
import { printable } from './report/printable.js';

function describe(error: unknown): string {
  if (error instanceof UsageError)
    return /^.+:\d+:\d+: /.test(error.message) ? error.message : `error: ${error.message}`;
  if (process.env.SCHEMA_WARDEN_DEBUG && error instanceof Error) return error.stack ?? error.message;
  const reason = error instanceof Error ? error.message : String(error);
  return `error: Schema Warden failed: ${reason}\nSet SCHEMA_WARDEN_DEBUG=1 to see where.`;
}

function fail(error: unknown): void {
  process.stderr.write(`${describe(error).split('\n').map(printable).join('\n')}\n`);
  process.exitCode = 2;
}

// A reader that has seen enough, such as `head`, does not change the verdict.
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || fail(error));
process.stderr.on('error', () => undefined);
process.on('uncaughtException', (error) => {
  fail(error);
  process.exit();
});

guardMemory((message) => {
  fail(new UsageError(message));
  return 2;
});
runProgram(process.argv.slice(2)).catch(fail);
