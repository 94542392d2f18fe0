// Builds a small repository from examples/demo, and checks a change to one shared schema in it.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '..');
const cwd = mkdtempSync(join(tmpdir(), 'schema-warden-demo-'));
const identity = ['-c', 'user.name=demo', '-c', 'user.email=demo@example.invalid', '-c', 'commit.gpgsign=false'];
const git = (...args) => execFileSync('git', [...identity, ...args], { cwd, encoding: 'utf8' });

try {
  git('init', '--quiet');
  for (const step of ['base', 'change']) {
    cpSync(join(root, 'examples/demo', step), cwd, { recursive: true });
    git('add', '--all');
    git('commit', '--quiet', '--no-verify', '--message', step);
  }
  console.log(`$ git diff HEAD~1\n${git('diff', '--unified=0', 'HEAD~1').replace(/^(diff|index|---|@@).*\n/gm, '')}`);
  console.log('$ schema-warden check --base HEAD~1');
  const { status } = spawnSync(process.execPath, [join(root, 'dist/cli.js'), 'check', '--base', 'HEAD~1'], {
    cwd,
    stdio: 'inherit',
  });
  console.log(`\nThe check exited with ${status}. This change is meant to fail it.`);
  process.exitCode = status === 1 ? 0 : 1;
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
