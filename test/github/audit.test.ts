import { expect } from 'vitest';
import { lines } from '../support/repository.js';
import { OPTIONAL_NAME, PEOPLE, POLICY, schema } from './support/files.js';
import { scenario, SHALLOW } from './support/world.js';

const WEEKLY = { event: 'schedule' };
const unresolved = (name: string) => ({ [`${name}/main.k`]: schema('Thing(Absent)', 'size: int') });
const mended = (name: string) => ({ [`${name}/main.k`]: schema('Thing', 'size: int') });

scenario('one issue is opened, updated with what is new, closed and reopened', unresolved('first'), async (world) => {
  const opening = await world.run(WEEKLY);
  expect(opening).toMatchObject({ status: 1, writes: ['issues/create'] });
  const [issue] = world.hub.issues;
  expect(opening.outputs['issue-number']).toBe(String(issue.number));
  expect(issue).toMatchObject({ title: 'Schema audit', body: expect.stringContaining('first/main.k:1') });

  world.commit(unresolved('second'));
  expect((await world.run(WEEKLY)).writes).toEqual(['issues/create-comment', 'issues/update']);
  expect(issue.body).toMatch(
    /New since the last audit \(1\)[^]*second\/main.k[^]*Earlier errors \(1\)[^]*first\/main.k/,
  );
  expect(world.hub.comments[0].body).toMatch(/1 new finding[^]*`Absent`[^]*second\/main.k/);

  world.commit({ ...mended('first'), ...mended('second') });
  expect((await world.run(WEEKLY)).status).toBe(0);
  expect(issue).toMatchObject({ state: 'closed', body: expect.stringMatching(/the audit is clean[^]*2 fixed/) });
  expect(await world.run(WEEKLY)).toMatchObject({ status: 0, writes: [] });

  world.commit(unresolved('first'));
  await world.run({ event: 'workflow_dispatch' });
  expect(world.hub.issues).toEqual([expect.objectContaining({ state: 'open' })]);
});

scenario(
  'the issue is found among many, once, and stays closed while nothing is new',
  unresolved('first'),
  async (world) => {
    const { hub } = world;
    world.server.faults = [{ operation: 'issues/create', status: 504, lands: true }];
    expect((await world.run(WEEKLY)).writes).toEqual(['issues/create']);
    const [issue] = hub.issues;
    for (let count = 0; count < 110; count++) hub.openIssue('Copy', issue.body, 'reporter');
    hub.openIssue('A pull request', issue.body).pull_request = {};
    expect((await world.run(WEEKLY)).writes).toEqual(['issues/update']);
    expect(issue.body).toContain('Since the last audit: nothing new');

    issue.state = 'closed';
    expect((await world.run(WEEKLY)).writes).toEqual([]);
  },
);

scenario('news is announced once, even if the update after it fails', unresolved('first'), async (world) => {
  await world.run(WEEKLY);
  world.commit(unresolved('second'));
  world.server.faults = [{ operation: 'issues/update', status: 400 }];
  await world.run(WEEKLY);
  expect((await world.run(WEEKLY)).writes).toEqual(['issues/update']);
  expect(world.hub.comments).toHaveLength(1);
});

scenario(
  'a shallow checkout finds versions that do not cover what changed since the last tag',
  PEOPLE,
  async (world) => {
    world.git('tag', 'v1.2.0');
    world.commit(OPTIONAL_NAME);
    world.commit({ 'README.md': 'Hello\n' });
    expect((await world.run({ ...WEEKLY, ...SHALLOW })).status).toBe(1);
    expect(world.hub.issues[0].body).toMatch(/version-bump-missing[^]*\+ version = "2.0.0"/);
    world.git('tag', 'reviewed', 'main~');
    expect((await world.run({ ...WEEKLY, ...SHALLOW, inputs: { since: 'reviewed' } })).status).toBe(0);
  },
);

scenario('jobs of a matrix keep an issue each', { ...unresolved('first'), ...unresolved('second') }, async (world) => {
  await world.run({ ...WEEKLY, inputs: { folders: 'first' } });
  // The workflow runs in another repository, and checks this one out beside it.
  const inputs = { folders: 'second', repository: 'acme/schemas', directory: 'target' };
  await world.run({ ...WEEKLY, inputs, checkout: { path: 'target' }, env: { GITHUB_REPOSITORY: 'acme/audits' } });
  expect(world.hub.issues.map(({ title, body }) => [title, body.includes('first/'), body.includes('second/')])).toEqual(
    [
      ['Schema audit: first', true, false],
      ['Schema audit: second', false, true],
    ],
  );
});

scenario('an audit of an older commit does not close the issue', mended('first'), async (world) => {
  world.commit(unresolved('first'));
  await world.run(WEEKLY);
  expect(await world.run({ ...WEEKLY, inputs: { head: 'main~' } })).toMatchObject({ status: 0, writes: [] });
});

const EXPIRED = lines(
  'waivers:',
  '  - { rule: attribute-removed, file: a.k, reason: Unreleased., expires: 2020-01-01 }',
);

scenario('the verdict arrives where no issue is kept', { ...PEOPLE, [POLICY]: EXPIRED }, async (world) => {
  world.push({ 'README.md': 'Hello\n' });
  const onBranch = await world.run({ event: 'workflow_dispatch', ref: 'refs/heads/topic' });
  expect(onBranch).toMatchObject({ status: 0, writes: [], jobSummary: expect.stringContaining('waiver-expired') });
  world.hub.hasIssues = false;
  const disabled = await world.run(WEEKLY);
  expect(disabled.status).toBe(0);
  expect(disabled.annotations[0]).toMatch(/^::warning .*Issues are disabled/);
});

const UNUSED = { 'many.k': Array.from({ length: 2100 }, (_, index) => schema(`_S${index}`, 'size: int')).join('') };

scenario('more findings than the issue can remember are not called new', UNUSED, async (world) => {
  await world.run(WEEKLY);
  const run = await world.run(WEEKLY);
  expect(run).toMatchObject({ writes: ['issues/update'], outputs: { notices: '2100' } });
  expect(world.hub.issues[0].body).toContain('nothing new');
});

scenario(
  'an issue that a change closed is reopened while faults stand, or when they return',
  unresolved('first'),
  async (world) => {
    await world.run(WEEKLY);
    const [issue] = world.hub.issues;
    Object.assign(issue, { state: 'closed', closer: 'PullRequest' });
    await world.run(WEEKLY);
    expect(issue.state).toBe('open');

    world.commit(mended('first'));
    Object.assign(issue, { state: 'closed', closer: undefined });
    await world.run(WEEKLY);
    expect(issue.state).toBe('closed');
    world.commit(unresolved('first'));
    await world.run(WEEKLY);
    expect(world.hub.issues).toMatchObject([{ state: 'open' }]);
  },
);

scenario('a locked issue is reopened without the comment', unresolved('first'), async (world) => {
  await world.run(WEEKLY);
  const [issue] = world.hub.issues;
  Object.assign(issue, { state: 'closed', locked: true });
  world.commit(unresolved('second'));
  expect((await world.run(WEEKLY)).annotations[0]).toMatch(/^::warning .*locked issue/);
  expect(issue).toMatchObject({ state: 'open', body: expect.stringContaining('second/main.k') });
});

scenario("a checkout of another branch leaves the default branch's issue alone", mended('first'), async (world) => {
  world.git('branch', 'stable');
  const GITHUB_SHA = world.commit(unresolved('first'));
  await world.run(WEEKLY);
  const env = { GITHUB_REF: 'refs/heads/main', GITHUB_SHA };
  const stable = { ...WEEKLY, ...SHALLOW, ref: 'refs/heads/stable' };
  expect(await world.run({ ...stable, env })).toMatchObject({ status: 0, writes: [] });
  const elsewhere = { inputs: { repository: 'acme/schemas' }, env: { GITHUB_REPOSITORY: 'acme/audits' } };
  expect(await world.run({ ...stable, ...elsewhere })).toMatchObject({ status: 0, writes: [] });

  // The default branch counts even if it has moved on since the event.
  world.commit(mended('first'));
  await world.run({ ...WEEKLY, ...SHALLOW, env });
  expect(world.hub.issues[0].state).toBe('closed');
});
