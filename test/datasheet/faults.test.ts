import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assertNoSilentPass } from '../support/no-silent-pass.js';
import { changesBetween, spec } from './workspace.js';

/** Each is one line of the template `hoe`: as it should be, and with a fault. */
const FAULTS = {
  'unknown base': ['$extends: tool', '$extends: tol'],
  'unknown directive': ['$extends: tool', '$extend: tool'],
  'malformed removal': ['$remove: [grip]', '$remove: grip'],
  'malformed parameters': ['$params: []', '$params: SIZE'],
  'repeated key': ['tags: { a: 1 }', 'tags: { a: 1, a: 2 }'],
  alias: ['tags: [1, 1]', 'tags: [&one 1, *one]'],
  loop: ['parts: { size: 1 }', 'parts: { $loop: 3, size: 1 }'],
  'invalid YAML': ['tags: [1]', 'tags: [1'],
};

const BREAKS = {
  'removed key': ['    weight: 2\n', ''],
  'changed type': ['weight: 2', 'weight: { kg: 2 }'],
  'removed export': ['[hoe, rake]', '[hoe]'],
};

const tools = (line: string, isFirst = true) =>
  spec(
    'exports: { definitions: [hoe, rake] }',
    'definitions:',
    '  tool: { grip: wood }',
    '  rake: { teeth: 9 }',
    '  hoe:',
    ...(isFirst ? [line, 'weight: 2'] : ['weight: 2', line]).map((row) => `    ${row}`),
  );

const summary = async (base: string, head: string) =>
  (await changesBetween({ 'a.yaml': base }, { 'a.yaml': head })).map(({ rule, at }) => `${rule} ${at}`);

describe('a fault in DataSheetLang', () => {
  it('never lets a break pass in silence', () => {
    const samples = fc.record({
      fault: fc.constantFrom(...Object.keys(FAULTS)),
      edit: fc.constantFrom(...Object.values(BREAKS)),
      isFirst: fc.boolean(),
    });
    const write = ({ fault, edit: [from, to], isFirst }, { hasBreak, hasFault }) => {
      const text = tools(FAULTS[fault][Number(hasFault)], isFirst);
      return { 'tools.yaml': hasBreak ? text.replace(from, to) : text };
    };
    // A key that leaves a template may now come from the base that newly fails to resolve, so it is no proven removal.
    const mayBeInherited = ({ fault, edit }, timing) =>
      timing === 'new' && fault.startsWith('unknown') && edit === BREAKS['removed key'];
    const isReadPast = (sample, timing) => sample.fault !== 'invalid YAML' && !mayBeInherited(sample, timing);
    assertNoSilentPass(samples, write, { isReadPast });
  }, 300_000);

  it('does not make the keys that its repair brings a change', async () => {
    expect(await summary(tools('$extends: tol'), tools('$extends: tool'))).toEqual(['not-evaluated +$extends: tool']);
  });

  it('does not make the keys that it hides a removal', async () => {
    expect(await summary(tools('$extends: tool'), tools('$extends: tol'))).toEqual(['resolution-error +$extends: tol']);
  });

  it('leaves the other entries of a spec compared', async () => {
    const base = spec(
      'definitions:',
      '  tool: { weight: 2 }',
      'items:',
      '  upsert:',
      '    - { id: 1, $extends: tool }',
      '    - { id: 2, $extends: gone }',
    );
    expect(await summary(base, base.replace('weight: 2', 'weight: 3'))).toContain('value-changed +tool: { weight: 3 }');
  });

  it('does not warn when a spec with a loop is deleted', async () => {
    const text = spec(
      'definitions:',
      '  tool: { $loop: 3, size: 1 }',
      'items: { upsert: [{ id: 1, $extends: tool }] }',
    );
    expect(await changesBetween({ 'a.yaml': text }, {})).toEqual([]);
  });

  it('warns of an edit inside a loop', async () => {
    const base = tools('parts:\n      $loop: 3\n      size: 1', false);
    expect(await summary(base, base.replace('size: 1', 'size: 2'))).toContain('not-evaluated +size: 2');
  });
});
