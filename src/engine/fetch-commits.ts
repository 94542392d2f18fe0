import { UsageError } from '../model/diagnostic.js';
import { quote } from '../model/wording.js';
import {
  absentObjects,
  certainMergeBase,
  deepenUntil,
  isShallow,
  parseRefs,
  REMOTE,
  tryFetch,
} from '../snapshot/fetch.js';
import { gitFailure, linesOf, runGit, tryGit, type Git } from '../snapshot/git.js';
import { findCommit, findRepository, listCommit } from '../snapshot/repository.js';
import type { FetchedCommits, FetchOptions, GitAccess } from './options.js';

const COMMIT_ID = /^(?:[\da-f]{40}|[\da-f]{64})$/;
const REFUSAL = /not our ref|unadvertised object|couldn't find remote ref|no such remote ref/i;

function unavailable(revision: string): UsageError {
  return new UsageError(`There is no commit, branch or tag ${quote(revision)} in the checkout or at ${REMOTE}.`);
}

function checkoutAt(cwd: string, access: GitAccess): Git {
  const repository = findRepository(cwd, access);
  if (repository.kind !== 'plain') return repository;
  throw new UsageError(`${quote(cwd)} holds no git repository. Run actions/checkout first, with git installed.`);
}

/** The id that a name has here, or else at the remote. The commit itself may be absent. */
async function idOf(git: Git, name: string): Promise<string> {
  if (COMMIT_ID.test(name)) return name;
  const branch = name.replace(new RegExp(`^(?:refs/heads/|(?:refs/remotes/)?${REMOTE}/)`), '');
  // A runner that keeps its workspace leaves the branches of earlier jobs, and a shallow checkout does not update them.
  if (name.startsWith('refs/heads/') && (await isShallow(git))) {
    const current = await idAtRemote(git, name).catch(() => undefined);
    if (current !== undefined) return current;
  }
  const tracked = name === 'HEAD' ? undefined : await findCommit(git, `refs/remotes/${REMOTE}/${branch}`);
  const local = tracked ?? (await findCommit(git, name));
  if (local !== undefined) return local;
  const [, start, steps] = /^([^~^]+)([~^][~^\d]*)$/.exec(name) ?? [];
  const id = start === undefined ? await idAtRemote(git, branch) : await ancestorOf(git, start, steps ?? '');
  if (id === undefined) throw unavailable(name);
  return id;
}

async function idAtRemote(git: Git, name: string): Promise<string | undefined> {
  const refs = name.startsWith('refs/') ? [name] : [`refs/tags/${name}`, `refs/heads/${name}`];
  const patterns = refs.flatMap((ref) => [ref, `${ref}^{}`]);
  const ids = parseRefs(await runGit(git, ['ls-remote', REMOTE, ...patterns]));
  return refs.map((ref) => ids.get(ref)).find((id) => id !== undefined);
}

async function ancestorOf(git: Git, start: string, steps: string): Promise<string | undefined> {
  const id = await idOf(git, start);
  return deepenUntil(git, await fetchAbsent(git, [id], []), () => findCommit(git, id + steps));
}

/** Returns what to ask the remote for in order to deepen the history of these commits. */
async function fetchAbsent(
  git: Git,
  ids: readonly string[],
  fallbackRefs: readonly string[],
): Promise<readonly string[]> {
  const absent = await absentObjects(git, 'commit', ids);
  if (absent.length === 0) return ids;
  // A depth would make a complete clone shallow, for the rest of the job too.
  const args = (await isShallow(git)) ? ['--depth=1', REMOTE] : [REMOTE];
  const result = await tryFetch(git, args, { lines: absent });
  if (result.ok) return ids;
  if (!REFUSAL.test(result.complaint)) throw gitFailure('fetch', result);

  const byRef = fallbackRefs.length > 0 && (await tryFetch(git, args, { lines: fallbackRefs })).ok;
  const lacks = async (id: string): Promise<boolean> => (await absentObjects(git, 'commit', [id])).length > 0;
  for (const id of absent) {
    if (!(await lacks(id)) || (await tryFetch(git, args, { lines: [id] })).ok) continue;
    const arrived = async (): Promise<true | undefined> => ((await lacks(id)) ? undefined : true);
    if (!byRef || !(await deepenUntil(git, fallbackRefs, arrived))) throw unavailable(id);
  }
  return byRef ? fallbackRefs : ids;
}

/** Makes the commits of a check or audit present in a CI checkout, and fetches nothing that it already has. */
export async function fetchCommits(options: FetchOptions): Promise<FetchedCommits> {
  const git = checkoutAt(options.cwd, options.access);
  const head = await idOf(git, options.head);
  const base = options.base === undefined ? undefined : await idOf(git, options.base);
  const wanted = [...new Set([head, base ?? head])];
  const tips = await fetchAbsent(git, wanted, options.fallbackRefs ?? []);
  if (base === undefined) return { head };
  const mergeBase = await deepenUntil(git, tips, () => certainMergeBase(git, base, head));
  if (mergeBase === undefined) throw new UsageError(`${quote(base)} and ${quote(head)} have no commit in common.`);
  return { base, head, mergeBase };
}

/** Read from the commit itself, since a shallow clone hides them. Empty if the checkout lacks the commit. */
export async function parentsOf(cwd: string, commit: string, access: GitAccess): Promise<string[]> {
  const git = checkoutAt(cwd, access);
  if (!COMMIT_ID.test(commit) || (await absentObjects(git, 'commit', [commit])).length > 0) return [];
  const [header = ''] = (await runGit(git, ['cat-file', 'commit', commit])).split('\n\n');
  return Array.from(header.matchAll(/^parent (\w+)$/gm), ([, id = '']) => id);
}

/** The first-parent commits that lead to `head` and that `base` lacks, newest first. Both must have been fetched. */
export async function commitsBetween(
  cwd: string,
  base: string,
  head: string,
  access: GitAccess,
): Promise<{ id: string; parent?: string }[]> {
  const list = ['rev-list', '--first-parent', '--parents', head, `^${base}`, '--'];
  return linesOf(await runGit(checkoutAt(cwd, access), list)).map((line) => {
    const [id = '', parent] = line.split(' ');
    return { id, parent };
  });
}

/** The full name of the checked-out branch; `undefined` for a detached head. */
export async function checkedOutBranch(cwd: string, access: GitAccess): Promise<string | undefined> {
  return linesOf((await tryGit(checkoutAt(cwd, access), ['symbolic-ref', '--quiet', 'HEAD'])).output)[0];
}

/** The full name and the tip of the remote's default branch. */
export async function remoteDefaultBranch(cwd: string, access: GitAccess): Promise<{ ref?: string; tip?: string }> {
  const answer = await runGit(checkoutAt(cwd, access), ['ls-remote', '--symref', REMOTE, 'HEAD']);
  return { ref: /^ref: (\S+)\tHEAD$/m.exec(answer)?.[1], tip: /^(\w+)\tHEAD$/m.exec(answer)?.[1] };
}

/** Those of the paths at which the commit has no file. */
export async function absentFiles(
  cwd: string,
  commit: string,
  paths: readonly string[],
  access: GitAccess,
): Promise<string[]> {
  if (paths.length === 0) return [];
  const listing = await listCommit(checkoutAt(cwd, access), commit);
  return paths.filter((path) => !listing.file(path));
}
