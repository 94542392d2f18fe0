// Runs the examples in GJSON's SYNTAX.md through `resolve`. Usage: node scripts/gjson-examples.js CHECKOUT [DIST]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const [checkout, dist = join(import.meta.dirname, '../dist')] = process.argv.slice(2);
if (!checkout) {
  console.error('Usage: node scripts/gjson-examples.js CHECKOUT [DIST]   (a checkout of tidwall/gjson)');
  process.exit(2);
}

/** Each example is a row of a path and its result, or a block with a path and then a block with its result. */
function examplesIn(markdown) {
  const examples = [];
  const documents = [];
  let waiting;
  // The page has one main document, and a second one whose paths all start with its only key.
  const add = (path, stated) => examples.push({ document: documents[path.startsWith('vals.') ? 1 : 0], path, stated });
  for (const [, language, body] of markdown.matchAll(/^```(\w*)\n(.*?)^```/gms)) {
    if (language === 'json') {
      if (waiting) add(waiting, body);
      else if (body.startsWith('{\n')) documents.push(body);
      waiting = undefined;
    } else if (/^\S+\n$/.test(body)) waiting = body.trim();
    else if (!/AddModifier|gjson(\.|::)|^~/.test(body)) {
      for (const [, path, stated] of body.matchAll(/^(\S+) +(?:>> )?(.+)$/gm)) add(path, stated);
    }
  }
  return examples;
}

function evaluate(directory, { document, path }) {
  writeFileSync(join(directory, 'data.json'), document);
  writeFileSync(join(directory, 'query.yaml'), JSON.stringify({ $ref: `./data.json::${path}` }));
  const command = [resolve(dist, 'cli.js'), 'resolve', 'query.yaml', '--format', 'json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: directory, encoding: 'utf8' });
  if (status === 0) return JSON.stringify(JSON.parse(stdout));
  return stderr.includes('is not found') ? '<non-existent>' : stderr;
}

const directory = mkdtempSync(join(tmpdir(), 'gjson-'));
const examples = examplesIn(readFileSync(join(checkout, 'SYNTAX.md'), 'utf8'));
let exact = 0;
let abridged = 0;
for (const example of examples) {
  const stated = example.stated.startsWith('<') ? example.stated : JSON.stringify(JSON.parse(example.stated));
  const actual = evaluate(directory, example);
  if (actual === stated) exact += 1;
  // Where the page prints a whole friend, it leaves out the `nets` that its own document has.
  else if (actual.replace(/,"nets":\[.*?\]/g, '') === stated) abridged += 1;
  else console.log(`FAIL ${example.path}\n  stated ${stated}\n  actual ${actual}`);
}
rmSync(directory, { recursive: true });
console.log(
  `${exact + abridged} of ${examples.length} examples hold (${abridged} of them apart from the omitted \`nets\`)`,
);
process.exitCode = examples.length > 0 && exact + abridged === examples.length ? 0 : 1;
