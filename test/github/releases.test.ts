// `bump: at-release` in the checkout that a runner gives: one commit, and no tags.
import { expect } from 'vitest';
import { DOCS, manifest, OPTIONAL_NAME, PEOPLE, POLICY } from './support/files.js';
import { scenario, SHALLOW } from './support/world.js';

const FILES = { ...PEOPLE, [POLICY]: 'contracts: [{ files: [people], bump: at-release }]\n' };
const TAGGED_ONLY = Object.fromEntries(Object.entries(FILES).filter(([path]) => !path.endsWith('kcl.mod')));

scenario('the title announces a break in the pull request, the queue and the push', FILES, async (world) => {
  world.git('tag', 'v1.2.0');
  const before = world.commit(DOCS);
  world.push(OPTIONAL_NAME);
  expect((await world.run(SHALLOW)).status).toBe(1);
  const [{ body }] = world.hub.lineComments;
  expect(body).toContain('announce it with `!` in the title');
  expect(body + world.summary).not.toMatch(/raise the version/i);

  world.hub.title = 'feat!: make the name optional';
  const announced = await world.run(SHALLOW);
  expect(announced).toMatchObject({ status: 0, outputs: { 'next-version': '2.0.0' } });
  for (const text of [world.summary, announced.stdout]) expect(text).toContain('the next release is `2.0.0`');
  expect((await world.run({ ...SHALLOW, ...world.enqueue() })).status).toBe(0);
  world.merge();
  expect((await world.runPush('refs/heads/main', before)).status).toBe(0);
});

scenario('a release tag must cover everything since the last, however far back', TAGGED_ONLY, async (world) => {
  world.git('tag', '-a', '-m', 'Release', 'v1.2.0');
  world.commit(OPTIONAL_NAME, 'feat!: make the name optional');
  for (let count = 0; count < 40; count++) world.commit({});
  world.git('tag', 'v1.3.0');
  const tooLow = await world.runPush('refs/tags/v1.3.0');
  expect(tooLow).toMatchObject({ status: 1, writes: [], outputs: { 'next-versions': '{"people":"v2.0.0"}' } });
  expect(tooLow.stdout + tooLow.jobSummary).not.toMatch(/raise the version/i);
  world.git('tag', '-d', 'v1.3.0');
  world.git('tag', '-a', '-m', 'Release', 'v2.0.0');
  expect((await world.runPush('refs/tags/v2.0.0')).report()).toMatchObject({
    passed: true,
    versions: [{ lastRelease: 'v1.2.0', required: 'major' }],
  });
});

scenario('the last release may be on a release branch', FILES, async (world) => {
  world.git('tag', 'v1.2.0');
  world.commit(DOCS);
  world.git('checkout', '-q', '-b', 'release');
  world.git('tag', 'v1.3.0', world.commit({ 'people/kcl.mod': manifest('1.3.0') }));
  world.git('checkout', '-q', 'main');
  world.commit({});
  const run = await world.run({ ...SHALLOW, event: 'schedule', inputs: { issue: 'false' } });
  expect(run.report().versions).toMatchObject([{ lastRelease: 'v1.3.0' }]);
});
