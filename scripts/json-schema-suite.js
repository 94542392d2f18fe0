// Runs `validate` on the required tests of https://github.com/json-schema-org/JSON-Schema-Test-Suite.
// The suite's remote documents are served on loopback, at a free port that replaces the suite's own in every text.
// Usage: node scripts/json-schema-suite.js CHECKOUT
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseTree } from 'jsonc-parser';

const [checkout] = process.argv.slice(2);
if (!checkout) {
  console.error('Usage: node scripts/json-schema-suite.js CHECKOUT');
  process.exit(2);
}
const dist = process.env.SCHEMA_WARDEN_DIST ?? join(import.meta.dirname, '../dist');
const { validate } = await import(pathToFileURL(resolve(dist, 'library.js')));

const DRAFTS = {
  draft4: 'http://json-schema.org/draft-04/schema#',
  draft6: 'http://json-schema.org/draft-06/schema#',
  draft7: 'http://json-schema.org/draft-07/schema#',
  'draft2019-09': 'https://json-schema.org/draft/2019-09/schema',
  'draft2020-12': 'https://json-schema.org/draft/2020-12/schema',
};

const server = createServer((request, response) => {
  try {
    response.end(read(join('remotes', new URL(request.url, 'http://127.0.0.1').pathname)));
  } catch {
    response.writeHead(404).end();
  }
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const host = `127.0.0.1:${server.address().port}`;
const read = (path) => readFileSync(join(checkout, path), 'utf8').replaceAll('localhost:1234', host);

/** The members of an object as syntax nodes, because `JSON.parse` would turn `1.0` into `1`. */
const membersOf = (node) => Object.fromEntries(node.children.map(({ children: [key, value] }) => [key.value, value]));

/** The suite gives the draft by its folder, and Schema Warden reads it from `$schema`. */
function withDraft(text, draft) {
  const schema = JSON.parse(text);
  if (typeof schema !== 'object' || '$schema' in schema) return text;
  return `{"$schema": "${DRAFTS[draft]}"${Object.keys(schema).length > 0 ? ',' : ''}${text.slice(1)}`;
}

const cwd = mkdtempSync(join(tmpdir(), 'json-schema-suite-'));
execFileSync('git', ['init', '-q'], { cwd });
writeFileSync(join(cwd, 'policy.yml'), `remote-hosts: ["${host}"]\n`);

async function* resultsOf(draft, file) {
  const text = read(join('tests', draft, file));
  const textOf = ({ offset, length }) => text.slice(offset, offset + length);
  for (const group of parseTree(text).children.map(membersOf)) {
    const tests = group.tests.children.map(membersOf);
    const files = tests.map((_, index) => `data-${index}.json`);
    writeFileSync(join(cwd, 'test.schema.json'), withDraft(textOf(group.schema), draft));
    tests.forEach(({ data }, index) => writeFileSync(join(cwd, files[index]), textOf(data)));
    const { problems } = await validate({ cwd, policy: 'policy.yml', schema: 'test.schema.json', data: files });
    const faultOfSchema = problems.find(
      ({ kind, file: place }) => kind === 'dependency-unavailable' || (kind === 'error' && !files.includes(place)),
    );
    for (const [index, { description, valid }] of tests.entries()) {
      const own = problems.filter(({ file: place }) => place === files[index]);
      const gap = faultOfSchema ?? own.find(({ kind }) => kind === 'not-evaluated');
      const passes = !gap && own.some(({ kind }) => kind === 'error') !== valid.value;
      yield { passes, name: `${draft}/${file}: ${group.description.value}: ${description.value}`, why: gap?.message };
    }
  }
}

try {
  for (const draft of Object.keys(DRAFTS)) {
    let [passed, total] = [0, 0];
    for (const file of readdirSync(join(checkout, 'tests', draft)).filter((name) => name.endsWith('.json'))) {
      for await (const { passes, name, why = 'wrong verdict' } of resultsOf(draft, file)) {
        total += 1;
        if (passes) passed += 1;
        else console.log(`  ${name} (${why})`);
      }
    }
    console.log(`${draft}: ${passed} of ${total}`);
    if (passed < total) process.exitCode = 1;
  }
} finally {
  server.close();
  rmSync(cwd, { recursive: true, force: true });
}
