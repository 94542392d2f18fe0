import { exactInteger } from '../../../model/json.js';
import { quote } from '../../../model/wording.js';
import type { Name, NumberLiteral, StringLiteral } from './ast.js';
import type { Scanner } from './scanner.js';
import { stringAt } from './strings.js';
import { UNIT_FACTORS } from './units.js';

/** Shared by the many nodes that have no decorators, arguments or checks. */
export const NONE: readonly never[] = [];

const INTEGER = /^(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)([a-zA-Z]{0,9})$/;
/** KCL ignores letters after a float, and generated checks rely on it. */
const FLOAT = /^\d+(?:\.\d*(?:[eE][+-]?\d+)?|[eE][+-]?\d+)/;

export function parseName(scanner: Scanner): Name {
  if (scanner.kind !== 'name') scanner.expected('a name');
  const { name, start, end } = scanner;
  scanner.next();
  return { kind: 'name', start, end, name };
}

export function parseDottedName(scanner: Scanner): string[] {
  const path = [parseName(scanner).name];
  while (scanner.continues && scanner.accept('.')) {
    scanner.refuseLineBreak('a name');
    path.push(parseName(scanner).name);
  }
  return path;
}

/** A string in which `${...}` means nothing. */
export function parsePlainString(scanner: Scanner): StringLiteral {
  const { start, end } = scanner;
  const value = stringAt(scanner.text, scanner);
  scanner.next();
  return { kind: 'string', start, end, value };
}

export function parseNumber(scanner: Scanner): NumberLiteral {
  const { start, end } = scanner;
  const { value, isFloat, unit } = readNumber(scanner);
  scanner.next();
  return { kind: 'number', start, end, value, isFloat, unit };
}

function readNumber(scanner: Scanner): Pick<NumberLiteral, 'value' | 'isFloat' | 'unit'> {
  const written = scanner.text.slice(scanner.start, scanner.end);
  const text = written.replaceAll('_', '');
  const [, digits, suffix = ''] = INTEGER.exec(text) ?? [];
  if (digits === undefined) {
    if (!FLOAT.test(text)) scanner.fail(`${quote(written)} is not a number.`);
    return { value: parseFloat(text), isFloat: true, unit: undefined };
  }
  const isOctal = /^0\d/.test(digits);
  if (isOctal && /[89]/.test(digits)) scanner.fail(`${quote(written)} is not a number: a leading 0 makes it octal.`);
  const whole = digits.length > 80 ? undefined : BigInt(isOctal ? `0o${digits}` : digits);
  if (whole === undefined || whole > 2n ** 63n) scanner.fail(`${quote(written)} does not fit in a 64-bit integer.`);
  if (suffix === '') return { value: exactInteger(whole), isFloat: false, unit: undefined };
  const factor = UNIT_FACTORS.get(suffix) ?? scanner.fail(`${quote(suffix)} is not a unit.`);
  return { value: Number(whole) * factor, isFloat: factor < 1, unit: { count: Number(whole), suffix } };
}

/** Takes an opening bracket. Pass the result to `closeBracket`. */
export function openBracket(scanner: Scanner, bracket: string, isGrouped = false): boolean {
  const wasGrouped = scanner.isGrouped;
  if (!scanner.accept(bracket)) scanner.expected(`\`${bracket}\``);
  scanner.brackets++;
  scanner.isGrouped = isGrouped;
  return wasGrouped;
}

export function closeBracket(scanner: Scanner, bracket: string, wasGrouped: boolean): void {
  scanner.expect(bracket);
  scanner.brackets--;
  scanner.isGrouped = wasGrouped;
}

/** Items in brackets, parted by commas or line breaks. */
export function parseBracketed<T>(scanner: Scanner, pair: string, parseItem: (scanner: Scanner) => T): T[] {
  const closer = pair.charAt(1);
  const wasGrouped = openBracket(scanner, pair.charAt(0));
  const items: T[] = [];
  while (!scanner.at(closer)) {
    items.push(parseItem(scanner));
    scanner.accept(',');
  }
  closeBracket(scanner, closer, wasGrouped);
  return items;
}
