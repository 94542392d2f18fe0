import type { Command } from 'commander';
import type { InitOptions } from '../../engine/options.js';
import { showProgress } from '../terminal.js';
import { showReplayProgress } from './replay.js';

async function run(flags: InitOptions): Promise<void> {
  const [{ init }, { renderInit }] = await Promise.all([
    import('../../engine/init.js'),
    import('../../report/init.js'),
  ]);
  const progress = { onStatus: showProgress, onProgress: showReplayProgress };
  const result = await init({ ...flags, ...progress }).finally(() => showProgress(''));
  process.stdout.write(flags.print ? result.policy : renderInit(result));
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a policy and a workflow that fit this repository')
    .option('--print', 'write only the policy, to stdout')
    .option('--rev <ref>', 'read this commit (default: the working tree)')
    .option('--force', 'overwrite the policy and the workflow if they exist')
    .option('--action <owner/repo@ref>', 'where the workflow finds the Action')
    .option('--offline', 'download no reference or dependency')
    .action(run);
}
