import { quote } from '../../../../model/wording.js';
import { spend } from '../runtime/budget.js';
import { fail, skipEvaluation } from '../runtime/failure.js';
import { joinTexts, textOf } from '../values/text.js';
import { bool, int, isNothing, isTruthy, str, type Val } from '../values/values.js';
import type { Natives } from './native.js';

// The part of Handlebars that needs no custom helpers: values, `raw`, `if`, `unless`, `each`, `with` and comments.

type Piece = string | Tag;

interface Tag {
  readonly words: readonly string[];
  readonly isEscaped: boolean;
  /** A block has its body, and then what follows `else`. */
  readonly bodies: Piece[][];
}

interface TemplateScope {
  readonly value: Val | undefined;
  readonly variables: ReadonlyMap<string, Val>;
  readonly parent: TemplateScope | undefined;
}

const ENTITIES = new Map(
  Object.entries({ '<': 'lt', '>': 'gt', '"': 'quot', '&': 'amp', "'": '#x27', '`': '#x60', '=': '#x3D' }),
);

export const TEMPLATE: Natives = {
  execute: [
    'template data',
    (call) =>
      str(
        render(parse(call.text('template')), { value: call.optional('data'), variables: new Map(), parent: undefined }),
        call.at,
      ),
  ],
  html_escape: ['data', (call) => str(escapeHtml(call.text('data')), call.at)],
};

function escapeHtml(text: string): string {
  spend(text.length >> 1);
  return text.replace(/[<>"&'`=]/g, (character) => `&${ENTITIES.get(character)};`);
}

/** Text and the insides of tags, in turn. A block's tag that is alone on its line takes the line with it. */
function tokensOf(template: string): string[] {
  spend(template.length);
  const tokens = template.split(/\{\{(\{[^{}]*\}|[^{}]*)\}\}/);
  const written = [...tokens];
  for (let index = 1; index < tokens.length; index += 2) {
    const [before = '', tag = '', after = ''] = written.slice(index - 1, index + 2);
    const margin = before.slice(before.lastIndexOf('\n') + 1);
    const startsLine = margin.trim() === '' && (index === 1 || before.includes('\n'));
    const isAlone =
      /^~?\s*(?:[#/!]|else\b)/.test(tag) &&
      startsLine &&
      (index === tokens.length - 2 ? /^[ \t]*(?:\r?\n|$)/ : /^[ \t]*\r?\n/).test(after);
    const current = tokens[index - 1] ?? '';
    tokens[index - 1] = tag.startsWith('~')
      ? current.trimEnd()
      : isAlone
        ? current.slice(0, Math.max(0, current.length - margin.length))
        : current;
    tokens[index + 1] = tag.endsWith('~') ? after.trimStart() : isAlone ? after.replace(/^[ \t]*\r?\n?/, '') : after;
    tokens[index] = tag.replace(/^~|~$/g, '').trim();
  }
  return tokens;
}

function parse(template: string): Piece[] {
  const root: Piece[] = [];
  const open: Tag[] = [];
  for (const [index, token] of tokensOf(template).entries()) {
    const pieces = open.at(-1)?.bodies.at(-1) ?? root;
    const words = token
      .replace(/^[#/{]|\}$/g, '')
      .trim()
      .split(/\s+/);
    if (index % 2 === 0) pieces.push(token);
    else if (token === 'else') open.at(-1)?.bodies.push([]);
    else if (token.startsWith('/')) {
      if (open.pop()?.words[0] !== words[0]) fail('value', `The template's ${quote(token)} closes no block.`);
    } else if (!token.startsWith('!')) {
      const tag = { words, isEscaped: !token.startsWith('{'), bodies: token.startsWith('#') ? [[]] : [] };
      pieces.push(tag);
      if (token.startsWith('#')) open.push(tag);
    }
  }
  return open.length === 0 ? root : fail('value', 'The template has a block that is never closed.');
}

function lookUp(scope: TemplateScope | undefined, path: string): Val | undefined {
  if (path.startsWith('../')) return lookUp(scope?.parent, path.slice(3));
  if (path.startsWith('@root') && scope?.parent) return lookUp(scope.parent, path);
  const names = path
    .replace(/[[\]]/g, '')
    .split(/[./]/)
    .filter((name) => !['', 'this', '@root'].includes(name));
  const variable = scope?.variables.get(names[0] ?? '');
  return (variable ? names.slice(1) : names).reduce((value, name) => {
    return value?.kind === 'dict'
      ? value.entries.get(name)?.value
      : value?.kind === 'list'
        ? value.items[Number(name)]
        : undefined;
  }, variable ?? scope?.value);
}

function show(value: Val | undefined): string {
  spend();
  if (!value || isNothing(value)) return '';
  if (value.kind === 'list') return `[${joinTexts(value.items.map(show), ', ')}]`;
  return value.kind === 'dict' ? '[object]' : value.kind === 'bool' ? String(value.value) : textOf(value);
}

function render(pieces: readonly Piece[], scope: TemplateScope): string {
  spend(pieces.length + 1);
  return joinTexts(
    pieces.map((piece) => (typeof piece === 'string' ? piece : renderTag(piece, scope))),
    '',
  );
}

function renderTag({ words, isEscaped, bodies: [body, otherwise = []] }: Tag, scope: TemplateScope): string {
  const [name = '', argument, extra] = words;
  const value = lookUp(scope, argument ?? name);
  if (!body && argument === undefined) return isEscaped ? escapeHtml(show(value)) : show(value);
  if (!body && name === 'raw' && extra === undefined) return show(value);
  if (!body || extra !== undefined || !['if', 'unless', 'with', 'each'].includes(name)) {
    skipEvaluation(`It needs the template construct ${quote(words.join(' '))}, which is not known here.`);
  }
  if (!value || !isTruthy(value)) return render(name === 'unless' ? body : otherwise, scope);
  if (name === 'with') return render(body, { ...scope, value, parent: scope });
  if (name !== 'each') return render(name === 'if' ? body : otherwise, scope);
  const { at } = value;
  const pairs =
    value.kind === 'dict'
      ? Array.from(value.entries, ([key, entry]) => ({ key, item: entry.value }))
      : value.kind === 'list'
        ? value.items.map((item) => ({ key: '', item }))
        : [];
  const texts = pairs.map(({ key, item }, index) => {
    const variables = {
      '@index': int(index, at),
      '@key': str(key, at),
      '@first': bool(index === 0, at),
      '@last': bool(index === pairs.length - 1, at),
    };
    return render(body, { value: item, variables: new Map(Object.entries(variables)), parent: scope });
  });
  return joinTexts(texts, '');
}
