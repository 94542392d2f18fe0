import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { BREAKING, jobSchema, POLICY, POOL, UNPARSABLE } from '../policy/scenario.js';
import { DIST, runCli } from '../support/cli.js';
import { createRepository, json, lines, temporaryDirectory, writeFiles, type Files } from '../support/repository.js';

function plainDirectory(files: Files) {
  const directory = temporaryDirectory();
  writeFiles(directory, files);
  return directory;
}

test('check prints each format and exits by the verdict', () => {
  const { directory } = createRepository({ 'pool.k': POOL }, { 'pool.k': BREAKING });
  const run = (...args: string[]) => runCli(directory, 'check', '--base', 'HEAD~1', ...args);
  expect(run()).toMatchObject({ status: 1, stderr: '', stdout: expect.stringContaining('pool.k:2:5') });
  expect(JSON.parse(run('--format', 'sarif').stdout).version).toBe('2.1.0');
  expect(run('--format', 'markdown', '--label', 'breaking-change-approved')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^#/),
  });
});

test.each([
  [['chekc'], /Did you mean check/],
  [['check', '--format', 'xml'], /Allowed choices/],
  [['check', '--base', 'nowhere'], /^error: There is no commit/],
  [['check'], /^\.github\/schema-warden\.yml:1:1: `exlude`/],
  [['resolve', 'pol.k'], /no file `pol.k`. Did you mean `pool.k`/],
  [['validate', 'pool.k', 'none.yaml'], /no file `none.yaml`/],
  [['rules', 'type-change'], /Did you mean `type-changed`/],
  [[], /Usage/],
])('%j cannot run, and says why without a stack trace', (args, reason) => {
  const { status, stdout, stderr } = runCli(
    createRepository({ 'pool.k': POOL, [POLICY]: 'exlude: []' }).directory,
    ...args,
  );
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(reason);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a machine without git is told so', () => {
  const options = { cwd: createRepository({}).directory, env: { PATH: '/nowhere' }, encoding: 'utf8' } as const;
  expect(spawnSync(process.execPath, [join(DIST, 'cli.js'), 'check'], options)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('git is not installed'),
  });
});

test('a large output reaches a pipe whole, and a reader may stop early', () => {
  const items = Array.from({ length: 30_000 }, (_, index) => `item ${index}`);
  const cwd = plainDirectory({ 'a.json': json(items) });
  const through = (reader: string) =>
    spawnSync(
      'bash',
      ['-c', `set -o pipefail; "$0" "$1" resolve a.json | ${reader}`, process.execPath, join(DIST, 'cli.js')],
      { cwd, encoding: 'utf8' },
    );
  expect(through('tail -n 1')).toMatchObject({ status: 0, stdout: '- item 29999\n' });
  expect(through('head -n 1')).toMatchObject({ status: 0, stdout: '- item 0\n', stderr: '' });
});

describe('resolve', () => {
  test('reads the working tree, an ignored file or a commit, from a subfolder', () => {
    const { directory } = createRepository({ 'app/main.k': 'size = 1\n', '.gitignore': 'out\n' });
    writeFiles(directory, {
      'app/main.k': 'size = option("size")\n',
      'out/a.yaml': 'a: { $ref: ./b.yaml }\n',
      'out/b.yaml': 'b: 1\n',
    });
    const output = (...args: string[]) => runCli(join(directory, 'app'), 'resolve', ...args).stdout;
    expect(output('.', '-D', 'size=3')).toBe('size: 3\n');
    expect(JSON.parse(output('main.k', '--rev', 'HEAD', '--format', 'json'))).toEqual({ size: 1 });
    expect(output('../out/a.yaml', '--origins')).toMatch(/b: 1 +# out\/b\.yaml:1/);
  });

  test.each([
    ['a.k', 'size = missing\n', /^a\.k:1:8: error.*missing/],
    ['a.yaml', 'item:\n  $extends: missing\n', /^a\.yaml:\d+:\d+: error/],
    ['a.yaml', 'item:\n  $ref: missing.key\n', /^a\.yaml:2:\d+: error/],
    ['a.json', '{ "$ref": "#/missing" }', /^a\.json:1:\d+: error.*missing/],
    ['a.txt', 'Hello', /^a\.txt:1:1: error: No dialect recognises the file/],
  ])('%s with %j fails with a position, outside a repository too', (file, text, error) => {
    expect(runCli(plainDirectory({ [file]: text }), 'resolve', file)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(error),
    });
  });
});

describe('validate', () => {
  test('checks every document of every file, wherever they lie', () => {
    const schemas = plainDirectory({ 'job.json': json({ properties: { retries: { maximum: 5 } } }) });
    const cwd = plainDirectory({ 'good.JSON': '{"retries": 1}', 'bad.yaml': lines('retries: 1', '---', 'retries: 8') });
    const run = (...args: string[]) => runCli(cwd, 'validate', join(schemas, 'job.json'), ...args);
    expect(run('good.JSON')).toMatchObject({ status: 0, stdout: 'good.JSON is valid.\n' });
    expect(run('good.JSON', 'bad.yaml')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^bad\.yaml:3:10: error/),
    });
    expect(JSON.parse(run('bad.yaml', '--format', 'json').stdout)).toMatchObject({
      valid: false,
      problems: [{ line: 3 }],
    });
  });

  test('picks a schema by name, and does not pass an empty file or a broken schema', () => {
    const cwd = plainDirectory({
      'a.k': `${POOL}schema Job:\n    id: str\n`,
      'b/b.k': UNPARSABLE,
      'pool.yaml': 'size: 1\n',
      'empty.yaml': '',
    });
    const status = (...args: string[]) => runCli(cwd, 'validate', ...args).status;
    expect(status('a.k', 'pool.yaml', '--name', 'Pool')).toBe(0);
    expect(status('a.k', 'pool.yaml', '--name', 'Job')).toBe(1);
    expect(status('a.k', 'empty.yaml', '--name', 'Pool')).toBe(1);
    expect(status('b/b.k', 'pool.yaml')).toBe(1);
    expect(status('pool.yaml', 'pool.yaml')).toBe(1);
  });
});

test('the library offers these names and no others', async () => {
  const library = (await import(pathToFileURL(join(DIST, 'library.js')).href)) as typeof import('../../src/index.js');
  const functions = [
    'audit',
    'check',
    'init',
    'renderGitlab',
    'renderJson',
    'renderJunit',
    'renderMarkdown',
    'renderReplay',
    'renderSarif',
    'renderText',
    'replay',
    'resolve',
    'rules',
    'validate',
  ];
  // Node adds these two names to a CommonJS module that is imported.
  const names = Object.keys(library).filter((name) => name !== 'default' && name !== 'module.exports');
  expect(names.sort()).toEqual(['UsageError', ...functions]);
  const cwd = plainDirectory({ 'job.schema.json': jobSchema(5), 'job.yaml': 'retries: 8\n' });
  expect(await library.resolve({ cwd, files: ['job.yaml'] })).toEqual({
    resolved: true,
    documents: [{ retries: 8 }],
    problems: [],
  });
  expect(await library.validate({ cwd, schema: 'job.schema.json', data: ['job.yaml'] })).toMatchObject({
    valid: false,
    problems: [{ kind: 'error', file: 'job.yaml', line: 1, column: 10 }],
  });
  await expect(library.check({ cwd })).rejects.toBeInstanceOf(library.UsageError);
});
