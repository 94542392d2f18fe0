import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** File contents by path; null deletes the file. */
export type Files = Record<string, string | Uint8Array | null>;

export const lines = (...rows: string[]) => `${rows.join('\n')}\n`;
export const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

/** A directory that is removed when the running test ends. */
export function temporaryDirectory() {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), 'warden-')));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function writeFiles(directory: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    const target = join(directory, path);
    mkdirSync(dirname(target), { recursive: true });
    if (content === null) rmSync(target);
    else writeFileSync(target, content);
  }
}

export function git(directory: string, ...args: string[]) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  return execFileSync('git', [...identity, ...args], { cwd: directory, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** A real repository on `main`, with one commit for each set of changes. */
export function createRepository(...changes: Files[]) {
  const directory = temporaryDirectory();
  git(directory, 'init', '-q', '-b', 'main');
  const commit = (files: Files) => {
    writeFiles(directory, files);
    git(directory, 'add', '-A');
    git(directory, 'commit', '-q', '--allow-empty', '-m', 'Change');
    return git(directory, 'rev-parse', 'HEAD');
  };
  return { directory, commit, commits: changes.map(commit), git: (...args: string[]) => git(directory, ...args) };
}
