import type {
  ArithmeticOperator,
  Check,
  Expression,
  ImportStatement,
  Name,
  NamedType,
  Statement,
  Target,
  TypeAlias,
  TypeNode,
  Unification,
} from './ast.js';
import { expectBlock, isCloser, parseBranches } from './parse-branches.js';
import { parseExpression, parsePrimary, parseUnconditional, parseValue } from './parse-expressions.js';
import { closeBracket, openBracket, parseDottedName, parseName } from './parse-literals.js';
import { parseType } from './parse-types.js';
import type { Scanner } from './scanner.js';

const AUGMENTED = new Map<string, ArithmeticOperator>(
  (['+', '-', '*', '/', '//', '%', '**', '<<', '>>', '&', '^', '|'] as const).map((operator) => [
    `${operator}=`,
    operator,
  ]),
);

/** Takes `+=` or its like, and gives the operator without the `=`. */
export function acceptAugmented(scanner: Scanner): ArithmeticOperator | undefined {
  const operator = scanner.startsLine ? undefined : AUGMENTED.get(scanner.kind);
  if (operator) scanner.next();
  return operator;
}

/** Whether the block with this indentation goes on. It leaves the scanner ready for a statement. */
export function continuesBlock(scanner: Scanner, indent: number): boolean {
  if (scanner.kind === 'end' || (scanner.brackets > 0 && isCloser(scanner))) return false;
  if (!scanner.startsLine) scanner.expected('the end of the line');
  if (scanner.indent > indent) scanner.fail('The indentation of this line matches no block around it.');
  return scanner.indent === indent;
}

/** Whether a keyword starts a statement, where the same word could be a variable's name. */
export function startsDeclaration(scanner: Scanner): boolean {
  return /[\p{ID_Start}_$]/u.test(scanner.peek());
}

/** Any statement but the declaration of a schema. `floor` is the indentation of its block. */
export function parseStatement(scanner: Scanner, floor: number): Statement {
  switch (scanner.word) {
    case 'if':
      return parseBranches(scanner, floor, (headerIndent) => parseBody(scanner, headerIndent));
    case 'assert': {
      const { start } = scanner;
      scanner.next();
      scanner.refuseLineBreak('a condition');
      return { kind: 'assert', ...parseCheck(scanner), start };
    }
    case 'import':
      return scanner.fail('An import stands only at the top level of a file.');
    case 'elif':
    case 'else':
      return scanner.fail(`This \`${scanner.word}\` follows no \`if\`.`);
    default:
      return scanner.word === 'type' && startsDeclaration(scanner)
        ? parseAlias(scanner)
        : parseSimpleStatement(scanner);
  }
}

function parseBody(scanner: Scanner, headerIndent: number): Statement[] {
  if (!scanner.startsLine) return [parseStatement(scanner, headerIndent)];
  const indent = expectBlock(scanner, headerIndent);
  const statements: Statement[] = [];
  while (continuesBlock(scanner, indent)) statements.push(parseStatement(scanner, indent));
  return statements;
}

export function parseLambdaBody(scanner: Scanner): Statement[] {
  const wasGrouped = openBracket(scanner, '{');
  const statements: Statement[] = [];
  while (!isCloser(scanner)) statements.push(parseStatement(scanner, 0));
  closeBracket(scanner, '}', wasGrouped);
  return statements;
}

export function parseCheck(scanner: Scanner): Check {
  const { start } = scanner;
  const test = parseUnconditional(scanner);
  const guard = scanner.acceptWord('if') ? parseUnconditional(scanner) : undefined;
  const hasMessage = !scanner.startsLine && (scanner.accept(',') || scanner.accept(':'));
  const message = hasMessage ? parseValue(scanner) : undefined;
  return { start, end: scanner.previousEnd, test, guard, message };
}

export function parseImport(scanner: Scanner): ImportStatement {
  const { start } = scanner;
  scanner.next();
  let dots = 0;
  for (; scanner.kind === '.' || scanner.kind === '...'; scanner.next()) dots += scanner.kind.length;
  scanner.refuseLineBreak('a package name');
  const path = parseDottedName(scanner);
  const isRenamed = scanner.acceptWord('as');
  if (isRenamed) scanner.refuseLineBreak('a name');
  const name = isRenamed ? parseName(scanner).name : (path.at(-1) ?? '');
  return { kind: 'import', start, end: scanner.previousEnd, dots, path, name };
}

function parseAlias(scanner: Scanner): TypeAlias {
  const { start } = scanner;
  scanner.next();
  const name = parseName(scanner);
  scanner.expect('=');
  const type = parseType(scanner);
  return { kind: 'alias', start, end: type.end, name, type };
}

function parseSimpleStatement(scanner: Scanner): Statement {
  const { start } = scanner;
  const first = parseExpression(scanner);
  const operator = acceptAugmented(scanner);
  if (operator) {
    const value = parseValue(scanner);
    return { kind: 'augment', start, end: scanner.previousEnd, target: targetOf(scanner, first), operator, value };
  }
  const type = !scanner.startsLine && scanner.accept(':') ? parseType(scanner) : undefined;
  if (type && first.kind === 'name' && startsUnification(scanner, type)) return parseUnification(scanner, first, type);
  if (!type && (scanner.kind !== '=' || scanner.startsLine)) {
    return { kind: 'expression', start, end: scanner.previousEnd, values: [first] };
  }
  const targets: Target[] = [];
  let value = first;
  do {
    scanner.expect('=');
    targets.push(targetOf(scanner, value));
    value = parseValue(scanner);
  } while (scanner.kind === '=' && !scanner.startsLine);
  return { kind: 'assign', start, end: scanner.previousEnd, targets, type, value };
}

function targetOf(scanner: Scanner, expression: Expression): Target {
  let root = expression;
  while ((root.kind === 'member' || root.kind === 'index') && !root.optional) root = root.object;
  if (root.kind !== 'name') scanner.fail('Only a name, an attribute or an item can be assigned to.', expression);
  return expression as Target;
}

export function startsUnification(scanner: Scanner, type: TypeNode): type is NamedType {
  return type.kind === 'named' && !scanner.startsLine && (scanner.kind === '{' || scanner.kind === '(');
}

export function parseUnification(scanner: Scanner, name: Name, type: NamedType): Unification {
  // What was read as a type turns out to start an expression.
  scanner.end = type.start;
  scanner.next();
  const outer = scanner.enter();
  const value = parsePrimary(scanner, true);
  scanner.leave(outer);
  if (value.kind !== 'instance') scanner.fail('Expected a schema with its config, as in `Name {...}`.', value);
  return { kind: 'unify', start: name.start, end: value.end, name, type, value };
}
