import {
  Amount,
  amountOf,
  ComputeError,
  Day,
  describe,
  isList,
  Place,
  reserveText,
  rounded,
  textOf,
  type Datum,
} from './datum.js';
import { canonicalJson } from '../../../model/json.js';
import { toJson } from '../../../model/value.js';
import type { Operator } from './parser.js';
import { dayOf } from './dates.js';

type Operation = (left: Datum, right: Datum, places: number) => Datum;

export function areEqual(left: Datum, right: Datum, places: number): boolean {
  if (left instanceof Amount && right instanceof Amount)
    return left.value.toDecimalPlaces(places).equals(right.value.toDecimalPlaces(places));
  if (isList(left) && isList(right))
    return left.length === right.length && left.every((item, index) => areEqual(item, right[index] ?? null, places));
  if (left instanceof Place && right instanceof Place)
    return left.object === right.object || canonicalJson(toJson(left.object)) === canonicalJson(toJson(right.object));
  const isDateLike = (datum: Datum): boolean => datum instanceof Day || typeof datum === 'string';
  return isDateLike(left) && isDateLike(right) ? textOf(left) === textOf(right) : left === right;
}

function areIdentical(left: Datum, right: Datum, places: number): boolean {
  if (left instanceof Amount && right instanceof Amount) return left.value.toNumber() === right.value.toNumber();
  return areEqual(left, right, places);
}

/** Negative when `left` comes first. */
export function order(left: Datum, right: Datum): number {
  if (left instanceof Amount && right instanceof Amount) return left.value.comparedTo(right.value);
  if (typeof left === 'string' && typeof right === 'string') return left < right ? -1 : Number(left > right);
  if (left instanceof Day || right instanceof Day) return dayOf(left).date.getTime() - dayOf(right).date.getTime();
  throw new ComputeError(`${describe(left)} cannot be compared with ${describe(right)}`);
}

function comparison(holds: (order: number) => boolean): Operation {
  return (left, right) => (left === null || right === null ? null : holds(order(left, right)));
}

function arithmetic(method: 'plus' | 'minus' | 'times'): (left: Datum, right: Datum) => Datum {
  return (left, right) => {
    if (left === null || right === null) return null;
    const [a, b] = [amountOf(left), amountOf(right)];
    return new Amount(a.value[method](b.value), a.isInteger && b.isInteger);
  };
}

export const addNumbers = arithmetic('plus');

function add(left: Datum, right: Datum): Datum {
  if (typeof left !== 'string' && typeof right !== 'string') return addNumbers(left, right);
  const [a, b] = [textOf(left), textOf(right)];
  reserveText(a.length + b.length);
  return a + b;
}

export function divide(left: Datum, right: Datum, places: number): Datum {
  if (left === null || right === null) return null;
  const [a, b] = [amountOf(left).value, amountOf(right).value];
  return b.isZero() ? null : rounded(a.dividedBy(b), places);
}

/** The operators that need both of their operands. */
export const OPERATIONS: Readonly<Record<Exclude<Operator, '&&' | '||' | '??'>, Operation>> = {
  '==': areEqual,
  '!=': (...operands) => !areEqual(...operands),
  '===': areIdentical,
  '!==': (...operands) => !areIdentical(...operands),
  '<': comparison((sign) => sign < 0),
  '<=': comparison((sign) => sign <= 0),
  '>': comparison((sign) => sign > 0),
  '>=': comparison((sign) => sign >= 0),
  '+': add,
  '-': arithmetic('minus'),
  '*': arithmetic('times'),
  '/': divide,
};
