import type { Argument, Binary, Comparison, ComparisonOperator, Expression, Unary } from './ast.js';
import { parseConfig } from './parse-collections.js';
import { closeBracket, NONE, openBracket, parseBracketed, parseName } from './parse-literals.js';
import { parseOperand } from './parse-operands.js';
import { parseType } from './parse-types.js';
import { PRECEDENCE } from './precedence.js';
import type { Scanner } from './scanner.js';

const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=', 'in', 'not in', 'is', 'is not']);

export function parseExpression(scanner: Scanner): Expression {
  const outer = scanner.enter();
  const { start } = scanner;
  let expression = parseOperations(scanner, 0);
  if (scanner.acceptWord('if')) {
    const condition = parseOperations(scanner, 0);
    if (!scanner.acceptWord('else')) {
      scanner.fail('This `if` has no `else`.', { start: condition.start, end: condition.end });
    }
    const whenFalse = parseValue(scanner);
    expression = { kind: 'conditional', start, end: scanner.previousEnd, condition, whenTrue: expression, whenFalse };
  }
  scanner.leave(outer);
  return expression;
}

/** An expression that something earlier on the line calls for. */
export function parseValue(scanner: Scanner): Expression {
  scanner.refuseLineBreak('a value');
  return parseExpression(scanner);
}

/** An expression that leaves a following `if` to its caller. */
export function parseUnconditional(scanner: Scanner): Expression {
  const outer = scanner.enter();
  const expression = parseOperations(scanner, 0);
  scanner.leave(outer);
  return expression;
}

function infixOperator(scanner: Scanner): string {
  if (!scanner.continues) return '';
  if (scanner.kind !== 'name') return scanner.kind;
  if (scanner.word !== 'not' && scanner.word !== 'is') return scanner.word;
  const ahead = scanner.fork();
  ahead.next();
  if (scanner.word === 'is') return ahead.word === 'not' ? 'is not' : 'is';
  if (ahead.word === 'is') scanner.fail('Write `is not` in place of `not is`.');
  return ahead.word === 'in' ? 'not in' : 'not';
}

function parseOperations(scanner: Scanner, floor: number): Expression {
  const { start } = scanner;
  let left = parseUnary(scanner);
  let links: Comparison['links'][number][] | undefined;
  for (;;) {
    const written = infixOperator(scanner);
    const precedence = PRECEDENCE.get(written) ?? 0;
    if (precedence <= floor) return left;
    scanner.link();
    scanner.next();
    if (written === 'not in' || written === 'is not') scanner.next();
    if (written === 'as') {
      const type = parseType(scanner);
      left = { kind: 'cast', start, end: type.end, value: left, type };
      links = undefined;
      continue;
    }
    scanner.refuseLineBreak('a value');
    const outer = scanner.enter();
    const right = parseOperations(scanner, precedence);
    scanner.leave(outer);
    const end = scanner.previousEnd;
    if (COMPARISONS.has(written)) {
      const first: Expression = links && left.kind === 'comparison' ? left.left : left;
      (links ??= []).push({ operator: written as ComparisonOperator, right });
      left = { kind: 'comparison', start, end, left: first, links };
    } else {
      left = { kind: 'binary', start, end, operator: written as Binary['operator'], left, right };
      links = undefined;
    }
  }
}

function parseUnary(scanner: Scanner): Expression {
  const { start, kind } = scanner;
  if (kind !== '-' && kind !== '+' && kind !== '~' && scanner.word !== 'not') return parsePrimary(scanner, true);
  const operator: Unary['operator'] = kind === '-' || kind === '+' || kind === '~' ? kind : 'not';
  const outer = scanner.enter();
  scanner.next();
  scanner.refuseLineBreak('a value');
  const operand = parseUnary(scanner);
  scanner.leave(outer);
  return { kind: 'unary', start, end: scanner.previousEnd, operator, operand };
}

/** An operand with its selectors, indexes and calls. In a quantifier's header, a brace starts no instance. */
export function parsePrimary(scanner: Scanner, allowsInstance: boolean): Expression {
  const { start } = scanner;
  let mayBeSchema = allowsInstance && scanner.kind === 'name';
  let expression = parseOperand(scanner);
  mayBeSchema &&= expression.kind === 'name';
  while (scanner.continues) {
    const optional = scanner.kind === '?' && (scanner.peek() === '.' || scanner.peek() === '[');
    if (optional) scanner.next();
    if (scanner.accept('.')) {
      scanner.refuseLineBreak('a name');
      const name = parseName(scanner);
      expression = { kind: 'member', start, end: name.end, object: expression, name, optional };
      mayBeSchema &&= !optional;
    } else if (scanner.kind === '[') {
      expression = parseSubscript(scanner, expression, start, optional);
      mayBeSchema = false;
    } else if (scanner.kind === '(') {
      const values = parseArguments(scanner);
      expression =
        mayBeSchema && scanner.at('{') && scanner.continues
          ? parseInstance(scanner, expression, values)
          : { kind: 'call', start, end: scanner.previousEnd, callee: expression, arguments: values };
      mayBeSchema = false;
    } else if (scanner.kind === '{' && mayBeSchema) {
      expression = parseInstance(scanner, expression, NONE);
      mayBeSchema = false;
    } else break;
    scanner.link();
  }
  return expression;
}

function parseInstance(scanner: Scanner, schema: Expression, values: readonly Argument[]): Expression {
  const config = parseConfig(scanner);
  const { start, end } = config;
  return {
    kind: 'instance',
    start: schema.start,
    end,
    schema,
    arguments: values,
    config:
      config.kind === 'config'
        ? config
        : { kind: 'config', start, end, items: [{ kind: 'spread', start, end, value: config }] },
  };
}

function parseSubscript(scanner: Scanner, object: Expression, start: number, optional: boolean): Expression {
  const wasGrouped = openBracket(scanner, '[', true);
  const parseBound = (): Expression | undefined =>
    scanner.at(':') || scanner.at(']') ? undefined : parseExpression(scanner);
  const lower = scanner.at(':') ? undefined : parseExpression(scanner);
  const isSlice = scanner.accept(':');
  const upper = isSlice ? parseBound() : undefined;
  const step = isSlice && scanner.accept(':') ? parseBound() : undefined;
  closeBracket(scanner, ']', wasGrouped);
  const end = scanner.previousEnd;
  if (lower && !isSlice) return { kind: 'index', start, end, object, index: lower, optional };
  return { kind: 'slice', start, end, object, lower, upper, step, optional };
}

export function parseArguments(scanner: Scanner): Argument[] {
  let hasNamed = false;
  return parseBracketed(scanner, '()', () => {
    const first = parseExpression(scanner);
    if (first.kind === 'name' && scanner.accept('=')) {
      hasNamed = true;
      return { name: first, value: parseExpression(scanner) };
    }
    if (hasNamed) scanner.fail('An argument without a name cannot follow a named one.', first);
    return { name: undefined, value: first };
  });
}
