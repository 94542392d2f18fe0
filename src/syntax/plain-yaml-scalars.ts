// What the scalars that `plain-yaml.ts` finds mean, by YAML 1.2's core schema.
import type { Origin } from '../model/origin.js';
import type { ScalarValue } from '../model/value.js';
import { numberValue } from './parsed.js';

const WORDS = new Map<string, boolean | null>([
  ...['~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
]);
const NUMBER = /^(?:[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?|0o[0-7]+|0x[\da-fA-F]+)$/;
const NOT_FINITE = /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const ESCAPES: Readonly<Partial<Record<string, string>>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  '"': '"',
  '\\': '\\',
  '/': '/',
  ' ': ' ',
};

export function plainScalar(text: string, origin: Origin): ScalarValue {
  const word = text.length <= 5 ? WORDS.get(text) : undefined;
  if (word !== undefined) return { kind: 'scalar', value: word, origin };
  if (text.charCodeAt(0) <= 0x39) {
    if (NUMBER.test(text)) return numberValue(text, Number(text), origin);
    if (NOT_FINITE.test(text)) return numberValue(text, Number(text.replace(/\.inf/i, 'Infinity')), origin);
  }
  return { kind: 'scalar', value: text, origin };
}

/** One line break becomes a space, and each further one stays. */
function fold(lines: readonly string[]): string {
  return lines.join('\n').replace(/\n+/g, (breaks) => breaks.slice(1) || ' ');
}

/** The text of a `>` scalar. `undefined` if a line is indented further, which keeps its line breaks. */
export function foldLines(lines: readonly string[]): string | undefined {
  return lines.some((line) => /^[ \t]/.test(line)) ? undefined : fold(lines);
}

/** The text of a quoted scalar, from its lines without their indentation. `undefined` for the rarer escapes. */
export function unquote(lines: readonly string[], quote: '"' | "'"): string | undefined {
  if (lines.length > 1 && lines.some((line) => /\t|[ \\]$/.test(line))) return undefined;
  const text = fold(lines);
  if (quote === "'") return /(?:^|[^'])'(?:'')*(?:[^']|$)/.test(text) ? undefined : text.replaceAll("''", "'");
  if (!/^[^"\\]*$/.test(text.replace(/\\(?:[ntr"\\/ ]|u[\da-fA-F]{4})/g, ''))) return undefined;
  return text.replace(
    /\\(u.{4}|.)/g,
    (_, code: string) => ESCAPES[code] ?? String.fromCharCode(parseInt(code.slice(1), 16)),
  );
}
