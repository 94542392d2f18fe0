import type {
  Branches,
  Config,
  ConfigEntry,
  ConfigItem,
  DictComprehension,
  Expression,
  ListItem,
  Loop,
  Name,
  Spread,
} from './ast.js';
import { continuesBranches, expectBlock, isCloser, parseBranches } from './parse-branches.js';
import { parseExpression, parseUnconditional } from './parse-expressions.js';
import { closeBracket, openBracket } from './parse-literals.js';
import { parseLoopVariables } from './parse-operands.js';
import type { Scanner } from './scanner.js';

type ParseItem<T> = (scanner: Scanner, floor: number) => T;

export function parseList(scanner: Scanner): Expression {
  const { start } = scanner;
  const { items, loops } = parseCollection(scanner, '[', ']', parseListItem);
  const end = scanner.previousEnd;
  if (loops.length === 0) return { kind: 'list', start, end, items };
  const [item] = items;
  if (!item || items.length > 1 || item.kind === 'if' || item.kind === 'spread') {
    scanner.fail('A list comprehension has exactly one value before its `for`.', { start, end: start + 1 });
  }
  return { kind: 'list-comprehension', start, end, item, loops };
}

export function parseConfig(scanner: Scanner): Config | DictComprehension {
  const { start } = scanner;
  const { items, loops } = parseCollection(scanner, '{', '}', parseConfigItem);
  const end = scanner.previousEnd;
  if (loops.length === 0) return { kind: 'config', start, end, items };
  const [entry] = items;
  if (entry?.kind !== 'entry' || items.length > 1) {
    scanner.fail('A dict comprehension has exactly one entry before its `for`.', { start, end: start + 1 });
  }
  return { kind: 'dict-comprehension', start, end, entry, loops };
}

function parseCollection<T>(
  scanner: Scanner,
  opener: string,
  closer: string,
  parseItem: ParseItem<T>,
): { items: T[]; loops: Loop[] } {
  const wasGrouped = openBracket(scanner, opener);
  const items: T[] = [];
  const loops: Loop[] = [];
  while (!isCloser(scanner) && scanner.word !== 'for') {
    items.push(parseItem(scanner, 0));
    scanner.accept(',');
  }
  while (scanner.word === 'for') loops.push(parseLoop(scanner));
  closeBracket(scanner, closer, wasGrouped);
  return { items, loops };
}

function parseLoop(scanner: Scanner): Loop {
  const { start } = scanner;
  scanner.link();
  scanner.next();
  const variables = parseLoopVariables(scanner);
  const iterable = parseUnconditional(scanner);
  const filters: Expression[] = [];
  while (scanner.word === 'if') {
    scanner.next();
    filters.push(parseFilter(scanner));
  }
  return { start, end: scanner.previousEnd, variables, iterable, filters };
}

/** A filter may be a conditional expression, or be followed by another filter. */
function parseFilter(scanner: Scanner): Expression {
  const whenTrue = parseUnconditional(scanner);
  if (!scanner.acceptWord('if')) return whenTrue;
  const condition = parseUnconditional(scanner);
  const { start } = whenTrue;
  if (!scanner.acceptWord('else')) {
    return { kind: 'binary', start, end: condition.end, operator: 'and', left: whenTrue, right: condition };
  }
  const whenFalse = parseExpression(scanner);
  return { kind: 'conditional', start, end: whenFalse.end, condition, whenTrue, whenFalse };
}

function parseConditionalItems<T>(scanner: Scanner, floor: number, parseItem: ParseItem<T>): Branches<T> {
  return parseBranches(scanner, floor, (headerIndent) => {
    if (!scanner.startsLine) return [parseItem(scanner, floor)];
    const indent = expectBlock(scanner, headerIndent);
    const items: T[] = [];
    while (scanner.indent >= indent && !isCloser(scanner) && !continuesBranches(scanner)) {
      items.push(parseItem(scanner, indent));
      scanner.accept(',');
    }
    return items;
  });
}

function parseSpread(scanner: Scanner): Spread {
  const { start } = scanner;
  scanner.next();
  const value = parseExpression(scanner);
  return { kind: 'spread', start, end: scanner.previousEnd, value };
}

function parseListItem(scanner: Scanner, floor: number): ListItem {
  if (scanner.kind === '*') return parseSpread(scanner);
  return scanner.word === 'if' ? parseConditionalItems(scanner, floor, parseListItem) : parseExpression(scanner);
}

function parseConfigItem(scanner: Scanner, floor: number): ConfigItem {
  if (scanner.kind === '**') return parseSpread(scanner);
  return scanner.word === 'if' ? parseConditionalItems(scanner, floor, parseConfigItem) : parseEntry(scanner);
}

function parseEntry(scanner: Scanner): ConfigEntry {
  const { start } = scanner;
  const isBare = scanner.kind === 'name';
  const key = parseExpression(scanner);
  const operator = scanner.kind;
  if (operator !== ':' && operator !== '=' && operator !== '+=') {
    if (scanner.startsLine) scanner.fail('Expected `=`, `:` or `+=` after this key.', key);
    scanner.expected('`=`, `:` or `+=`');
  }
  scanner.next();
  const value = parseExpression(scanner);
  const position = isBare && key.kind === 'index' ? integerOf(key.index) : undefined;
  const path = isBare ? selectorOf(key.kind === 'index' && position !== undefined ? key.object : key) : undefined;
  const index = path ? position : undefined;
  return { kind: 'entry', start, end: scanner.previousEnd, key, path, index, operator, value };
}

function integerOf(expression: Expression): number | undefined {
  const isNegated = expression.kind === 'unary' && expression.operator === '-';
  const literal = isNegated ? expression.operand : expression;
  if (literal.kind !== 'number' || literal.isFloat) return undefined;
  return isNegated ? -Number(literal.value) : Number(literal.value);
}

/** The names of `a.b.c`; `undefined` for any other expression. */
function selectorOf(expression: Expression): Name[] | undefined {
  const names: Name[] = [];
  let rest = expression;
  for (; rest.kind === 'member' && !rest.optional; rest = rest.object) names.push(rest.name);
  return rest.kind === 'name' ? [rest, ...names.reverse()] : undefined;
}
