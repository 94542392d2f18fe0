import type { Command } from 'commander';
import { formatOption } from '../options.js';

export function addRules(program: Command): void {
  program
    .command('rules')
    .description('list the rules, or explain one')
    .argument('[id]')
    .addOption(formatOption('text', 'json', 'markdown'))
    .action(async (id: string | undefined, { format }: { format: 'text' | 'json' | 'markdown' }) => {
      process.stdout.write((await import('../../report/rules.js')).renderRules(format, id));
    });
}
