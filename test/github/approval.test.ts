import { expect } from 'vitest';
import { lines } from '../support/repository.js';
import { DOCS, LABEL, NUMBERED_TEAM, OPTIONAL_NAME, PEOPLE, POLICY, schema } from './support/files.js';
import { scenario, SHALLOW, type RunOptions, type World } from './support/world.js';

const FILES = { ...PEOPLE, [POLICY]: 'approval-covers: existing\n' };
const NO_RUNS = { operation: 'actions/list-workflow-runs-for-repo', status: 403, times: Infinity };
const QUIET = { inputs: { comment: 'false' } };

/** The subjects of the breaks that the label covers. */
async function approved(world: World, options: RunOptions = QUIET) {
  const { findings } = (await world.run(options)).report();
  return findings.flatMap(({ subject, excuse }) => (excuse?.by === 'label' ? [subject] : [])).sort();
}

scenario('the label covers what stood when it was added, until it is added again', FILES, async (world) => {
  const { hub } = world;
  world.server.faults = [{ ...NO_RUNS }];
  world.push(OPTIONAL_NAME);
  const payload = hub.changeLabel('labeled', LABEL);
  expect((await world.run({ payload })).status).toBe(0);
  expect(hub.comments[0].body).toContain('covers the 1 finding that stood');
  expect((await world.run({ payload })).writes).toEqual([]);

  world.push({ ...OPTIONAL_NAME, ...NUMBERED_TEAM }, { force: true });
  expect(await approved(world)).toEqual(['Person.name']);
  expect(await approved(world, { ...QUIET, payload: hub.changeLabel('labeled', 'other') })).toEqual(['Person.name']);
  expect((await world.run(world.enqueue())).status).toBe(1);

  hub.changeLabel('unlabeled', LABEL);
  expect((await world.run({ payload: hub.changeLabel('labeled', LABEL) })).status).toBe(0);
  expect((await world.run(world.enqueue())).status).toBe(0);
  const before = world.git('rev-parse', 'main');
  world.merge();
  expect((await world.runPush('refs/heads/main', before)).status).toBe(0);
});

scenario('a push that overtakes the run of the label is not approved by it', FILES, async (world) => {
  world.server.faults = [{ ...NO_RUNS }];
  world.push(OPTIONAL_NAME);
  const payload = world.hub.changeLabel('labeled', LABEL);
  world.push(NUMBERED_TEAM);
  const early = await world.run(QUIET);
  expect(early).toMatchObject({ status: 1, outputs: { errors: '3' } });
  expect(early.annotations[0]).toContain('so it covers none');
  await world.run({ payload });
  expect(await approved(world)).toEqual(['Person.name']);
});

scenario('neither a record nor a re-run outlives the removal of the label', FILES, async (world) => {
  world.server.faults = [{ ...NO_RUNS }];
  world.push(OPTIONAL_NAME);
  const payload = world.hub.changeLabel('labeled', LABEL);
  await world.run({ payload });
  world.hub.changeLabel('unlabeled', LABEL);
  world.hub.changeLabel('labeled', LABEL);
  expect(await approved(world)).toEqual([]);
  expect(await approved(world, { ...QUIET, payload })).toEqual([]);
});

scenario(
  'a record that somebody else pastes, or a history that cannot be read, approves nothing',
  FILES,
  async (world) => {
    world.server.faults = [{ ...NO_RUNS }];
    world.push(OPTIONAL_NAME);
    await world.run({ payload: world.hub.changeLabel('labeled', LABEL) });
    world.server.faults.push({ operation: 'issues/list-events', status: 404 });
    expect(await approved(world)).toEqual([]);
    world.hub.comments[0].user = { login: 'author' };
    expect(await approved(world)).toEqual([]);
  },
);

scenario('without a record, the last workflow run before the label tells the commit', FILES, async (world) => {
  const { hub } = world;
  world.push(DOCS);
  world.push(OPTIONAL_NAME);
  hub.changeLabel('labeled', LABEL);
  const head_sha = world.push({ ...OPTIONAL_NAME, ...NUMBERED_TEAM }, { force: true });
  // A branch of the same name in another fork had that commit earlier.
  const created_at = new Date(Date.parse(hub.events[0].created_at) - 1000).toISOString();
  hub.workflowRuns.push({ head_sha, created_at, event: 'pull_request', head_repository: { id: 2 } });
  expect(await approved(world, { ...SHALLOW, ...QUIET })).toEqual(['Person.name']);
  expect(await approved(world, world.enqueue())).toEqual(['Person.name']);

  hub.events.push({ id: 1, event: 'base_ref_changed', created_at: hub.now });
  expect(await approved(world)).toEqual([]);
});

const bounded = (most: number) => ({
  'job.k': schema('Job', 'retries: int') + lines('    check:', `        retries <= ${most}`),
});

scenario('tightening an approved bound further needs a new approval', { ...FILES, ...bounded(10) }, async (world) => {
  world.push(bounded(5));
  world.hub.changeLabel('labeled', LABEL);
  world.push(DOCS);
  expect((await world.run(QUIET)).status).toBe(0);
  world.push(bounded(1));
  expect((await world.run(QUIET)).status).toBe(1);
});
