import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkChange } from '../support/cli.js';
import { assertNoSilentPass } from '../support/no-silent-pass.js';
import { crd, FILE, integer, kiln, list, object, rules, text, verdicts, version, yaml } from './support.js';

const PRESERVE = { 'x-kubernetes-preserve-unknown-fields': true };
const INT_OR_STRING = { 'x-kubernetes-int-or-string': true };
const listType = (type: string, keys?: string[]) => ({
  'x-kubernetes-list-type': type,
  'x-kubernetes-list-map-keys': keys,
});
const port = object({ name: text, number: integer }, { required: ['name', 'number'] });

describe('a field of `spec`', () => {
  it.each([
    ['spells int-or-string with anyOf', INT_OR_STRING, { ...INT_OR_STRING, anyOf: [integer, text] }, []],
    ['stops taking strings', INT_OR_STRING, integer, ['error type-narrowed']],
    [
      'stops keeping unknown fields',
      { type: 'object', ...PRESERVE },
      { type: 'object' },
      ['error constraint-tightened'],
    ],
    ['starts keeping unknown fields', object({}), object({}, PRESERVE), ['notice constraint-loosened']],
    ['states the default list type', list(text), list(text, listType('atomic')), []],
    ['becomes a set', list(text), list(text, listType('set')), ['error constraint-tightened']],
    [
      'becomes an atomic map',
      object({}),
      object({}, { 'x-kubernetes-map-type': 'atomic' }),
      ['warning resource-behaviour-changed'],
    ],
    [
      'reorders its list keys',
      list(port, listType('map', ['name', 'number'])),
      list(port, listType('map', ['number', 'name'])),
      [],
    ],
    ['loses `nullable`', { ...text, nullable: true }, text, ['warning resource-behaviour-changed']],
    ['gains a format that is tested', text, { ...text, format: 'cidr' }, ['error constraint-tightened']],
    ['gains a format that is ignored', text, { ...text, format: 'phone' }, ['notice documentation-changed']],
    ['respells a format', { ...text, format: 'datetime' }, { ...text, format: 'date-time' }, []],
    ['respells a pattern in RE2', { ...text, pattern: '^[a-zA-Z]+$' }, { ...text, pattern: '\\A[[:alpha:]]+\\z' }, []],
    [
      'gains an exclusive bound',
      { ...integer, minimum: 0 },
      { ...integer, minimum: 0, exclusiveMinimum: true },
      ['error constraint-tightened'],
    ],
  ])('%s', (_, before, after, expected) => {
    expect(verdicts(kiln(object({ a: before })), kiln(object({ a: after })))).toEqual(expected);
  });

  it.each([
    { $ref: '#/a' },
    { ...text, pattern: '(?=a)' },
    list(text, { uniqueItems: true }),
    { ...text, ...rules('self ==') },
  ])('may not be %j', (field) => {
    const { findings } = checkChange(kiln(object({})), kiln(object({ a: field })));
    expect(findings.filter(({ level }) => level === 'error').map(({ rule }) => rule)).toEqual(['resolution-error']);
  });

  it('has a whole object as its witness, and a new API version as the advice', () => {
    const [finding] = checkChange(
      kiln(object({ a: integer })),
      kiln(object({ a: { ...integer, maximum: 3 } })),
    ).findings;
    expect(finding.witness!.value).toMatchObject({
      apiVersion: 'pottery.example/v1',
      kind: 'Kiln',
      metadata: { name: expect.any(String) },
      spec: { a: 4 },
    });
    expect(finding.acceptBy).toContain('new API version');
  });
});

it('protects writers in `spec` and readers in `status`', () => {
  const both = (required: string[]) =>
    kiln(object({ a: text }, { required }), { status: object({ a: text }, { required }) });
  const errors = (base, head) =>
    checkChange(base, head)
      .findings.filter(({ level }) => level === 'error')
      .map(({ subject }) => subject);
  expect(errors(both([]), both(['a']))).toEqual(['Kiln.v1.spec.a']);
  expect(errors(both(['a']), both([]))).toEqual(['Kiln.v1.status.a']);
});

it('is silent when the fields of every object are written out', () => {
  const explicit = version('v1', object({}));
  Object.assign(explicit.schema.openAPIV3Schema.properties, {
    apiVersion: text,
    kind: text,
    metadata: { type: 'object' },
  });
  expect(verdicts(kiln(object({})), { [FILE]: yaml(crd([explicit])) })).toEqual([]);
});

it('reads the first form of a CRD, which keeps unknown fields', () => {
  const old = (spec, rest = {}) => {
    const validation = { openAPIV3Schema: object({ spec }) };
    return {
      [FILE]: yaml({
        ...crd(undefined, { version: 'v1', validation, ...rest }),
        apiVersion: 'apiextensions.k8s.io/v1beta1',
      }),
    };
  };
  const spec = object({ a: text });
  expect(verdicts(old(spec), old(object({ a: integer })))).toEqual(['error type-changed']);
  expect(verdicts(old(spec, { preserveUnknownFields: false }), kiln(spec))).toEqual([]);
  expect(verdicts(old(spec), kiln(spec))).toContain('error constraint-tightened');
});

it('never passes a break beside a fault in silence', () => {
  const BREAKS = {
    removed: object({}),
    retyped: object({ heat: text }),
    bounded: object({ heat: { ...integer, maximum: 9 } }),
    required: object({ heat: integer }, { required: ['heat'] }),
    rule: object({ heat: integer }, rules('has(self.heat)')),
  };
  const FIELD_FAULTS = {
    type: { type: 'strng' },
    pattern: { ...text, pattern: '(' },
    reference: { $ref: '#' },
    rule: { ...text, ...rules('(') },
  };
  const FILE_FAULTS = {
    storage: (file: string) => file.replace('storage: true', 'storage: false'),
    syntax: (file: string) => `${file}oops: [\n`,
    group: (file: string) => file.replace('group:', 'grop:'),
    action: (file: string) => file.replace('Namespaced', '{{ .Values.scope }}'),
  };
  assertNoSilentPass(
    fc.record({
      edit: fc.constantFrom(...Object.keys(BREAKS)),
      fault: fc.constantFrom(...Object.keys({ ...FIELD_FAULTS, ...FILE_FAULTS })),
    }),
    ({ edit, fault }, { hasBreak, hasFault }) => {
      const spec = hasBreak ? BREAKS[edit] : object({ heat: integer });
      const file = kiln({
        ...spec,
        properties: { glaze: (hasFault && FIELD_FAULTS[fault]) || text, ...spec.properties },
      })[FILE];
      return { [FILE]: hasFault ? (FILE_FAULTS[fault]?.(file) ?? file) : file };
    },
    { isReadPast: ({ fault }) => fault in FIELD_FAULTS || fault === 'storage' },
  );
}, 300_000);
