import { describe, expect, it } from 'vitest';
import { compare } from '../json-schema/open.js';
import { checkChange } from '../support/cli.js';
import { lines } from '../support/repository.js';

const $schema = 'https://json-schema.org/draft/2020-12/schema';
const text = { type: 'string' };
const whole = { type: 'integer' };
const range = <T>(count: number, item: (index: number) => T) => Array.from({ length: count }, (_, at) => item(at));
const object = (properties: object, rest = {}) => ({ type: 'object', properties, ...rest });
const closed = (properties: object, rest = {}) => object(properties, { additionalProperties: false, ...rest });
const variant = (kinds: string[], properties = {}) =>
  closed({ kind: { enum: kinds }, ...properties }, { required: ['kind'] });

const findingsOf = async (before: object, after: object) =>
  (await compare({ $schema, ...before }, { $schema, ...after })).filter(({ rule }) => !rule.startsWith('definition-'));
const rulesOf = async (before: object, after: object) =>
  (await findingsOf(before, after)).map(({ rule }) => rule).sort();
const messagesOf = async (before: object, after: object) =>
  (await findingsOf(before, after)).map(({ message }) => message).join('\n');

describe('naming a key that a typed `additionalProperties` allowed', () => {
  const extras = { additionalProperties: { type: 'object' } };
  const plugin = closed({ size: whole }, { required: ['size'] });

  it('is one safe finding where other keys are declared', async () => {
    expect(await rulesOf(object({ a: text }, extras), object({ a: text, b: plugin }, extras))).toEqual([
      'attribute-added',
    ]);
  });

  it('is the same where a key pattern covered the key', async () => {
    const extensions = { patternProperties: { '^x-': { type: 'object' } } };
    expect(await rulesOf(closed({ a: text }, extensions), closed({ a: text, 'x-b': plugin }, extensions))).toEqual([
      'attribute-added',
    ]);
    expect(await rulesOf(closed({}, extensions), closed({ 'x-b': plugin }, extensions))).toContain(
      'required-attribute-added',
    );
  });

  it('still narrows a plain map', async () => {
    expect(await rulesOf(object({}, extras), object({ b: plugin }, extras))).toContain('required-attribute-added');
  });
});

describe('a part that cannot be read', () => {
  const broken = { $ref: '#/$defs/missing' };

  it('does not hide a removal beside it', async () => {
    const rest = { allOf: [broken] };
    expect(await rulesOf(closed({ a: text, b: text }, rest), closed({ a: text }, rest))).toContain('attribute-removed');
    expect(await rulesOf(closed({ a: text, b: text }, rest), closed({ a: text }))).toContain('attribute-removed');
  });

  it.each<[string, object, object]>([
    ['a reference', object({ a: broken }), object({ a: closed({ b: whole }, { required: ['b'], default: {} }) })],
    ['a base', object({ a: text }, { allOf: [broken] }), object({ a: text, b: text }, { required: ['b'] })],
    ['a branch', { anyOf: [text, broken] }, { anyOf: [text, whole] }],
  ])('is a warning and no break when %s is repaired', async (_, before, after) => {
    expect(new Set(await rulesOf(before, after))).toEqual(new Set(['not-evaluated']));
  });

  it('is only an error when it is new', async () => {
    expect(await rulesOf(object({ a: closed({ b: whole }) }), object({ a: broken }))).toEqual(['resolution-error']);
  });
});

describe('a change of type in words', () => {
  it('names null when an object gains it', async () => {
    const using = (type: unknown) => ({
      ...object({ box: { $ref: '#/$defs/Box' } }),
      $defs: { Box: object({ a: text }, { type }) },
    });
    expect(await messagesOf(using('object'), using(['object', 'null']))).toContain('from `object` to `object | null`');
  });

  it('is the only finding when an enum is dropped', async () => {
    expect(await rulesOf(object({ a: { enum: ['x', 'y'] } }), object({ a: {} }))).toEqual(['type-widened']);
  });

  it('names the lost variant when both types read alike', async () => {
    const [flag, left, right] = [{ type: 'boolean' }, closed({ left: text }), closed({ right: text })];
    expect(await messagesOf({ anyOf: [left, right, flag] }, { anyOf: [flag, left] })).toContain(
      'no longer accepts the variant `{right}`',
    );
  });
});

it('says that a key which is dropped from an open object is ignored', async () => {
  expect(await messagesOf(object({ a: text, b: text }), object({ a: text }))).toContain('now ignored');
  expect(await messagesOf(closed({ a: text, b: text }), closed({ a: text }))).not.toContain('now ignored');
});

describe('an object that loses all of its attributes', () => {
  const full = object({ a: text, b: text, c: whole });

  it('is one finding when it becomes free-form', async () => {
    expect(await findingsOf(object({ box: full }), object({ box: { type: 'object' } }))).toMatchObject([
      {
        rule: 'attribute-removed',
        impact: 'breaking',
        message: '`box` is now a free-form object, which does not declare `a`, `b` or `c`.',
      },
    ]);
  });

  it('is one finding when a closed object beside it forbids them', async () => {
    const forbidden = { allOf: [full], additionalProperties: false };
    const removals = (await findingsOf(full, forbidden)).filter(({ rule }) => rule === 'attribute-removed');
    expect(removals.map(({ message }) => message)).toEqual([expect.stringContaining('still declares them')]);
  });

  it('is one finding when another declaration replaces it', async () => {
    const using = (name: string) => ({
      ...object({ box: { $ref: `#/$defs/${name}` } }),
      $defs: { Old: full, New: object({ root: { type: 'array' } }) },
    });
    expect(await rulesOf(using('Old'), using('New'))).toEqual(['attribute-added', 'attribute-removed']);
  });
});

describe('a guess at a rename', () => {
  it('needs the same shape', async () => {
    expect(await messagesOf(closed({ port: whole }), closed({ ports: text }))).not.toContain('renamed');
    expect(
      await messagesOf(closed({ tls: object({ key: text }) }), closed({ log: object({ level: text }) })),
    ).not.toContain('renamed');
  });

  it('is one to one', async () => {
    expect(await messagesOf(closed({ left: text, right: text }), closed({ centre: text }))).not.toContain('renamed');
    const messages = await messagesOf(closed({ hostName: text, user: text }), closed({ host_name: text }));
    expect(messages.match(/.*renamed.*/g)).toEqual([expect.stringMatching(/`hostName`.*`host_name`/)]);
  });
});

describe('a shortened message names what changed', () => {
  const names = range(30, (index) => `attribute${index}`);
  it.each<[string, (names: string[]) => object]>([
    ['in a list of names', (required) => ({ not: { required } })],
    ['in a long union', (all) => object({ a: text }, { anyOf: all.map((name) => ({ required: [name] })) })],
    ['in key patterns', (all) => ({ patternProperties: Object.fromEntries(all.map((name) => [`^${name}$`, text])) })],
  ])('%s', async (_, schemaOf) => {
    expect(await messagesOf(schemaOf(names), schemaOf(names.toSpliced(20, 1)))).toContain('attribute20');
  });
});

describe('unions', () => {
  it('follows a tagged object into the branches that it is split into', async () => {
    const parts = { oneOf: [variant(['a'], { x: text }), variant(['b'], { x: text })] };
    expect(await rulesOf(variant(['a', 'b'], { x: text }), parts)).toEqual([]);
    const findings = await findingsOf(variant(['a', 'b', 'c'], { x: text }), parts);
    expect(findings).toMatchObject([{ rule: 'enum-value-removed', witness: { value: { kind: 'c' } } }]);
  });

  it('does not call an attribute removed that another new branch has', async () => {
    const parts = { anyOf: [object({ id: text, a: text }), object({ id: text, b: text })] };
    expect(await rulesOf(object({ id: text, a: text, b: text }), parts)).not.toContain('attribute-removed');
  });

  it('gives one finding when any value becomes a union', async () => {
    const union = { anyOf: [{ const: 'never' }, { type: 'array', items: text }, closed({ a: text })] };
    expect(await rulesOf(object({ when: {} }), object({ when: union }))).toEqual(['type-narrowed']);
  });

  it('names the lost variant when the one that remains has no name', async () => {
    const $defs = { Ping: variant(['ping']), Pong: variant(['pong']) };
    const both = { anyOf: [{ $ref: '#/$defs/Ping' }, { $ref: '#/$defs/Pong' }] };
    expect(await messagesOf(object({ a: both }, { $defs }), object({ a: $defs.Ping }, { $defs }))).toContain(
      'no longer accepts the variant `Pong`',
    );
  });

  it('pairs hundreds of edited variants', async () => {
    const events = (more = {}) => ({ oneOf: range(300, (index) => variant([`e${index}`], more)) });
    expect(new Set(await rulesOf(events(), events({ note: text })))).toEqual(new Set(['attribute-added']));
  });

  it('finds the one constant that thousands lost', async () => {
    const codes = range(3000, (index) => ({ const: `c${index}`, title: 'Code' }));
    const findings = await findingsOf({ oneOf: codes }, { oneOf: codes.toSpliced(2500, 1) });
    expect(findings).toMatchObject([{ rule: 'enum-value-removed', witness: { value: 'c2500' } }]);
  });

  it('notices a deprecated constant', async () => {
    const codes = (more = {}) => object({ code: { oneOf: [{ const: 'a' }, { const: 'b', ...more }] } });
    const findings = await findingsOf(codes(), codes({ deprecated: true }));
    expect(findings).toMatchObject([{ rule: 'deprecation-added', message: expect.stringContaining('"b"') }]);
  });

  it('warns when there are too many combinations to compare', async () => {
    const choice = (prefix: string, value: number) => ({
      anyOf: range(9, (index) => object({ [prefix + index]: { default: index === 8 ? value : 0 } })),
    });
    const product = (value: number) => ({
      allOf: ['a', 'b', 'c'].map((prefix) => choice(prefix, prefix === 'c' ? value : 0)),
    });
    expect(await rulesOf(product(1), product(2))).toContain('not-evaluated');
  });
});

it('ignores a change below a place that no document has', async () => {
  const schema = (hidden: object, maxLength: number) =>
    object({ hidden, name: { ...text, maxLength } }, { not: { required: ['hidden'] } });
  expect(await findingsOf(schema(text, 9), schema(whole, 5))).toMatchObject([{ subject: 'name' }]);
});

describe('in KCL', () => {
  const check = (before: string, after: string) => checkChange({ 'a.k': before }, { 'a.k': after }).findings;
  const fleet = (van: string, ...rest: string[]) =>
    lines(
      'schema Vehicle:',
      '    plate?: str',
      ...van.split('\n'),
      '    doors?: int',
      'schema Bus(Van):',
      '    seats?: int',
      ...rest,
    );
  const [child, orphan] = ['schema Van(Vehicle):', 'schema Van:\n    plate?: str'];

  it('a lost base breaks where it is asked for, and is otherwise a notice', () => {
    const trip = ['schema Trip:', '    by: [Vehicle]'];
    expect(check(fleet(child, ...trip), fleet(orphan, ...trip))).toMatchObject([
      { rule: 'type-narrowed', level: 'error', location: { line: 3 }, message: expect.stringContaining('`Trip.by`') },
    ]);
    expect(check(fleet(child), fleet(orphan))).toMatchObject([{ rule: 'type-narrowed', level: 'notice' }]);
  });

  it('an attribute that can only be None is not removed', () => {
    const gauge = lines('schema Gauge:', '    level?: int');
    const findings = check(gauge, gauge + lines('    check:', '        level == None and level != Undefined'));
    expect(findings).toMatchObject([{ rule: 'constraint-tightened', location: { line: 4 } }]);
  });
});
