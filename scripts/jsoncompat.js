// Compares our verdicts with the labelled pairs of https://github.com/ostrowr/jsoncompat, and has Ajv check each witness.
// Usage: node scripts/jsoncompat.js CHECKOUT
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';

const [checkout] = process.argv.slice(2);
if (!checkout) {
  console.error('Usage: node scripts/jsoncompat.js CHECKOUT');
  process.exit(2);
}
const fixtures = join(checkout, 'tests/fixtures/backcompat');
const cli = resolve(process.env.SCHEMA_WARDEN_DIST ?? join(import.meta.dirname, '../dist'), 'cli.js');
const FILES = { base: 'old.json', head: 'new.json' };

const read = (name, file) => JSON.parse(readFileSync(join(fixtures, name, file), 'utf8'));

function findingsOf(name) {
  const cwd = mkdtempSync(join(tmpdir(), 'jsoncompat-'));
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=pair', '-c', 'user.email=pair@example.invalid', ...args], { cwd });
  try {
    git('init', '-q', '-b', 'main');
    for (const file of Object.values(FILES)) {
      copyFileSync(join(fixtures, name, file), join(cwd, 'pair.schema.json'));
      git('add', '-A');
      git('commit', '-q', '--allow-empty', '-m', file);
    }
    const args = [cli, 'check', '--base', 'HEAD~', '--head', 'HEAD', '--format', 'json'];
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    if (!stdout) throw new Error(`${name}: ${stderr}`);
    return JSON.parse(stdout).findings;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function isConfirmed(name, { value, validAt }) {
  return Object.entries(FILES).every(([side, file]) => {
    const validate = new Ajv2020({ strict: false, validateFormats: false }).compile(read(name, file));
    return validate(value) === (side === validAt);
  });
}

const verdictOf = (narrows, widens) => (narrows && widens ? 'both' : narrows ? 'narrows' : widens ? 'widens' : 'none');
const totals = { pairs: 0, agreeing: 0, silent: 0, findings: 0, witnesses: 0, refuted: 0 };

for (const name of readdirSync(fixtures).sort()) {
  const { serializer, deserializer } = read(name, 'expect.json');
  const findings = findingsOf(name);
  const has = (...effects) => findings.some(({ effect }) => effects.includes(effect));
  const [label, ours] = [
    verdictOf(!deserializer, !serializer),
    verdictOf(has('narrows', 'both'), has('widens', 'both')),
  ];
  const isSilent =
    (!deserializer && !has('narrows', 'both', 'unknown')) || (!serializer && !has('widens', 'both', 'unknown'));
  totals.pairs += 1;
  if (label === ours) totals.agreeing += 1;
  else console.log(`${name}: labelled ${label}, found ${ours}${has('unknown') ? ' and unknown' : ''}`);
  if (isSilent) totals.silent += 1;
  for (const { rule, witness } of findings.filter(({ effect }) => ['narrows', 'widens', 'both'].includes(effect))) {
    totals.findings += 1;
    if (witness) totals.witnesses += 1;
    if (!witness) console.log(`${name}: ${rule} has no witness`);
    else if (!isConfirmed(name, witness)) {
      totals.refuted += 1;
      console.log(`${name}: Ajv refutes ${JSON.stringify(witness.value)}`);
    }
  }
}

console.log(`${totals.agreeing} of ${totals.pairs} pairs agree in both directions`);
console.log(`${totals.silent} pairs have a labelled break that no finding reports`);
console.log(`${totals.witnesses} of ${totals.findings} findings that narrow or widen carry a witness`);
console.log(`${totals.refuted} witnesses are refuted by Ajv`);
