import { quote } from '../../../../model/wording.js';
import { itemAt } from '../values/access.js';
import { allocate, spend } from '../runtime/budget.js';
import { fail } from '../runtime/failure.js';
import { charactersOf, floatText, textOf } from '../values/text.js';
import { int, kindNameOf, str, type Arguments, type Val } from '../values/values.js';
import { roundedTo } from './conversions.js';

const FIELD = /\{\{|\}\}|\{([^{}:!]*)(?:![rsa])?(?::([^{}]*))?\}|[{}]/g;
const SPECIFICATION = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([bcdeEfFgGnosxX%])?$/u;
const RADIXES = new Map(Object.entries({ b: 2, o: 8, x: 16, X: 16 }));

/** `template.format(...)`, with Python's fields and format specifications. */
export function formatText(template: string, given: Arguments): string {
  let automatic = 0;
  return template.replace(FIELD, (whole, field: string | undefined, specification: string | undefined) => {
    spend();
    if (field === undefined)
      return whole.length === 2 ? whole.charAt(0) : fail('value', `The format has a unknown ${quote(whole)}.`);
    const [name = '', ...path] = field.replaceAll(']', '').split(/[.[]/);
    const root =
      name === ''
        ? given.positional[automatic++]
        : /^\d+$/.test(name)
          ? given.positional[Number(name)]
          : given.named.get(name);
    if (!root) fail('arguments', `\`format\` has no argument for the field ${quote(whole)}.`);
    const value = path.reduce((container, key) => {
      const index = container.kind === 'list' && /^\d+$/.test(key) ? int(Number(key), root.at) : str(key, root.at);
      return itemAt(container, index, root.at);
    }, root);
    const text = specification ? formatValue(value, specification) : textOf(value);
    allocate(text.length);
    return text;
  });
}

function formatValue(value: Val, specification: string): string {
  const parts =
    SPECIFICATION.exec(specification) ?? fail('value', `${quote(specification)} is not a format specification.`);
  const [, fill, align, sign, alternate, zero, width = '0', grouping, digits, type = ''] = parts;
  const precision = digits === undefined ? undefined : Math.min(100, Number(digits));
  let prefix = '';
  let body: string;
  const isNumber = value.kind === 'int' || value.kind === 'float';
  if (isNumber) {
    const isNegative = value.value < 0;
    body = formatMagnitude(isNegative ? -value.value : value.value, type, precision);
    if (grouping) body = body.replace(/^\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, grouping));
    prefix = (isNegative ? '-' : sign === '-' ? '' : (sign ?? '')) + (alternate && RADIXES.has(type) ? `0${type}` : '');
  } else if (type === '' || type === 's') body = textOf(value).slice(0, precision);
  else fail('type', `The format ${quote(type)} does not apply to ${quote(kindNameOf(value))}.`);

  const gap = Math.max(0, Number(width) - prefix.length - charactersOf(body).length);
  allocate(gap * 2);
  const padding = (length: number): string => (fill ?? (zero ? '0' : ' ')).repeat(length);
  const side = align ?? (!isNumber ? '<' : zero ? '=' : '>');
  if (side === '=') return prefix + padding(gap) + body;
  const before = side === '>' ? gap : side === '^' ? gap >> 1 : 0;
  return padding(before) + prefix + body + padding(gap - before);
}

function formatMagnitude(value: number | bigint, type: string, precision: number | undefined): string {
  const number = Number(value);
  if (!Number.isFinite(number)) return floatText(number);
  if (/^[bcdnoxX]$/.test(type)) {
    if (typeof value !== 'bigint') fail('type', `The format ${quote(type)} does not apply to \`float\`.`);
    const text =
      type === 'c' ? String.fromCodePoint(Math.min(number, 0x10ffff)) : value.toString(RADIXES.get(type) ?? 10);
    return type === 'X' ? text.toUpperCase() : text;
  }
  if (type === '%') return `${fixed(number * 100, precision ?? 6)}%`;
  if (type === 'f' || type === 'F') return fixed(number, precision ?? 6);
  if (type === '' && precision === undefined) return typeof value === 'bigint' ? String(value) : floatText(value);
  const text =
    type.toLowerCase() === 'e' ? scientific(number, precision ?? 6) : general(number, Math.max(1, precision ?? 6));
  return type === 'E' || type === 'G' ? text.toUpperCase() : text;
}

function fixed(value: number, digits: number): string {
  // `toFixed` takes an exact half upwards.
  const isHalf = (value * 2 ** (digits + 1)) % 2 === 1;
  return (isHalf ? roundedTo(value, digits) : value).toFixed(digits);
}

function scientific(value: number, digits: number): string {
  return value.toExponential(digits).replace(/e([-+])(\d)$/, 'e$10$2');
}

function general(value: number, digits: number): string {
  const exponent = Number(value.toExponential(digits - 1).split('e')[1]);
  const text =
    exponent < -4 || exponent >= digits
      ? scientific(value, digits - 1)
      : fixed(value, Math.min(100, digits - 1 - exponent));
  return text.includes('.') ? text.replace(/\.?0*(e|$)/, '$1') : text;
}
