import { describe, expect, it } from 'vitest';
import { compareModels } from '../../src/blame/changes.js';
import { EMPTY_MODEL } from '../../src/model/effective.js';
import { checkChange, loudFindings } from '../support/cli.js';
import { json, lines } from '../support/repository.js';
import { memoryEdits } from '../values/memory-edits.js';

const rangeAt = (line: number, endLine = line) => ({ file: 'a.txt', line, column: 1, endLine, endColumn: 99 });
const faultAt = (line: number, unread) => ({ kind: 'error', message: 'Bad.', origin: rangeAt(line), unread });
const definitionAt = (line: number) => ({
  dialect: 'x',
  scope: 'a.txt',
  name: 'A',
  noun: 'type',
  origin: rangeAt(line),
});

async function warnings(before: string, after: string, base, head = base) {
  const models = { base: { ...EMPTY_MODEL, ...base }, head: { ...EMPTY_MODEL, ...head } };
  const changes = await compareModels(models, memoryEdits({ 'a.txt': before }, { 'a.txt': after }));
  return changes
    .filter(({ preexisting }) => !preexisting)
    .map(({ observation: { rule, location } }) => `${rule} ${location.side}:${location.line}`);
}

describe('an edit to a file with an old fault', () => {
  const text = lines('one', 'bad', '  two # note', '  three', 'four');
  const partly = { diagnostics: [faultAt(2, [rangeAt(2, 4)])] };

  it.each([
    ['a changed line', 'two', 'TWO', 'head:3'],
    ['a deleted line', '  three\n', '', 'base:4'],
    ['an inserted line', '  three', '  more\n  three', 'head:4'],
    ['a new indentation', '  three', 'three', 'head:4'],
  ])('warns of %s in the unread part', async (_, from, to, place) => {
    expect(await warnings(text, text.replace(from, to), partly)).toEqual([`not-evaluated ${place}`]);
  });

  it.each([
    ['a line before it', 'one', 'ONE'],
    ['a line after it', 'four', 'FOUR'],
    ['a comment at the end of a line', '# note', '# remark'],
    ['a line of comment', '  three', '  # why\n  three'],
  ])('is silent on %s', async (_, from, to) => {
    expect(await warnings(text, text.replace(from, to), partly)).toEqual([]);
  });

  it('warns once if the whole file is unreadable', async () => {
    const whole = { diagnostics: [faultAt(2, undefined)], unreadable: ['a.txt'] };
    const edited = text.replace('one', 'ONE').replace('four', 'FOUR');
    expect(await warnings(text, edited, whole)).toEqual(['not-evaluated head:1']);
    expect(await warnings(text, edited, whole, { definitions: [definitionAt(2)] })).toEqual(['not-evaluated head:1']);
  });

  it('warns of a new reference to the unread part', async () => {
    const links = [{ from: rangeAt(5), to: [rangeAt(2)] }];
    expect(await warnings(text, text.replace('four', 'bad'), partly, { ...partly, links })).toEqual([
      'not-evaluated head:5',
    ]);
  });

  it('does not call a repaired definition new, nor a newly broken one removed', async () => {
    const [repaired, read] = [text.replace('bad', 'bat'), { definitions: [definitionAt(2)] }];
    expect(await warnings(text, repaired, partly, read)).toEqual(['not-evaluated head:2']);
    expect(await warnings(repaired, text, read, partly)).toEqual(['resolution-error head:2']);
  });
});

it('lets the policy fail an edit that was not compared', () => {
  const broken = (value: number) => lines('spec: { version: "1.0" }', 'definitions:', `  hoe: { weight: ${value}`);
  const policy = { '.github/schema-warden.yml': lines('rules: { not-evaluated: error }') };
  expect(loudFindings(checkChange({ 'a.yaml': broken(1) }, { 'a.yaml': broken(2) }))).toEqual([
    'not-evaluated a.yaml:3:3',
  ]);
  expect(checkChange({ ...policy, 'a.yaml': broken(1) }, { 'a.yaml': broken(2) }).status).toBe(1);
});

describe('the search for what a change reaches', () => {
  const $schema = 'http://json-schema.org/draft-07/schema#';
  const keyed = (count: number, entry) => Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));
  const common = (version: string, field) =>
    json({ $schema, version, properties: keyed(420, (index) => [`f${index}`, field(index)]) });
  const users = (count: number, version: string) =>
    keyed(count, (index) => [`u${index}.json`, json({ $schema, version, properties: { c: { $ref: 'common.json' } } })]);
  const check = (field) =>
    checkChange(
      { 'common.json': common('1.0.0', () => ({ description: 'old', maxLength: 9 })), ...users(500, '1.0.0') },
      { 'common.json': common('2.0.0', field), ...users(499, '2.0.0') },
    ).findings;

  it('is not used up by reworded descriptions', () => {
    const findings = check((index) => ({ description: 'new', maxLength: index === 419 ? 5 : 9 }));
    expect(findings.find(({ rule }) => rule === 'version-bump-missing')).toMatchObject({
      level: 'error',
      location: { file: 'u499.json' },
    });
    expect(findings.filter(({ rule }) => rule === 'not-evaluated')).toEqual([]);
  }, 120_000);

  it('warns when it is cut short', () => {
    const findings = check(() => ({ description: 'old', maxLength: 5 }));
    expect(findings.filter(({ rule }) => rule === 'not-evaluated')).toMatchObject([{ level: 'warning' }]);
  }, 120_000);
});
