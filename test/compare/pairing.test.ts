import { expect, it } from 'vitest';
import { checkChange, loudFindings } from '../support/cli.js';
import { json, lines } from '../support/repository.js';

const note = lines('schema Note:', '    text: str');

it('does not call a name removed when only its repetition is', () => {
  const { findings } = checkChange({ 'a.k': `${note}\n${note}` }, { 'a.k': note });
  expect(findings.filter(({ impact }) => impact !== null)).toEqual([]);
});

it('follows a module that moves whole, but not a file that changes its package', () => {
  const manifest = lines('[package]', 'name = "notes"', 'version = "1.0.0"');
  const base = { 'old/kcl.mod': manifest, 'old/v1/note.k': note };
  const moved = { 'old/kcl.mod': null, 'old/v1/note.k': null, 'new/kcl.mod': manifest, 'new/v1/note.k': note };
  expect(checkChange(base, moved).findings).toEqual([]);
  expect(loudFindings(checkChange(base, { 'old/v1/note.k': null, 'old/v2/note.k': note }))).toContain(
    'definition-removed old/v1/note.k:1:8',
  );
});

it('lets a bump in a version file of the policy cover the removal of its last schema', () => {
  const base = {
    'package.json': json({ version: '1.0.0' }),
    '.github/schema-warden.yml': 'version-files: [{ files: "*.schema.json", file: package.json }]\n',
    'values.schema.json': json({ type: 'object' }),
  };
  const { status, findings } = checkChange(base, {
    'values.schema.json': null,
    'package.json': json({ version: '2.0.0' }),
  });
  expect(findings).toMatchObject([{ rule: 'definition-removed', level: 'notice' }]);
  expect(status).toBe(0);
});

it('follows a schema that is converted from JSON to YAML', () => {
  const $schema = 'https://json-schema.org/draft/2020-12/schema';
  const converted = { 'a.schema.json': null, 'a.schema.yaml': lines(`$schema: ${$schema}`, 'type: string') };
  expect(checkChange({ 'a.schema.json': json({ $schema, type: 'string' }) }, converted).findings).toEqual([]);
});

it('holds a change that one witness settles against readers too', () => {
  const range = (test: string) => ({
    'a.k': lines('schema R:', '    a: int', '    b: int', '    check:', `        ${test}`),
  });
  const { findings } = checkChange(range('a * a <= b'), range('a * a < b'));
  expect(findings).toMatchObject([{ rule: 'constraint-tightened', effect: 'unknown', hurts: ['writers', 'readers'] }]);
});
