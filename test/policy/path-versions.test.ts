import { expect, test } from 'vitest';
import { predecessorsOf, versionInPath, withVersionRenames } from '../../src/policy/path-versions.js';
import { json } from '../support/repository.js';
import { jobSchema, outline, POLICY, review } from './scenario.js';

test.each([
  ['order.v2.json', 'v2'],
  ['2.3.1/order.json', '2.3.1'],
  ['order/jsonschema/1-0-2', '1-0-2'],
  ['v1/order-1.4.schema.json', '1.4'],
  ['order_v1_2.json', 'v1_2'],
  ['api/v1beta2/order.json', 'v1beta2'],
  ['2025-06-18/schema.json', '2025-06-18'],
  ['draft-07/sha256.json', undefined],
  ['001-ipv4.json', undefined],
])('the version in %s is %s', (path, expected) => {
  expect(versionInPath(path)?.version.text).toBe(expected);
});

test('the predecessor is the next lower version of the same file', () => {
  const all = ['a.v1.json', 'a.v2.json', 'a.v10.json', 'b.v3.json', 'v1beta2/c.json', 'v1beta10/c.json', 'v1/c.json'];
  expect(Object.fromEntries(predecessorsOf(all, all))).toEqual({
    'a.v2.json': 'a.v1.json',
    'a.v10.json': 'a.v2.json',
    'v1beta10/c.json': 'v1beta2/c.json',
    'v1/c.json': 'v1beta10/c.json',
  });
});

test('a new version does not replace the oldest one if another lies between them', () => {
  const headFiles = () => ['job-2.0.0.json', 'job-2.1.0.json'];
  const [base, head] = ['job-1.0.0.json', 'job-2.1.0.json'];
  expect(withVersionRenames([{ base, head }], headFiles)).toEqual([{ base }, { head }]);
  expect(withVersionRenames([{ base }, { head }], headFiles)).toEqual([{ base }, { head }]);
  expect(withVersionRenames([{ base }, { head }], () => [head])).toEqual([{ base, head }]);
});

const ADDED = 'notice definition-added';

test.each([
  ['job-1.0.0.json', 'job-1.1.0.json', 3, ['error constraint-tightened', 'error version-bump-missing', ADDED]],
  ['job-1.0.0.json', 'job-2.0.0.json', 3, ['notice constraint-tightened by version', ADDED]],
  ['job.v1.json', 'job.v2.json', 9, ['notice constraint-loosened by version', ADDED]],
  ['1.0.0/job.json', '1.0.1/job.json', 5, [ADDED]],
  ['job/1-0-0.json', 'job/1-0-1.json', 3, ['error constraint-tightened', 'error version-bump-missing', ADDED]],
  ['job/1-0-0.json', 'job/1-0-1.json', 9, [ADDED, 'notice constraint-loosened']],
  ['job/1-0-0.json', 'job/1-1-0.json', 3, ['notice constraint-tightened by version', ADDED]],
  ['2025-03-26/job.json', '2025-06-18/job.json', 3, ['notice constraint-tightened by version', ADDED]],
])('beside %s, %s with a maximum of %i', async (old, added, maximum, expected) => {
  expect(outline(await review({ [old]: jobSchema(5) }, { [added]: jobSchema(maximum) }))).toEqual(expected);
});

test('what a new version lacks is reported in the new file', async () => {
  const schema = (...names: string[]) =>
    json({ properties: Object.fromEntries(names.map((name) => [name, { type: 'string' }])) });
  const { findings } = await review(
    { 'v1.0/a.schema.json': schema('x', 'y', 'z') },
    { 'v1.1/a.schema.json': schema('x', 'z') },
  );
  expect(findings[0]).toMatchObject({
    rule: 'attribute-removed',
    location: { file: 'v1.1/a.schema.json', side: 'head', line: 6 },
  });
});

test('a new version may be added under a frozen path', async () => {
  const report = await review(
    { [POLICY]: 'frozen: [api]', 'api/job.v1.json': jobSchema(5) },
    { 'api/job.v2.json': jobSchema(3) },
  );
  expect(report.passed).toBe(true);
});

test('a rename to a new major version covers a break', async () => {
  const report = await review({ 'job.v1.json': jobSchema(5) }, { 'job.v1.json': null, 'job.v2.json': jobSchema(3) });
  expect(outline(report)).toEqual(['notice constraint-tightened by version']);
});

test('a new major version may replace the old one with little in common', async () => {
  const report = await review(
    { 'job.v1.schema.json': jobSchema(5) },
    { 'job.v1.schema.json': null, 'job.v2.schema.json': '{"type":"string"}' },
  );
  expect(outline(report)).toEqual(['notice type-changed by version']);
});

test('an edit in place is asked for no bump, and a break is told to publish a new version', async () => {
  const documented = await review({ 'job.v1.json': jobSchema(5) }, { 'job.v1.json': jobSchema(9) });
  expect(outline(documented)).toEqual(['warning constraint-loosened']);
  const { findings } = await review({ 'job.v1.json': jobSchema(5) }, { 'job.v1.json': jobSchema(3) });
  expect(findings).toMatchObject([{ level: 'error', acceptBy: expect.stringContaining('`v2`') }]);
});

test('a declared version may take the place of one in the name', async () => {
  const report = await review(
    { '2024-01-01/job.json': jobSchema(5) },
    { '2024-01-01/job.json': jobSchema(5, { version: '1.0.0' }) },
  );
  expect(outline(report)).toEqual([]);
});

test('a new version may require its own number in a document', async () => {
  const schema = (version: string, maximum: number) =>
    json({ properties: { format: { const: version }, retries: { maximum } } });
  const beside = (maximum: number) =>
    review({ 'job-1.0.schema.json': schema('1.0', 5) }, { 'job-1.1.schema.json': schema('1.1', maximum) });
  expect(outline(await beside(5))).toEqual([ADDED]);
  const reordered = json({ properties: { retries: { maximum: 5 }, format: { title: 'Format', const: '1.1' } } });
  expect((await review({ 'job-1.0.schema.json': schema('1.0', 5) }, { 'job-1.1.schema.json': reordered })).passed).toBe(
    true,
  );
  expect(outline(await beside(3))).toContain('error constraint-tightened');
});

test('deleting an old version does not let a new one skip its predecessor', async () => {
  const schema = (maximum: number, title: string) => jobSchema(maximum, { title: title.repeat(400) });
  const base = { 'job-1.0.0.json': schema(9, 'a'), 'job-2.0.0.json': schema(5, 'b') };
  const report = await review(base, { 'job-1.0.0.json': null, 'job-2.1.0.json': schema(3, 'c') });
  expect(outline(report)).toContain('error constraint-tightened');
});
