// Which paths differ between a commit and another commit, the index or the working tree.
import { resolve } from 'node:path';
import { UsageError } from '../model/diagnostic.js';
import type { BothSides } from '../model/origin.js';
import { quote } from '../model/wording.js';
import { entryOnDisk } from './disk.js';
import { runGit, tryGit, type Git, type RunOptions } from './git.js';
import { LINK_MODE, SUBMODULE_MODE, type Entry, type Listing } from './listing.js';
import { findRepository, untrackedEntry } from './repository.js';

export interface Difference extends Partial<BothSides<Entry>> {
  /** The path, if the index holds a conflict there. */
  readonly unmerged?: string;
}

function parseRawDiff(output: string): Difference[] {
  const differences: Difference[] = [];
  const fields = output.split('\0').reverse();
  for (let header = fields.pop(); header; header = fields.pop()) {
    const [baseMode = '', headMode = '', baseId = '', headId = '', status = ''] = header.slice(1).split(' ');
    const basePath = fields.pop() ?? '';
    const headPath = status.startsWith('R') ? (fields.pop() ?? '') : basePath;
    differences.push({
      base: Number(baseMode) ? { path: basePath, mode: baseMode, id: baseId } : undefined,
      head: Number(headMode) ? { path: headPath, mode: headMode, id: headId } : undefined,
      unmerged: status === 'U' ? basePath : undefined,
    });
  }
  return differences;
}

async function diff(git: Git, range: readonly string[], options?: RunOptions): Promise<Difference[]> {
  const command = ['diff', '--raw', '-z', '--no-abbrev', '--no-ext-diff', '--ignore-submodules=dirty', '-l3000'];
  const withRenames = await tryGit(git, [...command, '--find-renames', ...range, '--'], options);
  if (withRenames.ok) return parseRawDiff(withRenames.output.toString());
  // Finding renames reads contents, and one may be missing.
  return parseRawDiff(await runGit(git, [...command, '--no-renames', ...range, '--'], options));
}

export function diffCommits(git: Git, ...range: string[]): Promise<Difference[]> {
  return diff(git, range);
}

/** `git commit -a` and `git commit FILE` stage into a temporary index, which they name to their hooks. */
function indexOfHook({ directory }: Git): string | undefined {
  const file = process.env.GIT_INDEX_FILE;
  return file && findRepository().directory === directory ? resolve(directory, file) : undefined;
}

/** `base` is missing before the first commit. */
export async function diffIndex(git: Git, base?: string): Promise<Difference[]> {
  const differences = await diff(git, ['--cached', ...(base ? [base] : [])], { indexFile: indexOfHook(git) });
  const conflict = differences.find(({ unmerged }) => unmerged !== undefined)?.unmerged;
  if (conflict !== undefined) throw new UsageError(`${quote(conflict)} has a conflict. Resolve it and stage it first.`);
  return differences;
}

function workingEntry(root: string, head: Entry, base: Entry | undefined): Entry | undefined {
  if (head.mode === SUBMODULE_MODE) return head;
  if (/^0+$/.test(head.id)) return entryOnDisk(root, head.path);
  if (head.path === base?.path || head.id === base?.id) return head;
  // To find renames, git hashes the new files on disk, and prints those ids though it has not stored them.
  const onDisk = entryOnDisk(root, head.path);
  // A sparse checkout lacks the file, and a system without links has a plain file in place of one.
  return onDisk && (head.mode === LINK_MODE) === (onDisk.mode === LINK_MODE) ? onDisk : head;
}

export async function diffWorkingTree(git: Git, commit: string, listing: Promise<Listing>): Promise<Difference[]> {
  const listUntracked = runGit(git, ['ls-files', '-z', '--others', '--exclude-standard']);
  const [tracked, others, before] = await Promise.all([diff(git, [commit]), listUntracked, listing]);
  const untracked = new Set(others.split('\0').slice(0, -1));
  return [
    // A file that only left the index is listed as deleted and as untracked.
    ...tracked.map(({ base, head }) => ({
      base: base && untracked.has(base.path) ? undefined : base,
      head: head && workingEntry(git.directory, head, base),
    })),
    ...Array.from(untracked, (path) => ({ base: before.file(path), head: untrackedEntry(git.directory, path) })),
  ];
}
