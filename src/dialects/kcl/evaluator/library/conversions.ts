import { quote } from '../../../../model/wording.js';
import { UNIT_FACTORS } from '../../syntax/units.js';
import { fail } from '../runtime/failure.js';
import { float, int, type Val } from '../values/values.js';
import type { Call } from './native.js';

const FLOAT = /^[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf|infinity|nan)$/i;

export function toInt(call: Call): Val {
  const value = call.value('number');
  if (value.kind === 'int') return int(value.value, call.at);
  if (value.kind === 'bool') return int(Number(value.value), call.at);
  if (value.kind !== 'str') return int(call.number('number'), call.at);
  const radix = call.count('base', 10);
  const parsed = radix === 10 ? parseQuantity(value.value) : parseInRadix(value.value, radix);
  return int(parsed ?? fail('value', `${quote(value.value)} is not an integer.`), call.at);
}

/** An integer with an optional unit: `2Ki`. */
function parseQuantity(text: string): bigint | undefined {
  const [, digits, suffix = ''] = /^([-+]?\d{1,40})([A-Za-z]{0,2})$/.exec(text) ?? [];
  const factor = suffix === '' ? 1 : UNIT_FACTORS.get(suffix);
  if (digits === undefined || factor === undefined) return undefined;
  return factor < 1 ? BigInt(Math.trunc(Number(digits) * factor)) : BigInt(digits) * BigInt(factor);
}

function parseInRadix(text: string, radix: number): bigint | undefined {
  const [, sign, digits] = /^([-+]?)(?:0[box])?([\da-z]{1,80})$/i.exec(text) ?? [];
  const values = Array.from(digits ?? '', (digit) => parseInt(digit, radix));
  if (digits === undefined || radix < 2 || values.some(Number.isNaN)) return undefined;
  return values.reduce((total, value) => total * BigInt(radix) + BigInt(value), 0n) * (sign === '-' ? -1n : 1n);
}

export function parseFloatText(text: string): number | undefined {
  return FLOAT.test(text) ? Number(text.replace(/inf(?:inity)?/i, 'Infinity')) : undefined;
}

export function toFloat(call: Call): Val {
  const value = call.value('number');
  if (value.kind === 'bool') return float(Number(value.value), call.at);
  if (value.kind !== 'str') return float(call.number('number'), call.at);
  const number = parseFloatText(call.text('number')) ?? fail('value', `${quote(value.value)} is not a number.`);
  if (Math.abs(number) === Infinity) fail('value', `${quote(value.value)} does not fit in a 64-bit float.`);
  return float(number, call.at);
}

/** Halves go to the even neighbour. */
export function roundedTo(value: number, digits: number): number {
  const scale = 10 ** Math.abs(digits);
  const scaled = digits < 0 ? value / scale : value * scale;
  if (!Number.isFinite(scaled)) return value;
  const whole = Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled);
  return whole === 0 ? 0 : digits < 0 ? whole * scale : whole / scale;
}
