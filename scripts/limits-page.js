// Builds docs/limits.md from the comments and values in each `limits.ts`. test/limits-page.test.ts keeps it current.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const root = resolve(import.meta.dirname, '..');

const INTRODUCTION = `# Limits

Repository content is untrusted, so every kind of work has a limit. This page lists them, with what happens when one is exceeded. It is generated from the \`limits.ts\` files in the source.

The *solver* decides whether a change makes a schema accept less or more, and builds the [witness](guide.md#terms) that proves it.
`;

const DECLARATION = /\/\*\*((?:(?!\*\/)[^])*?)@exceeded([^]*?)\*\/\s*(\w+):/g;

const oneLine = (comment) =>
  comment
    .replace(/\n\s*\*?/g, ' ')
    .replace(/\s+/g, ' ')
    .replaceAll('|', '\\|')
    .trim();

function amountOf(name, value) {
  const number = (amount) => amount.toLocaleString('en-US');
  if (name.endsWith('Ms')) return value % 1000 === 0 ? `${number(value / 1000)} s` : `${number(value)} ms`;
  if (!/(?:^b|B)ytes$/.test(name)) return number(value);
  const [unit, size] = Object.entries({ GiB: 2 ** 30, MiB: 2 ** 20, KiB: 2 ** 10, bytes: 1 }).find(
    ([, each]) => value % each === 0,
  );
  return `${number(value / size)} ${unit}`;
}

async function section(title, file) {
  const limits = Object.assign({}, ...Object.values(await import(pathToFileURL(file).href)));
  const declared = [...readFileSync(file, 'utf8').matchAll(DECLARATION)];
  const undocumented = Object.keys(limits).filter((name) => !declared.some((match) => match[3] === name));
  if (undocumented.length > 0) throw new Error(`${file}: ${undocumented.join(', ')} lack a comment with @exceeded.`);
  const rows = declared.map(
    ([, what, exceeded, name]) =>
      `| ${oneLine(what).replace(/\.$/, '')} | ${amountOf(name, limits[name])} | ${oneLine(exceeded)} |\n`,
  );
  return `\n## ${title}\n\n| What | Limit | When it is exceeded |\n|---|---|---|\n${rows.join('')}`;
}

export async function limitsPage() {
  const dialects = readdirSync(join(root, 'src/dialects'))
    .map((name) => [`The \`${name}\` dialect`, join(root, 'src/dialects', name, 'limits.ts')])
    .filter(([, file]) => existsSync(file));
  const sources = [['All dialects', join(root, 'src/model/limits.ts')], ...dialects];
  return INTRODUCTION + (await Promise.all(sources.map(([title, file]) => section(title, file)))).join('');
}
