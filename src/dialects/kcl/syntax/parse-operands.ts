import type { Expression, Interpolation, Lambda, Name, Parameter, Quantifier } from './ast.js';
import { parseConfig, parseList } from './parse-collections.js';
import { parseExpression, parsePrimary, parseUnconditional, parseValue } from './parse-expressions.js';
import { closeBracket, openBracket, parseBracketed, parseName, parseNumber } from './parse-literals.js';
import { parseLambdaBody } from './parse-statements.js';
import { parseType } from './parse-types.js';
import { Scanner } from './scanner.js';
import { decodeString, stringBodyAt, type StringBody } from './strings.js';

export function parseOperand(scanner: Scanner): Expression {
  switch (scanner.kind) {
    case 'name':
      return parseWord(scanner);
    case 'string':
      return parseString(scanner);
    case 'number':
      return parseNumber(scanner);
    case '[':
      return parseList(scanner);
    case '{':
      return parseConfig(scanner);
    case '(': {
      const wasGrouped = openBracket(scanner, '(', true);
      const inner = parseExpression(scanner);
      closeBracket(scanner, ')', wasGrouped);
      return inner;
    }
    default:
      return scanner.expected('a value');
  }
}

function parseWord(scanner: Scanner): Expression {
  const { start, end, word } = scanner;
  switch (word) {
    case 'True':
    case 'False':
      scanner.next();
      return { kind: 'boolean', start, end, value: word === 'True' };
    case 'None':
    case 'Undefined':
      scanner.next();
      return { kind: 'nothing', start, end, name: word };
    case 'lambda':
      return parseLambda(scanner);
    case 'all':
    case 'any':
    case 'map':
    case 'filter':
      return /[\p{ID_Start}_$]/u.test(scanner.peek()) ? parseQuantifier(scanner, word) : parseName(scanner);
    default:
      return parseName(scanner);
  }
}

function parseString(scanner: Scanner): Expression {
  const { start, end } = scanner;
  const body = stringBodyAt(scanner.text, scanner);
  const parts = !body.isRaw && body.raw.includes('${') ? parseTemplateParts(scanner, body) : undefined;
  scanner.next();
  if (!parts) return { kind: 'string', start, end, value: decodeString(body) };
  if (parts.every((part) => typeof part === 'string')) return { kind: 'string', start, end, value: parts.join('') };
  return { kind: 'template', start, end, parts };
}

/** Takes the text from the decoded string and the expressions from the source, so that they keep their positions. */
function parseTemplateParts(scanner: Scanner, body: StringBody): (string | Interpolation)[] {
  const { raw, offset } = body;
  const decoded = decodeString(body);
  const parts: (string | Interpolation)[] = [];
  let pending = '';
  let taken = 0;
  for (let open = raw.indexOf('${'); open >= 0;) {
    const close = raw.indexOf('}', open);
    const isEscaped = raw[open - 1] === '\\';
    if (close < 0 && isEscaped) break;
    if (close < 0) scanner.fail('This `${` is never closed.', { start: offset + open, end: offset + open + 2 });
    const decodedOpen = Math.max(taken, decoded.indexOf('${', taken));
    const decodedEnd = decoded.indexOf('}', decodedOpen) + 1;
    if (isEscaped) pending += decoded.slice(taken, decodedEnd).replaceAll('\\$', '$');
    else {
      pending += decoded.slice(taken, decodedOpen);
      if (pending !== '') parts.push(pending);
      parts.push(parseInterpolation(scanner, offset + open + 2, offset + close));
      pending = '';
    }
    taken = decodedEnd;
    open = raw.indexOf('${', close);
  }
  pending += decoded.slice(taken);
  return pending === '' ? parts : [...parts, pending];
}

function parseInterpolation(outer: Scanner, start: number, end: number): Interpolation {
  const scanner = new Scanner(outer.text.slice(0, end), start, outer);
  scanner.brackets = 1;
  scanner.isGrouped = true;
  scanner.next();
  const value = parseExpression(scanner);
  if (scanner.kind === 'end') return { value, format: undefined };
  if (scanner.kind !== ':') scanner.expected('the `}` that ends the interpolation');
  const format = scanner.text.slice(scanner.end).trim();
  if (!format.startsWith('#')) scanner.fail('A format starts with `#`, as in `#json`.');
  return { value, format };
}

export function parseLoopVariables(scanner: Scanner): Name[] {
  const variables = [parseName(scanner)];
  while (scanner.accept(',')) variables.push(parseName(scanner));
  const third = variables[2];
  if (third) scanner.fail('A loop has one variable or two.', third);
  if (scanner.word !== 'in') scanner.expected('`in`');
  scanner.next();
  return variables;
}

function parseQuantifier(scanner: Scanner, operator: Quantifier['operator']): Quantifier {
  const { start } = scanner;
  const outer = scanner.enter();
  scanner.next();
  const variables = parseLoopVariables(scanner);
  const iterable = parsePrimary(scanner, false);
  const wasGrouped = openBracket(scanner, '{', true);
  const body = parseUnconditional(scanner);
  const guard = scanner.acceptWord('if') ? parseExpression(scanner) : undefined;
  closeBracket(scanner, '}', wasGrouped);
  scanner.leave(outer);
  return { kind: 'quantifier', start, end: scanner.previousEnd, operator, variables, iterable, body, guard };
}

/** Gives a parser for the parameters of one list, which it checks against each other. */
export function parameterParser(): (scanner: Scanner) => Parameter {
  let hasDefault = false;
  return (scanner) => {
    const name = parseName(scanner);
    const type = scanner.accept(':') ? parseType(scanner) : undefined;
    const defaultValue = scanner.accept('=') ? parseValue(scanner) : undefined;
    if (hasDefault && !defaultValue)
      scanner.fail('A parameter without a default cannot follow one that has one.', name);
    hasDefault = defaultValue !== undefined;
    return { start: name.start, end: scanner.previousEnd, name, type, defaultValue };
  };
}

/** `lambda {a, b} -> int {...}` holds its parameters in braces, which only the arrow tells from a body. */
function hasBracedParameters(scanner: Scanner): boolean {
  const ahead = scanner.fork();
  let depth = 0;
  do {
    if (ahead.kind === '{') depth++;
    else if (ahead.kind === '}') depth--;
    else if (ahead.word === 'lambda') return false;
    ahead.next();
  } while (depth > 0 && ahead.kind !== 'end');
  return ahead.kind === '->';
}

function parseLambda(scanner: Scanner): Lambda {
  const { start } = scanner;
  scanner.next();
  const parseParameter = parameterParser();
  const parameters =
    scanner.at('{') && hasBracedParameters(scanner) ? parseBracketed(scanner, '{}', parseParameter) : [];
  while (scanner.at('name')) {
    scanner.refuseLineBreak('`{`');
    parameters.push(parseParameter(scanner));
    scanner.accept(',');
  }
  const result = scanner.accept('->') ? parseType(scanner) : undefined;
  const body = parseLambdaBody(scanner);
  return { kind: 'lambda', start, end: scanner.previousEnd, parameters, result, body };
}
