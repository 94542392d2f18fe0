import { gitFailure, linesOf, runGit, tryGit, type Git, type GitResult, type RunOptions } from './git.js';

export const REMOTE = 'origin';

/** Most branches left their base a few commits ago. The last step fetches the whole history. */
const DEEPENINGS = ['--deepen=32', '--deepen=256', '--deepen=2048', '--unshallow'];

export async function isShallow(git: Git): Promise<boolean> {
  return (await runGit(git, ['rev-parse', '--is-shallow-repository'])).startsWith('true');
}

/** Asks in a way that a partial clone does not answer by fetching. */
export async function absentObjects(git: Git, kind: 'commit' | 'blob', ids: readonly string[]): Promise<string[]> {
  const scope = kind === 'blob' ? '--objects' : '--no-walk';
  const list = ['rev-list', scope, '--ignore-missing', '--missing=allow-any', '--stdin'];
  const present = new Set(linesOf(await runGit(git, list, { lines: ids })).map((line) => line.trim()));
  return ids.filter((id) => !present.has(id));
}

/** Fetches objects and touches no ref, so later steps of a job find the checkout as it was. */
export function tryFetch(git: Git, args: readonly string[], options: RunOptions): Promise<GitResult> {
  const quietly = ['--no-tags', '--no-write-fetch-head', '--no-auto-gc', '--recurse-submodules=no', '--refmap='];
  return tryGit(git, ['fetch', ...quietly, '--stdin', ...args], options);
}

/** Lengthens the history of a shallow clone until `find` has an answer, or there is no more. */
export async function deepenUntil<T>(
  git: Git,
  tips: readonly string[],
  find: () => Promise<T | undefined>,
): Promise<T | undefined> {
  let found = await find();
  for (const deepening of DEEPENINGS) {
    if (found !== undefined || !(await isShallow(git))) break;
    const result = await tryFetch(git, [deepening, REMOTE], { lines: tips });
    if (!result.ok) throw gitFailure('fetch', result);
    found = await find();
  }
  return found;
}

/** The ids in the output of `ls-remote` or `show-ref`, by ref. A tag gives what it points to. */
export function parseRefs(output: string | Buffer): Map<string, string> {
  return new Map(linesOf(output).map((line) => [line.replace(/^\S+\s|\^\{\}$/g, ''), line.replace(/\s.*/, '')]));
}
