import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BREAKING, manifest, POOL, review } from '../policy/scenario.js';
import { DIST } from '../support/cli.js';
import { createRepository, json, lines } from '../support/repository.js';

const many = <T>(count: number, make: (index: number) => T) => Array.from({ length: count }, (_, index) => make(index));

test('a check that is split into groups keeps a cause together with all that it reaches', async () => {
  const filler = (name: string) =>
    many(260, (index) => [`${name}/part${index}.k`, `schema Part${index}:\n    size?: int\n`]);
  const module = (name: string, text: string) =>
    Object.fromEntries([[`${name}/kcl.mod`, manifest('1.0.0', name)], [`${name}/pool.k`, text], ...filler(name)]);
  const user = {
    'user/kcl.mod': `${manifest('1.0.0', 'user')}[dependencies]\na = { path = "../a" }\n`,
    'user/tank.k': lines('import a', 'schema Tank(a.Pool):', '    depth?: int'),
  };
  const { findings, versions } = await review(
    { ...module('a', POOL), ...module('b', POOL), ...user },
    { 'a/pool.k': BREAKING, 'b/pool.k': BREAKING },
  );
  const breaks = findings.filter(({ impact }) => impact === 'breaking');
  expect(breaks.map(({ affected }) => affected.map(({ file }) => file))).toEqual([
    ['a/pool.k', 'user/tank.k'],
    ['b/pool.k'],
  ]);
  expect(versions.map(({ file, suggested }) => `${file} ${suggested}`)).toEqual([
    'a/kcl.mod 2.0.0',
    'b/kcl.mod 2.0.0',
    'user/kcl.mod 2.0.0',
  ]);
});

test('a run that is out of memory says what to do, and a run that is not keeps its output and exit code', () => {
  const schema = (type: string) =>
    json({ properties: Object.fromEntries(many(60_000, (index) => [`key${index}`, { type }])) });
  const { directory } = createRepository(
    { 'a.schema.json': schema('string'), 'pool.k': POOL },
    { 'pool.k': BREAKING },
    { 'a.schema.json': schema('number') },
  );
  const check = (head: string) =>
    spawnSync(
      process.execPath,
      ['--max-old-space-size=48', join(DIST, 'cli.js'), 'check', '--base', `${head}^`, '--head', head],
      { cwd: directory, encoding: 'utf8' },
    );
  expect(check('HEAD')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error: .*out of memory.*max-old-space-size.*\n$/),
  });
  expect(check('HEAD~1')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('attribute-made-optional'),
    stderr: '',
  });
});
