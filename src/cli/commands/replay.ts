import { InvalidArgumentError, type Command } from 'commander';
import type { ReplayOptions } from '../../engine/options.js';
import { formatOption, withCommonFlags } from '../options.js';
import { showProgress } from '../terminal.js';

function parseCount(value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError('Use a whole number from 1.');
  return Number(value);
}

export function showReplayProgress(done: number, all: number): void {
  showProgress(`Replaying commit ${done + 1} of ${all}`);
}

async function run(paths: string[], flags: ReplayOptions & { format: 'text' | 'markdown' | 'json' }): Promise<void> {
  const [{ replay }, { renderReplay }] = await Promise.all([
    import('../../engine/replay.js'),
    import('../../report/replay.js'),
  ]);
  const result = await replay({ ...flags, paths, onProgress: showReplayProgress }).finally(() => showProgress(''));
  process.stdout.write(renderReplay(result, flags.format));
}

export function addReplay(program: Command): void {
  withCommonFlags(program.command('replay'))
    .description('show what a check would have said about past commits')
    .argument('[path...]', 'replay only commits that touch these files, folders or globs')
    .option('--last <count>', 'how many commits (default: 50)', parseCount)
    .option('--rev <ref>', 'the newest commit (default: HEAD)')
    .addOption(formatOption('text', 'markdown', 'json'))
    .action(run);
}
