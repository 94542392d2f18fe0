// Writes the type declarations that the library's entry point reaches. Usage: node scripts/declarations.js [OUTDIR]
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';

const root = resolve(import.meta.dirname, '..');
const outDir = join(resolve(process.argv[2] ?? join(root, 'dist')), 'types');

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const program = ts.createProgram([join(root, 'src/index.ts')], {
  ...options,
  declaration: true,
  emitDeclarationOnly: true,
  outDir,
});
const emitted = new Map();
program.emit(undefined, (path, text) => emitted.set(resolve(path), text));

rmSync(outDir, { recursive: true, force: true });
const reached = new Set([join(outDir, 'index.d.ts')]);
for (const path of reached) {
  const text = emitted.get(path);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  for (const { fileName } of ts.preProcessFile(text).importedFiles) {
    // The package has no dependencies, so its users could not resolve another package's types.
    if (!fileName.startsWith('.')) throw new Error(`The public types in ${path} depend on ${fileName}.`);
    reached.add(resolve(dirname(path), fileName.replace(/\.js$/, '.d.ts')));
  }
}
