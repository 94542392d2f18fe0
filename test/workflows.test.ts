import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { validateWorkflow } from '@action-validator/core';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { workflowText } from '../src/engine/init/workflow-text.js';
import { createRepository, git, json, temporaryDirectory } from './support/repository.js';

interface Step {
  name?: string;
  uses?: string;
  run?: string;
  with?: Record<string, string>;
}

const ROOT = resolve(import.meta.dirname, '..');
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder: string) =>
  readdirSync(join(ROOT, folder)).map((name) => [`${folder}/${name}`, read(`${folder}/${name}`)]);
const blocksIn = (page: string) =>
  Array.from(read(page).matchAll(/^```yaml\n((?:name|on):[^]*?)^```/gm), ([, text]) => [page, text]);
const jobsOf = (text: string) => Object.values<{ steps: Step[] }>(parse(text).jobs);

const COMPLETE = [
  ...filesIn('examples/workflows'),
  ['init', workflowText()],
  ['init with tags', workflowText(undefined, true, true)],
];
const FOR_USERS = [...COMPLETE, ...blocksIn('README.md'), ...blocksIn('docs/action.md')];
const ACTION = parse(read('action.yml'));

it.each([...FOR_USERS, ...filesIn('.github/workflows')])('%s is valid against the schema of workflows', (_, text) => {
  expect(validateWorkflow(text).errors).toEqual([]);
});

it('the schema finds a misspelt key', () => {
  expect(validateWorkflow(workflowText().replace('runs-on', 'run-on')).errors).not.toEqual([]);
});

it.each(FOR_USERS)('%s uses inputs and outputs that exist, and runs on labels, one run at a time', (_, text) => {
  for (const { steps } of jobsOf(text)) {
    const step = steps.find(({ uses }) => uses === 'OWNER/schema-warden@v0')!;
    expect(Object.keys(ACTION.inputs)).toEqual(expect.arrayContaining(Object.keys(step.with ?? {})));
  }
  expect(Object.keys(ACTION.outputs)).toEqual(expect.arrayContaining(text.match(/(?<=\.outputs\.)[\w-]+/g) ?? []));
  const { on, concurrency } = parse(text);
  expect(concurrency).toBeDefined();
  if (text.includes('pull_request'))
    expect(on.pull_request.types).toEqual(expect.arrayContaining(['labeled', 'unlabeled', 'edited']));
});

it.each(COMPLETE)('%s keeps the JSON report that the summary points to', (_, text) => {
  for (const { steps } of jobsOf(text)) expect(steps.at(-1)?.with?.path).toContain('outputs.report-file');
});

it('the example for pull requests is the workflow that init writes', () => {
  expect(read('examples/workflows/pull-request.yml').replace(/^#.*\n/, '')).toBe(workflowText(undefined, false, true));
});

it('the manual lists every input and output', () => {
  for (const name of Object.keys({ ...ACTION.inputs, ...ACTION.outputs }))
    expect(read('docs/action.md')).toContain(`| \`${name}\` |`);
});

it.each(['README.md', 'examples/gitlab-ci.yml'])(
  '%s allows the git URL that it installs, as npm 12 demands',
  (path) => {
    expect(read(path).match(/npm install .*git\+.*/g)).toEqual([expect.stringContaining('--allow-git=root')]);
  },
);

describe('the release workflow', () => {
  const steps = jobsOf(read('.github/workflows/release.yml')).flatMap((job) => job.steps);
  const runStep = (name: string, cwd: string, tag: string, prelude = '') => {
    const { run } = steps.find((step) => step.name?.startsWith(name))!;
    const env = { PATH: process.env.PATH, GITHUB_REF_NAME: tag };
    return spawnSync('bash', ['-ec', `${prelude}\n${run}`], { cwd, env, encoding: 'utf8' });
  };

  it('checks the version and the bundles before it packs', () => {
    const { directory } = createRepository({ 'package.json': json({ version: '1.2.0' }) });
    expect(['v1.2.0', 'v1.3.0'].map((tag) => runStep('Check that the tag', directory, tag).status)).toEqual([0, 1]);
    expect(steps.map(({ run }) => run).join('\n')).toContain('.ci/run\nnpm pack');
  });

  it.each([
    ['v1.2.0', false, 'release create v1.2.0 schema-warden-1.2.0.tgz --verify-tag --generate-notes'],
    [
      'v2.0.0-rc.1',
      false,
      'release create v2.0.0-rc.1 schema-warden-2.0.0-rc.1.tgz --verify-tag --generate-notes --prerelease',
    ],
    ['v1.2.0', true, 'release upload v1.2.0 schema-warden-1.2.0.tgz --clobber'],
  ])('attaches the tarball of %s (the release exists: %s)', (tag, exists, command) => {
    const gh = `gh() { if [ "$2" = view ]; then ${exists}; else echo "$@"; fi; }`;
    expect(runStep('Attach', temporaryDirectory(), tag, gh).stdout.trim()).toBe(command);
  });

  it('moves the major tag only to the highest release of that major version', () => {
    const repository = createRepository();
    const remote = temporaryDirectory();
    git(remote, 'init', '-q', '--bare');
    repository.git('remote', 'add', 'origin', remote);
    const subjects = ['v1.9.0', 'v1.10.0', 'v1.9.1', 'v1.11.0-rc.1', 'v2.0.0'].map((tag) => {
      repository.git('commit', '--allow-empty', '-m', tag);
      repository.git('tag', '-a', '-m', tag, tag);
      expect(runStep('Move', repository.directory, tag).status).toBe(0);
      return git(remote, 'log', '-1', '--format=%s', 'v1');
    });
    expect(subjects).toEqual(['v1.9.0', 'v1.10.0', 'v1.10.0', 'v1.10.0', 'v1.10.0']);
    expect(git(remote, 'tag')).toBe('v1\nv2');
  });
});
