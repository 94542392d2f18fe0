import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { init } from '../../src/engine/init.js';
import { jobSchema, manifest, POLICY, POOL } from '../policy/scenario.js';
import { runCli } from '../support/cli.js';
import { createRepository, json, lines, temporaryDirectory, writeFiles, type Files } from '../support/repository.js';

const WORKFLOW = '.github/workflows/schema-warden.yml';
const proposed = async (cwd: string) => parse((await init({ cwd, print: true })).policy);
const contractsFor = async (...changes: Files[]) => (await proposed(createRepository(...changes).directory)).contracts;
const chartFile = (name: string, version: string) => ({
  [`charts/${name}/Chart.yaml`]: lines('apiVersion: v2', `name: ${name}`, `version: ${version}`),
});
const chartSchema = (name: string, maximum: number) => ({ [`charts/${name}/values.schema.json`]: jobSchema(maximum) });
const chart = (name: string) => ({
  ...chartFile(name, '1.0.0'),
  ...chartSchema(name, 1),
  [`charts/${name}/values.yaml`]: 'retries: 1',
});

describe('the proposed contracts', () => {
  test('without versions and tags, everything stays published', async () => {
    expect(await contractsFor({ 'job.schema.json': jobSchema(5) }, { 'job.schema.json': jobSchema(6) })).toEqual([]);
  });

  test('drafts, vendored and generated folders are internal', async () => {
    const folders = [
      'schema/2025-01-01',
      'schema/draft',
      'third_party/a',
      'third_party/b',
      'src/generated',
      'upstream',
    ];
    const files = Object.fromEntries(folders.map((folder) => [`${folder}/job.schema.json`, jobSchema(5)]));
    const contracts = await contractsFor({ ...files, '.gitattributes': 'upstream/** linguist-vendored' });
    expect(contracts.every(({ audience }) => audience === 'internal')).toBe(true);
    expect(contracts.flatMap(({ files }) => files).sort()).toEqual([
      'schema/draft',
      'src/generated',
      'third_party',
      'upstream/job.schema.json',
    ]);
  });

  test('a file named draft is one only beside a numbered version', async () => {
    const names = ['mail/email-draft.json', 'mail/email.json', 'spec/job-draft.json', 'spec/job-1.0.json'];
    const contracts = await contractsFor(Object.fromEntries(names.map((name) => [name, jobSchema(5)])));
    expect(contracts).toEqual([{ files: ['spec/job-draft.json'], audience: 'internal' }]);
  });

  test('archives are internal, and so are test charts whose version never moves', async () => {
    const edits = [2, 3, 4].map((maximum) => ({
      ...chartSchema('web-test', maximum),
      ...chartSchema('load-test', maximum),
      ...chartFile('load-test', `1.${maximum}.0`),
    }));
    const first = {
      ...chart('web-test'),
      ...chart('load-test'),
      ...chart('new-test'),
      '.archive/job.schema.json': jobSchema(5),
    };
    const contracts = await contractsFor(first, ...edits);
    const internal = contracts.filter(({ audience }) => audience === 'internal').flatMap(({ files }) => files);
    expect(internal).toEqual(['.archive', 'charts/web-test']);
  });

  test('the tags of a chart release no other schemas', async () => {
    const { directory, git } = createRepository({ ...chart('web'), 'events/job.schema.json': jobSchema(5) });
    git('tag', 'web-1.0.0');
    expect((await proposed(directory)).contracts).toEqual([{ files: ['charts/web'], protect: ['writers'] }]);
  });

  test('a proposal from a shallow clone says so', async () => {
    const { directory, git } = createRepository(chart('web'), chartSchema('web', 2));
    const clone = temporaryDirectory();
    git('clone', '-q', '--depth=1', `file://${directory}`, clone);
    expect((await init({ cwd: clone, print: true })).policy).toContain('shallow clone');
    expect((await init({ cwd: directory, print: true })).policy).not.toContain('shallow clone');
  });

  test('generated schemas stay published where they are the only ones', async () => {
    expect(await contractsFor({ 'generated/job.schema.json': jobSchema(5) })).toEqual([]);
  });

  test('a chart protects writers, and is versioned at release if its version moves on its own', async () => {
    const history = [
      chart('web'),
      chartSchema('web', 2),
      chartFile('web', '1.1.0'),
      chartSchema('web', 3),
      chartFile('web', '1.2.0'),
    ];
    const { directory } = createRepository(...history);
    expect((await proposed(directory)).contracts).toEqual([
      { files: ['charts/web'], bump: 'at-release', protect: ['writers'] },
    ]);
    expect((await init({ cwd: directory, print: true })).policy).toMatch(
      /# .*the version moved in 2 commits, none of which touched the schema\.\n +- /,
    );
  });

  test('charts that are bumped with each change stay so, and share one entry', async () => {
    const bump = (name: string) => ({ ...chartSchema(name, 2), ...chartFile(name, '1.1.0') });
    expect(
      await contractsFor(
        { ...chart('web'), ...chart('api'), 'events/a.schema.json': jobSchema(1) },
        bump('web'),
        bump('api'),
      ),
    ).toEqual([{ files: ['charts'], protect: ['writers'] }]);
  });

  test('schemas without a version follow the release tags', async () => {
    const { directory, git } = createRepository({
      'api/a.schema.json': jobSchema(5),
      'api/b.schema.json': jobSchema(5),
    });
    git('tag', 'v1.0.0');
    expect((await proposed(directory)).contracts).toEqual([{ files: ['api'], bump: 'at-release' }]);
  });

  test('folders with their own tags get their own entries', async () => {
    const { directory, git } = createRepository({
      'api/json/a.schema.json': jobSchema(5),
      'events/b.schema.json': jobSchema(5),
      'misc/c.schema.json': jobSchema(5),
    });
    git('tag', 'api-1.0.0');
    git('tag', 'events/v2.0.0');
    expect((await proposed(directory)).contracts).toEqual([
      { files: ['api'], bump: 'at-release' },
      { files: ['events'], bump: 'at-release' },
    ]);
  });

  test("a package's version governs its schemas once it has moved", async () => {
    const release = (version: string) => ({ 'package.json': json({ name: 'api', version }) });
    const { directory } = createRepository(
      { ...release('1.0.0'), 'a.schema.json': jobSchema(1) },
      { 'a.schema.json': jobSchema(2) },
      release('1.1.0'),
      release('1.2.0'),
    );
    expect(await proposed(directory)).toEqual({
      contracts: [{ files: ['a.schema.json'], bump: 'at-release' }],
      'version-files': [{ files: ['a.schema.json'], file: 'package.json' }],
    });
  });

  test('an application is internal, a versioned library is not, and hosts are only suggested', async () => {
    const app = {
      'apps/shop/kcl.mod': `${manifest('0.1.0', 'shop')}[dependencies]\npool = { path = "../../pool" }\nk8s = "1.31.2"\n`,
      'apps/shop/main.k': lines('import pool', 'big = pool.Pool {size = 9}'),
    };
    const { directory } = createRepository(
      { ...app, 'pool/kcl.mod': manifest('1.0.0'), 'pool/pool.k': POOL },
      { 'pool/kcl.mod': manifest('1.1.0'), 'pool/pool.k': `${POOL}    name?: str\n` },
    );
    expect(await proposed(directory)).toEqual({ contracts: [{ files: ['apps/shop'], audience: 'internal' }] });
    expect((await init({ cwd: directory, print: true })).policy).toMatch(/^# remote-hosts: \[ghcr\.io/m);
  });

  test('odd folder names cannot break out of the policy', async () => {
    const { directory } = createRepository({ 'a: [b]\nrules #/draft/job.schema.json': jobSchema(5) });
    expect(await proposed(directory)).toEqual({
      contracts: [{ files: ['a: [b]\nrules #/draft'], audience: 'internal' }],
    });
  });
});

describe('the command', () => {
  const history = () =>
    createRepository({ 'draft/job.schema.json': jobSchema(5) }, { 'draft/job.schema.json': jobSchema(3) });

  test('writes the policy and the workflow, and replays with and without the policy', () => {
    const { directory } = history();
    const { status, stdout } = runCli(directory, 'init', '--action', 'acme/warden@v0');
    expect(status).toBe(0);
    expect(stdout).toContain('With no policy: 1 of 1 commit would fail');
    expect(stdout).toContain('With this policy: 0 of 1 commit would fail');
    expect(parse(readFileSync(join(directory, WORKFLOW), 'utf8')).jobs.schemas.steps).toContainEqual(
      expect.objectContaining({ uses: 'acme/warden@v0' }),
    );
    expect(runCli(directory, 'audit', '--working-tree').stdout).toContain('nothing to report');
  });

  test('overwrites nothing without --force', () => {
    const { directory } = history();
    const read = (file: string) => readFileSync(join(directory, file), 'utf8');
    writeFiles(directory, { [WORKFLOW]: '# mine' });
    expect(runCli(directory, 'init').stdout).toContain(`Kept ${WORKFLOW}`);
    writeFiles(directory, { [POLICY]: '# mine' });
    expect(runCli(directory, 'init')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
    expect([read(POLICY), read(WORKFLOW)]).toEqual(['# mine', '# mine']);
    expect(runCli(directory, 'init', '--force').status).toBe(0);
    expect([read(POLICY), read(WORKFLOW)]).not.toContain('# mine');
  });

  test('--print and --rev read a commit without a checkout, and write nothing', () => {
    const { directory, git } = history();
    const bare = temporaryDirectory();
    git('clone', '-q', '--bare', directory, bare);
    expect(parse(runCli(bare, 'init', '--print', '--rev', 'main').stdout).contracts).toEqual([
      { files: ['draft'], audience: 'internal' },
    ]);
    expect(existsSync(join(bare, '.github'))).toBe(false);
  });

  test('works before the first commit', () => {
    const { directory } = createRepository();
    writeFiles(directory, { 'job.schema.json': jobSchema(5) });
    expect(runCli(directory, 'init')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('nothing was replayed'),
    });
  });
});
