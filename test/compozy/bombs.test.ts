import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DIST } from '../support/cli.js';
import { lines, temporaryDirectory, writeFiles } from '../support/repository.js';

const tower = (link: (level: number) => string) =>
  lines(
    'k0: &k0 x',
    ...Array.from({ length: 15 }, (_, i) => `k${i + 1}: &k${i + 1} [${Array(9).fill(link(i)).join(', ')}]`),
  );

it.each([
  ['an alias bomb', tower((level) => `*k${level}`), 'Aliases expand'],
  ['a reference bomb', tower((level) => `{ $ref: k${level} }`), 'References expand'],
  ['a path bomb', `a: [1]\nb: { $ref: 'a.${'[@this,@this].'.repeat(50)}@flatten:{"deep":true}' }`, '10,000,000 steps'],
  ['100,000 levels', `a: ${'['.repeat(100_000)}`, '256 levels'],
])('refuses %s within 64 MB of heap', (_, text, words) => {
  const cwd = temporaryDirectory();
  writeFiles(cwd, { 'compozy.yaml': text });
  const command = ['--max-old-space-size=64', join(DIST, 'cli.js'), 'resolve', 'compozy.yaml'];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8', timeout: 60_000 });
  expect(stderr).toMatch(/^compozy\.yaml:\d+:\d+: error: /);
  expect(stderr).toContain(words);
  expect(status).toBe(1);
});
