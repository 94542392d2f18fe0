import { expect } from 'vitest';
import { manifest, OPTIONAL_NAME, PEOPLE, POLICY, REQUIRED_NAME, schema } from './support/files.js';
import { PULL } from './support/hub.js';
import { scenario, SHALLOW } from './support/world.js';

scenario('pushes, rebases and force-pushes make no duplicates', PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  await world.run();
  world.commit({ 'people/employee.k': schema('Employee(Person)', 'team: str', 'desk?: int') });
  world.push({ 'people/person.k': `# Moved down.\n\n${OPTIONAL_NAME['people/person.k']}` }, { force: true });
  expect((await world.run()).writes).toEqual(['issues/update-comment']);

  world.push({ 'people/person.k': schema('Person', 'name?: str', 'age: str') });
  await world.run();
  expect(world.anchors).toEqual(['people/person.k:2 RIGHT', 'people/person.k:3 RIGHT']);
  expect(world.hub.reviews).toHaveLength(2);
  expect(world.summary).toContain('type-changed');
});

scenario('a fixed finding is marked, keeps its replies, and reopens if it returns', PEOPLE, async (world) => {
  const inputs = { 'resolve-threads': 'true' };
  world.push(OPTIONAL_NAME);
  await world.run({ inputs });
  const [comment] = world.hub.lineComments;
  const reply = { ...comment, ...world.hub.post('Is this needed?', 'reviewer'), in_reply_to_id: comment.id };
  world.hub.lineComments.push({ ...reply });

  world.push(REQUIRED_NAME);
  expect((await world.run({ inputs })).status).toBe(0);
  expect(comment.body).toMatch(/✅ \*\*Fixed\*\*[^]*attribute-made-optional/);
  expect(comment.isResolved).toBe(true);
  expect(world.summary).toContain('✅ Schema Warden: passed');
  expect((await world.run({ inputs })).writes).toEqual([]);

  world.push(OPTIONAL_NAME);
  await world.run({ inputs });
  expect(comment.body).not.toContain('Fixed');
  expect(comment.isResolved).toBe(false);
  expect(world.hub.lineComments).toEqual([comment, reply]);
});

scenario(
  'a finding that a syntax error hides is not called fixed, but a mended syntax error is',
  PEOPLE,
  async (world) => {
    const states = () =>
      world.hub.lineComments.map(({ path, body }) => `${path} ${body.includes('Fixed') ? 'fixed' : 'open'}`);
    world.push({ ...OPTIONAL_NAME, 'people/kcl.mod': manifest('1.2.1') });
    await world.run();
    world.push({ 'people/person.k': schema('Person', 'name?: str', 'age: [int'), 'other/a.k': 'schema (\n' });
    await world.run();
    world.push({ 'other/a.k': null });
    expect((await world.run()).status).toBe(1);
    expect(states()).toEqual([
      'people/kcl.mod open',
      'people/person.k open',
      'other/a.k fixed',
      'people/person.k open',
    ]);
  },
);

scenario('an error that outlives its line gets a current comment, with its suggestion', PEOPLE, async (world) => {
  const onVersion = () => world.hub.lineComments.filter(({ path }) => path === 'people/kcl.mod');
  world.push({ ...OPTIONAL_NAME, 'people/kcl.mod': manifest('1.2.1') });
  await world.run();
  const head = world.push({ 'people/kcl.mod': manifest('1.3.0') });
  await world.run();
  expect(onVersion()).toMatchObject([{ original_commit_id: head, body: expect.stringContaining('```suggestion') }]);

  const [comment] = onVersion();
  world.hub.lineComments.push({ ...comment, ...world.hub.post('Why?', 'reviewer'), in_reply_to_id: comment.id });
  world.push({ 'people/kcl.mod': manifest('1.4.0') });
  await world.run();
  expect(comment.body).toContain('**Superseded.**');
  expect(onVersion().map(({ body }) => body.includes('```suggestion'))).toEqual([false, false, true]);
  expect((await world.run()).writes).toEqual([]);
});

scenario('an outdated comment stays, and gives the edit, if the new one is refused', PEOPLE, async (world) => {
  world.push({ ...OPTIONAL_NAME, 'people/kcl.mod': manifest('1.2.1') });
  await world.run();
  world.push({ 'people/kcl.mod': manifest('1.3.0') });
  world.server.faults = [{ operation: 'pulls/create-review', status: 422 }];
  await world.run();
  expect(world.hub.lineComments).toHaveLength(2);
  expect(world.hub.lineComments[0].body).toContain('```diff\n- version = "1.3.0"\n+ version = "2.0.0"\n```');
});

scenario('what two runs at once posted twice is removed, and not called fixed', PEOPLE, async (world) => {
  const { hub } = world;
  world.push(OPTIONAL_NAME);
  await world.run();
  const [[comment], [summary]] = [hub.lineComments, hub.comments];
  hub.lineComments.push({ ...comment, ...hub.post(comment.body) });
  hub.comments.push({ ...summary, ...hub.post(summary.body) });
  expect((await world.run()).writes).toEqual(['pulls/delete-review-comment', 'issues/delete-comment']);
  expect([hub.lineComments, hub.comments]).toEqual([[comment], [summary]]);
});

const LONG = (first: string) => schema('Long', first, ...Array.from('abcdefgh', (name) => `${name}: int`));

scenario('an error in a renamed file is not called fixed', { 'old.k': LONG('size: int') }, async (world) => {
  world.push({ 'old.k': LONG('size?: int') });
  await world.run();
  for (const [from, to] of [
    ['old.k', 'new.k'],
    ['new.k', 'newer.k'],
  ]) {
    world.push({ [from]: null, [to]: LONG('size?: int') });
    await world.run();
    expect(world.anchors).toEqual([`${to}:2 RIGHT`]);
    expect(world.hub.lineComments[0].body).not.toContain('Fixed');
  }
});

scenario(
  "two jobs with different policies leave each other's comments alone",
  { ...PEOPLE, 'lenient.yml': 'exclude: ["people/**"]\n', 'soft.yml': 'rules: { attribute-made-optional: warning }\n' },
  async (world) => {
    world.push(OPTIONAL_NAME);
    await world.run();
    expect(await world.run({ inputs: { policy: 'lenient.yml' } })).toMatchObject({ status: 0, writes: [] });
    const { writes } = await world.run({ inputs: { policy: 'soft.yml' } });
    expect(writes).toEqual(['pulls/create-review', 'issues/create-comment']);
    expect(world.hub.comments[1].body).toContain('Schema Warden (`soft.yml`)');
  },
);

const AS_YAML = { ...PEOPLE, '.github/schema-warden.yaml': 'protect: [writers]\n' };

scenario('the default policy may end in .yaml, as it may for the CLI', AS_YAML, async (world) => {
  world.push(OPTIONAL_NAME);
  expect((await world.run({ inputs: { policy: POLICY, comment: 'false' } })).status).toBe(0);
});

scenario('pasted markers are ignored, on whichever page ours is', PEOPLE, async (world) => {
  const { hub } = world;
  hub.login = 'warden-app[bot]';
  world.push(OPTIONAL_NAME);
  await world.run();
  const [[comment], [summary]] = [hub.lineComments, hub.comments];
  const pasted = [comment.body, summary.body];
  for (let count = 0; count < 110; count++) {
    const login = ['warden-app', 'other[bot]'][count % 2];
    hub.comments.unshift({ ...hub.post(summary.body, login), issue: PULL });
  }
  hub.lineComments.unshift({ ...comment, ...hub.post(comment.body, 'warden-app') });

  world.push(REQUIRED_NAME);
  expect((await world.run()).writes).toEqual(['pulls/update-review-comment', 'issues/update-comment']);
  expect([hub.lineComments[0].body, hub.comments[0].body]).toEqual(pasted);
  expect(comment.body).toContain('Fixed');
  expect(summary.body).toContain('✅');
});

scenario("a person's token finds its own comments", PEOPLE, async (world) => {
  world.hub.login = 'release-account';
  world.push(OPTIONAL_NAME);
  expect((await world.run()).writes).toHaveLength(2);
  expect((await world.run()).writes).toEqual([]);
});

scenario("an app finds its own comments where no API names the token's owner", PEOPLE, async (world) => {
  const { hub, server } = world;
  server.faults = ['graphql', 'users/get-authenticated'].map((operation) => ({
    operation,
    status: 404,
    times: Infinity,
  }));
  hub.login = 'warden-app[bot]';
  world.push(OPTIONAL_NAME);
  await world.run();
  const [summary] = hub.comments;
  summary.user = { login: 'warden-app', type: 'Bot' };
  hub.comments.unshift({ ...hub.post(summary.body, 'warden-app'), issue: PULL });
  hub.comments.push({ ...hub.post(summary.body, 'other[bot]'), issue: PULL });

  world.push(REQUIRED_NAME);
  expect((await world.run()).writes).toEqual(['pulls/update-review-comment', 'issues/update-comment']);
  expect(hub.comments.map(({ body }) => body.includes('passed'))).toEqual([false, true, false]);
});

scenario('a run for an older commit leaves the review to the newer one', PEOPLE, async (world) => {
  const old = world.push(OPTIONAL_NAME);
  world.push(REQUIRED_NAME);
  const payload = { pull_request: { number: PULL, base: { ref: 'main' }, head: { sha: old } } };
  expect(await world.run({ payload })).toMatchObject({ status: 1, writes: [] });
});

scenario("a branch is not blamed for main's changes, whether behind it or merged with it", PEOPLE, async (world) => {
  world.push({ 'README.md': 'Hello\n' });
  for (let count = 0; count < 3; count++) world.commit(OPTIONAL_NAME);
  world.updateTestMerge();
  expect((await world.run(SHALLOW)).report().findings).toEqual([]);

  world.git('update-ref', 'refs/heads/topic', `refs/pull/${PULL}/merge`);
  world.push({ 'README.md': 'Hello again\n' });
  expect((await world.run(SHALLOW)).report().findings).toEqual([]);
});

scenario('a re-run sees that another pull request has taken the version', PEOPLE, async (world) => {
  world.push({ ...OPTIONAL_NAME, 'people/kcl.mod': manifest('2.0.0') });
  world.commit({ 'people/employee.k': schema('Employee(Person)', 'team: int'), 'people/kcl.mod': manifest('2.0.0') });
  const run = await world.run({ ...SHALLOW, inputs: { comment: 'false' } });
  expect(run).toMatchObject({ status: 1, writes: [] });
  expect(run.report().findings.map(({ rule }) => rule)).toContain('version-taken');
});

scenario('a pull request cannot switch off its own check', PEOPLE, async (world) => {
  world.push({ ...OPTIONAL_NAME, [POLICY]: 'exclude: ["**"]\n' });
  const run = await world.run({ inputs: { comment: 'false', fail: 'false' } });
  expect(run).toMatchObject({ status: 0, outputs: { passed: 'false', breaking: '1' } });
});
