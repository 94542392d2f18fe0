// Checks each of a repository's last commits against its first parent, to find crashes, slow runs and false findings.
// Usage: node scripts/replay.js CHECKOUT [--glob '*.k']... [--count 300] [--rev HEAD] [--out FILE] [--policy FILE]
// Globs are git pathspecs. `--out` gets one JSON line for each commit, with its report.
// SCHEMA_WARDEN_DIST names another build than `dist`.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const TIME_LIMIT_MS = 600_000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    glob: { type: 'string', multiple: true, default: [] },
    count: { type: 'string', default: '300' },
    rev: { type: 'string', default: 'HEAD' },
    out: { type: 'string' },
    policy: { type: 'string' },
  },
});
const [checkout] = positionals;
if (!checkout) {
  console.error(
    'Usage: node scripts/replay.js CHECKOUT [--glob GLOB]... [--count N] [--rev REF] [--out FILE] [--policy FILE]',
  );
  process.exit(2);
}
const cli = join(resolve(process.env.SCHEMA_WARDEN_DIST ?? join(import.meta.dirname, '../dist')), 'cli.js');
const options = { cwd: checkout, encoding: 'utf8', maxBuffer: 1 << 29 };

function commitsToReplay() {
  const args = ['log', '--min-parents=1', `--max-count=${values.count}`, '--format=%H', values.rev];
  return execFileSync('git', [...args, '--', ...values.glob], options)
    .split('\n')
    .filter(Boolean);
}

function replay(commit) {
  const policy = values.policy ? ['--policy', resolve(values.policy)] : [];
  const args = [cli, 'check', '--base', `${commit}^`, '--head', commit, '--format', 'json', ...policy];
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(process.execPath, args, { ...options, timeout: TIME_LIMIT_MS });
  const ms = Math.round(performance.now() - start);
  if ((status === 0 || status === 1) && stdout.startsWith('{')) return { commit, ms, report: JSON.parse(stdout) };
  return { commit, ms, crash: error?.message ?? `exit ${status}: ${stderr.trim().slice(0, 2000)}` };
}

const times = [];
const rules = new Map();
let crashes = 0;
let failed = 0;
if (values.out) writeFileSync(values.out, '');
for (const commit of commitsToReplay()) {
  const result = replay(commit);
  if (values.out) appendFileSync(values.out, `${JSON.stringify(result)}\n`);
  times.push(result.ms);
  if (result.crash) {
    crashes += 1;
    console.error(`${commit} crashed: ${result.crash}`);
  } else if (!result.report.passed) failed += 1;
  for (const { rule } of result.report?.findings ?? []) rules.set(rule, (rules.get(rule) ?? 0) + 1);
}

times.sort((a, b) => a - b);
console.log(`${times.length} commits: ${times.length - crashes - failed} pass, ${failed} fail, ${crashes} crash`);
console.log(`Time for one: median ${times[times.length >> 1] ?? 0} ms, longest ${times.at(-1) ?? 0} ms`);
for (const [rule, count] of [...rules].sort((a, b) => b[1] - a[1]))
  console.log(`${String(count).padStart(8)}  ${rule}`);
process.exitCode = crashes > 0 ? 1 : 0;
