// Gets one commit of a git repository as a tar archive. Git runs in an empty scratch repository, without the user's
// settings or credentials, and follows no redirect: a request of ours finds the final URL first, within the policy.
// Nothing is checked out, so no hook, filter or submodule of that repository runs.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { quote } from '../model/wording.js';
import { childrenOf } from '../snapshot/disk.js';
import { linesOf, tryGit } from '../snapshot/git.js';
import { tooLargeUnpacked, type ArchiveLimits } from './archive.js';
import { authorizedBy, credentialFor, requireAccess } from './credentials.js';
import { DownloadError, request, requireSuccess, tooLarge } from './request.js';
import type { Transfer } from './transfer.js';

/** With none of these, the default branch. */
export interface Revision {
  readonly commit?: string;
  readonly tag?: string;
  readonly branch?: string;
}

const INHERITED =
  /^(?:PATH|SYSTEMROOT|TMPDIR|TEMP|TMP|(?:HTTPS?|ALL|NO)_PROXY|GIT_SSL_CA\w+|SSL_CERT_\w+|GIT_EXEC_PATH)$/i;
const SIZE_CHECK_MS = 100;

function refOf({ commit, tag, branch }: Revision): string {
  const name = commit ?? tag ?? branch;
  if (name === undefined) return 'HEAD';
  if (!(commit === undefined ? /^\w[\w./+@-]*$/ : /^[\da-f]{4,64}$/i).test(name) || name.includes('..'))
    throw new DownloadError('invalid', `${quote(name)} is not a valid tag, branch or commit`);
  return commit ?? (tag === undefined ? `refs/heads/${name}` : `refs/tags/${name}`);
}

class ScratchRepository {
  readonly directory = mkdtempSync(join(tmpdir(), 'schema-warden-'));
  private readonly stop = new AbortController();

  constructor(
    private readonly limits: ArchiveLimits,
    private readonly remote?: URL,
  ) {}

  async use<T>(signal: AbortSignal | undefined, work: (repository: this) => Promise<T>): Promise<T> {
    signal?.addEventListener('abort', () => this.abort(signal.reason));
    try {
      await this.run('init', '--quiet', '--bare', '--template=');
      // The archive must hold what a clone would.
      mkdirSync(join(this.directory, 'info'));
      writeFileSync(join(this.directory, 'info', 'attributes'), '* -export-ignore -export-subst\n');
      return await work(this);
    } finally {
      rmSync(this.directory, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  abort(reason: unknown): void {
    this.stop.abort(reason);
  }

  receivedBytes(): number {
    const packs = join(this.directory, 'objects', 'pack');
    const sizeOf = (name: string): number => statSync(join(packs, name), { throwIfNoEntry: false })?.size ?? 0;
    return childrenOf(packs).reduce((sum, { name }) => sum + sizeOf(name), 0);
  }

  run(...args: string[]): Promise<Buffer> {
    const { signal } = this.stop;
    const options = { cwd: this.directory, env: this.environment(), maxBuffer: this.limits.unpackedBytes, signal };
    return new Promise((succeed, fail) => {
      execFile('git', args, { ...options, encoding: 'buffer', windowsHide: true }, (error, output, complaint) => {
        if (!error) succeed(output);
        else if (signal.aborted) fail(signal.reason as Error);
        else if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') fail(tooLargeUnpacked(this.limits));
        else fail(failureOf(complaint.toString().replaceAll(this.directory, '.')));
      });
    });
  }

  /**
   * Settings travel in the environment, because any user of the machine can read a process's arguments.
   * Before 2.31, git would ignore `GIT_CONFIG_COUNT` and follow redirects. No value here holds a quote.
   */
  private environment(): Record<string, string | undefined> {
    const credential = this.remote && credentialFor(this.remote);
    const settings = Object.entries({
      'http.followRedirects': 'false',
      'fetch.unpackLimit': '1',
      'gc.auto': '0',
      'maintenance.auto': 'false',
      ...(credential && { 'http.extraHeader': `Authorization: ${credential}` }),
    });
    return {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
      GIT_CONFIG_PARAMETERS: settings.map(([key, value]) => `'${key}=${value}'`).join(' '),
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_ALLOW_PROTOCOL: 'http:https',
      GIT_TERMINAL_PROMPT: '0',
      GIT_DIR: this.directory,
      HOME: this.directory,
      LC_ALL: 'C',
    };
  }
}

function failureOf(complaint: string): DownloadError {
  if (/couldn't find remote ref|not our ref|not a valid object name|not a tree object/i.test(complaint))
    return new DownloadError('invalid', 'the repository has no such tag, branch or commit');
  const [first = 'no reason'] = linesOf(complaint);
  return new DownloadError('transient', `git failed with ${quote(first.replace(/^(?:fatal|error): /, ''))}`);
}

/** Where the repository answers, after redirects. */
async function finalUrlOf(url: URL, transfer: Transfer): Promise<URL> {
  const answer = await request(new URL(`${url.href.replace(/\/$/, '')}/info/refs?service=git-upload-pack`), {
    ...transfer,
    headersFor: (each) => ({ 'git-protocol': 'version=2', ...authorizedBy(credentialFor(each)) }),
  });
  await requireAccess(answer);
  await requireSuccess(answer.response);
  await answer.response.body?.cancel();
  // The older protocol of plain files can send git to other hosts.
  if (!answer.response.headers.get('content-type')?.includes('git-upload-pack'))
    throw new DownloadError('invalid', "the server does not speak git's smart protocol");
  return new URL(answer.url.origin + answer.url.pathname.replace(/\/info\/refs$/, ''));
}

/** The commit that a branch is at now. */
export async function remoteCommitOf(url: URL, revision: Revision, transfer: Transfer): Promise<string> {
  const ref = refOf(revision);
  const remote = await finalUrlOf(url, transfer);
  const listing = await new ScratchRepository(transfer.limits, remote).use(transfer.signal, (repository) =>
    repository.run('ls-remote', remote.href, ref),
  );
  const [commit] = linesOf(listing).flatMap((line) => (line.endsWith(`\t${ref}`) ? line.split('\t') : []));
  if (commit === undefined) throw new DownloadError('invalid', 'the repository has no such branch');
  return commit;
}

export async function remoteArchive(url: URL, revision: Revision, transfer: Transfer): Promise<Buffer> {
  const { limits, signal, onBytes } = transfer;
  const ref = refOf(revision);
  const remote = await finalUrlOf(url, transfer);
  return new ScratchRepository(limits, remote).use(signal, async (repository) => {
    const checkSize = (): void => {
      const size = repository.receivedBytes();
      onBytes?.(size);
      if (size > limits.archiveBytes) repository.abort(tooLarge(limits.archiveBytes));
    };
    const fetch = (...args: string[]): Promise<Buffer> => repository.run('fetch', '--quiet', '--no-tags', ...args);
    const timer = setInterval(checkSize, SIZE_CHECK_MS);
    try {
      await fetch('--depth=1', remote.href, ref).catch((error: unknown) => {
        if (revision.commit === undefined) throw error;
        // An abbreviated commit cannot be asked for, and some servers give only what a branch or tag points to.
        return fetch(remote.href, 'refs/heads/*:refs/heads/*', 'refs/tags/*:refs/tags/*');
      });
    } finally {
      clearInterval(timer);
    }
    checkSize();
    return repository.run('archive', '--format=tar', revision.commit ?? 'FETCH_HEAD');
  });
}

/** The commit of the first of these revisions that a local clone has. */
export async function localCommitOf(directory: string, revisions: readonly Revision[]): Promise<string | undefined> {
  const lines = revisions.map((revision) => `${refOf(revision)}^{commit}`);
  // A partial clone would otherwise ask its remote.
  const settings = [['protocol.allow', 'never']] as const;
  const { output } = await tryGit({ directory }, ['cat-file', '--batch-check'], { lines, settings });
  return /^([\da-f]+) commit /m.exec(output.toString())?.[1];
}

export async function localArchive(directory: string, commit: string, limits: ArchiveLimits): Promise<Buffer> {
  const [objects = ''] = linesOf((await tryGit({ directory }, ['rev-parse', '--git-path', 'objects'])).output);
  return new ScratchRepository(limits).use(undefined, (repository) => {
    writeFileSync(join(repository.directory, 'objects', 'info', 'alternates'), `${resolve(directory, objects)}\n`);
    return repository.run('archive', '--format=tar', commit);
  });
}
