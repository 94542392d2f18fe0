import { LIMITS } from '../../../model/limits.js';
import type { Origin } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import { pathOf, type Path } from '../syntax/path.js';
import { NAME, Scanner } from '../syntax/scanner.js';

/** From the loosest to the tightest. Longer operators come before their prefixes. */
const PRECEDENCE = [
  ['||'],
  ['&&'],
  ['===', '!==', '==', '!='],
  ['>=', '<=', '>', '<'],
  ['+', '-'],
  ['*', '/'],
  ['??'],
] as const;

export type Operator = (typeof PRECEDENCE)[number][number];

export interface FormulaCall {
  readonly kind: 'formula';
  readonly name: string;
  readonly operands: readonly Expression[];
}

export interface Reading {
  readonly kind: 'path';
  readonly path: Path;
  /** Without a prefix, the first name may be a parameter or a variable such as `it`. */
  readonly bare: boolean;
}

type Leaf =
  | { readonly kind: 'literal'; readonly value: null | boolean | string }
  | { readonly kind: 'number'; readonly digits: string }
  | Reading;

type Branch =
  | FormulaCall
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: 'list'; readonly operands: readonly Expression[] }
  | { readonly kind: 'member'; readonly name: string; readonly operands: readonly [Expression] }
  | { readonly kind: 'not' | 'negate'; readonly operands: readonly [Expression] }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly operands: readonly [Expression, Expression] }
  | { readonly kind: 'choice'; readonly operands: readonly [Expression, Expression, Expression] };

export type Expression = Leaf | Branch;

const NUMBER = /(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d{1,3})?/iy;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', "'": "'", '"': '"' }));
const WORDS = new Map(Object.entries({ true: true, false: false, null: null }));

export function operandsOf(expression: Expression): readonly Expression[] {
  return 'operands' in expression ? expression.operands : [];
}

/** The expression and all that is inside it, without following `%Name`. */
export function partsOf(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) for (const operand of operandsOf(part)) parts.push(operand);
  return parts;
}

/** With `isStrict`, signs follow the grammar of 1.7. */
export function parseExpression(text: string, name: string, origin: Origin, isStrict: boolean): Expression {
  const scanner = new Scanner(text, origin, `the compute ${quote(name)}`);
  const expression = new Parser(scanner, isStrict).expression();
  const advice = scanner.peek() === '=' ? ' Equality is `==`.' : scanner.peek() === '%' ? ' Use `mod(a, b)`.' : '';
  if (scanner.peek() !== '') scanner.expected('an operator', advice);
  return expression;
}

/** `%Name` or `%Name(arguments)` in a field's key. */
export function readFormulaCall(scanner: Scanner): FormulaCall {
  scanner.expect('%');
  const start = scanner.position;
  const call = new Parser(scanner).formula();
  const isSimple = (operand: Expression): boolean =>
    operand.kind === 'negate' ? operand.operands[0].kind === 'number' : !('operands' in operand);
  if (!call.operands.every(isSimple)) scanner.fail('the arguments of a compute must be literals or paths.', start);
  return call;
}

class Parser {
  private depth = 0;
  /** A long chain of operators deepens the tree without deepening the parser. */
  private readonly heights = new Map<Expression, number>();

  constructor(
    private readonly scanner: Scanner,
    private readonly isStrict = false,
  ) {}

  expression(): Expression {
    return this.nested(() => {
      const condition = this.binary(0);
      if (!this.scanner.take('?')) return condition;
      const then = this.expression();
      this.scanner.expect(':');
      return this.branch({ kind: 'choice', operands: [condition, then, this.expression()] });
    });
  }

  formula(): FormulaCall {
    const name = this.name('the name of a compute');
    return this.branch({ kind: 'formula', name, operands: this.scanner.take('(') ? this.operands(')') : [] });
  }

  private binary(level: number): Expression {
    const operators: readonly Operator[] | undefined = PRECEDENCE[level];
    if (!operators) return this.unary();
    let left = this.binary(level + 1);
    for (;;) {
      const operator = operators.find((candidate) => this.scanner.take(candidate));
      if (!operator) return left;
      if (operator === '+' || operator === '-') this.refuseSign(['+', '-']);
      left = this.branch({ kind: 'binary', operator, operands: [left, this.binary(level + 1)] });
    }
  }

  private unary(): Expression {
    const sign = ['!', '-', '+'].find((candidate) => this.scanner.take(candidate));
    if (sign !== undefined) {
      this.refuseSign(['!', '-', '+']);
      const operand = this.nested(() => this.unary());
      return sign === '+' ? operand : this.branch({ kind: sign === '!' ? 'not' : 'negate', operands: [operand] });
    }
    let value = this.primary();
    while (this.scanner.take('.')) value = this.branch({ kind: 'member', name: this.name(), operands: [value] });
    return value;
  }

  private refuseSign(signs: readonly string[]): void {
    if (this.isStrict && signs.includes(this.scanner.peek()))
      this.scanner.fail('two signs stand side by side, which Okyline 1.7 forbids. Add parentheses, as in `a + (-b)`.');
  }

  private primary(): Expression {
    const { scanner } = this;
    const digits = scanner.match(NUMBER);
    if (digits !== undefined) return { kind: 'number', digits };
    const value = scanner.quoted(ESCAPES);
    if (value !== undefined) return { kind: 'literal', value };
    if (scanner.take('%')) return this.formula();
    if (scanner.take('[')) return this.branch({ kind: 'list', operands: this.operands(']') });
    if (!scanner.take('(')) return this.named();
    const inner = this.expression();
    scanner.expect(')');
    return inner;
  }

  private named(): Expression {
    const { scanner } = this;
    const start = scanner.position;
    const name = this.name('a value');
    const value = WORDS.get(name);
    if (value !== undefined) return { kind: 'literal', value };
    if (scanner.take('(')) return this.branch({ kind: 'call', name, operands: this.operands(')') });
    const segments = [name];
    while (scanner.take('.')) segments.push(this.name());
    const path = pathOf(segments) ?? scanner.fail(`the path ${quote(scanner.since(start))} combines prefixes.`, start);
    return { kind: 'path', path, bare: path.names.length === segments.length };
  }

  private name(what = 'the name of a field'): string {
    return this.scanner.match(NAME) ?? this.scanner.expected(what);
  }

  private operands(closer: string): Expression[] {
    return this.scanner.take(closer) ? [] : this.scanner.separated(() => this.expression(), closer);
  }

  private nested(read: () => Expression): Expression {
    if (++this.depth > LIMITS.nesting) this.refuseDepth();
    const expression = read();
    this.depth--;
    return expression;
  }

  private branch<T extends Branch>(branch: T): T {
    const operands: readonly Expression[] = branch.operands;
    const height = 1 + operands.reduce((most, operand) => Math.max(most, this.heights.get(operand) ?? 0), 0);
    if (height > LIMITS.nesting) this.refuseDepth();
    this.heights.set(branch, height);
    return branch;
  }

  private refuseDepth(): never {
    return this.scanner.fail(`operations are nested more than ${LIMITS.nesting} levels deep, which is the limit.`);
  }
}
