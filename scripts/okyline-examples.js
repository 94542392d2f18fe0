// Runs the examples of the Okyline specification through `resolve` and `validate`, and lists the verdicts that differ.
// Usage: node scripts/okyline-examples.js CHECKOUT [--dist DIST] [--all]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';

const { positionals, values: options } = parseArgs({
  allowPositionals: true,
  options: { dist: { type: 'string' }, all: { type: 'boolean' } },
});
const [checkout] = positionals;
if (!checkout) {
  console.error('Usage: node scripts/okyline-examples.js CHECKOUT [--dist DIST] [--all]');
  console.error('CHECKOUT is Okyline/okyline-spec, with the Markdown files of version 1.7.0.');
  process.exit(2);
}

const cli = resolve(options.dist ?? join(import.meta.dirname, '../dist'), 'cli.js');
const directory = mkdtempSync(join(tmpdir(), 'okyline-'));
const tally = new Map();

/** `others` are the schemas of the registry. */
function run(schema, data, others = []) {
  for (const name of readdirSync(directory)) rmSync(join(directory, name));
  for (const [index, other] of others.entries()) writeFileSync(join(directory, `other-${index}.oky.json`), other);
  writeFileSync(join(directory, 'a.oky.json'), schema);
  if (data !== undefined) writeFileSync(join(directory, 'data.json'), data);
  const args =
    data === undefined ? ['resolve', 'a.oky.json', '--format', 'json'] : ['validate', 'a.oky.json', 'data.json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], { cwd: directory, encoding: 'utf8' });
  if (status !== 0 && status !== 1) throw new Error(stderr);
  return { passed: status === 0, stdout, reason: (stderr || stdout).split('\n')[0] };
}

function record(kind, place, agrees, detail) {
  const count = tally.get(kind) ?? { agree: 0, all: 0 };
  tally.set(kind, { agree: count.agree + Number(agrees), all: count.all + 1 });
  if (!agrees || options.all) console.log(`${agrees ? 'agrees ' : 'DIFFERS'} ${kind}, ${place}: ${detail}`);
}

const withoutComments = (text) => text.replace(/("(?:\\.|[^"\\])*")|\/\/.*/g, '$1');

function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Makes a whole schema of a whole one or of some fields. The text is kept, as `1.0` and `1` differ. */
function schemaOf(snippet) {
  const text = withoutComments(snippet).trim();
  const whole = parse(text);
  if (whole?.$oky) return text;
  const fields = whole ? text : `{${text.replace(/([^,{[\s])(\s*\n")/g, '$1,$2')}}`;
  const keys = Object.keys(parse(fields) ?? {});
  const isSchema = keys.length > 0 && (!whole || keys.some((key) => key.includes('|')));
  return isSchema && !keys.some((key) => /^\$(compute|format|nomenclature)/.test(key))
    ? `{"$oky": ${fields}}`
    : undefined;
}

/** The code blocks, each with its section and the text around it. */
function blocksIn(text) {
  const matches = [...text.matchAll(/^ *```(\w*)\n(.*?)^ *```/gms)];
  return matches.map((match, index) => {
    const above = text.slice(0, match.index);
    return {
      language: match[1],
      code: match[2],
      section: [...above.matchAll(/^(?:#+ §?(?=\d)|#* ?(?=[CDEF]\.\d))(\S+)/gm)].at(-1)?.[1],
      lead: above.trimEnd().split('\n').at(-1),
      after: text.slice(match.index + match[0].length, matches[index + 1]?.index).split(/^#/m)[0],
    };
  });
}

/** A fragment that names what is declared elsewhere, or that repeats a key to show spellings, is no schema. */
const isSelfContained = (schema) => !/\(%|"&|\(\$/.test(schema) || /"\$(compute|defs|nomenclature)"/.test(schema);

function checkSchemas({ code, section, lead, after }) {
  const judgedLines = [...code.matchAll(/^("[^\n]*?) +\/\/ (✅|❌)/gm)];
  for (const [, line, mark] of judgedLines) checkOwnExample(schemaOf(line), mark === '✅', section);
  if (judgedLines.length > 0 || code.includes('<variableName>')) return;
  const isListOfLines = /^"[^\n]*[^,{[\n]\n+(\/\/|")/m.test(code) && !/^\s+"/m.test(code);
  const marked = /^\/\/.*(❌|INVALID|✅|VALID)/m.test(code) ? code.split(/\n\n/) : [code];
  for (const part of isListOfLines ? marked.flatMap((each) => splitLines(each)) : marked) {
    const schema = schemaOf(part);
    if (!schema || section === '3.4' || !(isSelfContained(schema) || /INVALID/.test(part))) continue;
    const { passed, reason } = run(schema);
    const isInstance = /^\/\/ Error/m.test(part);
    if (isInstance) checkOwnExample(schema, !part.includes('❌'), section);
    else {
      const stated = !/❌|INVALID/.test(part) && !/Invalid/.test(lead) && !/not (accessible|available)/.test(after);
      record(
        'schemas',
        section,
        passed === stated,
        `stated ${stated ? 'valid' : 'invalid'}. ${passed ? 'It loads.' : reason}`,
      );
    }
  }
}

/** Each line of fields, with the comment above it. */
function splitLines(text) {
  const comments = text
    .split('\n')
    .filter((line) => line.startsWith('//'))
    .join('\n');
  return text
    .split('\n')
    .filter((line) => line.startsWith('"'))
    .map((line) => `${comments}\n${line}`);
}

/** The verdict is on the schema's own example, read as data. */
function checkOwnExample(schema, stated, section) {
  const bare = JSON.stringify(parse(schema).$oky).replace(/"([^"|]*)\|[^"]*":/g, '"$1":');
  checkDocument(schema, bare, stated, section);
}

function checkDocument(schema, data, stated, section) {
  const { passed, reason } = run(schema, data);
  const detail = `${data.replace(/\s+/g, ' ').slice(0, 80)} is stated ${stated ? 'valid' : 'invalid'}. ${reason}`;
  record('documents', section, passed === stated, detail);
}

/** Values that stand before a ✅ or ❌, or in backticks after one. */
function statedValues(text) {
  const before = text.matchAll(/^(?:- |→ )?`?(\{"(?:[^\n]|\n(?= {2}|\]))*?\}|\{\}|"\w+"|[\d.]+)`? +(?:→ )?(✅|❌)/gm);
  const after = text.matchAll(/^- (✅|❌) \w+: `([[{].*?)`/gm);
  return [
    ...Array.from(before, ([, value, mark]) => [value, mark]),
    ...Array.from(after, ([, mark, value]) => [value, mark]),
  ];
}

/** Examples leave out the objects around the fields that they are about. */
function documentFor(schema, value) {
  const isObject = value.startsWith('{');
  const fields = parse(schema).$oky;
  const [[key, first]] = Object.entries(fields);
  const name = key.split('|')[0];
  const isInner = typeof first === 'object' && !Array.isArray(first) && isObject && !(name in parse(value));
  return isInner || !isObject ? `{"${name}": ${value}}` : value;
}

function checkDocuments(blocks) {
  let schema;
  for (const block of blocks) {
    const declared = /^\/\/ Schema:\s*(.*?)(?: \(\w+\))?(?:\n\n|\n(?=\{))/ms.exec(block.code)?.[1];
    schema = schemaOf(declared ?? block.code.split('// Validation results')[0]) ?? schema;
    if (/Valid Instance/.test(block.lead)) checkDocument(schema, block.code, true, block.section);
    for (const [value, mark] of statedValues(`${block.code}\n${block.after}`))
      checkDocument(schema, documentFor(schema, value), mark === '✅', block.section);
  }
}

/** Each is an expression and its result. Those that read a field or the clock have no fixed one. */
function checkExpressions(markdown, blocks) {
  const inTables = markdown.matchAll(/`([^`\n]+)` → `?("[^"]*"|\[[^`]*\]|[^\s`|;]+)/g);
  const inBlocks = blocks.flatMap(({ language, code }) =>
    language === 'js' ? [...code.matchAll(/^(.+?) +(?:\/\/ )?→ ("[^"]*"|\[.*\]|\S+)/gm)] : [],
  );
  for (const [, expression, written] of [...inTables, ...inBlocks]) {
    const names = expression.replace(/"[^"]*"|\w+\(|\b(null|true|false|it)\b/g, '');
    if (/[a-z<]{2}|\b[s_]\b/i.test(names) || expression === 'today()') continue;
    const result = written.replace(/LocalDate\((.*)\)/, '"$1"');
    const schema = JSON.stringify({
      $okylineVersion: '1.7.0',
      $oky: { 'x|(%Test)': 1 },
      $compute: { Test: `(${expression}) == ${result}` },
    });
    record('expressions', 'Annex C', run(schema, '{"x": 1}').passed, `${expression} is stated to be ${written}.`);
  }
}

function checkEffective(blocks) {
  for (const [index, { lead, code, section }] of blocks.entries()) {
    const name = /ffective `(\w+)` schema/.exec(lead)?.[1];
    if (!name) continue;
    const { passed, stdout, reason } = run(blocks[index - 1].code);
    const printed = passed && parse(stdout).$oky[name];
    const isSame = isDeepStrictEqual(Object.entries(printed), Object.entries(parse(code)));
    record('effective schemas', section, isSame, passed ? JSON.stringify(printed) : reason);
  }
}

/** Annex E imports from schemas that it does not show. Each gets a stand-in with the wanted version and names. */
function registryFor(schema, shown) {
  const text = JSON.stringify(schema);
  return Object.entries(schema.$deps ?? {}).map(([id, range]) => {
    const $version = range.replace(/^[~^]/, '');
    const names = [...text.matchAll(/"&([\w.]+)\.(\w+)"/g)].filter(([, from]) => from === id);
    const $defs = Object.fromEntries(names.map(([, , name]) => [name, { x: 1 }]));
    const real = shown.find(
      (code) => parse(code)?.$id === id && parse(code).$version === $version && parse(code).$defs,
    );
    return real ?? JSON.stringify({ $id: id, $version, $oky: {}, $defs });
  });
}

function checkImports(blocks) {
  const shown = blocks.filter(({ section }) => section.startsWith('E.10')).map(({ code }) => code);
  for (const { code, section } of blocks) {
    const text = withoutComments(code).trim();
    const schema = text.startsWith('{') ? parse(text) : undefined;
    if (!schema) continue;
    const whole = schema.$oky ? text : text.replace('{', '{"$oky": {},');
    const { passed, reason } = run(whole, undefined, registryFor(schema, shown));
    const stated = !code.includes('❌');
    record(
      'schemas',
      section,
      passed === stated,
      `stated ${stated ? 'valid' : 'invalid'}. ${passed ? 'It loads.' : reason}`,
    );
  }
}

/** The table of E.6.3. Each version of the library has a field that is named after it. */
function checkRanges(markdown) {
  for (const [, range, available, ...stated] of markdown.matchAll(/^\| `"([^"]+)"` \|(.*)\|(.*)\|(.*)\|$/gm)) {
    const libraries = available
      .match(/\d[\w.-]+/g)
      .map(($version) => JSON.stringify({ $id: 'lib', $version, $oky: {}, $defs: { T: { [$version]: 1 } } }));
    for (const [index, $version] of ['1.0.0', '1.0.0-rc.1'].entries()) {
      const schema = { $version, $deps: { lib: range }, $oky: { $ref: '&T' }, $defs: { $import: { T: '&lib.T' } } };
      const { passed, stdout } = run(JSON.stringify(schema), undefined, libraries);
      const selected = passed ? Object.keys(parse(stdout).$oky)[0] : 'no match';
      record(
        'version ranges',
        'E.6.3',
        selected === stated[index].replace(/[`*]/g, '').trim(),
        `${range} in ${$version} selects ${selected}.`,
      );
    }
  }
}

/** Annex F says in prose which rules its examples trigger. These documents put that to the test. */
const VIRTUAL_OUTCOMES = [
  ['F.2.1', { order: { total: 1500 } }, false],
  ['F.2.1', { order: { total: 1500, loyaltyBonus: 5 } }, true],
  ['F.3.3', { order: { price: 150, quantity: 5 } }, false],
  ['F.3.3', { order: { price: 150, quantity: 5, bulkDiscount: 'yes' } }, true],
  ['F.4.3', { order: { amount: 500 } }, false],
  ['F.4.3', { order: { amount: 500, discount: 0.1 } }, true],
  ['F.5.3', { parent: { parentType: 'STANDARD', child: { childType: 'PREMIUM' } } }, false],
  ['F.5.3', { parent: { parentType: 'STANDARD', child: { childType: 'PREMIUM', childFeature: 'x' } } }, true],
];

const read = (part) =>
  readFileSync(
    join(
      checkout,
      readdirSync(checkout).find((name) => name.includes(part) && name.endsWith('1.7.0.md')),
    ),
    'utf8',
  );
const [core, annexC, annexD, annexE, annexF] = ['Core', 'Annex-C', 'Annex-D', 'Annex-E', 'Annex-F'].map((part) =>
  blocksIn(read(part)),
);
for (const block of [...core, ...annexC, ...annexD, ...annexF]) if (block.language !== 'js') checkSchemas(block);
checkDocuments([...core, ...annexC]);
checkExpressions(read('Annex-C'), annexC);
checkEffective(annexD);
checkImports(annexE);
checkRanges(read('Annex-E'));
for (const [section, data, stated] of VIRTUAL_OUTCOMES)
  checkDocument(annexF.find((block) => block.section === section).code, JSON.stringify(data), stated, section);
rmSync(directory, { recursive: true });
for (const [kind, { agree, all }] of tally) console.log(`${kind}: ${agree} of ${all} agree`);
