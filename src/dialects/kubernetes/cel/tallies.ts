// The ways in which rules count conditions, as in "exactly one of these fields".
import { fingerprintOf, type Expression } from './expression.js';

const MOST_CONDITIONS = 12;

const isNumber = (expression: Expression | undefined, value: number): boolean =>
  expression?.kind === 'literal' && expression.value === value;

/** `(a ? 1 : 0) + (b ? 1 : 0)`. */
function summed(expression: Expression): Expression[] | undefined {
  if (expression.kind !== 'call') return undefined;
  const [first, second, third] = expression.parts;
  if (expression.name === '_?_:_') return first && isNumber(second, 1) && isNumber(third, 0) ? [first] : undefined;
  const terms = expression.name === '_+_' ? expression.parts.map(summed) : [undefined];
  return terms.every((term) => term !== undefined) ? terms.flat() : undefined;
}

/** `[a, b].filter(x, x)`, or the same with another macro. */
export function listedIn(expression: Expression | undefined, macro: string): readonly Expression[] | undefined {
  if (expression?.kind !== 'macro' || expression.name !== macro) return undefined;
  const [list, body] = expression.parts;
  const isIdentity = ['$0', '($0 == true)'].includes(fingerprintOf(body, [expression.variable]));
  return list.kind === 'list' && isIdentity && list.parts.length <= MOST_CONDITIONS ? list.parts : undefined;
}

/** The conditions of which the expression counts those that hold. */
export function countedBy(expression: Expression): readonly Expression[] | undefined {
  if (expression.kind === 'call' && expression.name === 'size') return listedIn(expression.parts[0], 'filter');
  const terms = summed(expression);
  return terms && terms.length <= MOST_CONDITIONS ? terms : undefined;
}
