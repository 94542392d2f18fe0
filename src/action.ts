import { audit } from './engine/audit.js';
import { check } from './engine/check.js';
import { fetchCommits, parentsOf } from './engine/fetch-commits.js';
import { runAction } from './github/run.js';

// Should the process end before the run does, the job must not be green.
process.exitCode = 1;
process.exitCode = await runAction(({ directory: cwd, token, serverUrl, policyPath, folders }) => {
  const access = { token, serverUrl };
  const options = { cwd, access, policyPath };
  return {
    fetch: (refs) => fetchCommits({ cwd, access, ...refs }),
    parentsOf: (commit) => parentsOf(cwd, commit, access),
    check: (commits, labels) => check({ ...options, ...commits, labels }),
    audit: ({ head, base }) =>
      audit({ ...options, rev: head, since: base, folders: folders.length > 0 ? folders : undefined }),
  };
});
