import { deepenUntil, isShallow, parseRefs, REMOTE } from './fetch.js';
import { linesOf, runGit, tryGit, type Git } from './git.js';

/** The newest commit at or before `commit` that has a release tag. A shallow CI checkout is deepened to find it. */
export async function lastRelease(
  git: Git,
  commit: string,
  isRelease: (tag: string) => boolean,
): Promise<string | undefined> {
  const mayFetch = git.access !== undefined && (await isShallow(git));
  const refs = mayFetch
    ? await runGit(git, ['ls-remote', '--tags', REMOTE])
    : (await tryGit(git, ['show-ref', '--tags', '--dereference'])).output;
  const releases = [...parseRefs(refs)].filter(([ref]) => isRelease(ref.slice('refs/tags/'.length)));
  const released = new Set(releases.map(([, id]) => id));
  if (released.size === 0) return undefined;
  const find = async (): Promise<string | undefined> =>
    linesOf(await runGit(git, ['rev-list', '--date-order', commit, '--'])).find((id) => released.has(id));
  return mayFetch ? deepenUntil(git, [commit], find) : find();
}
