// The first-parent history, in which each merged pull request is one commit.
import { runGit, type Git } from './git.js';

/** The key of a file's own version. Those of its dependencies are indented further. */
export const VERSION_KEY = '^((  |    |\t)?"\\$?version"|\\$?version) *[:=]';
/** A `line` that holds a file's own version, with a key or alone. */
export const VERSION_LINE = `${VERSION_KEY}|^v?[0-9]+\\.[0-9]+`;

export interface LoggedCommit {
  readonly id: string;
  /** Missing for the first commit, and at the end of a shallow clone. */
  readonly parent?: string;
  /** Seconds since 1970. */
  readonly time: number;
  readonly subject: string;
  /** Empty unless `files` was asked for. */
  readonly files: readonly string[];
}

interface LogQuery {
  readonly count: number;
  /** Only commits that touch one of these git pathspecs. */
  readonly paths?: readonly string[];
  /** Lists the files that each commit touches: `all`, or only those that it `edited` or deleted. */
  readonly files?: 'all' | 'edited';
  /** Only commits that add or delete a line which matches this POSIX regular expression. */
  readonly line?: string;
}

export async function readLog(
  git: Git,
  tip: string,
  { count, paths = [], files, line }: LogQuery,
): Promise<LoggedCommit[]> {
  const args = [
    ...['--first-parent', `--max-count=${count}`, '--no-show-signature', '-z', '--format=%x01%H %P%x02%ct%x02%s'],
    ...(files ? ['-m', '--name-only', '--no-renames', '--no-relative'] : []),
    ...(files === 'edited' ? [line === undefined ? '--diff-filter=MD' : '--diff-filter=M'] : []),
    ...(line === undefined ? [] : ['--no-textconv', `-G${line}`]),
  ];
  const output = await runGit(git, ['log', ...args, tip, '--', ...paths]);
  return `\0${output}`
    .split('\0\x01')
    .slice(1)
    .map((entry) => {
      const [header = '', ...names] = entry.split('\0');
      const [ids = '', time, ...subject] = header.split('\x02');
      const [id = '', parent] = ids.trim().split(' ');
      const listed = names.map((name, index) => (index === 0 ? name.replace(/^\n/, '') : name)).filter(Boolean);
      return { id, parent, time: Number(time), subject: subject.join(''), files: listed };
    });
}
