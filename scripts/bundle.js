// Builds the committed bundles. Usage: node scripts/bundle.js [OUTDIR]
// SCHEMA_WARDEN_READABLE=1 leaves them unminified, for profiles and stack traces.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const root = resolve(import.meta.dirname, '..');
const outdir = resolve(process.argv[2] ?? join(root, 'dist'));

const ENTRIES = {
  index: 'src/action.ts',
  library: 'src/index.ts',
  'audit-worker': 'src/commands/audit-worker.ts',
};

/**
 * Each entry is one file, because Node takes longer to link many chunks than to skim code that a run does not need.
 * These large libraries are the exception: they are read only when a module that imports them first runs.
 */
const VENDORED = {
  refa: { name: 'refa', path: 'refa' },
  'ajv/dist/2020.js': { name: 'ajv', path: 'ajv/dist/2020.js' },
  // The Node build reads the environment for every token, and prints them all if LOG_TOKENS is set.
  yaml: { name: 'yaml', path: './node_modules/yaml/browser/index.js' },
};

const requireVendored = {
  name: 'require-vendored',
  setup(plugin) {
    plugin.onResolve({ filter: /^(refa|ajv|yaml)/ }, ({ path }) => VENDORED[path] && { path, namespace: 'vendored' });
    plugin.onResolve({ filter: /./, namespace: 'vendored' }, ({ path }) => ({ path, external: true }));
    plugin.onLoad({ filter: /./, namespace: 'vendored' }, ({ path }) => ({
      contents: `module.exports = require('./vendor/${VENDORED[path].name}.cjs');`,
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
  metafile: true,
  logLevel: 'warning',
};

rmSync(join(outdir, 'vendor'), { recursive: true, force: true });
const results = await Promise.all([
  // A script, not a module, so that the launcher can keep its compiled code.
  build({
    ...common,
    entryPoints: ['src/cli.ts'],
    outfile: join(outdir, 'command.cjs'),
    format: 'cjs',
    plugins: [requireVendored],
    define: { 'import.meta.url': '__moduleUrl' },
    supported: { 'dynamic-import': false },
  }),
  build({
    ...common,
    entryPoints: ENTRIES,
    outdir,
    format: 'esm',
    plugins: [requireVendored],
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
  }),
  build({
    ...common,
    entryPoints: Object.fromEntries(Object.values(VENDORED).map(({ name, path }) => [name, path])),
    outdir: join(outdir, 'vendor'),
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
  }),
]);

const hash = createHash('sha256')
  .update(readFileSync(join(outdir, 'command.cjs')))
  .digest('hex');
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
