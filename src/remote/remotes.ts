import { linesOf, tryGit } from '../snapshot/git.js';

/** The addresses of a clone's remotes. */
export async function remotesOf(directory: string): Promise<string[]> {
  const { output } = await tryGit({ directory }, ['config', '--local', '--get-regexp', '^remote\\..*\\.url$']);
  return linesOf(output).map((line) => line.slice(line.indexOf(' ') + 1));
}
