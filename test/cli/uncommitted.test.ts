import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { DIST, runCli, runForReport } from '../support/cli.js';
import { createRepository, lines, writeFiles } from '../support/repository.js';

const pool = (first: string) =>
  lines('schema Pool:', `    ${first}`, ...Array.from('abcdefgh', (name) => `    ${name}: int`));
const [BASE, BREAK] = [{ 'pool.k': pool('size: int') }, { 'pool.k': pool('size?: int') }];

function onBranch() {
  const repository = createRepository(BASE);
  repository.git('checkout', '-q', '-b', 'topic');
  const write = (files: Parameters<typeof writeFiles>[1]) => writeFiles(repository.directory, files);
  const errors = (...args: string[]) =>
    runForReport(repository.directory, 'check', ...args).findings.flatMap(({ level, rule }) =>
      level === 'error' ? [rule] : [],
    );
  return { ...repository, write, errors };
}

function breakMain({ git, commit }: ReturnType<typeof onBranch>) {
  commit({ 'README.md': 'Hello\n' });
  git('checkout', '-q', 'main');
  commit(BREAK);
  git('checkout', '-q', 'topic');
}

it.each([
  ['staged', false],
  ['committed', true],
])('reads an edited file whose rename is %s', (_, isCommitted) => {
  const { git, commit, write, errors } = onBranch();
  git('mv', 'pool.k', 'pools.k');
  if (isCommitted) commit({});
  write({ 'pools.k': BREAK['pool.k'] });
  expect(errors()).toEqual(['attribute-made-optional']);
});

it('does not count what an unfinished merge brings from the base', () => {
  const repository = onBranch();
  breakMain(repository);
  repository.git('merge', '--no-commit', 'main');
  expect([repository.errors(), repository.errors('--staged')]).toEqual([[], []]);
  repository.write({ 'pool.k': null });
  expect(repository.errors()).toEqual(['definition-removed']);
});

describe('--staged', () => {
  it('reads the index, and neither later edits nor drafts', () => {
    const { git, write, errors } = onBranch();
    write({ ...BREAK, 'draft/a.k': 'schema (\n', 'intended/a.k': 'schema (\n' });
    git('add', '--intent-to-add', 'intended');
    expect(errors('--staged')).toEqual([]);
    git('add', 'pool.k');
    write(BASE);
    expect(errors('--staged')).toEqual(['attribute-made-optional']);
  });

  it('works before the first commit', () => {
    const { directory, git } = createRepository();
    writeFiles(directory, { ...BASE, 'draft/a.k': 'schema (\n' });
    git('add', 'pool.k');
    expect(runForReport(directory, 'check', '--staged')).toMatchObject({ status: 0, filesChecked: 1 });
  });

  it('refuses a conflict, and a head', () => {
    const repository = onBranch();
    const { directory, git, commit } = repository;
    breakMain(repository);
    commit({ 'pool.k': pool('size: str') });
    expect(() => git('merge', 'main')).toThrow();
    expect(runCli(directory, 'check', '--staged')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('`pool.k` has a conflict'),
    });
    expect(runCli(directory, 'check', '--staged', '--head', 'HEAD').stderr).toContain('not both');
  });
});

describe('the hook', () => {
  const [hook] = parse(readFileSync(new URL('../../.pre-commit-hooks.yaml', import.meta.url), 'utf8'));

  function withHook() {
    const repository = onBranch();
    const script = `#!/bin/sh\n${hook.entry.replace('schema-warden', `'${process.execPath}' '${join(DIST, 'cli.js')}'`)}\n`;
    const install = (name: string) =>
      writeFileSync(join(repository.directory, '.git/hooks', name), script, { mode: 0o755 });
    return { ...repository, install };
  }

  it('runs whatever the files are, since pre-commit shows no deleted file to a filter', () => {
    expect(hook).toMatchObject({ always_run: true, pass_filenames: false });
  });

  it('sees the temporary index of `commit -a` and of `commit FILE`', () => {
    const { git, write, install } = withHook();
    install('pre-commit');
    write({ 'pool.k': null });
    expect(() => git('commit', '-am', 'Delete')).toThrow(/definition-removed/);
    write({ ...BREAK, 'README.md': 'Hello\n' });
    git('add', '-A');
    expect(git('commit', '-m', 'Only the notes', 'README.md')).toContain('1 file changed');
  });

  it('lets a merge of main through', () => {
    const repository = withHook();
    breakMain(repository);
    repository.install('pre-merge-commit');
    expect(repository.git('merge', '-m', 'Merge', 'main')).toContain('Merge made');
  });
});

describe('--output', () => {
  it.each(['check', 'audit'])('%s writes the file, and prints the text', (command) => {
    const { directory, commit } = onBranch();
    commit({ 'pool.k': 'schema (\n' });
    const run = runCli(directory, command, '--format', 'junit', '--output', 'reports/schemas.xml');
    expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining('Failed: ') });
    expect(readFileSync(join(directory, 'reports/schemas.xml'), 'utf8')).toContain('<failure type="resolution-error"');
  });

  it('says why a file cannot be written', () => {
    const run = runCli(onBranch().directory, 'check', '--output', 'pool.k/report.txt');
    expect(run).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot be written to `pool.k/report.txt`'),
    });
  });
});

describe.each([
  ['a merge request pipeline', false],
  ['a merged-results pipeline', true],
])('the GitLab example, in %s', (_, isMerged) => {
  it("has the target's policy, and not its changes", () => {
    const { schemas } = parse(readFileSync(new URL('../../examples/gitlab-ci.yml', import.meta.url), 'utf8'));
    const { directory, git, commit } = onBranch();
    const head = commit(BREAK);
    git('checkout', '-q', 'main');
    commit({ 'other/a.k': 'schema (\n', '.github/schema-warden.yml': 'rules: { attribute-made-optional: warning }\n' });
    git('remote', 'add', 'origin', directory);
    git('checkout', '-q', '--detach', head);
    if (isMerged) git('merge', '-m', 'Merge', 'main');
    const env = {
      PATH: process.env.PATH,
      CI_COMMIT_SHA: git('rev-parse', 'HEAD'),
      CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: isMerged ? head : '',
      CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main',
    };
    const script = schemas.script
      .slice(1)
      .join('\n')
      .replace(/^schema-warden/m, `'${process.execPath}' '${join(DIST, 'cli.js')}'`);
    expect(spawnSync('sh', ['-ec', script], { cwd: directory, env }).status).toBe(0);
    const issues = JSON.parse(readFileSync(join(directory, schemas.artifacts.reports.codequality), 'utf8'));
    expect(issues).toMatchObject([{ check_name: 'attribute-made-optional', severity: 'minor' }]);
  });
});
