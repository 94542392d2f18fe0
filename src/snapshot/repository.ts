import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UsageError } from '../model/diagnostic.js';
import { didYouMean } from '../model/near-miss.js';
import { directoryOf } from '../model/paths.js';
import { quote } from '../model/wording.js';
import type { GitAccess } from './access.js';
import { promisorIn } from './blobs.js';
import { entryOnDisk, walkDirectory } from './disk.js';
import { isShallow } from './fetch.js';
import { FileStore } from './file-store.js';
import { linesOf, runGit, type Git } from './git.js';
import { FILE_MODE, LINK_MODE, Listing, ON_DISK, SUBMODULE_MODE, type Entry } from './listing.js';
import { Tree } from './tree.js';

export interface Repository extends Git {
  /** `plain` is a directory that git does not know. */
  readonly kind: 'checkout' | 'bare' | 'plain';
}

const DEFAULT_BRANCHES = ['main', 'master', 'trunk', 'develop'];

export const FIND_CONFIG = ['rev-parse', '--git-path', 'config'];

/** Finds the root without asking git, so that the first commands can all start at once. */
export function findRepository(cwd = '.', access?: GitAccess): Repository {
  if (!existsSync(cwd)) throw new UsageError(`There is no directory ${quote(cwd)}.`);
  const start = realpathSync(cwd);
  for (let directory = start; ; directory = dirname(directory)) {
    const holds = (name: string): boolean => existsSync(join(directory, name));
    if (holds('.git')) return { directory, access, kind: 'checkout' };
    if (['HEAD', 'objects', 'refs'].every(holds)) return { directory, access, kind: 'bare' };
    if (directory === dirname(directory)) return { directory: start, access, kind: 'plain' };
  }
}

export function requireGit({ kind, directory }: Repository): void {
  if (kind === 'plain') throw new UsageError(`${quote(directory)} is not in a git repository.`);
}

export function requireWorkingTree({ kind }: Repository): void {
  if (kind === 'bare') throw new UsageError('A bare repository has no working tree. Name a commit.');
}

export function storeFor(git: Git, configFile: string): FileStore {
  return new FileStore({ git, promisor: promisorIn(resolve(git.directory, configFile)) });
}

export async function openStore(git: Git): Promise<FileStore> {
  return storeFor(git, (await runGit(git, FIND_CONFIG)).trimEnd());
}

/** The name goes through stdin, where nothing can be taken for an option. */
export async function findCommit(git: Git, name: string): Promise<string | undefined> {
  if (name === '' || /[\0\r\n]/.test(name)) return undefined;
  const answer = await runGit(git, ['cat-file', '--batch-check'], { lines: [`${name}^{commit}`] });
  return /^([\da-f]+) commit /.exec(answer)?.[1];
}

async function refNames(git: Git, format: string, ...patterns: string[]): Promise<string[]> {
  return linesOf(await runGit(git, ['for-each-ref', `--format=${format}`, ...patterns]));
}

export async function requireCommit(repository: Repository, name: string): Promise<string> {
  requireGit(repository);
  const id = await findCommit(repository, name);
  if (id !== undefined) return id;
  const known = await refNames(repository, '%(refname:short)');
  const hint = known.includes(`origin/${name}`)
    ? ` Did you mean ${quote(`origin/${name}`)}?`
    : didYouMean(name, known) || ((await isShallow(repository)) ? ' The clone is shallow: fetch it first.' : '');
  throw new UsageError(`There is no commit, branch or tag ${quote(name)} in this repository.${hint}`);
}

/** `undefined` in a repository without a commit. */
export async function defaultBranch(git: Git): Promise<string | undefined> {
  const refs = await refNames(git, '%(refname)', 'refs/heads', 'refs/remotes/origin');
  const usual = [
    'refs/remotes/origin/HEAD',
    ...DEFAULT_BRANCHES.flatMap((name) => [`refs/remotes/origin/${name}`, `refs/heads/${name}`]),
  ].find((ref) => refs.includes(ref));
  if (usual !== undefined) return usual;
  // With a remote, a lone branch may just be the only one that was cloned.
  if (refs.length === 1 && refs[0]?.startsWith('refs/heads/')) return refs[0];
  if (refs.length === 0 && (await findCommit(git, 'HEAD')) === undefined) return undefined;
  throw new UsageError('Cannot tell which branch is the default. Name it with --base.');
}

export async function listCommit(git: Git, commit: string): Promise<Listing> {
  return Listing.fromTree(await runGit(git, ['ls-tree', '-r', '-z', '--full-tree', commit]));
}

export async function commitTree(store: FileStore, commit: string): Promise<Tree> {
  return Tree.open(store, await listCommit(store.storage.git, commit));
}

/** git lists a repository inside this one as a folder. */
export function untrackedEntry(root: string, path: string): Entry | undefined {
  return path.endsWith('/') ? { path: path.slice(0, -1), mode: SUBMODULE_MODE, id: ON_DISK } : entryOnDisk(root, path);
}

async function listCheckout(git: Git): Promise<Entry[]> {
  const which = ['--cached', '--modified', '--others', '--exclude-standard'];
  const entries = new Map<string, Entry | undefined>();
  for (const record of (await runGit(git, ['ls-files', '-z', '-t', '--stage', ...which])).split('\0').slice(0, -1)) {
    if (record.startsWith('?')) {
      entries.set(record.slice(2), untrackedEntry(git.directory, record.slice(2)));
      continue;
    }
    const path = record.slice(record.indexOf('\t') + 1);
    const [tag, mode = FILE_MODE, id = ON_DISK] = record.split(' ', 3);
    const isSparse = tag === 'S';
    if (isSparse || mode === SUBMODULE_MODE || (tag === 'H' && mode === LINK_MODE)) {
      entries.set(path, { path, mode, id });
    } else entries.set(path, tag === 'H' ? { path, mode, id: ON_DISK } : entryOnDisk(git.directory, path));
  }
  return [...entries.values()].filter((entry) => entry !== undefined);
}

/** The files on disk that git tracks or would track, plus the `named` files and folders even if git ignores them. */
export async function workingTree(repository: Repository, named: readonly string[] = []): Promise<Tree> {
  requireWorkingTree(repository);
  const [store, entries] =
    repository.kind === 'plain'
      ? [new FileStore({ git: repository }), walkDirectory(repository.directory)]
      : await Promise.all([openStore(repository), listCheckout(repository)]);
  const listing = Listing.of(entries);
  const root = repository.directory;
  const ignored = named
    .filter((path) => !listing.file(path) && !listing.hasDirectory(path) && listing.submoduleOf(path) === undefined)
    .flatMap((path) => {
      const entry = entryOnDisk(root, path);
      const folder = entry ? directoryOf(path) : path;
      return entry && listing.hasDirectory(folder) ? [entry] : walkDirectory(root, folder);
    });
  return Tree.open(store, listing.with(new Map(ignored.map((entry) => [entry.path, entry]))));
}
