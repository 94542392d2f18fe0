// Usage: npm run bench -- [--modules CHECKOUT] [--rounds N] [--only TEXT]
// CHECKOUT is a clone of kcl-lang/modules; without it, the two rows that need one are left out.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { race } from './measure.js';
import { createWorkload } from './workload.js';

const PEERS = ['@bufbuild/buf@1.76.0', 'api-smart-diff@1.0.6'];
const ONE_LINE_COMMIT = '3694b0be';

const { values: options } = parseArgs({
  options: {
    modules: { type: 'string' },
    rounds: { type: 'string', default: '11' },
    only: { type: 'string', default: '' },
  },
});
const root = resolve(import.meta.dirname, '..');
const cli = [process.execPath, join(process.env.SCHEMA_WARDEN_DIST ?? join(root, 'dist'), 'cli.js')];
const scratch = mkdtempSync(join(tmpdir(), 'schema-warden-bench-'));

// A CI runner starts cold.
Object.assign(process.env, { NODE_DISABLE_COMPILE_CACHE: '1', SCHEMA_WARDEN_OFFLINE: '1', XDG_CACHE_HOME: scratch });

function peerPath(...parts) {
  const directory = join(root, 'node_modules/.cache/bench-peers');
  if (!existsSync(join(directory, 'node_modules/api-smart-diff'))) {
    mkdirSync(directory, { recursive: true });
    execFileSync('npm', ['install', '--prefix', directory, '--ignore-scripts', '--no-audit', '--no-fund', ...PEERS]);
  }
  return join(directory, 'node_modules', ...parts);
}

const findingsOf = (output, rule) => JSON.parse(output).findings.filter((finding) => finding.rule === rule);

function ourCheck(language, count) {
  const workload = createWorkload(mkdtempSync(join(scratch, 'workload-')), language, count);
  const command = [...cli, 'check', '--base', 'HEAD~1', '--head', 'HEAD', '--format', 'json'];
  const verify = (output) =>
    findingsOf(output, 'attribute-removed').filter(({ witness }) => witness).length === workload.causes;
  return { ...workload, command, cwd: workload.repository, verify };
}

function buf() {
  const { base, head, causes } = createWorkload(scratch, 'proto', 700);
  // The binary itself, so that the peer does not pay for its npm launcher.
  const binary = peerPath(
    `@bufbuild/buf-${process.platform}-${process.arch === 'arm64' && process.platform === 'linux' ? 'aarch64' : process.arch}`,
    'bin/buf',
  );
  return {
    command: [binary, 'breaking', head, '--against', base],
    verify: (output) => output.match(/was deleted/g)?.length === causes,
  };
}

function apiSmartDiff({ base, head, causes }) {
  const script = `
    const [library, ...files] = process.argv.slice(1);
    const [before, after] = files.map((file) => JSON.parse(require('node:fs').readFileSync(file, 'utf8')));
    console.log(require(library).apiCompare(before, after).diffs.length);`;
  const files = [base, head].map((directory) => join(directory, 'api.schema.json'));
  return {
    command: [process.execPath, '-e', script, peerPath('api-smart-diff'), ...files],
    verify: (output) => Number(output) >= causes,
  };
}

function oneLineCommit(cwd) {
  const command = [...cli, 'check', '--base', `${ONE_LINE_COMMIT}^`, '--head', ONE_LINE_COMMIT, '--format', 'json'];
  return [
    { command, cwd, verify: (output) => findingsOf(output, 'type-widened').length === 1 },
    { command: [process.execPath, '-e', '0'] },
  ];
}

function wholeAudit(cwd) {
  const listing = execFileSync('git', ['ls-tree', '-r', '-z', 'HEAD'], { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
  const blobs = listing
    .split('\0')
    .filter((entry) => entry.endsWith('.k'))
    .map((entry) => entry.split(/\s/)[2]);
  const command = [...cli, 'audit', '--rev', 'HEAD', '--format', 'json'];
  const verify = (output) =>
    JSON.parse(output).filesChecked >= blobs.length && findingsOf(output, 'resolution-error').length > 0;
  return [
    { command, cwd, verify },
    {
      command: ['git', 'cat-file', '--batch'],
      cwd,
      input: `${blobs.join('\n')}\n`,
      verify: (output) => output.includes(blobs.at(-1)),
    },
  ];
}

const RACES = [
  { work: '`check`, 700 types, KCL', against: '`buf breaking`', prepare: () => [ourCheck('kcl', 700), buf()] },
  {
    work: '`check`, 700 types, JSON Schema',
    against: '`api-smart-diff`',
    prepare: (ours = ourCheck('json-schema', 700)) => [ours, apiSmartDiff(ours)],
  },
  {
    work: '`check`, 7,000 types, KCL',
    against: 'our 700',
    prepare: () => [ourCheck('kcl', 7000), ourCheck('kcl', 700)],
  },
  {
    work: '`check`, 7,000 types, JSON Schema',
    against: 'our 700',
    prepare: () => [ourCheck('json-schema', 7000), ourCheck('json-schema', 700)],
  },
  options.modules && {
    work: '`check`, one-line commit in `modules`',
    against: '`node -e 0`',
    prepare: () => oneLineCommit(options.modules),
  },
  options.modules && {
    work: '`audit` of `modules`',
    against: '`git cat-file --batch`',
    mostRounds: 3,
    prepare: () => wholeAudit(options.modules),
  },
];

const cell = ({ milliseconds, mebibytes }) =>
  `${milliseconds.toFixed(0)} ms${Number.isNaN(mebibytes) ? '' : `, ${mebibytes.toFixed(0)} MiB`}`;

try {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
  console.log('| Work | Ours | Against | Theirs | Time ratio |\n|---|---|---|---|---|');
  for (const { work, against, prepare, mostRounds = Infinity } of RACES.filter(
    (each) => each && each.work.includes(options.only),
  )) {
    const { ours, theirs, ratio } = race(...prepare(), Math.min(Number(options.rounds), mostRounds), scratch);
    console.log(`| ${work} | ${cell(ours)} | ${against} | ${cell(theirs)} | ${ratio.toFixed(2)} |`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
