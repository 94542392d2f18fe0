import { Option, type Command } from 'commander';
import { showProgress } from './terminal.js';

export function formatOption(...formats: string[]): Option {
  return new Option('--format <format>', 'the output format').choices(formats).default(formats[0]);
}

/** The flags of every command that reads a repository. */
export function withCommonFlags(command: Command): Command {
  return command
    .option('--policy <file>', "use this policy file instead of the repository's")
    .option('--offline', 'download no reference or dependency')
    .setOptionValue('onStatus', showProgress);
}
