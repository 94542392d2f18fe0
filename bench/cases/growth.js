// Usage: node bench/cases/growth.js [--rounds N] [--only TEXT]
// Checks each shape of schema at one size and at ten times that size, cold. The bar is twelve times the time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { race } from '../measure.js';

const BAR = 12;

const { values: options } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, only: { type: 'string', default: '' } },
});
const cli = resolve(process.env.SCHEMA_WARDEN_DIST ?? join(import.meta.dirname, '../../dist'), 'cli.js');
const scratch = mkdtempSync(join(tmpdir(), 'schema-warden-growth-'));
process.env.NODE_DISABLE_COMPILE_CACHE = '1';

const range = (count, item) => Array.from({ length: count }, (_, index) => item(index));
const keyed = (count, entry) => Object.fromEntries(range(count, entry));
const text = (maxLength) => ({ type: 'string', maxLength });
const tagged = (index, properties) => ({
  properties: { kind: { const: `k${index}` }, ...properties },
  required: ['kind'],
});

// Each shape takes its size, and a function that gives the longest text that each part allows.
const levels = (count, longest) => ({
  $ref: `#/$defs/l${count - 1}`,
  $defs: keyed(count, (index) => {
    const own = { type: 'object', properties: { [`p${index}`]: text(longest(index)) } };
    return [`l${index}`, index === 0 ? own : { allOf: [{ $ref: `#/$defs/l${index - 1}` }, own] }];
  }),
});
const rules = (count, longest) => ({
  type: 'object',
  properties: { kind: { type: 'string' } },
  allOf: range(count, (index) => ({
    if: tagged(index),
    then: { properties: { [`p${index}`]: text(longest(index)) }, required: [`p${index}`] },
  })),
});
const variants = (keyword) => (count, longest) => ({
  [keyword]: range(count, (index) => ({
    type: 'object',
    ...tagged(index, { note: text(longest(index)) }),
    additionalProperties: false,
  })),
});
const constants = (count, longest) => ({
  type: 'object',
  properties: {
    code: { oneOf: range(count, (index) => ({ const: `c${index}`, title: `Code ${index}` })) },
    note: text(longest(0)),
  },
});

const CASES = [
  { name: 'levels of allOf, the innermost edited', size: 250, shape: levels },
  { name: 'if/then rules, one edited', size: 1000, shape: rules },
  { name: 'if/then rules, all edited', size: 1000, shape: rules, editsAll: true },
  { name: 'tagged objects in a oneOf, one edited', size: 2000, shape: variants('oneOf') },
  { name: 'tagged objects in a oneOf, all edited', size: 2000, shape: variants('oneOf'), editsAll: true },
  { name: 'tagged objects in an anyOf, one edited', size: 2000, shape: variants('anyOf') },
  { name: 'constants in a oneOf, beside an edit', size: 20_000, shape: constants },
];

function checkOf({ shape, editsAll }, size) {
  const cwd = mkdtempSync(join(scratch, 'repository-'));
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', ...args], { cwd });
  git('init', '-q', '-b', 'main');
  for (const longest of [() => 9, (index) => (editsAll || index === 0 ? 5 : 9)]) {
    const schema = { $schema: 'https://json-schema.org/draft/2020-12/schema', ...shape(size, longest) };
    writeFileSync(join(cwd, 'a.schema.json'), JSON.stringify(schema, null, 2));
    git('add', '-A');
    git('commit', '-q', '-m', 'Change');
  }
  const verify = (output) => {
    const { findings } = JSON.parse(output);
    return findings.length === (editsAll ? size : 1) && findings.every(({ rule }) => rule === 'constraint-tightened');
  };
  const command = [process.execPath, cli, 'check', '--base', 'HEAD~1', '--head', 'HEAD', '--format', 'json'];
  return { command, cwd, verify };
}

try {
  console.log('| Schema | A tenth | Full size | Ratio | Memory |\n|---|---|---|---|---|');
  for (const each of CASES.filter(({ name }) => name.includes(options.only))) {
    const [full, tenth] = [each.size, each.size / 10].map((size) => checkOf(each, size));
    const { ours, theirs, ratio } = race(full, tenth, Number(options.rounds), scratch);
    const times = [theirs, ours].map(({ milliseconds }) => `${Math.round(milliseconds)} ms`).join(' | ');
    console.log(`| ${each.size} ${each.name} | ${times} | ${ratio.toFixed(1)} | ${Math.round(ours.mebibytes)} MiB |`);
    if (ratio > BAR) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
