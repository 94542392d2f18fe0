// Compares our verdicts with the labelled pairs of https://github.com/kubernetes-sigs/crdify and
// https://github.com/openshift/crd-schema-checker, and prints the pairs with our findings.
// Usage: node scripts/crd-peers.js CRDIFY_CHECKOUT CRD_SCHEMA_CHECKER_CHECKOUT
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'yaml';

const [crdify, checker] = process.argv.slice(2);
if (!crdify || !checker) {
  console.error('Usage: node scripts/crd-peers.js CRDIFY_CHECKOUT CRD_SCHEMA_CHECKER_CHECKOUT');
  process.exit(2);
}
const cli = resolve(process.env.SCHEMA_WARDEN_DIST ?? join(import.meta.dirname, '../dist'), 'cli.js');

/** Each pair of crd-schema-checker is labelled for one of its rules only. These are ours for the same question. */
const CHECKER_RULES = {
  no_data_type_change: ['type-changed', 'type-narrowed', 'type-widened'],
  no_enum_removal: ['enum-value-removed'],
  no_field_removal: ['attribute-removed'],
  no_new_required_fields: ['required-attribute-added', 'attribute-made-required'],
};

function findingsOf(folder, files) {
  const cwd = mkdtempSync(join(tmpdir(), 'crd-peers-'));
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=pair', '-c', 'user.email=pair@example.invalid', ...args], { cwd });
  try {
    git('init', '-q', '-b', 'main');
    for (const file of files) {
      copyFileSync(join(folder, file), join(cwd, 'crd.yaml'));
      git('add', '-A');
      git('commit', '-q', '--allow-empty', '-m', file);
    }
    const args = [cli, 'check', '--base', 'HEAD~', '--head', 'HEAD', '--offline', '--format', 'json'];
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    if (!stdout) throw new Error(`${folder}: ${stderr}`);
    return JSON.parse(stdout).findings;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const foldersWith = (parent, file) => readdirSync(parent).filter((name) => existsSync(join(parent, name, file)));

function crdifyPairs() {
  const parent = join(crdify, 'test');
  return foldersWith(parent, 'expected.json').map((name) => {
    const expected = JSON.parse(readFileSync(join(parent, name, 'expected.json'), 'utf8'));
    const findings = findingsOf(join(parent, name), ['a.yaml', 'b.yaml']);
    return { name, fails: Object.keys(expected).length > 0, findings, relevant: findings };
  });
}

function checkerPairs() {
  return Object.entries(CHECKER_RULES).flatMap(([rule, ours]) => {
    const parent = join(checker, 'pkg/manifestcomparators/testdata', rule);
    return foldersWith(parent, 'existing.yaml').map((name) => {
      const expected = parse(readFileSync(join(parent, name, 'expected.yaml'), 'utf8'));
      const fails = (expected?.items ?? []).some(({ errors }) => errors?.length > 0);
      const findings = findingsOf(join(parent, name), ['existing.yaml', 'new.yaml']);
      return {
        name: `${rule}/${name}`,
        fails,
        findings,
        relevant: findings.filter(({ rule: id }) => ours.includes(id)),
      };
    });
  });
}

function report(peer, pairs) {
  const agrees = ({ fails, relevant }) => fails === relevant.some(({ level, impact }) => level === 'error' && impact);
  console.log(`${peer}: ${pairs.filter(agrees).length} of ${pairs.length} verdicts agree`);
  for (const pair of pairs) {
    console.log(`  ${agrees(pair) ? 'agrees ' : 'DIFFERS'} ${pair.name} (labelled ${pair.fails ? 'fails' : 'passes'})`);
    for (const { level, rule, subject, message } of pair.findings)
      console.log(`      ${level} ${rule} ${subject ?? message}`);
  }
}

report('crdify', crdifyPairs());
report('crd-schema-checker', checkerPairs());
