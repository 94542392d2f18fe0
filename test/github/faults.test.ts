import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { lines } from '../support/repository.js';
import { manifest, OPTIONAL_NAME, PEOPLE, POLICY, REQUIRED_NAME, schema } from './support/files.js';
import { TOKEN, type Fault } from './support/server.js';
import { scenario, SHALLOW } from './support/world.js';

const REVIEW = 'pulls/create-review';
const SUMMARY = 'issues/create-comment';
/** It gets a comment on the version's line, and passes. */
const WARNED = {
  'people/person.k': schema('Person', 'name: str', 'age: int', 'nick?: str'),
  'people/kcl.mod': manifest('1.2.1'),
};

const RECOVERIES: [name: string, faults: Fault[], writes: string[]][] = [
  [
    'writes that landed despite a failure are not repeated',
    [
      { operation: REVIEW, status: 502, lands: true },
      { operation: SUMMARY, status: 'drop', lands: true },
    ],
    [REVIEW, SUMMARY],
  ],
  [
    'the answer to a write that breaks off is not trusted',
    [
      { operation: REVIEW, status: 'cut', lands: true },
      { operation: SUMMARY, status: 'cut' },
    ],
    [REVIEW, SUMMARY, SUMMARY],
  ],
  [
    'writes that did not land, and reads, are repeated',
    [
      { operation: 'pulls/list-files', status: 500 },
      { operation: REVIEW, status: 'drop' },
      { operation: SUMMARY, status: 503 },
    ],
    [REVIEW, REVIEW, SUMMARY, SUMMARY],
  ],
];

for (const [name, faults, writes] of RECOVERIES) {
  scenario(name, PEOPLE, async (world) => {
    world.push(WARNED);
    world.server.faults = faults;
    expect(await world.run()).toMatchObject({ status: 0, writes });
    expect([world.hub.reviews.length, world.hub.lineComments.length, world.hub.comments.length]).toEqual([1, 1, 1]);
  });
}

scenario('each form of rate limit is waited out, and none is taken for a missing permission', PEOPLE, async (world) => {
  world.push(WARNED);
  const reset = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.ceil(Date.now() / 1000) + 3) };
  world.server.faults = [
    { operation: 'pulls/get', status: 403, message: 'API rate limit exceeded', headers: reset },
    { operation: 'pulls/list-files', status: 429, message: 'Too many requests', headers: { 'retry-after': '2' } },
    { operation: 'issues/list-comments', status: 503, headers: { 'retry-after': '2' } },
    {
      operation: REVIEW,
      status: 403,
      message: 'You have exceeded a secondary rate limit',
      headers: { 'retry-after': '2' },
    },
  ];
  const run = await world.run();
  expect(run).toMatchObject({ status: 0, writes: [REVIEW, REVIEW, SUMMARY] });
  const timesOf = (name: string) => run.requests.filter(({ operation }) => operation === name).map(({ time }) => time);
  expect(timesOf('pulls/get')[1]).toBeGreaterThanOrEqual(Number(reset['x-ratelimit-reset']) * 1000);
  for (const { operation } of world.server.faults.slice(1)) {
    const [refused, repeated] = timesOf(operation);
    expect(repeated - refused, operation).toBeGreaterThan(1900);
  }
});

scenario('a limit that lasts an hour fails the job instead of holding it', PEOPLE, async (world) => {
  world.push(WARNED);
  world.server.faults = [{ operation: SUMMARY, status: 403, headers: { 'retry-after': '3600' } }];
  const run = await world.run();
  expect(run).toMatchObject({ status: 1, outputs: { passed: 'true' } });
  expect(run.annotations[0]).toMatch(/^::error .*Could not post the summary comment.*rate limit/);
  expect(await world.run()).toMatchObject({ status: 0, writes: [SUMMARY] });
});

scenario('a review that GitHub rejects falls back to the summary', PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  world.server.faults = [{ operation: REVIEW, status: 422, message: 'Unprocessable Entity' }];
  expect(await world.run()).toMatchObject({ status: 1, writes: [REVIEW, SUMMARY] });
  expect(world.summary).toContain('Waiver to paste');
});

scenario('a failure between two edits fails the job, and the next run finishes them', PEOPLE, async (world) => {
  const EDIT = 'pulls/update-review-comment';
  world.push({ 'people/person.k': schema('Person', 'name?: str', 'age?: int') });
  await world.run();
  world.push(REQUIRED_NAME);
  world.server.faults = [{ operation: EDIT, status: 400, after: 1, message: `Bad request from ${TOKEN}` }];
  expect((await world.run()).status).toBe(1);
  expect(world.summary).toContain('✅');
  expect(await world.run()).toMatchObject({ status: 0, writes: [EDIT] });
  expect(world.hub.lineComments.map(({ body }) => body.match(/\*\*Fixed/g)?.length)).toEqual([1, 1]);
});

scenario('a server without GraphQL or the optional endpoints still gets the review', PEOPLE, async (world) => {
  const inputs = { 'resolve-threads': 'true' };
  const missing = ['graphql', 'pulls/get', 'users/get-authenticated'];
  world.server.faults = missing.map((operation) => ({ operation, status: 404, times: Infinity }));
  world.push(OPTIONAL_NAME);
  expect(await world.run({ inputs })).toMatchObject({ status: 1, writes: [REVIEW, SUMMARY] });
  world.hub.labels = ['breaking-change-approved'];
  expect((await world.run({ inputs })).status).toBe(0);
  world.push(REQUIRED_NAME);
  const run = await world.run({ inputs });
  expect(run).toMatchObject({ status: 0, annotations: [expect.stringContaining('Could not resolve review threads')] });
  expect(world.hub.lineComments[0].body).toContain('Fixed');
});

scenario('without a token the verdict still arrives', PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  const run = await world.run({ inputs: { token: '' } });
  expect(run).toMatchObject({ status: 1, outputs: { errors: '2' } });
  expect(run.requests.filter(({ operation }) => operation !== 'git')).toEqual([]);
});

scenario(
  'a run that cannot finish is never green, and says why',
  { ...PEOPLE, [POLICY]: 'protcet: [writers]\n' },
  async (world) => {
    world.push({ 'README.md': 'Hello\n' });
    const lost = { pull_request: { number: 7, base: { ref: 'main' }, head: { sha: 'f'.repeat(40) } } };
    const cases = [
      [{}, `${POLICY}:1:1`],
      [{ inputs: { 'max-comments': 'many' } }, 'The input `max-comments` is `many`'],
      [{ inputs: { directory: 'absent' } }, 'absent'],
      [{ ...SHALLOW, payload: lost }, 'fffffff'],
      [{ payload: { pull_request: {} } }, 'Internal error'],
      [{ env: { GITHUB_EVENT_PATH: 'people/person.k' } }, 'cannot be read as JSON'],
      [{ event: 'issue_comment' }, 'Set the input `base`'],
    ] as const;
    for (const [options, words] of cases) {
      const run = await world.run({
        ...options,
        cannotFinish: true,
        inputs: { fail: 'false', ...('inputs' in options ? options.inputs : {}) },
      });
      expect(run).toMatchObject({ status: 1, writes: [], outputs: { passed: 'false' } });
      expect(run.annotations).toEqual([expect.stringContaining(words)]);
      expect(run.jobSummary).toContain('❌');
    }
  },
);

scenario('a list that breaks off is read again, and not taken for an empty one', PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  await world.run();
  const lists = ['pulls/list-review-comments', 'issues/list-comments', 'pulls/get'];
  world.server.faults = lists.map((operation) => ({ operation, status: 'cut' }));
  const run = await world.run();
  expect(run.writes).toEqual([]);
  expect(run.stdout).not.toContain('Could not');
  expect(world.server.faults.map(({ times }) => times)).toEqual([0, 0, 0]);
});

scenario('a git server that fails for a moment is asked again, and one that refuses is not', PEOPLE, async (world) => {
  world.push({ 'README.md': 'Hello\n' });
  const options = { ...SHALLOW, ...world.enqueue() };
  world.server.faults = [
    { operation: 'git', status: 502 },
    { operation: 'git', status: 'drop', after: 1 },
  ];
  expect((await world.run(options)).status).toBe(0);
  world.server.faults = [{ operation: 'git', status: 403, times: Infinity }];
  const refused = await world.run({ ...options, cannotFinish: true });
  expect(refused.status).toBe(1);
  expect(refused.requests.filter(({ operation }) => operation === 'git')).toHaveLength(1);
});

scenario(
  "a container job works in another user's checkout with a git that lacks newer settings",
  PEOPLE,
  async (world) => {
    world.push(OPTIONAL_NAME);
    const bin = join(world.remote, '.git', 'bin');
    mkdirSync(bin);
    const oldGit = lines(
      '#!/bin/sh',
      'unset GIT_CONFIG_COUNT',
      'GIT_CONFIG_PARAMETERS=$(printf %s "$GIT_CONFIG_PARAMETERS" | sed s/safe.directory/ignored.key/)',
      'export GIT_CONFIG_PARAMETERS GIT_TEST_ASSUME_DIFFERENT_OWNER=1',
      `exec '${execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim()}' "$@"`,
    );
    writeFileSync(join(bin, 'git'), oldGit, { mode: 0o755 });
    const env = { PATH: `${bin}:${process.env.PATH}` };
    const run = await world.run({
      checkout: { sparse: true, persistCredentials: false },
      env,
      inputs: { comment: 'false' },
    });
    expect(run.outputs.breaking).toBe('1');
  },
);

scenario('credentials for dependencies are masked', PEOPLE, async (world) => {
  const inputs = { 'remote-credentials': 'a.invalid=user:pass:word\n\nb.invalid=tok=en', issue: 'false' };
  const { stdout } = await world.run({ event: 'schedule', inputs });
  expect(stdout.match(/(?<=^::add-mask::).*/gm)).toEqual(['user:pass:word', 'pass:word', 'tok=en']);
});
