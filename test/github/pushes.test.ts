import { expect } from 'vitest';
import { DOCS, LABEL, manifest, NUMBERED_TEAM, OPTIONAL_NAME, PEOPLE, schema } from './support/files.js';
import { scenario, SHALLOW, type World } from './support/world.js';

const [MAIN, TOPIC] = ['refs/heads/main', 'refs/heads/topic'];

function mergeMainIn(world: World) {
  world.updateTestMerge();
  world.git('update-ref', TOPIC, 'refs/pull/7/merge');
}

scenario('a branch that merges main in answers only for its own changes', PEOPLE, async (world) => {
  const before = world.push(DOCS);
  world.commit(OPTIONAL_NAME);
  mergeMainIn(world);
  expect((await world.runPush(TOPIC, before)).report().findings).toEqual([]);
  const broken = world.push(NUMBERED_TEAM);
  expect(await world.runPush(TOPIC, before)).toMatchObject({ status: 1, outputs: { breaking: '1' } });
  world.push({ 'README.md': 'Again\n' });
  expect((await world.runPush(TOPIC, broken)).status).toBe(0);
});

scenario(
  "a branch whose name only ends like one of the merge queue's does not choose its base",
  PEOPLE,
  async (world) => {
    const before = world.git('rev-parse', 'main');
    const broken = world.push(OPTIONAL_NAME);
    const ref = `refs/heads/copy/gh-readonly-queue/main/pr-7-${broken}`;
    world.git('update-ref', ref, world.push(DOCS));
    expect(await world.runPush(ref, before)).toMatchObject({ status: 1, outputs: { breaking: '1' } });
  },
);

scenario('each label covers its own pull request when several land in one push', PEOPLE, async (world) => {
  const before = world.git('rev-parse', 'main');
  const rebased = [world.commit(OPTIONAL_NAME), world.commit({ 'notes.txt': 'x\n' })];
  world.hub.merged = [
    { number: 1, labels: [LABEL], commits: rebased },
    { number: 2, commits: [world.commit(DOCS)] },
  ];
  expect((await world.runPush(MAIN, before)).status).toBe(0);

  world.hub.merged.push({ number: 3, commits: [world.commit(NUMBERED_TEAM)] });
  world.hub.merged.push({ number: 4, labels: [LABEL], commits: [world.commit({ 'notes.txt': 'y\n' })] });
  const { findings } = (await world.runPush(MAIN, before)).report();
  expect(
    findings.filter(({ impact }) => impact === 'breaking').map(({ subject, level }) => `${level} ${subject}`),
  ).toEqual(['error Employee.team', 'notice Person.name']);
});

scenario("a push to the merge queue's branch is judged as its group is", PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  // The queue has an entry ahead of this one, which is not on main yet.
  world.commit(NUMBERED_TEAM);
  const { ref } = world.enqueue();
  world.git('reset', '-q', '--hard', 'main~');
  expect(await world.runPush(ref)).toMatchObject({ status: 1, outputs: { breaking: '1' } });
  world.hub.labels = [LABEL];
  expect((await world.runPush(ref)).status).toBe(0);
});

scenario('a squashed pull request does not collide with its own bump', PEOPLE, async (world) => {
  world.push({ ...OPTIONAL_NAME, 'people/kcl.mod': manifest('2.0.0') });
  world.merge();
  const payload = world.hub.changeLabel('labeled', 'released');
  world.commit({ 'people/kcl.mod': manifest('3.0.0') });
  const PASSED = { status: 0, writes: [], outputs: { breaking: '1' } };
  expect(await world.run({ ...SHALLOW, ref: MAIN, payload })).toMatchObject(PASSED);
  // A re-run of an event from before the merge, where the API no longer names the merge commit.
  world.hub.landed = undefined;
  expect(await world.run(SHALLOW)).toMatchObject(PASSED);
  expect(await world.run({ ...SHALLOW, event: 'pull_request_target' })).toMatchObject(PASSED);
});

scenario('a rebased pull request is compared with the commit before its first', PEOPLE, async (world) => {
  world.push({ 'people/kcl.mod': manifest('2.0.0') });
  world.push(OPTIONAL_NAME);
  world.commit({ 'other.k': schema('Other', 'size: int') });
  world.git('cherry-pick', 'main..topic');
  const [landed, first] = world.git('rev-list', '-2', 'main').split('\n');
  Object.assign(world.hub, { state: 'closed', landed, merged: [{ number: 7, commits: [first] }] });
  expect(await world.run({ ...SHALLOW, ref: MAIN })).toMatchObject({ status: 0, outputs: { breaking: '1' } });
});
