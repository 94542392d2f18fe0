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
  parseCheck,
  parseStatement,
  parseUnification,
  startsDeclaration,
  startsUnification,
} from './parse-statements.js';
import { parseNamedType, parseType } from './parse-types.js';
import type { Recovery } from './recovery.js';
import type { Scanner } from './scanner.js';
import { SchemaBody } from './schema-body.js';

const DOTTED_ATTRIBUTE = /[.\w$]+\??:/y;

type Clauses = Pick<SchemaStatement, 'parameters' | 'bases' | 'protocol'>;

const NO_CLAUSES: Clauses = { parameters: NONE, bases: NONE, protocol: undefined };

const ALREADY_ADDED = (): void => undefined;

interface Body {
  documentation: Span | undefined;
  mixins: readonly NamedType[];
  body: SchemaBody;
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

export function parseSchema(scanner: Scanner, recovery: Recovery): SchemaStatement {
  const decorators = parseDecorators(scanner);
  const { start, indent } = scanner;
  const keyword = keywordAt(scanner) ?? scanner.expected('a schema or a rule after the decorator');
  scanner.next();
  const relaxed = scanner.word === 'relaxed' && startsDeclaration(scanner) && scanner.accept('name');
  if (!scanner.at('name')) scanner.expected('a name');
  const name: Name = { kind: 'name', start: scanner.start, end: scanner.end, name: scanner.name };
  const faultsBefore = recovery.skipped.length;
  let clauses: Clauses = NO_CLAUSES;
  const parseHeader = (): void => {
    scanner.next();
    const parameters = scanner.at('[') ? parseBracketed(scanner, '[]', parameterParser()) : NONE;
    const bases = scanner.at('(') ? parseBracketed(scanner, '()', parseNamedType) : NONE;
    const protocol = scanner.acceptWord('for') ? parseNamedType(scanner) : undefined;
    clauses = { parameters, bases, protocol };
    scanner.expect(':');
    recovery.endLine();
  };
  recovery.attempt('header', parseHeader, () => true);
  const header = { start, end: scanner.previousEnd };
  const { documentation, mixins, body, indexSignature, checks } = parseBody(scanner, recovery, keyword, indent);
  return {
    kind: 'schema',
    start,
    end: scanner.previousEnd,
    keyword,
    name,
    header,
    skipped: recovery.skipped.length > faultsBefore ? recovery.skipped.slice(faultsBefore) : NONE,
    relaxed,
    decorators,
    parameters: clauses.parameters,
    bases: clauses.bases,
    protocol: clauses.protocol,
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

function parseBody(
  scanner: Scanner,
  recovery: Recovery,
  keyword: SchemaStatement['keyword'],
  headerIndent: number,
): Body {
  const body = new SchemaBody(scanner.text, parseAttribute);
  const parts: Body = { documentation: undefined, mixins: NONE, body, indexSignature: undefined, checks: NONE };
  const { indent, start } = scanner;
  recovery.block(keyword === 'rule' ? 'check' : 'member', indent, headerIndent, () => {
    if (scanner.start === start && scanner.kind === 'string' && !startsAttribute(scanner)) {
      const documentation = { start, end: scanner.end };
      scanner.next();
      return () => (parts.documentation = documentation);
    }
    if (keyword !== 'rule') return parseMember(scanner, recovery, indent, parts);
    const checks = parseCheckLine(scanner);
    return () => (parts.checks = parts.checks.concat(checks));
  });
  body.finish();
  return parts;
}

/** Gives the function that adds the member to `parts`. */
function parseMember(scanner: Scanner, recovery: Recovery, indent: number, parts: Body): () => void {
  if (parts.body.addPlainAttributes(scanner)) return ALREADY_ADDED;
  if (scanner.word === 'check' && scanner.peek() === ':') {
    scanner.next();
    scanner.next();
    recovery.endLine();
    // Generators leave `check:` with nothing under it.
    const checks: Check[] = [];
    recovery.block('check', scanner.indent, indent, () => {
      const line = parseCheckLine(scanner);
      return () => line.forEach((check) => checks.push(check));
    });
    return () => (parts.checks = parts.checks.concat(checks));
  }
  if (scanner.word === 'mixin' && scanner.peek() === '[') {
    scanner.next();
    const mixins = parseBracketed(scanner, '[]', parseNamedType);
    return () => (parts.mixins = [...parts.mixins, ...mixins]);
  }
  if (scanner.kind === '[' && startsIndexSignature(scanner)) {
    if (parts.indexSignature) scanner.fail('A schema has at most one index signature.');
    const signature = parseIndexSignature(scanner);
    return () => (parts.indexSignature = signature);
  }
  const isAttribute = startsAttribute(scanner);
  const statements = [isAttribute ? parseAttribute(scanner) : parseStatement(scanner, indent)];
  // KCL lets more statements follow on the line. A plain word there is surely a mistake, and stays an error.
  if (isAttribute && scanner.word === '')
    while (!scanner.startsLine && !scanner.at('end')) statements.push(parseStatement(scanner, indent));
  return () => statements.forEach((statement) => parts.body.add(statement));
}

function parseCheckLine(scanner: Scanner): Check[] {
  const checks = [parseCheck(scanner)];
  // KCL reads `x not None` as two checks, `x` and `not None`.
  while (scanner.word === 'not' && !scanner.startsLine) checks.push(parseCheck(scanner));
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
