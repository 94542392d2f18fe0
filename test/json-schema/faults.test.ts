import fc from 'fast-check';
import { expect, it } from 'vitest';
import { check } from '../../src/index.js';
import { assertNoSilentPass } from '../support/no-silent-pass.js';
import { createRepository, json } from '../support/repository.js';

const text = { type: 'string' };

/** The faulty keywords of an object, and the same once repaired. */
const FAULTS = {
  type: [{ type: 'Object' }, { type: 'object' }],
  required: [{ required: 'ship' }, { required: ['ship'] }],
  limit: [{ maxProperties: '9' }, { maxProperties: 9 }],
  others: [{ additionalProperties: 'false' }, { additionalProperties: false }],
  keyPattern: [{ patternProperties: { '(': text } }, { patternProperties: { '\\(': text } }],
  member: [{ properties: { tug: 'string' } }, { properties: { tug: text } }],
  misplaced: [{ properties: { required: ['ship'] } }, { required: ['ship'] }],
  reference: [{ allOf: [{ $ref: '#/$defs/Shp' }] }, { allOf: [{ $ref: '#/$defs/ship' }] }],
  union: [{ anyOf: { required: ['ship'] } }, { anyOf: [{ required: ['ship'] }] }],
  draft: [{ $schema: 'http://json-schema.org/draft-08/schema' }, { $schema: 'http://json-schema.org/draft-07/schema' }],
  obsoleteDraft: [
    { $schema: 'http://json-schema.org/draft-03/schema' },
    { $schema: 'http://json-schema.org/draft-04/schema' },
  ],
};
const BREAKS = { removal: undefined, type: { type: 'integer' }, limit: { ...text, maxLength: 3 } };

function berth({ properties, ...keywords }, pilot) {
  const $defs = { ship: { required: ['ship'] } };
  return { 'berth.schema.json': json({ ...keywords, properties: { ship: text, pilot, ...properties }, $defs }) };
}

async function findings(base, head) {
  const { directory, commits } = createRepository(base, head);
  return (await check({ cwd: directory, base: commits[0], head: commits[1] })).findings;
}

it('never passes a break beside a fault in silence', () => {
  const samples = fc.record({
    fault: fc.constantFrom(...Object.keys(FAULTS)),
    edit: fc.constantFrom(...Object.keys(BREAKS)),
  });
  assertNoSilentPass(
    samples,
    ({ fault, edit }, { hasBreak, hasFault }) => berth(FAULTS[fault][hasFault ? 0 : 1], hasBreak ? BREAKS[edit] : text),
    { isReadPast: ({ fault }) => !['obsoleteDraft', 'reference', 'union'].includes(fault) },
  );
}, 240_000);

it.each(Object.keys(FAULTS))('takes neither the repair nor the arrival of a faulty %s for a break', async (name) => {
  const [faulty, sound] = FAULTS[name].map((keywords) => berth(keywords, text));
  const found = [...(await findings(faulty, sound)), ...(await findings(sound, faulty))];
  expect(found.filter(({ impact }) => impact === 'breaking').map(({ message }) => message)).toEqual([]);
  expect(found.map(({ rule }) => rule)).toContain('resolution-error');
});

it('warns of an edit to a definition that only an unread keyword uses', async () => {
  const schema = (type) => ({ 'a.schema.json': json({ anyOf: { $ref: '#/$defs/a' }, $defs: { a: { type } } }) });
  const found = await findings(schema('string'), schema('integer'));
  expect(found).toContainEqual(expect.objectContaining({ rule: 'not-evaluated', level: 'warning' }));
});

it.each(Object.keys(FAULTS).filter((name) => !['obsoleteDraft', 'member', 'misplaced'].includes(name)))(
  'validates a config beside a faulty %s',
  async (name) => {
    const data = (ship) => ({ 'a.json': json({ $schema: 'berth.schema.json', ship }) });
    const found = await findings({ ...berth(FAULTS[name][0], text), ...data('a') }, data(1));
    expect(found.filter(({ level }) => level === 'error')).toMatchObject([
      { message: expect.stringMatching(/^`ship`/) },
    ]);
  },
);
