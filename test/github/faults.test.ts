import { expect } from 'vitest';
import { manifest, OPTIONAL_NAME, PEOPLE, POLICY, REQUIRED_NAME, schema } from './support/files.js';
import { TOKEN, type Fault } from './support/server.js';
import { scenario, SHALLOW } from './support/world.js';

const REVIEW = 'pulls/create-review';
const SUMMARY = 'issues/create-comment';
const COVERED = { ...OPTIONAL_NAME, 'people/kcl.mod': manifest('2.0.0') };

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
    world.push(COVERED);
    world.server.faults = faults;
    expect(await world.run()).toMatchObject({ status: 0, writes });
    expect([world.hub.reviews.length, world.hub.lineComments.length, world.hub.comments.length]).toEqual([1, 1, 1]);
  });
}

scenario('each form of rate limit is waited out, and none is taken for a missing permission', PEOPLE, async (world) => {
  world.push(COVERED);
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
  world.push(COVERED);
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
  world.hub.labels = ['breaking-change-approved'];
  world.push(OPTIONAL_NAME);
  expect(await world.run({ inputs })).toMatchObject({ status: 0, writes: [REVIEW, SUMMARY] });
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
