import { expect, it } from 'vitest';
import { audit, check } from '../../src/index.js';
import { createRepository, json, lines } from '../support/repository.js';

const schema = (port = 'integer') =>
  json({
    $id: 'https://example.invalid/job',
    properties: { name: { type: 'string' }, port: { type: port } },
    required: ['name'],
    additionalProperties: false,
    $defs: { count: { type: 'integer' } },
  });
const named = (address: string, ...rows: string[]) => lines(`# yaml-language-server: $schema=${address}`, ...rows);
const job = (...rows: string[]) => named('/job.schema.json', ...rows);

it.each([
  ['a.json', json({ $schema: './job.schema.json', name: 'a' }), []],
  ['a.json', json({ $schema: 'job.schema.json', name: 1 }), ['error']],
  ['a.json', '{"$schema": "job.schema.json",', ['error']],
  ['a.yaml', lines('$schema: https://example.invalid/job#', 'name: 1'), ['error']],
  ['a.yaml', named('job.schema.json#/$defs/count', 'text'), ['error']],
  ['a.yaml', named('node_modules/x/schema.json', 'name: 1'), []],
  ['a.yaml', named('https://example.invalid/other', 'name: 1'), []],
  ['a.yaml', job('---', 'name: a', '---', 'other: 1'), []],
  ['a.yaml', lines('other: 1', '---') + job('port: 1'), ['error']],
  ['a.yaml', job('{{- if .a }}', 'name: a', '{{- end }}'), []],
  ['a.yaml', job('name: {{ .a }}'), []],
  ['a.yaml', job('name: a', 'port: ${PORT}'), []],
  ['a.yaml', job('name: |', '  {{ .a }}', 'port: x'), ['error']],
  ['overlays/a.yaml', job('port: null'), []],
  ['overlays/a.yaml', job('port: x'), ['error']],
  ['app.prod.yaml', job('port: 1'), []],
  ['web.prod.yaml', job('port: 1'), ['error']],
  ['examples/invalid/a.yaml', job('name: 1'), []],
  ['examples/a.yaml', job('name: 1'), ['error']],
  ['tests/a.yaml', job('name: 1'), ['warning']],
])('audits %s holding %j', async (path, content, levels) => {
  const { directory } = createRepository({ 'job.schema.json': schema(), 'app.yaml': job('name: a'), [path]: content });
  const { findings } = await audit({ cwd: directory });
  expect(findings.filter(({ location }) => location.file === path).map(({ level }) => level)).toEqual(levels);
});

it('blames the edit of the schema that breaks untouched data, whoever owns that', async () => {
  const { directory, commits } = createRepository(
    {
      '.github/schema-warden.yml': 'dialects: [{ files: [b.yaml], dialect: compozy }]',
      'job.schema.json': schema(),
      'a.yaml': job('name: a', 'port: 1'),
      'b.yaml': job('name: b', 'port: 1'),
    },
    { 'job.schema.json': schema('string') },
  );
  const { findings } = await check({ cwd: directory, base: commits[0], head: commits[1] });
  expect(findings.find(({ rule }) => rule === 'config-broken')).toMatchObject({
    location: { file: 'job.schema.json' },
    affected: [{ file: 'a.yaml' }, { file: 'b.yaml' }],
  });
});

it('says that data has lost its schema', async () => {
  const { directory, commits } = createRepository(
    { 'job.schema.json': schema(), 'a.yaml': job('name: a') },
    { 'job.schema.json': null, 'task.schema.json': schema() },
  );
  const { findings } = await check({ cwd: directory, base: commits[0], head: commits[1] });
  expect(findings).toMatchObject([{ rule: 'not-evaluated', location: { file: 'a.yaml' } }]);
});

it('compares a file that only its data marks as a schema', async () => {
  const { directory, commits } = createRepository(
    { 'job.json': schema(), 'a.yaml': named('job.json', 'name: a') },
    { 'job.json': schema('string') },
  );
  const { findings } = await check({ cwd: directory, base: commits[0], head: commits[1] });
  expect(findings).toMatchObject([{ rule: 'type-changed', level: 'error' }]);
});
