import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DIST } from '../support/cli.js';
import { lines, temporaryDirectory, writeFiles } from '../support/repository.js';

const doubling = (step: string) => `_a: any = [1]\n${`_a = ${step}\n`.repeat(60)}`;
const chain = (length: number, link: (index: number) => string) =>
  Array.from({ length }, (_, index) => link(index)).join('\n');

test.each([
  ['a lambda without end', '_f = lambda n { _f(n + 1) }\nx = _f(0)', 'nests deeper'],
  ['a schema without end', lines('schema Up:', '    next: Up = {}', 'x = Up {}'), 'nests deeper'],
  ['a recursion that is caught', 'import runtime\n_f = lambda { runtime.catch(_f) }\nx = _f()', 'nests deeper'],
  ['a long chain of forward references', `${chain(20_000, (n) => `_v${n} = _v${n + 1}`)}\n_v20000 = 1`, 'nests deeper'],
  [
    'a long chain of bases',
    `schema S0:\n    a?: int\n${chain(1500, (n) => `schema S${n + 1}(S${n}):\n    a?: int`)}\nx = S1500 {}`,
    'limit',
  ],
  ['loops in loops', '_r = range(9999)\nx = all a in _r { all b in _r { all c in _r { True } } }', 'steps'],
  ['a huge range', 'x = range(10 ** 15)', 'MiB'],
  ['a huge string', 'x = "a" * 10 ** 12', 'MiB'],
  ['a wide format', 'x = "{:999999999999}".format(1)', 'MiB'],
  ['a list that doubles', doubling('_a + _a'), 'MiB'],
  ['many instances', `schema S:\n${chain(50, (n) => `    a${n}?: int`)}\n_x = [S {} for i in range(10 ** 6)]`, 'MiB'],
  ['a comparison of shared lists', `${doubling('[_a, _a]')}x = _a == _a`, 'steps'],
  ['an output of shared lists', `${doubling('[_a, _a]')}x = _a`, 'output has more'],
  ['an output of shared text', '_s = "a" * 10 ** 7\nx = [_s] * 10 ** 5', 'output has more'],
  ['a deep output', 'x = reduce(lambda a, b { [a] }, range(100000), [])', 'output nests'],
  ['deep brackets', `x = ${'['.repeat(100_000)}`, 'nesting is deeper'],
  ['a pattern that backtracks', `import regex\nx = regex.match("${'a'.repeat(60)}!", "^(a+)+$")`, 'backtracks'],
])('%s is refused, with a position', (_, program, reason) => {
  const cwd = temporaryDirectory();
  writeFiles(cwd, { 'main.k': program });
  const command = ['--max-old-space-size=512', join(DIST, 'cli.js'), 'resolve', 'main.k'];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8', timeout: 100_000 });
  expect(stderr).toMatch(/^main\.k:\d+:\d+/);
  expect(stderr).toContain(reason);
  expect(status).toBe(1);
});

test.each([150, 200, 250, 300])('a stack of %i KiB that runs out before the budget gives the same error', (size) => {
  const cwd = temporaryDirectory();
  writeFiles(cwd, { 'main.k': '_f = lambda n { _f(n + 1) }\nx = _f(0)' });
  const command = [`--stack-size=${size}`, join(DIST, 'cli.js'), 'resolve', 'main.k'];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^main\.k:1:\d+.*nests deeper/)]);
});
