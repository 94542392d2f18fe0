import type { Comparison, ComparisonOperator, Expression } from '../syntax/ast.js';

const OPPOSITE: Record<ComparisonOperator, ComparisonOperator> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
  in: 'not in',
  'not in': 'in',
  is: 'is not',
  'is not': 'is',
};
export const MIRRORED: Partial<Record<ComparisonOperator, ComparisonOperator>> = {
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  '==': '==',
  '!=': '!=',
};

/** The operands of a run of one operator: `a and b and c`. */
export function operandsOf(expression: Expression, operator: 'and' | 'or'): Expression[] {
  if (expression.kind !== 'binary' || expression.operator !== operator) return [expression];
  return [...operandsOf(expression.left, operator), ...operandsOf(expression.right, operator)];
}

/** `a < b < c` as `a < b` and `b < c`. */
export function unchained(chain: Comparison): Comparison[] {
  return chain.links.map((link, index) => ({
    ...chain,
    left: chain.links[index - 1]?.right ?? chain.left,
    links: [link],
  }));
}

/** `==` for `!=`, `is` for `is not`, and `in` for `not in`. */
export function positiveOf(operator: ComparisonOperator): ComparisonOperator | undefined {
  return ['!=', 'is not', 'not in'].includes(operator) ? OPPOSITE[operator] : undefined;
}

/** The guard that the left side of an `or` stands for: `a` for `not a`, `a == 1` for `a != 1`, and `a != None` for `a == None`. */
function guardIn(test: Expression): Expression | undefined {
  if (test.kind === 'unary') return test.operator === 'not' ? test.operand : undefined;
  if (test.kind !== 'comparison') return undefined;
  const [link, other] = test.links;
  if (!link || other) return undefined;
  const { operator, right } = link;
  const isAboutNothing = (right.kind === 'list' ? right.items : [right]).every(({ kind }) => kind === 'nothing');
  if (!isAboutNothing && !positiveOf(operator)) return undefined;
  return { ...test, links: [{ operator: OPPOSITE[operator], right }] };
}

/** `not a or b` and `b if a else True` both say `b if a`. */
export function implicationOf(whole: Expression): { guard: Expression; test: Expression } | undefined {
  if (whole.kind === 'conditional') {
    const { condition, whenTrue, whenFalse } = whole;
    return whenFalse.kind === 'boolean' && whenFalse.value ? { guard: condition, test: whenTrue } : undefined;
  }
  if (whole.kind !== 'binary' || whole.operator !== 'or') return undefined;
  const guard = guardIn(whole.left);
  if (guard) return { guard, test: whole.right };
  const inner = whole.left.kind === 'binary' ? implicationOf(whole.left) : undefined;
  return inner && { guard: inner.guard, test: { ...whole, left: inner.test } };
}

/** In `not x or x > 5` the order matters, because the second operand fails on a missing value. */
function cannotFail(test: Expression, mayBeUnset: (name: string) => boolean): boolean {
  const isPlain = (operand: Expression, isOrdered: boolean): boolean =>
    operand.kind === 'name'
      ? !isOrdered || !mayBeUnset(operand.name)
      : ['string', 'number', 'boolean', 'nothing'].includes(operand.kind);
  if (test.kind === 'unary') return test.operator === 'not' && cannotFail(test.operand, mayBeUnset);
  if (test.kind !== 'comparison') return isPlain(test, false);
  const isOrdered = test.links.some(({ operator }) => operator !== '==' && operator !== '!=');
  return [test.left, ...test.links.map(({ right }) => right)].every((operand) => isPlain(operand, isOrdered));
}

/** Text that is equal for `a < b`, `b > a` and `not (a >= b)`, and for `a or b` and `b or a`. */
export function fingerprintOf(
  whole: Expression,
  textOf: (operand: Expression) => string,
  mayBeUnset: (name: string) => boolean,
): string {
  const spell = (test: Expression, isNegated: boolean): string => {
    if (test.kind === 'unary' && test.operator === 'not') return spell(test.operand, !isNegated);
    if (test.kind === 'binary' && (test.operator === 'and' || test.operator === 'or')) {
      const operands = operandsOf(test, test.operator);
      const texts = operands.map((operand) => spell(operand, isNegated));
      if (operands.every((operand) => cannotFail(operand, mayBeUnset))) texts.sort();
      return `(${texts.join((test.operator === 'and') === isNegated ? ' or ' : ' and ')})`;
    }
    const [link, other] = test.kind === 'comparison' ? test.links : [];
    if (test.kind !== 'comparison' || !link || other) return `${isNegated ? 'not ' : ''}(${textOf(test)})`;
    const [left, right] = [textOf(test.left), textOf(link.right)];
    const operator = isNegated ? OPPOSITE[link.operator] : link.operator;
    const mirrored = right < left ? MIRRORED[operator] : undefined;
    return mirrored ? `((${right}) ${mirrored} (${left}))` : `((${left}) ${operator} (${right}))`;
  };
  return spell(whole, false);
}
