// Usage: node bench/cases/memory.js
// Regenerates about 131 MiB of KCL in four modules, and checks that with a heap of 1 GiB. In the first change every
// file gets a new header comment. In the second, one file of each module also loses an attribute.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { race } from '../measure.js';

const FILES = 3419;
const MODULES = 4;
const PACKAGES = 25;
const SCHEMAS = 12;
const FIELDS = 12;
const DESCRIPTION = 'Explains the meaning of this field in as many words as generated API types tend to. '.repeat(3);

const cli = join(process.env.SCHEMA_WARDEN_DIST ?? resolve(import.meta.dirname, '../../dist'), 'cli.js');
const scratch = mkdtempSync(join(tmpdir(), 'schema-warden-bench-'));
const cwd = join(scratch, 'repository');
const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', ...args], { cwd });
const range = (count) => Array.from({ length: count }, (_, index) => index);

function fileText(file, generation, losesField) {
  const schemas = range(SCHEMAS).map((schema) => {
    const fields = range(FIELDS).filter((field) => !(losesField && schema === 0 && field === 0));
    const rows = [
      '"""',
      ...fields.map((field) => `f${field} : ${DESCRIPTION}`),
      '"""',
      ...fields.map((field) => `f${field}?: str`),
    ];
    return `schema M${file}x${schema}:\n${rows.map((row) => `    ${row}\n`).join('')}`;
  });
  return `# Generation ${generation}.\n${schemas.join('\n')}`;
}

function generate(generation, isBreaking) {
  for (const file of range(FILES)) {
    const module = join(cwd, `m${file % MODULES}`);
    const folder = join(module, `p${file % PACKAGES}`);
    mkdirSync(folder, { recursive: true });
    if (file < MODULES) writeFileSync(join(module, 'kcl.mod'), `[package]\nname = "m${file}"\nversion = "1.0.0"\n`);
    writeFileSync(join(folder, `t${file}.k`), fileText(file, generation, isBreaking && file < MODULES));
  }
  git('add', '--all');
  git('commit', '--quiet', '--message', `Generation ${generation}`);
}

try {
  Object.assign(process.env, { NODE_DISABLE_COMPILE_CACHE: '1', SCHEMA_WARDEN_OFFLINE: '1' });
  mkdirSync(cwd);
  git('init', '--quiet');
  [false, false, true].forEach((isBreaking, generation) => generate(generation, isBreaking));
  console.log('| Change | Time | Peak memory |\n|---|---|---|');
  for (const [name, head, removals] of [
    ['Only header comments', 'HEAD~1', 0],
    ['Header comments, and a break in each module', 'HEAD', MODULES],
  ]) {
    const command = [
      process.execPath,
      '--max-old-space-size=1024',
      cli,
      'check',
      '--base',
      `${head}^`,
      '--head',
      head,
      '--format',
      'json',
    ];
    const verify = (output) =>
      JSON.parse(output).findings.filter(({ rule }) => rule === 'attribute-removed').length === removals;
    const { ours } = race({ command, cwd, verify }, { command: [process.execPath, '-e', '0'] }, 1, scratch);
    console.log(`| ${name} | ${(ours.milliseconds / 1000).toFixed(1)} s | ${ours.mebibytes.toFixed(0)} MiB |`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
