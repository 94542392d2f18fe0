import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DIST } from '../support/cli.js';
import { temporaryDirectory, writeFiles } from '../support/repository.js';

function setUp() {
  const cwd = temporaryDirectory();
  const cache = temporaryDirectory();
  writeFiles(cwd, { 'main.k': 'x = 1 + 1\n' });
  const resolve = (env = {}) => {
    const options = {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, NODE_DISABLE_COMPILE_CACHE: '', XDG_CACHE_HOME: cache, ...env },
    } as const;
    expect(spawnSync(process.execPath, [join(DIST, 'cli.js'), 'resolve', 'main.k'], options)).toMatchObject({
      status: 0,
      stdout: 'x: 2\n',
      stderr: '',
    });
  };
  return { cwd, cache, resolve };
}

it('keeps its compiled code, and replaces what another build left', () => {
  const { cache, resolve } = setUp();
  resolve();
  const [file] = readdirSync(join(cache, 'schema-warden')).map((name) => join(cache, 'schema-warden', name));
  const first = readFileSync(file);
  resolve();
  expect(readFileSync(file).equals(first)).toBe(true);

  writeFileSync(file, Buffer.concat([Buffer.from('0'.repeat(64)), first.subarray(64)]));
  resolve();
  expect(readFileSync(file).subarray(0, 64)).toEqual(first.subarray(0, 64));
});

it('runs with a cache that was cut short, cannot be written or is switched off', () => {
  const { cwd, cache, resolve } = setUp();
  resolve({ NODE_DISABLE_COMPILE_CACHE: '1' });
  expect(readdirSync(cache)).toEqual([]);
  resolve({ XDG_CACHE_HOME: join(cwd, 'main.k') });
  resolve();
  const [file] = readdirSync(join(cache, 'schema-warden')).map((name) => join(cache, 'schema-warden', name));
  writeFileSync(file, readFileSync(file).subarray(0, 5000));
  resolve();
});
