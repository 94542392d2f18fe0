// Repository data cut down to a few lines.
import { diffArrays } from 'diff';
import type { Finding } from '../model/finding.js';
import { isJsonArray, isJsonObject, type Json } from '../model/json.js';
import { counted, shorten } from '../model/wording.js';

const MOST_LINES = 16;
const LONGEST_LINE = 160;
const WIDTH = 72;
const MOST_DIFFED_LINES = 200;

function clip(lines: readonly string[]): string[] {
  const shown = lines.length > MOST_LINES + 1 ? lines.slice(0, MOST_LINES) : lines;
  const rest = lines.length - shown.length;
  return [...shown.map((line) => shorten(line, LONGEST_LINE)), ...(rest ? [`  … ${counted(rest, 'more line')}`] : [])];
}

/** The effective schema before and after, each line marked `-`, `+` or with a space. */
export function changeLines({ before, after }: Finding): string[] {
  if (before === after) return [];
  const linesOf = (text?: string): string[] => (text ? text.trimEnd().split('\n', MOST_DIFFED_LINES) : []);
  const parts = diffArrays(linesOf(before), linesOf(after));
  return clip(
    parts.flatMap(({ added, removed, value }) => {
      const unchanged = value.length > 5 ? [...value.slice(0, 2), '…', ...value.slice(-2)] : value;
      return added || removed
        ? value.map((line) => `${added ? '+' : '-'} ${line}`)
        : unchanged.map((line) => `  ${line}`);
    }),
  );
}

function oneLine(value: Json): string {
  if (isJsonArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (!isJsonObject(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${oneLine(item)}`);
  return members.length === 0 ? '{}' : `{ ${members.join(', ')} }`;
}

function layOut(value: Json, indent: string, label: string, comma: string): string[] {
  const line = `${indent}${label}${oneLine(value)}${comma}`;
  if (line.length <= WIDTH || indent.length > WIDTH || typeof value !== 'object' || value === null) return [line];
  const isList = isJsonArray(value);
  const members = Object.entries(value).flatMap(([key, item], index, all) =>
    layOut(item, `${indent}  `, isList ? '' : `${JSON.stringify(key)}: `, index < all.length - 1 ? ',' : ''),
  );
  return [`${indent}${label}${isList ? '[' : '{'}`, ...members, `${indent}${isList ? ']' : '}'}${comma}`];
}

/** JSON in which whatever fits on a line stays on one. */
export function documentLines(value: Json): string[] {
  return clip(layOut(value, '', '', ''));
}

export function shortValue(value: Json): string {
  return shorten(oneLine(value), 60);
}
