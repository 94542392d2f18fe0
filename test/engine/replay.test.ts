import { expect, test } from 'vitest';
import { ADDITIVE, BREAKING, manifest, POLICY, POOL } from '../policy/scenario.js';
import { runCli } from '../support/cli.js';
import { createRepository, writeFiles } from '../support/repository.js';

const history = () =>
  createRepository(
    { 'kcl.mod': manifest('1.0.0'), 'pool.k': POOL },
    { 'pool.k': ADDITIVE },
    { 'notes.txt': 'a | b' },
    { 'pool.k': BREAKING },
  );
const replayed = (directory: string, ...args: string[]) =>
  JSON.parse(runCli(directory, 'replay', '--format', 'json', ...args).stdout);

test('gives each commit but the first a verdict and a reason, then totals', () => {
  const { directory, commits } = history();
  expect(replayed(directory)).toMatchObject({
    policyFile: null,
    commits: [
      { commit: commits[3], verdict: 'failed', finding: { rule: 'attribute-made-optional' } },
      { commit: commits[2], verdict: 'passed', reason: 'No schema changes.' },
      { commit: commits[1], verdict: 'warned', finding: { rule: 'version-bump-missing' } },
    ],
    totals: { commits: 3, failed: 1, warned: 1, passed: 1, unchecked: 0 },
  });
  const { status, stdout } = runCli(directory, 'replay');
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`^${commits[3].slice(0, 7)} +failed +Change +attribute-made-optional: `));
  expect(stdout).toContain('With no policy, 1 of 3 commits would fail');
  expect(runCli(directory, 'replay', '--format', 'markdown').stdout.match(/^\|.*\|$/gm)).toHaveLength(5);
});

test('takes a number of commits, a newest commit and paths', () => {
  const { directory, commits } = history();
  const ids = (...args: string[]) => replayed(directory, ...args).commits.map(({ commit }) => commit);
  expect(ids('--last', '1')).toEqual([commits[3]]);
  expect(ids('--rev', commits[2])).toEqual([commits[2], commits[1]]);
  expect(ids('--last', '2', '*.k')).toEqual([commits[3], commits[1]]);
  expect(runCli(directory, 'replay', '--last', '0').status).toBe(2);
});

test("judges every commit by today's policy, or by the one that is named", () => {
  const { directory } = history();
  writeFiles(directory, {
    [POLICY]: 'contracts: [{ files: ["**", later], audience: internal }]',
    'strict.yml': 'rules: { attribute-added: error }',
  });
  expect(replayed(directory).totals).toMatchObject({ passed: 3 });
  expect(replayed(directory, '--policy', 'strict.yml').totals).toMatchObject({ failed: 2 });
});
