// Builds the committed bundles. Usage: node scripts/bundle.js [OUTDIR]
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const root = resolve(import.meta.dirname, '..');
const outdir = resolve(process.argv[2] ?? join(root, 'dist'));
const entries = {
  cli: 'src/cli.ts',
  index: 'src/action.ts',
  library: 'src/index.ts',
  'audit-worker': 'src/commands/audit-worker.ts',
};

rmSync(join(outdir, 'chunks'), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(join(root, path)))),
  outdir,
  bundle: true,
  // A run then loads only the dialects and libraries that it needs.
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  mainFields: ['module', 'main'],
  // The Node build of `yaml` reads the environment for every token, and prints them all if LOG_TOKENS is set.
  alias: { yaml: './node_modules/yaml/browser/index.js' },
  // Bundled CommonJS libraries call `require` for Node's own modules.
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
  logLevel: 'warning',
});
writeFileSync(join(outdir, 'package.json'), '{ "type": "module" }\n');
