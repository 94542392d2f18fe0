import { describe, expect, it } from 'vitest';
import { compare } from '../json-schema/open.js';
import { checkChange } from '../support/cli.js';
import { json } from '../support/repository.js';

const $schema = 'https://json-schema.org/draft/2020-12/schema';
const [one, two] = [1, 2].map((version) => ({ $ref: `https://example.invalid/v${version}.json` }));
const text = { type: 'string' };
const none = { type: 'null' };
const object = (properties: object, rest = {}) => ({ type: 'object', properties, ...rest });
const needing = (name: string, more = {}) => object({ [name]: text, ...more }, { required: [name] });

const rulesOf = async (before: object, after: object) =>
  (await compare({ $schema, ...object({ it: before }) }, { $schema, ...object({ it: after }) }))
    .map(({ rule }) => rule)
    .filter((rule) => rule !== 'dependency-unavailable')
    .sort();

describe('a union beside an unread reference', () => {
  const beside = (reference: object, ...branches: object[]) => ({
    allOf: [{ oneOf: branches, unevaluatedProperties: false }, reference],
  });
  const before = beside(one, needing('image'), needing('build'));

  it('has its branches paired by meaning', async () => {
    expect(await rulesOf(before, beside(one, needing('image'), needing('build', { args: text })))).toEqual([
      'attribute-added',
    ]);
  });

  it.each([one, two])('still shows a break in a branch, with %j', async (reference) => {
    const after = beside(reference, needing('image'), needing('build', { build: { type: 'integer' } }));
    expect(await rulesOf(before, after)).toEqual([
      ...(reference === one ? [] : ['constraint-changed']),
      'type-changed',
    ]);
  });

  it('still shows a lost branch', async () => {
    expect(await rulesOf(before, beside(one, needing('image')))).toEqual(['type-narrowed']);
  });
});

describe('a reference that is unread at one commit', () => {
  const read = { ...needing('a'), default: { a: '' }, description: 'A box.' };

  it.each<[string, object, object]>([
    ['another address', one, two],
    ['a schema that is read', one, read],
    ['an address', read, one],
    ['a branch that is read', { anyOf: [one, none] }, { type: ['object', 'null'] }],
    ['a new base', needing('a'), { ...needing('a'), ...one }],
    ['another base', { ...needing('a'), ...one }, { ...needing('a'), ...two }],
    ['another rule for keys', { propertyNames: one }, { propertyNames: two }],
    ['another exclusion', { not: one }, { not: two }],
    ['another consequence', { if: needing('a'), then: one }, { if: needing('a'), then: two }],
  ])('is undecided when it becomes %s', async (_, before, after) => {
    expect(await rulesOf(before, after)).toEqual(['constraint-changed']);
  });

  it.each<[string, object, object, string]>([
    ['a lost branch', { anyOf: [one, text] }, text, 'type-narrowed'],
    ['a lost null', { anyOf: [one, none] }, read, 'type-narrowed'],
    ['another kind', { ...text, ...one }, { type: 'integer', ...two }, 'type-changed'],
    ['a limit', text, { ...text, maxLength: 3, ...one }, 'type-narrowed'],
    ['a new requirement', object({ a: text }, one), { ...needing('a'), ...two }, 'attribute-made-required'],
  ])('does not hide %s', async (_, before, after, rule) => {
    expect(await rulesOf(before, after)).toContain(rule);
  });
});

describe('an annotation in a bundled meta-schema', () => {
  const draft = (name: string) => ({ $ref: `http://json-schema.org/draft-0${name}/schema#` });

  it.each<[string, object, object]>([
    ['comes', {}, draft('7')],
    ['goes', draft('7'), { type: ['object', 'boolean'] }],
    ['changes', draft('4'), draft('7')],
  ])('is reported in the repository when it %s', async (_, before, after) => {
    const [base, head] = [before, after].map((it) => ({ 'a.schema.json': json({ $schema, ...object({ it }) }) }));
    const { findings } = await checkChange(base, head);
    expect(findings.map(({ rule }) => rule)).toContain('default-changed');
    expect(new Set(findings.map(({ location }) => location.file))).toEqual(new Set(['a.schema.json']));
  });
});
