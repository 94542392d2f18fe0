import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { json, lines } from '../support/repository.js';
import { manifest, OPTIONAL_NAME, PEOPLE, POLICY, schema } from './support/files.js';
import { scenario, SHALLOW } from './support/world.js';

const draft7 = (body: object) => ({ $schema: 'http://json-schema.org/draft-07/schema#', type: 'object', ...body });

scenario('a breaking change gets one review and one summary, and a second run posts nothing', PEOPLE, async (world) => {
  const head = world.push(OPTIONAL_NAME);
  const run = await world.run(SHALLOW);
  expect(run.status).toBe(1);
  expect(run.writes).toEqual(['pulls/create-review', 'issues/create-comment']);
  expect(world.anchors).toEqual(['people/person.k:2 RIGHT']);

  const { body } = world.hub.lineComments[0];
  expect(body).toMatch(/^<!-- schema-warden:1 [\da-f]{10} open [\da-f]{10} -->\n/);
  expect(body).toMatch(/```diff\n- .*name.*\n\+ .*name.*\n```/);
  expect(body).toContain('**Breaks** code that reads');
  expect(body).toMatch(/\*\*Reaches\*\*.*`Employee`/);
  expect(body).toContain('raise the version to `2.0.0` in `people/kcl.mod`');
  expect(body).toContain('add the label `breaking-change-approved`');

  expect(world.summary).toContain('❌ Schema Warden: failed with 2 errors');
  expect(world.summary).toContain('clears every error');
  expect(world.summary).not.toContain('Versioned by');
  expect(world.summary).toContain('`schema-warden init`');
  expect(world.summary).toContain(`/acme/schemas/blob/${head}/people/kcl.mod#L3`);
  expect(world.summary).toMatch(/- version = "1.2.0"\n\s*\+ version = "2.0.0"/);
  expect(run.annotations).toEqual([
    expect.stringMatching(/^::error title=version-bump-missing,file=people\/kcl.mod,line=3,/),
    expect.stringMatching(/^::error title=attribute-made-optional,file=people\/person.k,line=2,col=5::/),
  ]);
  expect(run.jobSummary).toContain('Waiver to paste');
  expect(run.outputs).toMatchObject({
    passed: 'false',
    errors: '2',
    warnings: '0',
    breaking: '1',
    'required-bump': 'major',
    'next-version': '2.0.0',
    'next-versions': '{"people/kcl.mod":"2.0.0"}',
  });
  expect(run.report()).toMatchObject({ head, passed: false });
  expect(JSON.parse(readFileSync(run.outputs['sarif-file'], 'utf8')).runs[0].results).toHaveLength(2);
  expect(readFileSync(run.outputs['markdown-file'], 'utf8')).toContain('## Breaking changes');

  expect(await world.run()).toMatchObject({ status: 1, writes: [] });
});

scenario('a version line in the diff gets a suggestion, and taking it passes', PEOPLE, async (world) => {
  world.push({ ...OPTIONAL_NAME, 'people/kcl.mod': manifest('1.3.0') });
  await world.run();
  expect(world.anchors).toEqual(['people/kcl.mod:3 RIGHT', 'people/person.k:2 RIGHT']);
  const [version, change] = world.hub.lineComments;
  expect(version.body).toContain('```suggestion\nversion = "2.0.0"\n```');

  world.push({ 'people/kcl.mod': manifest('2.0.0') });
  expect((await world.run()).status).toBe(0);
  expect(version.body).toContain('**Fixed**');
  expect(version.body).not.toContain('```suggestion');
  expect(change.body).toContain('Accepted breaking change');
  expect(change.body).not.toContain('Waiver to paste');
  expect(world.summary).toContain('✅ Schema Warden: passed');
});

scenario('the waiver in a comment passes when pasted, and the summary shows it', PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  await world.run();
  const [, waiver] = /```yaml\n([^]*?)```/.exec(world.hub.lineComments[0].body)!;
  world.push({ [POLICY]: waiver });
  expect((await world.run()).status).toBe(0);
  expect(world.summary).toMatch(/#### Waivers used\n\n- `attribute-made-optional` in `people\/person.k`/);
});

scenario('a refactor and a documentation edit get no comment', PEOPLE, async (world) => {
  world.push({
    'people/person.k': schema('Person', '"""Somebody."""', 'age: int', 'name: str'),
    'README.md': 'Hello\n',
  });
  const run = await world.run();
  expect(run).toMatchObject({ status: 0, writes: [], annotations: [], outputs: { passed: 'true' } });
  expect(run.jobSummary).toContain('✅');
});

scenario('a safe change appears only in the summary', { 'pool.k': schema('Pool', 'size: int') }, async (world) => {
  world.push({ 'pool.k': schema('Pool', 'size: int', 'zone?: str') });
  expect(await world.run()).toMatchObject({ status: 0, writes: ['issues/create-comment'], annotations: [] });
  expect(world.summary).toContain('attribute-added');
});

const WIDE = ['a: int', 'b: int', 'c: int', 'd: int', 'e: int', 'f: int', 'g: int'];

scenario(
  'deletions are commented on the left, under the new name of a renamed file',
  { 'old.k': schema('Wide', ...WIDE), 'gone.k': schema('Gone', 'x: str') },
  async (world) => {
    world.push({ 'old.k': null, 'new.k': schema('Wide', ...WIDE.slice(0, -1)), 'gone.k': null });
    const run = await world.run();
    expect(world.anchors.sort()).toEqual(['gone.k:1 LEFT', 'new.k:8 LEFT']);
    expect(run.annotations.join('\n')).not.toContain('line=');
  },
);

scenario('a finding in a file without a patch goes to the summary, with its waiver', PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  world.hub.oversized = ['people/person.k'];
  const run = await world.run();
  expect(run.writes).toEqual(['issues/create-comment']);
  expect(world.summary).toContain('rule: attribute-made-optional');
  expect(run.annotations).toHaveLength(2);
});

scenario(
  'findings on one line share a comment, which shows the witness of each that stands',
  { 'job.schema.json': JSON.stringify(draft7({ properties: { a: { maximum: 10 }, b: { maxLength: 9 } } })) },
  async (world) => {
    const limits = (maximum: number, maxLength: number) => ({
      'job.schema.json': JSON.stringify(draft7({ properties: { a: { maximum }, b: { maxLength } } })),
    });
    world.push(limits(5, 3));
    await world.run();
    expect(world.anchors).toEqual(['job.schema.json:1 RIGHT']);
    const [comment] = world.hub.lineComments;
    expect(
      comment.body.match(/\*\*Proof:\*\* .* was valid and is now rejected\.\n\n```json\n\{ "[ab]": /g),
    ).toHaveLength(2);

    world.push(limits(5, 9));
    await world.run();
    expect(world.hub.lineComments.map(({ body }) => body.match(/Breaking change/g)?.length)).toEqual([1]);
  },
);

scenario(
  'a changed default shows the values that move in untouched configs',
  {
    'kcl.mod': manifest('0.1.0'),
    'base/pool.k': schema('Pool', 'size: int = 2'),
    'prod/main.k': lines('import base', '', 'pool = base.Pool {}'),
  },
  async (world) => {
    world.push({ 'base/pool.k': schema('Pool', 'size: int = 3') });
    expect((await world.run()).status).toBe(0);
    expect(world.anchors).toEqual(['base/pool.k:2 RIGHT']);
    expect(world.hub.lineComments[0].body).toMatch(/\| \[`prod.*\| `pool.size` \| `2` \| `3` \|/);
    expect(world.summary).toContain('Effective values move: `size` in 1 place.');
  },
);

scenario("a fork's read-only token still gives the verdict", PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  world.server.isReadOnly = true;
  const run = await world.run();
  expect(run).toMatchObject({ status: 1, writes: ['pulls/create-review'] });
  expect(run.annotations.filter((line) => line.startsWith('::error'))).toHaveLength(2);
  expect(run.annotations[0]).toMatch(/^::warning .*pull-requests: write/);
  expect(run.jobSummary).toContain('attribute-made-optional');

  world.push({ 'people/kcl.mod': manifest('2.0.0') });
  expect((await world.run()).status).toBe(0);
});

scenario('the approval label is read from the API, and the event does not overrule it', PEOPLE, async (world) => {
  const head = world.push(OPTIONAL_NAME);
  world.hub.labels = ['breaking-change-approved'];
  const approved = await world.run();
  expect(approved).toMatchObject({ status: 0, writes: ['issues/create-comment'] });
  expect(JSON.parse(readFileSync(approved.outputs['sarif-file'], 'utf8')).runs[0].results).toEqual([]);
  expect(world.summary).toContain('Approved by the label');
  expect(world.summary).toContain('the major bump is waived for 1 breaking change');

  const labels = [{ name: 'breaking-change-approved' }];
  world.hub.labels = [];
  const payload = { pull_request: { number: 7, base: { ref: 'main' }, head: { sha: head }, labels } };
  expect((await world.run({ payload })).status).toBe(1);
  expect(world.summary).toContain('❌');

  const withoutApi = await world.run({ payload, inputs: { token: '' } });
  expect(withoutApi).toMatchObject({ status: 0, stdout: expect.stringContaining('may be out of date') });
});

const HOSTILE =
  '@octo-org/team #1 <img src=x> `` | --> <!-- schema-warden:1 0 summary -->\n::error::x ##[error]x \x1b[2J```';

scenario(
  'repository text stays text in comments and logs',
  { '::warning::a b.schema.json': json(draft7({ properties: { [HOSTILE]: { enum: [HOSTILE, 1] } } })) },
  async (world) => {
    world.push({ '::warning::a b.schema.json': json(draft7({ properties: { [HOSTILE]: { enum: [1] } } })) });
    const run = await world.run();
    expect(run.stdout.split('\n').filter((line) => line.trimStart().startsWith('::'))).toHaveLength(1);
    expect(run.stdout).not.toContain('##[');
    expect(run.stdout).not.toContain('\x1b[2J');
    for (const body of [world.hub.lineComments[0].body, world.summary]) {
      expect(body).toContain('octo-org');
      expect(body.match(/<!-- schema-warden/g)).toHaveLength(1);
      expect(body.replace(/^ *(`{3,})[^]*?^ *\1$/gm, '').replace(/`[^`]*`/g, '')).not.toMatch(/@octo|<img|#1/);
    }
  },
);

const numbered = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index));

/** 50 schemas of 100 attributes each, of which the last file lies past the 3,000 that GitHub lists. */
const manySchemas = (size: number, mark: string) =>
  Object.fromEntries(
    numbered(50, (index) => (index < 49 ? `a${index}` : 'z')).map((name) => [
      `${name}/s.k`,
      schema(
        'S',
        ...numbered(50, (index) => `size${index}: int = ${size}`),
        ...numbered(50, (index) => `name${index}${mark}: str`),
      ),
    ]),
  );

scenario(
  '3,050 files with 5,000 findings get a capped review, worst first, and a full report',
  manySchemas(1, ''),
  async (world) => {
    const notes = Object.fromEntries(numbered(3000, (index) => `notes/${index}.txt`).map((path) => [path, 'x\n']));
    world.push({ ...manySchemas(2, '?'), ...notes });
    const run = await world.run();
    expect(run.writes).toEqual(['pulls/create-review', 'issues/create-comment']);
    expect(run.requests.filter(({ operation }) => operation === 'pulls/list-files')).toHaveLength(30);
    expect(run.report().findings).toHaveLength(5000);
    expect(world.hub.lineComments.map(({ body }) => body.includes('Breaking change'))).toEqual(Array(25).fill(true));
    expect(world.summary).toContain('failed with 2,500 errors and 2,500 warnings');
    expect(run.annotations).toHaveLength(20);
    expect(Buffer.byteLength(run.jobSummary)).toBeLessThan(1024 * 1024);
  },
);

scenario('a re-run does not post what the cap left out', PEOPLE, async (world) => {
  world.push({ 'people/person.k': schema('Person', 'name?: str', 'age?: int') });
  const options = { inputs: { 'max-comments': '1' } };
  await world.run(options);
  expect((await world.run(options)).writes).toEqual([]);
  expect(world.anchors).toEqual(['people/person.k:2 RIGHT']);
});
