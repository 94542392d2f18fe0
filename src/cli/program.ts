import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { runAudit, runCheck, runResolve, runRules, runValidate, type ExitCode } from './actions.js';

function formatOption(...formats: string[]): Option {
  return new Option('--format <format>', 'the output format').choices(formats).default(formats[0]);
}

function policyOption(): Option {
  return new Option('--policy <file>', "use this policy file instead of the repository's");
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function collectDefine(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = value.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Use the form name=value.');
  return { ...earlier, [value.slice(0, equals)]: value.slice(equals + 1) };
}

/** Runs a command line and returns its exit code. */
export async function runProgram(args: readonly string[]): Promise<ExitCode> {
  let exitCode: ExitCode = 0;
  const exitWith =
    <Arguments extends unknown[]>(run: (...args: Arguments) => Promise<ExitCode>) =>
    async (...given: Arguments): Promise<void> => {
      exitCode = await run(...given);
    };
  const reportFormats = ['text', 'json', 'markdown', 'sarif'];
  const program = new Command('schema-warden')
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText('after', '\nExit codes: 0 passed, 1 found an error, 2 could not run.')
    .exitOverride();
  program
    .command('check')
    .description('compare a change with its merge base')
    .option('--base <ref>', 'the branch that the change is to join (default: the default branch)')
    .option('--head <ref>', 'the commit to check (default: the working tree)')
    .option('--label <name>', 'a label of the pull request; may be repeated', collect)
    .addOption(policyOption())
    .addOption(formatOption(...reportFormats))
    .action(exitWith(runCheck));
  program
    .command('audit')
    .description('check the whole repository at one commit')
    .argument('[folder...]', 'audit only these folders or globs')
    .option('--rev <ref>', 'the commit to audit (default: HEAD)')
    .option('--working-tree', 'audit the files on disk instead of a commit')
    .option('--since <ref>', 'versions must cover what changed since this commit (default: the last release tag)')
    .addOption(policyOption())
    .addOption(formatOption(...reportFormats))
    .action(exitWith(runAudit));
  program
    .command('resolve')
    .description('print the effective document, with inheritance and references applied')
    .argument('<file...>')
    .option('--rev <ref>', 'read the files at this commit (default: the working tree)')
    .option('--origins', 'show the file and line that each value came from')
    .option('-D, --define <name=value>', "a value for KCL's option(); may be repeated", collectDefine)
    .addOption(policyOption())
    .addOption(formatOption('yaml', 'json'))
    .action(exitWith(runResolve));
  program
    .command('validate')
    .description('validate JSON or YAML data against a schema')
    .argument('<schema>')
    .argument('<data...>')
    .option('--name <name>', 'pick one schema of the file')
    .addOption(policyOption())
    .addOption(formatOption('text', 'json'))
    .action(exitWith(runValidate));
  program
    .command('rules')
    .description('list the rules, or explain one')
    .argument('[id]')
    .addOption(formatOption('text', 'json', 'markdown'))
    .action(exitWith(runRules));
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
  return exitCode;
}
