import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { error } from '@actions/core';
import { audit } from './engine/audit.js';
import { check } from './engine/check.js';
import {
  absentFiles,
  checkedOutBranch,
  commitsBetween,
  fetchCommits,
  parentsOf,
  remoteDefaultBranch,
} from './engine/fetch-commits.js';
import { guardMemory } from './engine/memory.js';
import { runAction } from './github/run.js';

// Should the process end before the run does, the job must not be green.
process.exitCode = 1;
guardMemory((message) => {
  error(message);
  return 1;
});
const run = runAction(({ directory: cwd, token, serverUrl, policyPath, folders }) => {
  const access = { token, serverUrl, wasShallow: existsSync(join(cwd, '.git', 'shallow')) };
  const options = { cwd, access, policyPath };
  return {
    fetch: (refs) => fetchCommits({ cwd, access, ...refs }),
    parentsOf: (commit) => parentsOf(cwd, commit, access),
    commitsBetween: (base, head) => commitsBetween(cwd, base, head, access),
    absentFiles: (commit, paths) => absentFiles(cwd, commit, paths, access),
    checkedOutBranch: () => checkedOutBranch(cwd, access),
    remoteDefaultBranch: () => remoteDefaultBranch(cwd, access),
    check: ({ base, head }, acceptance) => check({ ...options, base, head, ...acceptance }),
    audit: ({ head, base }) =>
      audit({ ...options, rev: head, since: base, folders: folders.length > 0 ? folders : undefined }),
  };
});
void run.then((code) => (process.exitCode = code));
