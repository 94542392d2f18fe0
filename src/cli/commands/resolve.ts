import { InvalidArgumentError, type Command } from 'commander';
import type { ResolveOptions } from '../../engine/options.js';
import { printable } from '../../report/printable.js';
import { formatOption, withCommonFlags } from '../options.js';
import { exitWith, printDiagnostics } from '../terminal.js';

interface Flags extends Omit<ResolveOptions, 'files'> {
  readonly format: 'yaml' | 'json';
  readonly origins?: boolean;
  readonly define?: Record<string, string>;
}

function collectDefine(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = value.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Use the form name=value.');
  return { ...earlier, [value.slice(0, equals)]: value.slice(equals + 1) };
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { resolve } = await import('../../engine/resolve.js');
  const { resolved, documents, diagnostics, printed } = await resolve({ ...flags, files, defines: flags.define });
  if (printed) {
    // As `kcl run` does, except that JSON must stay parseable.
    (flags.format === 'json' ? process.stderr : process.stdout).write(printed.split('\n').map(printable).join('\n'));
  }
  await printDiagnostics(process.stderr, diagnostics);
  const { renderDocuments } = await import('../../report/document.js');
  if (resolved)
    process.stdout.write(renderDocuments(documents, { format: flags.format, origins: flags.origins ?? false }));
  exitWith(resolved);
}

export function addResolve(program: Command): void {
  withCommonFlags(program.command('resolve'))
    .description('print the effective document, with inheritance and references applied')
    .argument('<file...>')
    .option('--rev <ref>', 'read the files at this commit (default: the working tree)')
    .option('--origins', 'show the file and line that each value came from')
    .option('-D, --define <name=value>', "a value for KCL's option(); may be repeated", collectDefine)
    .addOption(formatOption('yaml', 'json'))
    .action(run);
}
