import type { Budget } from '../../../model/budget.js';
import { isNumeric, type Json } from '../../../model/json.js';
import type { Value } from '../../../model/value.js';
import type { Operator, Query } from './path.js';

const TILDES = new Map<string, (value: Value | undefined) => boolean>([
  ['~*', (value) => value !== undefined],
  ['~null', (value) => value === undefined || (value.kind === 'scalar' && value.value === null)],
  ['~true', (value) => value?.kind === 'scalar' && truthOf(value.value) === true],
  ['~false', (value) => value === undefined || (value.kind === 'scalar' && truthOf(value.value) === false)],
]);

/** `undefined` for a value that is neither true nor false, such as most text. */
export function truthOf(value: Json | undefined): boolean | undefined {
  if (typeof value === 'string') {
    if (/^(?:1|t|true)$/i.test(value)) return true;
    return /^(?:0|f|false)$/i.test(value) ? false : undefined;
  }
  return value !== null && typeof value === 'object' ? undefined : Boolean(value);
}

/** The operand has no type of its own: it is read as whatever the tested value is. */
export function meetsCondition(value: Value | undefined, { operator, operand }: Query, budget: Budget): boolean {
  if (operator === undefined) return value !== undefined;
  if (operand.startsWith('~')) {
    const convert = TILDES.get(operand);
    return convert !== undefined && compareBoolean(convert(value), operator, 'true');
  }
  if (value?.kind !== 'scalar') return false;
  const tested = value.value;
  if (typeof tested === 'boolean') return compareBoolean(tested, operator, operand);
  budget.spend(operand.length >> 4);
  if (isNumeric(tested)) return compare(Number(tested), operator, Number(operand) || 0);
  if (tested === null) return false;
  if (operator === '%' || operator === '!%') return matchesWildcards(tested, operand, budget) === (operator === '%');
  return compare(tested, operator, operand);
}

function compare<T extends string | number>(left: T, operator: Operator, right: T): boolean {
  if (operator.includes('%')) return false;
  if (left === right) return operator !== '!=' && operator.endsWith('=');
  return operator === '!=' || operator.startsWith(left < right ? '<' : '>');
}

function compareBoolean(value: boolean, operator: Operator, operand: string): boolean {
  const [strict, loose] = value ? ['>', '>='] : ['<', '<='];
  if (operator === '=' || operator === '!=') return (operand === String(value)) === (operator === '=');
  return operator === loose || (operator === strict && operand === String(!value));
}

/** `*` stands for any characters, `?` for one, and `\` escapes. Only the last `*` is ever retried. */
export function matchesWildcards(text: string, pattern: string, budget: Budget): boolean {
  let at = 0;
  let next = 0;
  let retry: { at: number; next: number } | undefined;
  while (at < text.length || next < pattern.length) {
    budget.spend(1);
    const symbol = pattern[next];
    const literal = symbol === '\\' ? next + 1 : next;
    if (symbol === '*') {
      if (++next === pattern.length) return true;
      retry = { at, next };
    } else if (at < text.length && (symbol === '?' || pattern[literal] === text[at])) {
      at += symbol === '?' && (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
      next = literal + 1;
    } else if (retry && retry.at < text.length) {
      at = ++retry.at;
      next = retry.next;
    } else return false;
  }
  return true;
}
