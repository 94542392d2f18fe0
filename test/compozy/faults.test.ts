import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkChange } from '../support/cli.js';
import { assertNoSilentPass, type Planted } from '../support/no-silent-pass.js';
import { lines } from '../support/repository.js';

/** Each is a slot in the workflow, with its sound and its changed text. */
const BREAKS = {
  type: ['integer', 'string'],
  required: ['[]', '[size]'],
  input: ['small', 'large'],
  spare: ['  - { id: spare, type: string }', ''],
  shared: ['[receipt]', '[]'],
};
const FAULTS = {
  property: ['{ $ref: local::schemas.1 }', '{ $ref: local::schemas.99 }'],
  keyword: ['1', 'one'],
  model: ['global::models.0', 'global::modles.0'],
  tool: ['./pay.yaml', './pya.yaml'],
  id: ['large', 'lagre'],
  merge: ['[[1], [2]]', '[[1], { a: 2 }]'],
  syntax: ['[]', '['],
};
interface Sample {
  breakKind: keyof typeof BREAKS;
  faultKind: keyof typeof FAULTS;
}

function write({ breakKind, faultKind }: Sample, { hasBreak, hasFault }: Planted) {
  const edit = (kind: Sample['breakKind']) => BREAKS[kind][Number(hasBreak && kind === breakKind)];
  const fault = (kind: Sample['faultKind']) => FAULTS[kind][Number(hasFault && kind === faultKind)];
  return {
    'compozy.yaml': lines(
      'name: shop',
      'workflows: [{ source: ./a.yaml }]',
      'models: [{ model: mini }]',
      'autoload: { enabled: true, include: [bill.yaml] }',
    ),
    'pay.yaml': lines('id: pay', 'input: { type: object }'),
    'bill.yaml': lines('resource: tool', 'id: bill', `output: { type: object, required: ${edit('shared')} }`),
    'a.yaml': lines(
      'id: a',
      'schemas:',
      '  - id: small',
      '    type: object',
      `    required: ${edit('required')}`,
      '    properties:',
      `      size: { type: ${edit('type')} }`,
      '      name: { type: string }',
      `      other: ${fault('property')}`,
      `    minProperties: ${fault('keyword')}`,
      '  - { id: large, type: array }',
      edit('spare'),
      'config:',
      `  input: ${edit('input')}`,
      'agents:',
      `  - { id: clerk, config: { $ref: "${fault('model')}" } }`,
      'tools:',
      `  - $ref: ${fault('tool')}`,
      'tasks:',
      `  - { id: one, tool: bill, output: ${fault('id')} }`,
      `ports: { $merge: ${fault('merge')} }`,
      `tags: ${fault('syntax')}`,
    ),
  };
}

const keysOf = <T extends object>(table: T) => Object.keys(table) as (keyof T)[];

it('never passes a break beside a fault in silence', () => {
  const samples = fc.record({
    breakKind: fc.constantFrom(...keysOf(BREAKS)),
    faultKind: fc.constantFrom(...keysOf(FAULTS)),
  });
  assertNoSilentPass(samples, write, { count: 20, isReadPast: ({ faultKind }) => faultKind !== 'syntax' });
}, 120_000);

it.each(keysOf(FAULTS))('takes the repair of a bad %s for no break', (faultKind) => {
  const at = (hasFault: boolean) => write({ breakKind: 'type', faultKind }, { hasBreak: false, hasFault });
  expect(checkChange(at(true), at(false)).findings.filter(({ rule }) => rule !== 'not-evaluated')).toEqual([]);
});

it('warns of an edit to a file that a workflow past its limit reads', () => {
  const chain = Array.from({ length: 25 }, (_, index) => `r${index}: { $ref: local::r${index + 1} }`);
  const schema = (type: string) => lines('type: object', `properties: { a: { type: ${type} } }`);
  const base = {
    'a.yaml': lines('id: a', 'input: { $ref: ./s.yaml }', ...chain, 'r25: 1'),
    's.yaml': schema('string'),
  };
  expect(checkChange(base, { 's.yaml': schema('number') }).findings).toContainEqual(
    expect.objectContaining({ rule: 'not-evaluated', level: 'warning' }),
  );
});
