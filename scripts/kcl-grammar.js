// Runs the golden cases in tests/grammar of a checkout of kcl-lang/kcl, and prints how many hold.
// Usage: node scripts/kcl-grammar.js CHECKOUT [--failures]
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { build } from 'esbuild';
import { parseAllDocuments } from 'yaml';

/** What a golden's first error says, and the classes of fault that mean the same. The first row that matches decides. */
const REASONS = [
  [/Instance check failed/, ['check']],
  [/expect \S+, got (?!dict)\S+ For details/, ['type']],
  [/does not contain attribute/, ['unknown-attribute']],
  [/is required and can't|attribute \w+ is missing/, ['required']],
  [/was deprecated/, ['deprecated']],
  [/[Ii]mmutable/, ['immutable']],
  [/conflicting values/, ['conflict']],
  [/Cannot add member|to load attribute/, ['unknown-attribute']],
  [/attribute '.*' not found/, ['unknown-attribute', 'declaration']],
  [/is not defined/, ['undefined-name', 'declaration']],
  [/unsupported operand|can only concatenate/, ['operand']],
  [/index out of|insertion index|with the index/, ['index']],
  [/UnKnown decorator/, ['decorator']],
  [/No such file/, ['file']],
  [/circular reference between modules|cyclic import|Cannot find the module|No KCL files/, ['import', 'declaration']],
  [
    /circular reference|mixin name|inherit object|index signature (definition |attribute)|Unique key|can't change/,
    ['declaration'],
  ],
  [/expected one of \["\)"\] got ,/, ['syntax', 'declaration']],
  [
    /non-default argument|follows keyword|illegal expression|loop variables|format spec|InvalidSyntax|E1001/,
    ['syntax'],
  ],
  [/positional argument|keyword argument/, ['arguments']],
  [
    /\bexpect(ed)? |Conversion of type|change the type|must be string|failed to update|cannot use|must be a function/,
    ['type'],
  ],
  [/substring not found|reduce\(\) empty/, ['value']],
  [/\bassert /, ['assert']],
];

const [checkout, flag] = process.argv.slice(2);
const grammar = resolve(checkout ?? '', 'tests/grammar');
if (!checkout || !existsSync(grammar)) {
  console.error('Usage: node scripts/kcl-grammar.js CHECKOUT [--failures]');
  process.exit(2);
}

/** The KCL dialect as `resolve` uses it, built from the source. */
async function loadDialect() {
  const directory = mkdtempSync(join(tmpdir(), 'kcl-grammar-'));
  const outfile = join(directory, 'dialect.cjs');
  const contents = `export { kcl } from './src/dialects/kcl/index.ts';
    export { DEFAULT_SETTINGS } from './src/dialects/dialect.ts';
    export { renderDocuments } from './src/report/document.ts';
    export { memorySnapshot } from './test/support/memory-snapshot.ts';`;
  const stdin = { contents, resolveDir: resolve(import.meta.dirname, '..') };
  await build({ stdin, outfile, bundle: true, platform: 'node', mainFields: ['module', 'main'], logLevel: 'error' });
  const dialect = await import(pathToFileURL(outfile).href);
  rmSync(directory, { recursive: true });
  return dialect.default;
}

function filesUnder(directory) {
  const entries = readdirSync(directory, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
const goldenOf = (directory) => ['stdout', 'stderr'].map((name) => join(directory, `${name}.golden`)).find(existsSync);

function isCounted(directory) {
  const needsPlugin = relative(grammar, directory).startsWith('plugin');
  return goldenOf(directory) && !needsPlugin && !existsSync(join(directory, 'settings.yaml'));
}

/** The directory of the nearest `kcl.mod` inside the suite, or else the case's own. */
function rootOf(directory) {
  for (let root = directory; root !== grammar; root = dirname(root)) if (existsSync(join(root, 'kcl.mod'))) return root;
  return directory;
}

/** As the suite's own runner reads a stream: without its empty documents. */
function documentsIn(text) {
  const documents = parseAllDocuments(text, { uniqueKeys: false }).map((document) => document.toJS());
  return documents.filter((document) => document && (typeof document !== 'object' || Object.keys(document).length > 0));
}

const classOf = ({ fault, code }) => fault ?? code ?? 'declaration';

function judgeError(golden, errors, prefix) {
  const [first] = golden.split(/\n(?=error\[)/);
  const codes = REASONS.find(([pattern]) => pattern.test(first))?.[1] ?? [];
  const alike = errors.filter((error) => codes.includes(classOf(error)));
  if (alike.length === 0)
    return { holds: false, note: `wanted ${codes.join(' or ') || 'a reason that is not listed'}` };
  const wanted = Array.from(
    first.matchAll(/\$\{CWD\}\/(\S+\.k):(\d+)/g),
    ([, file, line]) => `${join(prefix, file)}:${line}`,
  );
  const places = alike.flatMap(({ origin, suspects = [] }) => [origin, ...suspects]);
  return {
    holds: true,
    isOnLine: wanted.length === 0 ? undefined : places.some(({ file, line }) => wanted.includes(`${file}:${line}`)),
  };
}

async function runCase({ kcl, memorySnapshot, renderDocuments, DEFAULT_SETTINGS }, directory) {
  const root = rootOf(directory);
  const prefix = relative(root, directory);
  const snapshot = memorySnapshot(
    Object.fromEntries(filesUnder(root).map((path) => [relative(root, path), read(path)])),
  );
  const workspace = await kcl.open(snapshot, DEFAULT_SETTINGS);
  const { documents, diagnostics, printed = '' } = await workspace.resolve([join(prefix, 'main.k')]);
  const errors = diagnostics.filter(({ kind }) => kind === 'error');
  const said = diagnostics
    .map(({ origin, fault, kind, message }) => `${origin.file}:${origin.line} ${fault ?? kind}: ${message}`)
    .join('; ');
  const golden = goldenOf(directory);
  if (golden.endsWith('stderr.golden')) return { isError: true, said, ...judgeError(read(golden), errors, prefix) };
  const output = printed + renderDocuments(documents, { format: 'yaml', origins: false });
  const hasRun = diagnostics.every(
    ({ kind }) => kind !== 'error' && kind !== 'not-evaluated' && kind !== 'dependency-unavailable',
  );
  return {
    holds: hasRun && isDeepStrictEqual(documentsIn(output), documentsIn(read(golden))),
    said,
    note: 'wanted other output',
  };
}

const dialect = await loadDialect();
const results = [];
for (const directory of filesUnder(grammar)
  .filter((path) => path.endsWith('/main.k'))
  .map(dirname)
  .filter(isCounted)
  .sort()) {
  results.push({ name: relative(grammar, directory), ...(await runCase(dialect, directory)) });
}

function printShare(label, rows, test = (row) => row.holds) {
  const count = rows.filter(test).length;
  console.log(`${label.padEnd(44)} ${count} of ${rows.length} (${((100 * count) / rows.length).toFixed(1)}%)`);
}

if (flag === '--failures')
  for (const { name, note, said } of results.filter(({ holds }) => !holds)) console.log(`${name}: ${note}. ${said}`);
printShare('All', results);
printShare(
  'schema/',
  results.filter(({ name }) => name.startsWith('schema/')),
);
printShare(
  'Outputs',
  results.filter(({ isError }) => !isError),
);
printShare(
  'Errors, for the same class of reason',
  results.filter(({ isError }) => isError),
);
printShare(
  'Of those with a line, naming that line too',
  results.filter(({ isOnLine }) => isOnLine !== undefined),
  (row) => row.isOnLine,
);
