import { resolve } from 'node:path';
import { getInput } from '@actions/core';
import { UsageError } from '../model/diagnostic.js';
import { listed, quote } from '../model/wording.js';

const DEFAULT_POLICY = '.github/schema-warden.yml';

/** The Action's inputs and the runner's environment. Each default here is also stated in `action.yml`. */
export interface Settings {
  readonly command: 'auto' | 'check' | 'audit';
  readonly base?: string;
  readonly head?: string;
  readonly since?: string;
  /** Missing for the usual place, where the file may end in `.yml` or `.yaml`. */
  readonly policyPath?: string;
  readonly folders: readonly string[];
  readonly name?: string;
  readonly comment: boolean;
  readonly maxComments: number;
  readonly resolveThreads: boolean;
  readonly issue: boolean;
  readonly fail: boolean;
  readonly directory: string;
  /** `owner/name` of the checkout. */
  readonly repository: string;
  /** Whether that is the repository whose event started the run. */
  readonly isEventRepository: boolean;
  readonly token?: string;
  /** For the hosts of dependencies, in the form of `SCHEMA_WARDEN_CREDENTIALS`. */
  readonly remoteCredentials?: string;
  readonly serverUrl?: string;
  readonly apiUrl?: string;
  readonly graphqlUrl?: string;
  readonly runUrl?: string;
}

const input = (name: string): string | undefined => getInput(name) || undefined;
const url = (name: string): string | undefined => process.env[name]?.replace(/\/+$/, '') || undefined;

export function readToken(): string | undefined {
  return input('token') ?? (process.env.GITHUB_TOKEN || undefined);
}

export function readSettings(): Settings {
  const { GITHUB_REPOSITORY = '', GITHUB_WORKSPACE = '', GITHUB_RUN_ID } = process.env;
  const repository = input('repository') ?? GITHUB_REPOSITORY;
  if (!/^[\w.-]+\/[\w.-]+$/.test(repository)) throw invalid('repository', repository, '`owner/name`');
  const policyPath = input('policy')?.replace(/^\.?\//, '');
  const serverUrl = url('GITHUB_SERVER_URL');
  return {
    command: choice('command', ['auto', 'check', 'audit']),
    base: input('base'),
    head: input('head'),
    since: input('since'),
    policyPath: policyPath === DEFAULT_POLICY ? undefined : policyPath,
    folders: (input('folders') ?? '').split('\n').flatMap((folder) => folder.trim() || []),
    name: input('name'),
    comment: choice('comment', ['true', 'false']) === 'true',
    maxComments: count('max-comments', 25, 100),
    resolveThreads: choice('resolve-threads', ['false', 'true']) === 'true',
    issue: choice('issue', ['true', 'false']) === 'true',
    fail: choice('fail', ['true', 'false']) === 'true',
    directory: resolve(GITHUB_WORKSPACE, input('directory') ?? '.'),
    repository,
    isEventRepository: repository.toLowerCase() === GITHUB_REPOSITORY.toLowerCase(),
    token: readToken(),
    remoteCredentials: input('remote-credentials'),
    serverUrl,
    apiUrl: url('GITHUB_API_URL'),
    graphqlUrl: url('GITHUB_GRAPHQL_URL'),
    runUrl: serverUrl && GITHUB_RUN_ID && `${serverUrl}/${GITHUB_REPOSITORY}/actions/runs/${GITHUB_RUN_ID}`,
  };
}

/** What tells this job from others in one repository, if anything does. */
export function jobLabel({ name, policyPath, folders }: Settings): string | undefined {
  return name ?? ([...folders, policyPath].filter(Boolean).join(', ') || undefined);
}

/** The first choice is the default. */
function choice<const T extends string>(name: string, choices: readonly [T, ...T[]]): T {
  const text = input(name) ?? choices[0];
  const match = choices.find((candidate) => candidate === text.toLowerCase());
  if (match === undefined) throw invalid(name, text, listed(choices.map(quote), choices.length, 'or'));
  return match;
}

function count(name: string, fallback: number, most: number): number {
  const text = input(name) ?? String(fallback);
  if (!/^\d+$/.test(text) || Number(text) > most) throw invalid(name, text, `a whole number from 0 to ${most}`);
  return Number(text);
}

function invalid(name: string, text: string, expected: string): UsageError {
  return new UsageError(`The input ${quote(name)} is ${text ? quote(text) : 'empty'}, but must be ${expected}.`);
}
