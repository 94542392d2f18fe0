import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../model/diagnostic.js';
import type { FileChange } from '../model/edits.js';
import type { BothSides } from '../model/origin.js';
import { quote } from '../model/wording.js';
import { diffCommits, diffIndex, diffWorkingTree, type Difference } from './differences.js';
import { isShallow } from './fetch.js';
import type { FileStore } from './file-store.js';
import { gitFailure, linesOf, tryGit, type Git } from './git.js';
import { Listing, type Entry } from './listing.js';
import {
  commitTree,
  defaultBranch,
  listCommit,
  openStore,
  FIND_CONFIG,
  requireCommit,
  requireGit,
  requireWorkingTree,
  storeFor,
  workingTree,
  type Repository,
} from './repository.js';
import { Tree } from './tree.js';

/** Two snapshots and how they differ. */
export interface Comparison {
  /** The merge base, null before the first commit, and the head, null for the working tree or the index. */
  readonly commits: BothSides<string | null>;
  readonly trees: BothSides<Tree>;
  readonly changes: readonly FileChange[];
  /** The tip of the branch that the change is to join, which may be ahead of the merge base. */
  readonly target: { readonly commit: string | null; readonly tree: Tree };
}

export interface Revisions {
  readonly base?: string;
  readonly head?: string;
  /** Without `head`: the index takes the place of the working tree. */
  readonly staged?: boolean;
}

interface History {
  readonly store: FileStore;
  readonly target: string;
  readonly head: string;
  readonly mergeBases: readonly string[];
  /** The place of `MERGE_HEAD`, which exists while a merge waits for its commit. */
  readonly mergeFile: string;
}

/** Most names can go to git as they are. The others are looked up first, which costs a process. */
async function asArgument(repository: Repository, name: string): Promise<string> {
  return /^\w[\w./~^@{}-]*$/.test(name) && !name.includes('..') ? `${name}^{commit}` : requireCommit(repository, name);
}

/** Turns the listing of one side into that of the other. */
function applyDifferences(listing: Listing, differences: readonly Difference[], to: 'base' | 'head'): Listing {
  const changes = new Map<string, Entry | undefined>();
  for (const { base, head } of differences) {
    const [from, entry] = to === 'head' ? [base, head] : [head, base];
    if (from && !changes.has(from.path)) changes.set(from.path, undefined);
    if (entry) changes.set(entry.path, entry);
  }
  return listing.with(changes);
}

function changesOf(differences: readonly Difference[], trees: BothSides<Tree>): FileChange[] {
  const changes: FileChange[] = [];
  const seen = { base: new Set<string>(), head: new Set<string>() };
  const add = (basePath: string | undefined, headPath: string | undefined): void => {
    const base = basePath !== undefined && !seen.base.has(basePath) && trees.base.has(basePath) ? basePath : undefined;
    const head = headPath !== undefined && !seen.head.has(headPath) && trees.head.has(headPath) ? headPath : undefined;
    if (base !== undefined) seen.base.add(base);
    if (head !== undefined) seen.head.add(head);
    if (base !== undefined || head !== undefined) changes.push({ base, head });
  };
  for (const { base, head } of differences) add(base?.path, head?.path);
  for (const alias of new Set([...trees.base.aliases.keys(), ...trees.head.aliases.keys()])) {
    if (trees.base.listing.file(alias)?.id !== trees.head.listing.file(alias)?.id) add(alias, alias);
  }
  return changes;
}

async function readHistory(repository: Repository, base: string, head: string): Promise<History | undefined> {
  const { ok, output } = await tryGit(repository, [...FIND_CONFIG, '--git-path', 'MERGE_HEAD', `${base}...${head}`]);
  const [configFile = '', mergeFile = '', headId = '', target = '', ...excluded] = linesOf(output);
  const mergeBases = excluded.map((line) => line.slice(1));
  return ok ? { store: storeFor(repository, configFile), target, head: headId, mergeBases, mergeFile } : undefined;
}

/** During a merge the files already hold the other branch's changes, so its commits count as parents of the head. */
async function mergeBaseOfUncommitted(git: Git, history: History): Promise<string | undefined> {
  const file = resolve(git.directory, history.mergeFile);
  // git runs the `pre-merge-commit` hook before it writes the file, and names the commits in the environment.
  const merging = existsSync(file)
    ? linesOf(readFileSync(file))
    : Object.keys(process.env).flatMap((name) => /^GITHEAD_([\da-f]{40,64})$/.exec(name)?.[1] ?? []);
  if (merging.length === 0) return history.mergeBases[0];
  const { output } = await tryGit(git, ['merge-base', history.target, history.head, ...merging]);
  return linesOf(output)[0] ?? history.mergeBases[0];
}

async function explainFailure(repository: Repository, base: string, head: string): Promise<never> {
  for (const name of [base, head]) await requireCommit(repository, name);
  const result = await tryGit(repository, ['rev-parse', `${base}...${head}`]);
  if (!result.ok) throw gitFailure('rev-parse', result);
  const hint = (await isShallow(repository)) ? ' The clone is shallow: run `git fetch --unshallow` first.' : '';
  throw new UsageError(`${quote(base)} and ${quote(head)} have no commit in common.${hint}`);
}

async function compareWithNothing(repository: Repository, { staged }: Revisions): Promise<Comparison> {
  const head = staged
    ? await Tree.open(
        await openStore(repository),
        applyDifferences(Listing.of([]), await diffIndex(repository), 'head'),
      )
    : await workingTree(repository);
  const base = await Tree.open(head.store, Listing.of([]));
  const changes = head.filesUnder('').map((path) => ({ head: path }));
  return { commits: { base: null, head: null }, trees: { base, head }, changes, target: { commit: null, tree: base } };
}

/** Lets work start before it is known to be wanted, without an unhandled rejection if it is not. */
export function speculatively<T>(work: Promise<T>): Promise<T> {
  work.catch(() => undefined);
  return work;
}

/** Compares the merge base of the two revisions with the head, the index or the working tree. */
export async function compareRevisions(repository: Repository, revisions: Revisions): Promise<Comparison> {
  requireGit(repository);
  if (revisions.staged && revisions.head !== undefined)
    throw new UsageError('Check either a commit or what is staged, not both.');
  if (revisions.head === undefined) requireWorkingTree(repository);
  const baseName = revisions.base ?? (await defaultBranch(repository));
  const headName = revisions.head ?? 'HEAD';
  if (baseName === undefined) {
    if (revisions.head !== undefined) await requireCommit(repository, headName);
    return compareWithNothing(repository, revisions);
  }
  const [base, head] = await Promise.all([asArgument(repository, baseName), asArgument(repository, headName)]);
  const early = revisions.head !== undefined && {
    listing: speculatively(listCommit(repository, head)),
    differences: speculatively(diffCommits(repository, `${base}...${head}`)),
  };
  const history = await readHistory(repository, base, head);
  const mergeBase = history && (early ? history.mergeBases[0] : await mergeBaseOfUncommitted(repository, history));
  if (!history || mergeBase === undefined) return explainFailure(repository, baseName, headName);

  const { store, target } = history;
  const targetTree = target === mergeBase ? undefined : speculatively(commitTree(store, target));
  const known = early ? early.listing : listCommit(repository, mergeBase);
  const [listing, differences] = await Promise.all([
    known,
    early
      ? (history.mergeBases.length === 1 && early.differences) || diffCommits(repository, mergeBase, history.head)
      : revisions.staged
        ? diffIndex(repository, mergeBase)
        : diffWorkingTree(repository, mergeBase, known),
  ]);
  const [baseTree, headTree] = await Promise.all([
    Tree.open(store, early ? applyDifferences(listing, differences, 'base') : listing),
    Tree.open(store, early ? listing : applyDifferences(listing, differences, 'head')),
  ]);
  const trees = { base: baseTree, head: headTree };
  return {
    commits: { base: mergeBase, head: early ? history.head : null },
    trees,
    changes: changesOf(differences, trees),
    target: { commit: target, tree: (await targetTree) ?? baseTree },
  };
}

/** Maps the path at `from` of each changed or renamed file to its path at `to`. */
export async function renamesBetween(git: Git, from: string, to: string): Promise<Map<string, string>> {
  const differences = await diffCommits(git, from, to);
  return new Map(differences.flatMap(({ base, head }) => (base && head ? [[base.path, head.path] as const] : [])));
}
