import type { Check, Decorator, IndexSignature, Name, NamedType, SchemaStatement, Span, Statement } from './ast.js';
import { parseArguments, parseValue } from './parse-expressions.js';
import {
  closeBracket,
  NONE,
  openBracket,
  parseBracketed,
  parseDottedName,
  parseName,
  parsePlainString,
} from './parse-literals.js';
import { parameterParser } from './parse-operands.js';
import {
  acceptAugmented,
  continuesBlock,
  parseCheck,
  parseStatement,
  parseUnification,
  startsDeclaration,
  startsUnification,
} from './parse-statements.js';
import { parseNamedType, parseType } from './parse-types.js';
import type { Scanner } from './scanner.js';

const DOTTED_ATTRIBUTE = /[.\w$]+\??:/y;

interface Body {
  documentation: Span | undefined;
  mixins: readonly NamedType[];
  body: Statement[];
  indexSignature: IndexSignature | undefined;
  checks: readonly Check[];
}

function keywordAt(scanner: Scanner): SchemaStatement['keyword'] | undefined {
  const { word } = scanner;
  const isKeyword = word === 'schema' || word === 'mixin' || word === 'protocol' || word === 'rule';
  return isKeyword && startsDeclaration(scanner) ? word : undefined;
}

export function startsSchema(scanner: Scanner): boolean {
  return scanner.kind === '@' || keywordAt(scanner) !== undefined;
}

export function parseSchema(scanner: Scanner): SchemaStatement {
  const decorators = parseDecorators(scanner);
  const { start, indent } = scanner;
  const keyword = keywordAt(scanner) ?? scanner.expected('a schema or a rule after the decorator');
  scanner.next();
  const relaxed = scanner.word === 'relaxed' && startsDeclaration(scanner) && scanner.accept('name');
  const name = parseName(scanner);
  const parameters = scanner.at('[') ? parseBracketed(scanner, '[]', parameterParser()) : NONE;
  const bases = scanner.at('(') ? parseBracketed(scanner, '()', parseNamedType) : NONE;
  const protocol = scanner.acceptWord('for') ? parseNamedType(scanner) : undefined;
  scanner.expect(':');
  const header = { start, end: scanner.previousEnd };
  const { documentation, mixins, body, indexSignature, checks } = parseBody(scanner, keyword, indent);
  return {
    kind: 'schema',
    start,
    end: scanner.previousEnd,
    keyword,
    name,
    header,
    relaxed,
    decorators,
    parameters,
    bases,
    protocol,
    documentation,
    mixins,
    body,
    indexSignature,
    checks,
  };
}

function parseDecorators(scanner: Scanner): readonly Decorator[] {
  if (scanner.kind !== '@') return NONE;
  const decorators: Decorator[] = [];
  while (scanner.at('@')) {
    const { start } = scanner;
    scanner.next();
    const name = parseDottedName(scanner).join('.');
    const values = scanner.at('(') && !scanner.startsLine ? parseArguments(scanner) : NONE;
    decorators.push({ start, end: scanner.previousEnd, name, arguments: values });
  }
  return decorators;
}

function parseBody(scanner: Scanner, keyword: SchemaStatement['keyword'], headerIndent: number): Body {
  const parts: Body = { documentation: undefined, mixins: NONE, body: [], indexSignature: undefined, checks: NONE };
  if (scanner.kind === 'end' || !scanner.startsLine || scanner.indent <= headerIndent) return parts;
  const { indent } = scanner;
  if (scanner.kind === 'string' && !startsAttribute(scanner)) {
    parts.documentation = { start: scanner.start, end: scanner.end };
    scanner.next();
  }
  if (keyword === 'rule') parts.checks = parseChecks(scanner, indent);
  while (continuesBlock(scanner, indent)) parseMember(scanner, indent, parts);
  return parts;
}

function parseMember(scanner: Scanner, indent: number, parts: Body): void {
  if (scanner.word === 'check' && scanner.peek() === ':') {
    scanner.next();
    scanner.next();
    // Generators leave `check:` with nothing under it.
    if (scanner.startsLine && scanner.indent > indent)
      parts.checks = parts.checks.concat(parseChecks(scanner, scanner.indent));
  } else if (scanner.word === 'mixin' && scanner.peek() === '[') {
    scanner.next();
    parts.mixins = [...parts.mixins, ...parseBracketed(scanner, '[]', parseNamedType)];
  } else if (scanner.kind === '[' && startsIndexSignature(scanner)) {
    if (parts.indexSignature) scanner.fail('A schema has at most one index signature.');
    parts.indexSignature = parseIndexSignature(scanner);
  } else if (startsAttribute(scanner)) {
    parts.body.push(parseAttribute(scanner));
    // KCL lets more statements follow on the line. A plain word there is surely a mistake, and stays an error.
    if (scanner.word !== '') return;
    while (!scanner.startsLine && !scanner.at('end')) parts.body.push(parseStatement(scanner, indent));
  } else parts.body.push(parseStatement(scanner, indent));
}

function parseChecks(scanner: Scanner, indent: number): Check[] {
  const checks: Check[] = [];
  // KCL reads `x not None` as two checks, `x` and `not None`.
  while ((scanner.word === 'not' && !scanner.startsLine) || continuesBlock(scanner, indent))
    checks.push(parseCheck(scanner));
  return checks;
}

function startsAttribute(scanner: Scanner): boolean {
  if (scanner.kind !== 'name' && scanner.kind !== 'string') return scanner.kind === '@';
  const following = scanner.peek();
  if (following === '.') return startsDottedAttribute(scanner);
  if (following !== '?') return following === ':';
  const afterMark = scanner.text[scanner.text.indexOf('?', scanner.end) + 1];
  return afterMark !== '.' && afterMark !== '[';
}

function startsDottedAttribute(scanner: Scanner): boolean {
  DOTTED_ATTRIBUTE.lastIndex = scanner.end;
  return DOTTED_ATTRIBUTE.test(scanner.text);
}

function parseAttributeName(scanner: Scanner): Name {
  const { start } = scanner;
  if (scanner.kind === 'name' && scanner.peek() !== '.') return parseName(scanner);
  const name = scanner.kind === 'string' ? parsePlainString(scanner).value : parseDottedName(scanner).join('.');
  return { kind: 'name', start, end: scanner.previousEnd, name };
}

function parseAttribute(scanner: Scanner): Statement {
  const decorators = parseDecorators(scanner);
  const name = parseAttributeName(scanner);
  const optional = scanner.accept('?');
  scanner.expect(':');
  const type = parseType(scanner);
  if (!optional && startsUnification(scanner, type)) return parseUnification(scanner, name, type);
  const operator = acceptAugmented(scanner);
  const value = operator || (!scanner.startsLine && scanner.accept('=')) ? parseValue(scanner) : undefined;
  const end = scanner.previousEnd;
  return { kind: 'attribute', start: name.start, end, name, optional, type, operator, value, decorators };
}

/** A statement may also start with a list, but then no colon follows the closing bracket. */
function startsIndexSignature(scanner: Scanner): boolean {
  const ahead = scanner.fork();
  let depth = 0;
  do {
    if (ahead.kind === '[') depth++;
    else if (ahead.kind === ']') depth--;
    ahead.next();
  } while (depth > 0 && ahead.kind !== 'end');
  return ahead.kind === ':';
}

function parseIndexSignature(scanner: Scanner): IndexSignature {
  const { start } = scanner;
  const wasGrouped = openBracket(scanner, '[');
  const alias = scanner.at('name') && scanner.peek() === ':' ? parseName(scanner) : undefined;
  if (alias) scanner.next();
  const othersOnly = scanner.accept('...');
  const key = parseType(scanner);
  closeBracket(scanner, ']', wasGrouped);
  scanner.expect(':');
  const type = parseType(scanner);
  const value = !scanner.startsLine && scanner.accept('=') ? parseValue(scanner) : undefined;
  return { start, end: scanner.previousEnd, alias, othersOnly, key, type, value };
}
