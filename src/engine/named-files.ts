import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UsageError } from '../model/diagnostic.js';
import { didYouMean } from '../model/near-miss.js';
import { directoryOf } from '../model/paths.js';
import { quote } from '../model/wording.js';
import { pathFromRoot } from '../snapshot/disk.js';
import {
  commitTree,
  findCommit,
  findRepository,
  openStore,
  requireCommit,
  workingTree,
  type Repository,
} from '../snapshot/repository.js';
import type { Tree } from '../snapshot/tree.js';

/** The absolute path, with symbolic links in its folders resolved. The file itself may be a link, or be absent. */
function placeOf(cwd: string, name: string): string {
  const place = resolve(realpathSync(cwd), name);
  if (statSync(place, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(place);
  return existsSync(dirname(place)) ? join(realpathSync(dirname(place)), basename(place)) : place;
}

/** The repository path of a name that the user gave from `cwd`, or `undefined` if it lies outside. */
export function repositoryPath({ directory }: Repository, cwd: string, name: string): string | undefined {
  return pathFromRoot(directory, resolve(realpathSync(cwd), name)) ?? pathFromRoot(directory, placeOf(cwd, name));
}

/** The repository of `cwd`, unless the first file is outside it or in a nested repository. */
function repositoryFor(cwd: string, [first = '.']: readonly string[]): Repository {
  const own = findRepository(cwd);
  const place = placeOf(cwd, first);
  if (!existsSync(place)) return own;
  const nearest = findRepository(statSync(place).isDirectory() ? place : dirname(place));
  return nearest.kind === 'checkout' || repositoryPath(own, cwd, first) === undefined ? nearest : own;
}

/** The files at `rev`. Without it, the working tree, or `HEAD` in a clone that has no files checked out. */
export async function currentTree(repository: Repository, rev: string | undefined): Promise<Tree> {
  if (rev === undefined && repository.kind !== 'bare') {
    const tree = await workingTree(repository);
    const isEmpty = tree.filesUnder('').length === 0 && repository.kind === 'checkout';
    if (!isEmpty || (await findCommit(repository, 'HEAD')) === undefined) return tree;
  }
  return commitTree(await openStore(repository), await requireCommit(repository, rev ?? 'HEAD'));
}

interface NamedFiles {
  readonly tree: Tree;
  /** Files or directories of the tree. */
  readonly paths: readonly string[];
}

/** The snapshot that holds the files named on a command line. */
export async function openNamedFiles(cwd: string, names: readonly string[], rev?: string): Promise<NamedFiles> {
  const repository = repositoryFor(cwd, names);
  const paths = names.map((name) => {
    const path = repositoryPath(repository, cwd, name);
    if (path !== undefined) return path;
    if (!existsSync(placeOf(cwd, name))) throw new UsageError(`There is no file ${quote(name)}.`);
    throw new UsageError(`${quote(name)} is outside ${quote(repository.directory)}.`);
  });
  const commit = rev === undefined ? undefined : await requireCommit(repository, rev);
  const tree = await (commit === undefined
    ? workingTree(repository, paths)
    : commitTree(await openStore(repository), commit));
  const missing = paths.find((path) => !tree.has(path) && !tree.hasDirectory(path));
  if (missing === undefined) return { tree, paths };
  const submodule = tree.submoduleOf(missing);
  if (submodule !== undefined)
    throw new UsageError(`${quote(missing)} is in the submodule ${quote(submodule)}, whose files are not read.`);
  const hint = didYouMean(missing, tree.filesIn(directoryOf(missing)));
  throw new UsageError(`There is no file ${quote(missing)}${rev === undefined ? '' : ` at ${quote(rev)}`}.${hint}`);
}
