import { expect, test } from 'vitest';
import type { Fault } from '../../src/dialects/kcl/fault.js';
import { parseJson } from '../../src/syntax/json.js';
import { json, lines } from '../support/repository.js';
import { workspaceOf } from './programs.js';

const schemas = lines(
  'import far',
  'schema Port:',
  '    number: int',
  '    check:',
  '        1 <= number <= 65535',
  'schema Service:',
  '    name: str',
  '    ratio: float = 0.5',
  '    ports?: [Port]',
  '    extra?: far.Thing',
  '    check:',
  '        len(name) < 5',
);
const files = {
  'kcl.mod': lines('[package]', 'name = "app"', 'version = "1.0.0"', '[dependencies]', 'far = "1.0.0"'),
  'service.k': schemas,
};

async function faultsOf(text: string) {
  const { validate } = (await workspaceOf(files).validator?.('service.k', 'Service')) ?? {};
  const [data] = parseJson({ path: 'data.json', text }).documents;
  return validate?.(data).map(
    ({ kind, fault, origin, message }: Fault) => `${fault ?? kind} ${origin.file}:${origin.line} ${message}`,
  );
}

test('valid data has no faults', async () => {
  expect(await faultsOf(json({ name: 'web', ratio: 1, ports: [{ number: 80 }] }))).toEqual([]);
});

test('every fault is reported once, in the data and with its path', async () => {
  expect(await faultsOf(json({ nme: 'web', ratio: 'x', ports: [{ number: 0 }, {}, { number: 'y' }] }))).toEqual([
    'unknown-attribute data.json:2 At `nme`: `Service` has no attribute `nme`. Did you mean `name`?',
    'type data.json:3 At `ratio`: `ratio` must be `float`, not `str`.',
    'check data.json:6 At `ports[0].number`: The check `1 <= number <= 65535` of `Port` fails.',
    'type data.json:10 At `ports[2].number`: `number` must be `int`, not `str`.',
    'required data.json:1 `Service.name` is required, but has no value.',
    'required data.json:8 At `ports[1]`: `Port.number` is required, but has no value.',
  ]);
});

test.each(['null', '[]', '{"name": "a", "ports": [{"number": 1.0}]}'])('%s has the wrong type', async (text) => {
  expect(await faultsOf(text)).toEqual([expect.stringMatching(/^type data\.json:1 /)]);
});

test('the judge says yes, no, or that it cannot tell', async () => {
  const { definitions } = await workspaceOf(files).load(['service.k'], 'check');
  const judge = await definitions.find(({ name }) => name === 'Service')?.loadJudge?.();
  const documents = [{ name: 'web' }, { name: 'too long' }, {}, { name: 'web', extra: {} }, { name: 'web' }];
  expect(documents.map((document) => judge?.(document))).toEqual([true, false, false, undefined, true]);
});
