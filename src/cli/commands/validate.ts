import type { Command } from 'commander';
import type { ValidateOptions } from '../../engine/options.js';
import { problemOf } from '../../engine/problem.js';
import { counted } from '../../model/wording.js';
import { printable } from '../../report/printable.js';
import { formatOption, withCommonFlags } from '../options.js';
import { exitWith, printDiagnostics } from '../terminal.js';

type Flags = Omit<ValidateOptions, 'schema' | 'data'> & { readonly format: 'text' | 'json' };

async function run(schema: string, data: string[], flags: Flags): Promise<void> {
  const { validate } = await import('../../engine/validate.js');
  const { valid, diagnostics } = await validate({ ...flags, schema, data });
  if (flags.format === 'json') {
    const { jsonDocument } = await import('../../report/json.js');
    process.stdout.write(jsonDocument({ valid, problems: diagnostics.map(problemOf) }));
  } else {
    await printDiagnostics(process.stdout, diagnostics);
    const subject = data.length === 1 ? `${printable(data.join())} is` : `${counted(data.length, 'file')} are`;
    if (valid) process.stdout.write(`${subject} valid.\n`);
  }
  exitWith(valid);
}

export function addValidate(program: Command): void {
  withCommonFlags(program.command('validate'))
    .description('validate JSON or YAML data against a schema')
    .argument('<schema>')
    .argument('<data...>')
    .option('--name <name>', 'pick one schema of the file')
    .addOption(formatOption('text', 'json'))
    .action(run);
}
