import type { Command } from 'commander';
import type { CheckOptions } from '../../engine/options.js';
import { withCommonFlags } from '../options.js';
import { printReport, withReportFlags, type ReportFlags } from '../print-report.js';

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('compare a change with its merge base')
    .option('--base <ref>', 'the branch that the change is to join (default: the default branch)')
    .option('--head <ref>', 'the commit to check (default: the working tree)')
    .option('--staged', 'check what is staged for the next commit, instead of the working tree')
    .option('--label <name>', 'a label of the pull request; may be repeated', collect)
    .option('--title <text>', "the pull request's title, which may announce a break");
  withReportFlags(withCommonFlags(command)).action(async (flags: CheckOptions & ReportFlags & { label?: string[] }) => {
    const { check } = await import('../../engine/check.js');
    await printReport(check({ ...flags, labels: flags.label }), flags);
  });
}
