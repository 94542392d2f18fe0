import { allocate, spend, spendOnText } from '../runtime/budget.js';
import type { Val } from './values.js';

/** As Python writes it: `1.0`, `0.0001`, `1e-05`, `1e+16`. */
export function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'inf' : '-inf';
  const [digits = '', exponent = ''] = value.toExponential().split('e');
  const power = Number(exponent);
  if (power >= 16 || power <= -5) return `${digits}e${exponent.charAt(0)}${exponent.slice(1).padStart(2, '0')}`;
  return Number.isInteger(value) ? `${Object.is(value, -0) ? '-' : ''}${value}.0` : String(value);
}

/** What `str(value)` gives. */
export function textOf(value: Val): string {
  spend();
  switch (value.kind) {
    case 'none':
      return 'None';
    case 'undefined':
      return 'Undefined';
    case 'bool':
      return value.value ? 'True' : 'False';
    case 'int':
    case 'str':
      return String(value.value);
    case 'float':
      return floatText(value.value);
    case 'unit':
      return value.spelling;
    case 'list':
      return `[${joinTexts(value.items.map(textOf), ', ')}]`;
    case 'dict': {
      const quoted = (item: Val): string => (item.kind === 'str' ? `'${item.value}'` : textOf(item));
      const pairs = Array.from(value.entries, ([key, entry]) => `'${key}': ${quoted(entry.value)}`);
      return `{${joinTexts(pairs, ', ')}}`;
    }
    default:
      return value.kind === 'module' ? value.name : 'function';
  }
}

/** `join`, with the memory charged first. */
export function joinTexts(texts: readonly string[], separator: string): string {
  allocate(texts.reduce((length, text) => length + text.length + separator.length, 0));
  return texts.join(separator);
}

/** KCL counts characters, where JavaScript counts UTF-16 units. */
export function charactersOf(text: string): string | string[] {
  spendOnText(text);
  if (!/[\ud800-\udfff]/.test(text)) return text;
  spend(text.length);
  return Array.from(text);
}
