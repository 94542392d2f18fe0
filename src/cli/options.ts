import { Option } from 'commander';

export function formatOption(...formats: string[]): Option {
  return new Option('--format <format>', 'the output format').choices(formats).default(formats[0]);
}

export function policyOption(): Option {
  return new Option('--policy <file>', "use this policy file instead of the repository's");
}
