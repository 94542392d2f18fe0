import type { NamedType, TypeNode } from './ast.js';
import {
  closeBracket,
  openBracket,
  parseBracketed,
  parseDottedName,
  parseNumber,
  parsePlainString,
} from './parse-literals.js';
import type { Scanner } from './scanner.js';

export function parseType(scanner: Scanner): TypeNode {
  const outer = scanner.enter();
  let type = parseMember(scanner);
  if (scanner.kind === '|' && scanner.continues) {
    const members = [type];
    while (scanner.continues && scanner.accept('|')) members.push(parseMember(scanner));
    type = { kind: 'union', start: type.start, end: scanner.previousEnd, members };
  }
  scanner.leave(outer);
  return type;
}

export function parseNamedType(scanner: Scanner): NamedType {
  const { start } = scanner;
  const path = parseDottedName(scanner);
  return { kind: 'named', start, end: scanner.previousEnd, path };
}

function parseMember(scanner: Scanner): TypeNode {
  scanner.refuseLineBreak('a type');
  const { start, end } = scanner;
  switch (scanner.kind) {
    case 'name':
      return parseWord(scanner);
    case 'string':
      return { kind: 'literal', start, end, literal: parsePlainString(scanner) };
    case 'number':
      return { kind: 'literal', start, end, literal: parseNumber(scanner) };
    case '-': {
      scanner.next();
      if (!scanner.at('number')) scanner.expected('a number');
      const number = parseNumber(scanner);
      return { kind: 'literal', start, end: number.end, literal: { ...number, start, value: -number.value } };
    }
    case '[': {
      const wasGrouped = openBracket(scanner, '[', true);
      const item = scanner.at(']') ? undefined : parseType(scanner);
      closeBracket(scanner, ']', wasGrouped);
      return { kind: 'list', start, end: scanner.previousEnd, item };
    }
    case '{': {
      const wasGrouped = openBracket(scanner, '{', true);
      const key = scanner.at(':') ? undefined : parseType(scanner);
      scanner.expect(':');
      const value = scanner.at('}') ? undefined : parseType(scanner);
      closeBracket(scanner, '}', wasGrouped);
      return { kind: 'dict', start, end: scanner.previousEnd, key, value };
    }
    case '(': {
      const parameters = parseBracketed(scanner, '()', parseType);
      const result = scanner.accept('->') ? parseType(scanner) : undefined;
      return { kind: 'function', start, end: scanner.previousEnd, parameters, result };
    }
    default:
      return scanner.expected('a type');
  }
}

const BASIC_TYPES = ['str', 'int', 'bool', 'any', 'float', 'None'] as const;

function parseWord(scanner: Scanner): TypeNode {
  const { start, end, word } = scanner;
  for (const name of BASIC_TYPES) {
    if (name !== word) continue;
    scanner.next();
    return { kind: 'basic', start, end, name };
  }
  if (word !== 'True' && word !== 'False') return parseNamedType(scanner);
  scanner.next();
  return { kind: 'literal', start, end, literal: { kind: 'boolean', start, end, value: word === 'True' } };
}
