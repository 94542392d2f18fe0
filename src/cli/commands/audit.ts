import type { Command } from 'commander';
import type { AuditOptions } from '../../engine/options.js';
import { counted } from '../../model/wording.js';
import { withCommonFlags } from '../options.js';
import { printReport, withReportFlags, type ReportFlags } from '../print-report.js';
import { showProgress } from '../terminal.js';

function onProgress(done: number, all: number): void {
  showProgress(`Auditing ${counted(all, 'file')}: ${Math.floor((100 * done) / all)}%`);
}

export function addAudit(program: Command): void {
  const command = program
    .command('audit')
    .description('check the whole repository at one commit')
    .argument('[folder...]', 'audit only these folders or globs')
    .option('--rev <ref>', 'the commit to audit (default: HEAD)')
    .option('--working-tree', 'audit the files on disk instead of a commit')
    .option('--since <ref>', 'versions must cover what changed since this commit (default: the last release tag)');
  withReportFlags(withCommonFlags(command)).action(async (folders: string[], flags: AuditOptions & ReportFlags) => {
    const { audit } = await import('../../engine/audit.js');
    await printReport(
      audit({ ...flags, folders, onProgress }).finally(() => showProgress('')),
      flags,
    );
  });
}
