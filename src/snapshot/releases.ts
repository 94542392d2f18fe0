// Release tags and commit messages. A shallow CI checkout asks the remote for its tags, and is deepened to reach them.
import { deepenUntil, isShallow, parseRefs, REMOTE } from './fetch.js';
import { gitFailure, linesOf, runGit, tryGit, type Git } from './git.js';
import { VERSION_KEY } from './log.js';

export interface Tags {
  /** The commit of each tag, by name. */
  readonly commits: ReadonlyMap<string, string>;
  readonly isShallow: boolean;
}

export async function readTags(git: Git): Promise<Tags> {
  const shallow = await isShallow(git);
  // A CI checkout has no tags, even after it was deepened so far that it is no longer shallow.
  const remote = git.access && (await tryGit(git, ['ls-remote', '--tags', REMOTE]));
  if (remote && !remote.ok && (shallow || git.access?.wasShallow)) throw gitFailure('ls-remote', remote);
  const { output: refs } = remote?.ok ? remote : await tryGit(git, ['show-ref', '--tags', '--dereference']);
  const commits = new Map(Array.from(parseRefs(refs), ([ref, id]) => [ref.slice('refs/tags/'.length), id]));
  return { commits, isShallow: shallow };
}

/** The newest of these commits that is `commit` or an ancestor of it. */
export async function newestAncestor(
  git: Git,
  commit: string,
  wanted: ReadonlySet<string>,
): Promise<string | undefined> {
  if (wanted.size === 0) return undefined;
  const find = async (): Promise<string | undefined> =>
    linesOf(await runGit(git, ['rev-list', '--date-order', commit, '--'])).find((id) => wanted.has(id));
  return git.access === undefined ? find() : deepenUntil(git, [commit], find);
}

/** The newest commit at or before `commit` that has a release tag. */
export async function lastRelease(
  git: Git,
  commit: string,
  isRelease: (tag: string) => boolean,
): Promise<string | undefined> {
  const { commits } = await readTags(git);
  return newestAncestor(git, commit, new Set([...commits].flatMap(([tag, id]) => (isRelease(tag) ? [id] : []))));
}

/** The tags that are neither in the history of `start` nor later than `head`. Some projects tag only release branches. */
export async function tagsOffBranch(git: Git, start: string, head: string): Promise<Set<string>> {
  const filters = [`--no-merged=${start}`, `--no-contains=${head}`];
  return new Set(linesOf(await runGit(git, ['for-each-ref', '--format=%(refname:lstrip=2)', ...filters, 'refs/tags'])));
}

export async function messagesBetween(git: Git, base: string, head: string): Promise<string[]> {
  const log = await runGit(git, ['rev-list', '--format=%B%x00', `${base}..${head}`, '--']);
  return log.split('\0').map((entry) => entry.replace(/^\n?commit \w+\n/, ''));
}

/** The last commit that edited this version into the file. The commit that created the file does not count. */
export function lastVersionChange(
  git: Git,
  commit: string,
  file: string,
  version: string,
): Promise<string | undefined> {
  const options = ['-1', '--no-patch', '--no-show-signature', '--format=%H', '--first-parent', '-m', '--no-textconv'];
  const last = async (pickaxe: string): Promise<string | undefined> =>
    linesOf(
      await runGit(git, ['log', ...options, '--diff-filter=M', pickaxe, commit, '--', `:(top,literal)${file}`]),
    )[0];
  // The same number may later appear under another key, such as `appVersion`, so the usual key is tried first.
  const underKey = `-G${VERSION_KEY}.*${version.replace(/[^\w-]/g, '.')}`;
  const find = async (): Promise<string | undefined> => (await last(underKey)) ?? last(`-S${version}`);
  return git.access === undefined ? find() : deepenUntil(git, [commit], find);
}
