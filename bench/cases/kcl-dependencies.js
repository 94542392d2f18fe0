// Usage: node bench/cases/kcl-dependencies.js [--rounds N] [--cache FOLDER]
// Checks an edit to one program that imports `k8s` from a warm cache. The bar is six times `node -e 0`.
// FOLDER is a cache of kpm that holds the real `k8s_1.31.2`. Without it, a module of the same size is generated.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { race } from '../measure.js';

const BAR = 6;

const { values: options } = parseArgs({
  options: { rounds: { type: 'string', default: '15' }, cache: { type: 'string' } },
});
const cli = resolve(process.env.SCHEMA_WARDEN_DIST ?? join(import.meta.dirname, '../../dist'), 'cli.js');
const scratch = mkdtempSync(join(tmpdir(), 'schema-warden-kcl-'));
const [cache, repository] = [resolve(options.cache ?? join(scratch, 'cache')), join(scratch, 'repository')];
Object.assign(process.env, { KCL_PKG_PATH: cache, SCHEMA_WARDEN_OFFLINE: '1', XDG_CACHE_HOME: scratch });

function write(path, ...lines) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${lines.join('\n')}\n`);
}

/** As in the real module, a program that makes a Deployment imports 262 of the 626 files, with about 470 kB. */
function generateModule(root) {
  const packages = { 'api/apps/v1': 30, 'api/core/v1': 212, 'apimachinery/pkg/apis/meta/v1': 19, 'api/other/v1': 363 };
  const fields = ['name', 'namespace', 'path', 'reason', 'status'];
  const documentation = fields.map((name) => `    ${name} : str, optional\n        ${'What it is for. '.repeat(17)}`);
  for (const [folder, count] of Object.entries(packages)) {
    for (let index = 0; index < count; index++) {
      const imports = folder.startsWith('api/') ? ['import apimachinery.pkg.apis.meta.v1 as meta'] : [];
      const members = [...fields.map((name) => `${name}?: str`), ...imports.map(() => 'metadata?: meta.Kind0')];
      const body = ['"""', ...documentation, '"""', ...members].map((line) => `    ${line}`);
      write(join(root, folder, `kind${index}.k`), ...imports, `schema Kind${index}:`, ...body);
    }
  }
  const deployment = ['schema Deployment:', '    metadata?: core.Kind0', '    pod?: core.Kind1', '    spec?: {str:}'];
  write(join(root, 'api/apps/v1/deployment.k'), 'import api.core.v1 as core', ...deployment);
  write(join(root, 'kcl.mod'), '[package]', 'name = "k8s"', 'version = "1.31.2"');
}

function commitProgram(replicas) {
  write(
    join(repository, 'main.k'),
    'import k8s.api.apps.v1 as apps',
    'web = apps.Deployment {',
    '    metadata.name = "web"',
    `    spec.replicas = ${replicas}`,
    '    spec.selector.matchLabels.app = "web"',
    '    spec.template.spec.containers = [{name = "web", image = "web:1"}]',
    '}',
  );
  git('add', '-A');
  git('-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', 'commit', '-qm', 'Change');
}

const git = (...args) => execFileSync('git', args, { cwd: repository });

try {
  if (options.cache === undefined) generateModule(join(cache, 'k8s_1.31.2'));
  write(join(repository, 'kcl.mod'), '[package]', 'name = "web"', '[dependencies]', 'k8s = "1.31.2"');
  git('init', '-q', '-b', 'main');
  [2, 3].forEach(commitProgram);
  const check = {
    command: [process.execPath, cli, 'check', '--base', 'HEAD~', '--head', 'HEAD', '--format', 'json'],
    cwd: repository,
    // A program that is not evaluated has a finding.
    verify: (output) => JSON.parse(output).findings.length === 0,
  };
  process.env.NODE_DISABLE_COMPILE_CACHE = '1';
  const { ours, theirs, ratio } = race(
    check,
    { command: [process.execPath, '-e', '0'] },
    Number(options.rounds),
    scratch,
  );
  const times = `${ours.milliseconds.toFixed(0)} ms against ${theirs.milliseconds.toFixed(0)} ms`;
  console.log(`${times}, ${ratio.toFixed(1)} times. The bar is ${BAR}.`);
  if (ratio >= BAR) process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
