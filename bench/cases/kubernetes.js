// Usage: node bench/cases/kubernetes.js [--rounds N] [--keda CHECKOUT]
// Checks one edited line in a CRD of about 670 kB, cold, against a script that reads both versions from git with
// `js-yaml` and compares them with `api-smart-diff`. The bar is to be no slower. With a checkout of
// https://github.com/kedacore/keda the edit is its commit b4fc3fbd, and otherwise one to a generated CRD.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { stringify } from 'yaml';
import { race } from '../measure.js';

const { values: options } = parseArgs({
  options: { rounds: { type: 'string', default: '9' }, keda: { type: 'string' } },
});
const cli = resolve(process.env.SCHEMA_WARDEN_DIST ?? join(import.meta.dirname, '../../dist'), 'cli.js');
const scratch = mkdtempSync(join(tmpdir(), 'schema-warden-kubernetes-'));
process.env.NODE_DISABLE_COMPILE_CACHE = '1';

const pathOf = (name) => JSON.stringify(createRequire(import.meta.url).resolve(name));
const RIVAL = `
const { execFileSync } = require('node:child_process');
const { load } = require(${pathOf('js-yaml')});
const { compareJsonSchema } = require(${pathOf('api-smart-diff')});
const [commit, file] = process.argv.slice(2);
const schemaAt = (revision) =>
  load(execFileSync('git', ['show', revision + ':' + file], { encoding: 'utf8' })).spec.versions[0].schema.openAPIV3Schema;
console.log(JSON.stringify(compareJsonSchema(schemaAt(commit + '^'), schemaAt(commit)).diffs));
`;

function generatedCrd(strategies) {
  const description =
    'What this field is for, in as many words as a\ngenerated description has.\nIt takes three lines.';
  const level = (depth) => {
    if (depth === 0) return { description, type: 'string' };
    const properties = Object.fromEntries(Array.from({ length: 6 }, (_, index) => [`field${index}`, level(depth - 1)]));
    return { description, properties, type: 'object' };
  };
  const properties = { pod: level(4), job: level(3), strategy: { enum: strategies, type: 'string' } };
  const schema = { openAPIV3Schema: { properties: { spec: { properties, type: 'object' } }, type: 'object' } };
  const spec = {
    group: 'bench.example',
    names: { kind: 'Job', plural: 'jobs' },
    scope: 'Namespaced',
    versions: [{ name: 'v1', schema, served: true, storage: true }],
  };
  const crd = { apiVersion: 'apiextensions.k8s.io/v1', kind: 'CustomResourceDefinition', spec };
  return stringify(crd, { aliasDuplicateObjects: false });
}

function generatedEdit() {
  const cwd = join(scratch, 'repository');
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', ...args], { cwd });
  mkdirSync(cwd);
  git('init', '-q', '-b', 'main');
  for (const strategies of [['eager'], ['eager', 'default']]) {
    writeFileSync(join(cwd, 'jobs.yaml'), generatedCrd(strategies));
    git('add', '-A');
    git('commit', '-q', '-m', 'Edit');
  }
  return { cwd, commit: 'HEAD', file: 'jobs.yaml' };
}

try {
  const { cwd, commit, file } = options.keda
    ? { cwd: options.keda, commit: 'b4fc3fbd8c', file: 'config/crd/bases/keda.sh_scaledjobs.yaml' }
    : generatedEdit();
  const script = join(scratch, 'rival.cjs');
  writeFileSync(script, RIVAL);
  const check = [
    process.execPath,
    cli,
    'check',
    '--base',
    `${commit}^`,
    '--head',
    commit,
    '--offline',
    '--format',
    'json',
  ];
  const { ours, theirs, ratio } = race(
    { command: check, cwd, verify: (output) => output.includes('"enum-value-added"') },
    { command: [process.execPath, script, commit, file], cwd, verify: (output) => output.includes('"enum"') },
    Number(options.rounds),
    scratch,
  );
  const cell = ({ milliseconds, mebibytes }) => `${milliseconds.toFixed(0)} ms, ${mebibytes.toFixed(0)} MiB`;
  console.log(`check: ${cell(ours)}; js-yaml and api-smart-diff: ${cell(theirs)}; ratio ${ratio.toFixed(2)} (bar: 1)`);
  if (ratio > 1) process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
