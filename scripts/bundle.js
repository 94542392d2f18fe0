// Builds the committed bundles. Usage: node scripts/bundle.js [OUTDIR]
// SCHEMA_WARDEN_READABLE=1 leaves them unminified, for profiles and stack traces.
//
// Each `import()` in the source starts a chunk, so a run reads only the code that it needs. The output is CommonJS,
// which Node starts and links faster than ES modules.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { rolldown } from 'rolldown';

const root = resolve(import.meta.dirname, '..');
const outdir = resolve(process.argv[2] ?? join(root, 'dist'));

const ENTRIES = {
  cli: 'src/launcher.ts',
  index: 'src/action.ts',
  library: 'src/index.ts',
  // The audit and `tinypool` look for the code of their threads beside their own chunks.
  'chunks/audit-worker': 'src/engine/audit-worker.ts',
  'chunks/entry/worker': 'node_modules/tinypool/dist/entry/worker.js',
};

function licenceOf(directory) {
  const { name, version, license } = JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
  const file = readdirSync(join(directory)).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file ? readFileSync(join(directory, file), 'utf8').replace(/\r/g, '').trim() : '';
  return `${name} ${version} (${license})\n\n${text}\n`;
}

const bundle = await rolldown({
  cwd: root,
  input: ENTRIES,
  platform: 'node',
  transform: { target: 'node20' },
  resolve: {
    mainFields: ['module', 'main'],
    extensionAlias: { '.js': ['.ts', '.js'] },
    // The Node build of `yaml` reads the environment for every token, and prints them all if LOG_TOKENS is set.
    alias: { yaml: join(root, 'node_modules/yaml/browser/index.js') },
  },
});
rmSync(join(outdir, 'chunks'), { recursive: true, force: true });
const { output } = await bundle.write({
  dir: outdir,
  format: 'cjs',
  strict: true,
  chunkFileNames: 'chunks/[name].js',
  minify: !process.env.SCHEMA_WARDEN_READABLE,
  comments: false,
});

const modules = output.flatMap((chunk) => chunk.moduleIds ?? []);
const packages = new Set(modules.flatMap((path) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
writeFileSync(
  join(outdir, 'licenses.txt'),
  [...new Set([...packages].map(licenceOf))].sort().join(`\n${'-'.repeat(80)}\n\n`),
);
writeFileSync(join(outdir, 'package.json'), '{ "type": "commonjs" }\n');
