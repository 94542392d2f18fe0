import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addAudit } from './commands/audit.js';
import { addCheck } from './commands/check.js';
import { addInit } from './commands/init.js';
import { addReplay } from './commands/replay.js';
import { addResolve } from './commands/resolve.js';
import { addRules } from './commands/rules.js';
import { addValidate } from './commands/validate.js';

/** Each command imports its part of the engine when it runs, so that none pays for another's. */
const COMMANDS = [addInit, addCheck, addAudit, addReplay, addResolve, addValidate, addRules];

/** Sets the exit code instead of exiting, which lets a large output drain into a pipe. */
export async function runProgram(args: readonly string[]): Promise<void> {
  const program = new Command('schema-warden')
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText('after', '\nExit codes: 0 passed, 1 found an error, 2 could not run.')
    .exitOverride();
  for (const add of COMMANDS) add(program);
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode ??= error.exitCode === 0 ? 0 : 2;
  }
}
