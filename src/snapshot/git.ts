import { statSync } from 'node:fs';
import { simpleGit, type SimpleGitOptions } from 'simple-git';
import { UsageError } from '../model/diagnostic.js';
import type { GitAccess } from './access.js';

/** Where and how git runs. It is plain data, so that a worker thread can be given it. */
export interface Git {
  readonly directory: string;
  readonly access?: GitAccess;
}

export interface GitResult {
  readonly ok: boolean;
  readonly output: Buffer;
  /** What git said on stderr, without secrets. */
  readonly complaint: string;
}

export interface RunOptions {
  /** Written to stdin, one to a line. */
  readonly lines?: readonly string[];
  /** The command is stopped, and fails, once it has printed more than this. */
  readonly maxBytes?: number;
  readonly settings?: readonly Setting[];
  /** Takes the output as it arrives. The result then has none. */
  readonly onOutput?: (chunk: Buffer) => void;
}

type Setting = readonly [key: string, value: string];

/** A fetch that says nothing for this long is stuck. */
const SILENCE_LIMIT_MS = 10 * 60 * 1000;

/** Set by hooks, relative to a directory that need not be ours. */
const HOOK_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|CONFIG_PARAMETERS)$/;

function basicCredential(token: string): string {
  return Buffer.from(`x-access-token:${token}`).toString('base64');
}

function settingsFor({ directory, access }: Git): Setting[] {
  if (!access) return [];
  const settings: Setting[] = [['safe.directory', directory]];
  if (access.token && access.serverUrl) {
    const key = `http.${new URL(access.serverUrl).origin}/.extraheader`;
    // The empty value clears the checkout's own header, as GitHub refuses a request with two.
    settings.push([key, ''], [key, `AUTHORIZATION: basic ${basicCredential(access.token)}`]);
  }
  return settings;
}

/** Settings travel in the environment, because any user of the machine can read a process's arguments. */
function environmentWith(settings: readonly Setting[]): Record<string, string | undefined> {
  const environment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name)));
  let count = Number(environment.GIT_CONFIG_COUNT) || 0;
  for (const [key, value] of settings) {
    environment[`GIT_CONFIG_KEY_${count}`] = key;
    environment[`GIT_CONFIG_VALUE_${count}`] = value;
    environment.GIT_CONFIG_COUNT = String(++count);
  }
  return { ...environment, LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0', GIT_OPTIONAL_LOCKS: '0' };
}

function withoutSecrets(text: string, token: string | undefined): string {
  const bare = text.replace(/(:\/\/)[^\s/@]+@/g, '$1');
  return token ? bare.replaceAll(basicCredential(token), '***').replaceAll(token, '***') : bare;
}

/** Runs one git process. Calls run side by side, and a command that fails does not throw. */
export async function tryGit(git: Git, args: readonly string[], options: RunOptions = {}): Promise<GitResult> {
  if (!statSync(git.directory, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`There is no directory ${git.directory}.`);
  }
  const environment = environmentWith([...settingsFor(git), ...(options.settings ?? [])]);
  const stop = options.maxBytes === undefined ? undefined : new AbortController();
  let ending: Parameters<SimpleGitOptions['errors'] & object>[1] | undefined;
  const client = simpleGit({
    baseDir: git.directory,
    // The default also starts a timer on exit, which keeps the process alive and can cut output short.
    completion: { onClose: true, onExit: false },
    timeout: args[0] === 'fetch' || args[0] === 'ls-remote' ? { block: SILENCE_LIMIT_MS } : undefined,
    abort: stop?.signal,
    // The environment is the user's own, and holds their proxy, certificate and ssh settings.
    allowEnvironment: Object.keys(environment),
    allowConfig: Object.entries(environment).flatMap(([name, key]) =>
      name.startsWith('GIT_CONFIG_KEY_') && key ? [key] : [],
    ),
    input: () => Buffer.from(options.lines?.map((line) => `${line}\n`).join('') ?? ''),
    errors: (_, result) => {
      // Taking the chunks gives the exit code and raw bytes, and spares simple-git a second copy of them.
      ending = { ...result, stdOut: result.stdOut.splice(0) };
      return undefined;
    },
  }).env(environment);
  let room = options.maxBytes ?? Infinity;
  client.outputHandler((_, stdout) => {
    // The only listener so far is the one with which simple-git collects the output.
    if (options.onOutput) stdout.removeAllListeners('data').on('data', options.onOutput);
    stdout.on('data', (chunk: Buffer) => {
      if ((room -= chunk.length) < 0) stop?.abort();
    });
    // simple-git waits 50 ms more for a command that printed nothing, although its output has ended.
    stdout.once('end', () => stdout.emit('data', Buffer.alloc(0)));
  });
  await client.raw([...args]);
  const complaint = Buffer.concat(ending?.stdErr ?? []).toString();
  if (complaint.includes('spawn git ENOENT')) throw new UsageError('git is not installed, or is not on the PATH.');
  return {
    ok: ending?.exitCode === 0 && !stop?.signal.aborted,
    output: Buffer.concat(ending?.stdOut ?? []),
    complaint: withoutSecrets(complaint, git.access?.token).trim(),
  };
}

export function gitFailure(command: string, { complaint }: GitResult): UsageError {
  return new UsageError(`git ${command} failed: ${complaint.replace(/^(fatal|error): /, '') || 'it gave no reason.'}`);
}

/** The text that a command prints. A failure stops the run. */
export async function runGit(git: Git, args: readonly string[], options?: RunOptions): Promise<string> {
  const result = await tryGit(git, args, options);
  if (!result.ok) throw gitFailure(args[0] ?? '', result);
  return result.output.toString();
}

export function linesOf(output: string | Buffer): string[] {
  return output.toString().split('\n').filter(Boolean);
}
