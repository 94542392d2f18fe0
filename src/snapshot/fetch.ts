import { gitFailure, linesOf, runGit, tryGit, type Git, type GitResult, type RunOptions } from './git.js';

export const REMOTE = 'origin';

/** Most branches left their base a few commits ago. The last step fetches the whole history. */
const DEEPENINGS = ['--deepen=32', '--deepen=256', '--deepen=2048', '--unshallow'];

export async function isShallow(git: Git): Promise<boolean> {
  return (await runGit(git, ['rev-parse', '--is-shallow-repository'])).startsWith('true');
}

export async function mergeBaseOf(git: Git, a: string, b: string): Promise<string | undefined> {
  return linesOf((await tryGit(git, ['merge-base', a, b])).output)[0];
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

/**
 * `undefined` while a shallow clone cuts the path from either commit to the merge base. git may then find an older
 * common commit, and would list the wrong commits as those of the change.
 */
export async function certainMergeBase(git: Git, base: string, head: string): Promise<string | undefined> {
  const mergeBase = await mergeBaseOf(git, base, head);
  if (mergeBase === undefined || mergeBase === head || !(await isShallow(git))) return mergeBase;
  const cuts = await runGit(git, ['rev-list', '--max-parents=0', base, head, `^${mergeBase}`, '--']);
  return cuts === '' ? mergeBase : undefined;
}

/** The merge base of a commit that is present with one that the checkout may lack. */
export async function fetchMergeBase(git: Git, present: string, other: string): Promise<string | undefined> {
  if ((await absentObjects(git, 'commit', [other])).length > 0) {
    const result = await tryFetch(git, [...((await isShallow(git)) ? ['--depth=1'] : []), REMOTE], { lines: [other] });
    if (!result.ok) throw gitFailure('fetch', result);
  }
  return deepenUntil(git, [present, other], () => certainMergeBase(git, present, other));
}

/** The ids in the output of `ls-remote` or `show-ref`, by ref. A tag gives what it points to. */
export function parseRefs(output: string | Buffer): Map<string, string> {
  return new Map(linesOf(output).map((line) => [line.replace(/^\S+\s|\^\{\}$/g, ''), line.replace(/\s.*/, '')]));
}
