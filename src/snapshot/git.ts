import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Budget } from '../model/budget.js';
import { UsageError } from '../model/diagnostic.js';
import { LIMITS } from '../model/limits.js';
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
  /** Replaces the repository's own index. */
  readonly indexFile?: string;
  /** Takes the output as it arrives. The result then has none. */
  readonly onOutput?: (chunk: Buffer) => void;
}

type Setting = readonly [key: string, value: string];

/** Set by hooks, relative to a directory that need not be ours. */
const HOOK_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|CONFIG_PARAMETERS)$/;

const REMOTE_COMMANDS = ['fetch', 'ls-remote'];
const RETRY_PAUSES_MS = [1000, 3000];
const TRANSIENT_FAILURE =
  /(?:returned error:|HTTP) (?:5\d\d|408|429)|RPC failed; curl|early EOF|unexpected disconnect|Empty reply|Connection reset|timed out|Could not resolve host|Failed to connect|transfer closed|non-properly terminated/i;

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

/**
 * In a container job another user owns the checkout. Before 2.38, git takes `safe.directory` only from
 * configuration files, but no version checks the owner of a repository that is named outright.
 */
function locationOf({ directory, access }: Git): Record<string, string> {
  if (!access) return {};
  const dotGit = join(directory, '.git');
  return existsSync(dotGit) ? { GIT_DIR: dotGit, GIT_WORK_TREE: directory } : { GIT_DIR: directory };
}

/**
 * Settings travel in the environment, because any user of the machine can read a process's arguments.
 * They go in the variable that `git -c` sets, as `GIT_CONFIG_COUNT` needs git 2.31.
 */
function environmentFor(git: Git, { settings = [], indexFile }: RunOptions): Record<string, string | undefined> {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name)));
  const parameters = [...settingsFor(git), ...settings].map(
    ([key, value]) => `'${`${key}=${value}`.replaceAll("'", "'\\''")}'`,
  );
  return {
    ...inherited,
    ...locationOf(git),
    GIT_CONFIG_PARAMETERS: parameters.join(' ') || undefined,
    GIT_INDEX_FILE: indexFile,
    LC_ALL: 'C',
    GIT_TERMINAL_PROMPT: '0',
    GIT_OPTIONAL_LOCKS: '0',
  };
}

function withoutSecrets(text: string, token: string | undefined): string {
  const bare = text.replace(/(:\/\/)[^\s/@]+@/g, '$1');
  return token ? bare.replaceAll(basicCredential(token), '***').replaceAll(token, '***') : bare;
}

/** Calls run side by side, and a command that fails does not throw. A server or network error is retried. */
export async function tryGit(git: Git, args: readonly string[], options: RunOptions = {}): Promise<GitResult> {
  let result = await runProcess(git, args, options);
  for (const pause of REMOTE_COMMANDS.includes(args[0] ?? '') ? RETRY_PAUSES_MS : []) {
    if (result.ok || !TRANSIENT_FAILURE.test(result.complaint)) break;
    await sleep(pause);
    result = await runProcess(git, args, options);
  }
  return result;
}

async function runProcess(git: Git, args: readonly string[], options: RunOptions): Promise<GitResult> {
  if (!statSync(git.directory, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`There is no directory ${git.directory}.`);
  }
  const env = environmentFor(git, options);
  const child = spawn('git', args, { cwd: git.directory, env, windowsHide: true });
  const [output, errors]: [Buffer[], Buffer[]] = [[], []];
  // The pipes are closed too, because a helper that git started could hold them open.
  const stop = (): void => {
    child.kill();
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const giveUp = (): void => {
    errors.push(Buffer.from('\nThe remote stopped answering.'));
    stop();
  };
  const silence = REMOTE_COMMANDS.includes(args[0] ?? '') ? setTimeout(giveUp, LIMITS.fetchSilenceMs) : undefined;
  const room = new Budget(options.maxBytes ?? Infinity);
  child.stdout.on('data', (chunk: Buffer) => {
    silence?.refresh();
    if (options.onOutput) options.onOutput(chunk);
    else output.push(chunk);
    if (!room.spend(chunk.length)) stop();
  });
  child.stderr.on('data', (chunk: Buffer) => {
    silence?.refresh();
    errors.push(chunk);
  });
  // git may exit before it has read its input. The exit code then says why.
  child.stdin.on('error', () => undefined).end(options.lines?.map((line) => `${line}\n`).join(''));
  try {
    const [exitCode] = (await once(child, 'close')) as [number | null];
    const complaint = withoutSecrets(Buffer.concat(errors).toString(), git.access?.token).trim();
    return { ok: exitCode === 0 && !room.isSpent, output: Buffer.concat(output), complaint };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UsageError(
      code === 'ENOENT' ? 'git is not installed, or is not on the PATH.' : `git cannot start: ${message}.`,
    );
  } finally {
    clearTimeout(silence);
  }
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
