import type { ArithmeticOperator, Unary } from '../../syntax/ast.js';
import { operandMessage } from '../../checker/messages.js';
import { allocate, REFERENCE_BYTES } from '../runtime/budget.js';
import { fail } from '../runtime/failure.js';
import type { Place } from './places.js';
import { bool, float, int, isTruthy, kindNameOf, list, str, type Val } from './values.js';

export function applyUnary(operator: Unary['operator'], operand: Val, at: Place): Val {
  if (operator === 'not') return bool(!isTruthy(operand), at);
  if (operand.kind === 'int')
    return int(operator === '+' ? operand.value : operator === '-' ? -operand.value : ~operand.value, at);
  if (operand.kind === 'float' && operator !== '~') return float(operator === '-' ? -operand.value : operand.value, at);
  return fail('operand', operandMessage(operator, kindNameOf(operand)));
}

/** Every operator but the `|` that merges. */
export function applyArithmetic(operator: ArithmeticOperator, left: Val, right: Val, at: Place): Val {
  if (left.kind === 'int' && right.kind === 'int') return onIntegers(operator, left.value, right.value, at);
  let result: Val | undefined;
  if ((left.kind === 'int' || left.kind === 'float') && (right.kind === 'int' || right.kind === 'float')) {
    const value = onFloats(operator, Number(left.value), Number(right.value));
    if (value !== undefined) result = float(value, at);
  } else if (operator === '+') result = concatenate(left, right, at);
  else if (operator === '*') result = repeat(left, right, at) ?? repeat(right, left, at);
  return result ?? fail('operand', operandMessage(operator, kindNameOf(left), kindNameOf(right)));
}

function onIntegers(operator: ArithmeticOperator, a: bigint, b: bigint, at: Place): Val {
  if (b === 0n && (operator === '/' || operator === '//' || operator === '%')) fail('value', 'This divides by zero.');
  if (b < 0n && (operator === '<<' || operator === '>>')) fail('value', 'A shift cannot be negative.');
  const roundsDown = (): boolean => a < 0n !== b < 0n && a % b !== 0n;
  // Larger powers and shifts overflow anyway. The parity is kept for the powers of -1.
  const bounded = b > 64n ? 64n + (b % 2n) : b;
  switch (operator) {
    case '+':
      return int(a + b, at);
    case '-':
      return int(a - b, at);
    case '*':
      return int(a * b, at);
    case '/':
      return float(Number(a) / Number(b), at);
    case '//':
      return int(roundsDown() ? a / b - 1n : a / b, at);
    case '%':
      return int(roundsDown() ? (a % b) + b : a % b, at);
    case '**':
      return b < 0n ? float(Number(a) ** Number(b), at) : int(a ** bounded, at);
    case '<<':
      return int(a << bounded, at);
    case '>>':
      return int(a >> bounded, at);
    case '&':
      return int(a & b, at);
    case '^':
      return int(a ^ b, at);
    case '|':
      return int(a | b, at);
  }
}

function onFloats(operator: ArithmeticOperator, a: number, b: number): number | undefined {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '//':
      return Math.floor(a / b);
    case '%':
      return a % b;
    case '**':
      return a ** b;
    default:
      return undefined;
  }
}

function concatenate(left: Val, right: Val, at: Place): Val | undefined {
  if (left.kind === 'str' && right.kind === 'str') return str(left.value + right.value, at);
  return left.kind === 'list' && right.kind === 'list' ? list(left.items.concat(right.items), at) : undefined;
}

function repeat(sequence: Val, count: Val, at: Place): Val | undefined {
  if (count.kind !== 'int') return undefined;
  const times = Math.max(0, Number(count.value));
  if (sequence.kind === 'str') {
    allocate(sequence.value.length * times);
    return str(sequence.value.repeat(times), at);
  }
  if (sequence.kind !== 'list') return undefined;
  const { items } = sequence;
  allocate(items.length * times * REFERENCE_BYTES * 4);
  return list(
    Array.from({ length: items.length * times }, (_, index) => items[index % items.length] ?? sequence),
    at,
  );
}
