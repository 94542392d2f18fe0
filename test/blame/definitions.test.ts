import { describe, expect, it } from 'vitest';
import { fromTo } from '../../src/model/wording.js';
import { checkChange } from '../support/cli.js';
import { json, lines } from '../support/repository.js';

const schemas = (...names: string[]) => names.map((name) => lines(`schema ${name}:`, `    of${name}: str`)).join('\n');
const parts = (folder: string) => ({
  [`${folder}/wheels.k`]: schemas('Rim', 'Hub'),
  [`${folder}/frame.k`]: schemas('Fork'),
  [`${folder}/bell/bell.k`]: schemas('Bell'),
});
const deleted = (files) => Object.fromEntries(Object.keys(files).map((path) => [path, null]));
const messagesOf = (base, head) => checkChange(base, head).findings.map(({ message }) => message);

describe('a whole package', () => {
  it('is one finding when it moves, with its subpackages', () => {
    const { findings } = checkChange(parts('bike/old'), { ...deleted(parts('bike/old')), ...parts('bike/new') });
    expect(findings).toMatchObject([{ rule: 'definition-removed', level: 'error', subject: 'bike/old/' }]);
    expect(findings[0].message).toContain('The folder `bike/old/` was moved to `bike/new/`.');
    expect(findings[0].affected.map(({ name }) => name).sort()).toEqual(['Bell', 'Fork', 'Hub', 'Rim']);
  });

  it('is excused by waivers of all its definitions, and not of some', () => {
    const statusWith = (...files: string[]) => {
      const waivers = files.map((file) => `  - { rule: definition-removed, file: ${file}, reason: Unused. }`);
      const policy = { '.github/schema-warden.yml': lines('waivers:', ...waivers) };
      return checkChange({ ...policy, ...parts('old') }, deleted(parts('old'))).status;
    };
    expect(statusWith('old/bell/bell.k', 'old/frame.k', 'old/wheels.k')).toBe(0);
    expect(statusWith('old/bell/bell.k')).toBe(1);
  });

  it('is one notice when it is new', () => {
    expect(messagesOf({}, { 'new/a.k': schemas('A', 'B', 'C', 'D', 'E') })).toEqual([
      'The folder `new/` is new, with 5 definitions (`A`, `B`, `C`, `D` and `E`).',
    ]);
  });
});

it('sums up a deleted file, but not definitions that leave a file that stays', () => {
  const subjectsOf = (head) => checkChange(parts('old'), head).findings.map(({ subject }) => subject);
  expect(subjectsOf({ 'old/wheels.k': null })).toEqual(['old/wheels.k']);
  expect(subjectsOf({ 'old/wheels.k': '# Empty.\n' })).toEqual(['Rim', 'Hub']);
  expect(subjectsOf({ 'old/frame.k': null })).toEqual(['Fork']);
});

describe('a guess at a new name', () => {
  const shape = (name: string, attribute = 'size') => lines(`schema ${name}:`, `    ${attribute}: int`, '');
  const guesses = (before: string, after: string) =>
    messagesOf({ 'a.k': before }, { 'a.k': after }).flatMap((text) => /`\w+` was removed, or .*?`\./.exec(text) ?? []);

  it('needs the same shape', () => {
    expect(guesses(shape('Crate'), shape('Box'))).toEqual(['`Crate` was removed, or renamed to `Box`.']);
    expect(guesses(shape('Crate'), shape('Crane', 'reach'))).toEqual([]);
  });

  it('is one to one', () => {
    expect(guesses(shape('Crate') + shape('Barrel'), shape('Crates'))).toEqual([
      '`Crate` was removed, or renamed to `Crates`.',
    ]);
    expect(guesses(shape('Crate') + shape('Barrel'), shape('Box'))).toEqual([]);
  });
});

it('reports a renamed parameter once, and still compares its type', () => {
  const rulesOf = (parameter: string) =>
    checkChange(
      { 'a.k': lines('schema Box[size: int]:', '    name?: str') },
      { 'a.k': lines(`schema Box[${parameter}]:`, '    name?: str') },
    ).findings.map(({ rule }) => rule);
  expect(rulesOf('width: int')).toEqual(['parameter-removed']);
  expect(rulesOf('width: str').sort()).toEqual(['parameter-removed', 'type-changed']);
});

it('blames a key that moves into its sibling on its own line', () => {
  const object = (properties) => ({ type: 'object', properties });
  const [latch, kind] = [{ type: 'boolean' }, { type: 'string' }];
  const door = (rest) => ({ 'a.schema.json': json(object({ door: object({ latch, ...rest }) })) });
  const { findings } = checkChange(door({ frame: { type: 'object' }, kind }), door({ frame: object({ kind }) }));
  const removal = findings.find(({ rule }) => rule === 'attribute-removed');
  expect([removal?.location.side, removal?.excerpt?.trim()]).toEqual(['base', '"kind": {']);
});

describe('two long texts in a message', () => {
  it('name the members that only one has', () => {
    const names = Array.from({ length: 12 }, (_, index) => `Stage${index}Notification`);
    expect(fromTo(names.join(' | '), [...names.slice(1, -1), 'Done'].join(' | '))).toBe(
      'by losing `Stage0Notification` and `Stage11Notification`, and gaining `Done`',
    );
  });

  it('otherwise keep the part that differs', () => {
    const around = (middle: string) => `${'a'.repeat(200)}${middle}${'z'.repeat(200)}`;
    const shown = (middle: string) => `\`…${'a'.repeat(20)}${middle}${'z'.repeat(20)}…\``;
    expect(fromTo(around('old'), around('new'))).toBe(`from ${shown('old')} to ${shown('new')}`);
  });
});

it('puts what differs in a schema outside the repository on the reference to it', () => {
  const using = (draft: string) => ({
    'a.schema.json': json({ properties: { s: { $ref: `http://json-schema.org/${draft}/schema#` } } }),
  });
  const { findings } = checkChange(using('draft-04'), using('draft-07'), '--offline');
  expect(new Set(findings.map(({ location }) => `${location.file}:${location.line}`))).toEqual(
    new Set(['a.schema.json:4']),
  );
});
