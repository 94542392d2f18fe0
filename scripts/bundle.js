// Builds the committed bundles. Usage: node scripts/bundle.js [OUTDIR]
// SCHEMA_WARDEN_READABLE=1 leaves them unminified, for profiles and stack traces.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const root = resolve(import.meta.dirname, '..');
const outdir = resolve(process.argv[2] ?? join(root, 'dist'));

const ENTRIES = {
  index: 'src/action.ts',
  library: 'src/index.ts',
  'audit-worker': 'src/engine/audit-worker.ts',
  // Where `tinypool` looks for the start of its threads.
  'entry/worker': 'node_modules/tinypool/dist/entry/worker.js',
};

/**
 * Each entry is one file, because Node takes longer to link many chunks than to skim code that a run does not need.
 * These modules are the exception: they are large and rarely needed, and are read when their importer first runs.
 */
const ON_DEMAND = [
  { name: 'refa', filter: /^refa$/, entry: "export * from 'refa';" },
  {
    name: 'cel',
    filter: /^@bufbuild\/cel(?:\/ext)?$/,
    entry: "export * from '@bufbuild/cel'; export * from '@bufbuild/cel/ext';",
  },
];

const onDemand = {
  name: 'on-demand',
  setup(plugin) {
    for (const { name, filter } of ON_DEMAND)
      plugin.onResolve({ filter }, () => ({ path: name, namespace: 'on-demand' }));
    plugin.onResolve({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({ path, external: true }));
    plugin.onLoad({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({
      contents: `module.exports = require('./${path}.cjs');`,
    }));
  },
};

function licenceOf(directory) {
  const { name, version, license } = JSON.parse(readFileSync(join(root, directory, 'package.json'), 'utf8'));
  const file = readdirSync(join(root, directory)).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file
    ? readFileSync(join(root, directory, file), 'utf8')
        .replace(/\r/g, '')
        .trim()
    : '';
  return `${name} ${version} (${license})\n\n${text}\n`;
}

const common = {
  absWorkingDir: root,
  bundle: true,
  minify: !process.env.SCHEMA_WARDEN_READABLE,
  lineLimit: 200,
  legalComments: 'none',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // The Node build of `yaml` reads the environment for every token, and prints them all if LOG_TOKENS is set.
  alias: { yaml: './node_modules/yaml/browser/index.js' },
  metafile: true,
  logLevel: 'warning',
};

const results = await Promise.all([
  // A script, not a module, so that the launcher can keep its compiled code.
  build({
    ...common,
    entryPoints: ['src/cli.ts'],
    outfile: join(outdir, 'command.cjs'),
    format: 'cjs',
    plugins: [onDemand],
    banner: { js: '(function (require, __moduleUrl) {' },
    footer: { js: '})' },
    define: { 'import.meta.url': '__moduleUrl' },
    supported: { 'dynamic-import': false },
  }),
  build({
    ...common,
    entryPoints: ENTRIES,
    outdir,
    format: 'esm',
    plugins: [onDemand],
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
  }),
  ...ON_DEMAND.map(({ name, entry }) =>
    build({
      ...common,
      stdin: { contents: entry, resolveDir: root },
      outfile: join(outdir, `${name}.cjs`),
      format: 'cjs',
    }),
  ),
]);

// esbuild escapes other characters everywhere but in regular expressions.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const command = readFileSync(join(outdir, 'command.cjs'), 'utf8').replace(/[\u0080-\uffff]/g, escape);
writeFileSync(join(outdir, 'command.cjs'), command);
const hash = createHash('sha256').update(command).digest('hex');
await build({
  ...common,
  entryPoints: { cli: 'src/launcher.ts' },
  outdir,
  format: 'esm',
  minify: false,
  define: { BUNDLE_HASH: JSON.stringify(hash) },
});

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(inputs.flatMap((path) => /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
writeFileSync(
  join(outdir, 'licenses.txt'),
  [...new Set([...packages].map(licenceOf))].sort().join(`\n${'-'.repeat(80)}\n\n`),
);
writeFileSync(join(outdir, 'package.json'), '{ "type": "module" }\n');
