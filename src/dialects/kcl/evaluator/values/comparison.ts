import type { ComparisonOperator } from '../../syntax/ast.js';
import { operandMessage } from '../../checker/messages.js';
import { spend, spendOnText } from '../runtime/budget.js';
import { fail } from '../runtime/failure.js';
import { kindNameOf, type Val } from './values.js';

function numberOf(value: Val): number | bigint | undefined {
  return value.kind === 'int' || value.kind === 'float' ? value.value : undefined;
}

export function areEqual(left: Val, right: Val): boolean {
  spend();
  if (left.kind !== right.kind)
    return numberOf(left) !== undefined && Number(numberOf(left)) === Number(numberOf(right));
  if (left.kind === 'list' && right.kind === 'list') {
    const { items } = right;
    return (
      left.items.length === items.length && left.items.every((item, index) => areEqual(item, items[index] ?? item))
    );
  }
  if (left.kind === 'dict' && right.kind === 'dict') {
    if (!left.instance !== !right.instance || left.entries.size !== right.entries.size) return false;
    for (const [key, { value }] of left.entries) {
      const other = right.entries.get(key);
      if (!other || !areEqual(value, other.value)) return false;
    }
    return true;
  }
  if (left.kind === 'function' && right.kind === 'function') return left.call === right.call;
  if (left.kind === 'schema' && right.kind === 'schema') return left.schema === right.schema;
  if (left.kind === 'str') spendOnText(left.value);
  return 'value' in left && 'value' in right ? left.value === right.value : true;
}

/** Negative, zero or positive, or NaN for a float that is. */
export function order(left: Val, right: Val, operator = '<'): number {
  spend();
  if (left.kind === 'list' && right.kind === 'list') {
    for (const [index, item] of left.items.entries()) {
      const other = right.items[index];
      if (other && !areEqual(item, other)) return order(item, other, operator);
    }
    return left.items.length - right.items.length;
  }
  if (left.kind === 'str' && right.kind === 'str') {
    spendOnText(left.value);
    return left.value < right.value ? -1 : Number(left.value > right.value);
  }
  const [a, b] = [left, right].map((value) => (value.kind === 'bool' ? Number(value.value) : numberOf(value)));
  if (a === undefined || b === undefined)
    fail('operand', operandMessage(operator, kindNameOf(left), kindNameOf(right)));
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
}

function contains(container: Val, item: Val): boolean {
  if (container.kind === 'list') return container.items.some((candidate) => areEqual(item, candidate));
  if (container.kind === 'dict') return item.kind === 'str' && container.entries.has(item.value);
  if (container.kind !== 'str') fail('operand', operandMessage('in', kindNameOf(item), kindNameOf(container)));
  spendOnText(container.value);
  return item.kind === 'str' && container.value.includes(item.value);
}

export function compare(operator: ComparisonOperator, left: Val, right: Val): boolean {
  switch (operator) {
    case '==':
      return areEqual(left, right);
    case '!=':
      return !areEqual(left, right);
    case 'is':
      return left.kind === right.kind && areEqual(left, right);
    case 'is not':
      return !compare('is', left, right);
    case 'in':
      return contains(right, left);
    case 'not in':
      return !contains(right, left);
    case '<':
      return order(left, right, operator) < 0;
    case '<=':
      return order(left, right, operator) <= 0;
    case '>':
      return order(left, right, operator) > 0;
    case '>=':
      return order(left, right, operator) >= 0;
  }
}
