import { ANY, ANY_DICT, ANY_LIST, FLOAT, INT, STR, type Type } from '../binder/types.js';
import type { ArithmeticOperator, ComparisonOperator } from '../syntax/ast.js';

const isNumber = ({ kind }: Type): boolean => kind === 'int' || kind === 'float';
const isUncertain = ({ kind }: Type): boolean => kind === 'any' || kind === 'union';
const isConfig = ({ kind }: Type): boolean => kind === 'dict' || kind === 'instance';

/** The type of the result, or `undefined` if the operator cannot take such operands. */
export function arithmeticResult(operator: ArithmeticOperator, left: Type, right: Type): Type | undefined {
  if (isUncertain(left) || isUncertain(right)) return ANY;
  const areIntegers = left.kind === 'int' && right.kind === 'int';
  switch (operator) {
    case '|':
      return areIntegers ? INT : unionResult(left, right);
    case '&':
    case '^':
    case '<<':
    case '>>':
      return areIntegers ? INT : undefined;
    case '+':
      if (left.kind === 'str' && right.kind === 'str') return STR;
      if (left.kind === 'list' && right.kind === 'list') return ANY_LIST;
      break;
    case '*': {
      const repeated = left.kind === 'int' ? right : right.kind === 'int' ? left : undefined;
      if (repeated?.kind === 'str') return STR;
      if (repeated?.kind === 'list') return repeated;
      break;
    }
  }
  if (!isNumber(left) || !isNumber(right)) return undefined;
  // KCL types these by rules that differ from what they give when they run.
  if (operator === '/' || operator === '%') return ANY;
  return areIntegers ? INT : FLOAT;
}

function unionResult(left: Type, right: Type): Type | undefined {
  if (left.kind === 'none' || right.kind === 'none' || left.kind === 'schema') return ANY;
  if (left.kind === 'list' && right.kind === 'list') return ANY_LIST;
  if (!isConfig(left) || !isConfig(right)) return undefined;
  return left.kind === 'instance' ? left : right.kind === 'dict' ? ANY_DICT : undefined;
}

export function mayCompare(operator: ComparisonOperator, left: Type, right: Type): boolean {
  if (isUncertain(left) || isUncertain(right)) return true;
  if (operator === 'in' || operator === 'not in') return !isNumber(right) && right.kind !== 'bool';
  if (!operator.startsWith('<') && !operator.startsWith('>')) return true;
  const isOrdered = (type: Type): boolean => isNumber(type) || type.kind === 'bool';
  if (isOrdered(left)) return isOrdered(right);
  return left.kind === 'str' && right.kind === 'str';
}
