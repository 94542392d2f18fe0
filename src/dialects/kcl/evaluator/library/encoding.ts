import { allocate, spend } from '../runtime/budget.js';
import { refuseIndex } from '../schemas/merge.js';
import { floatText, joinTexts } from '../values/text.js';
import type { Dict, Entry, Val } from '../values/values.js';

export interface EncodingOptions {
  readonly sortsKeys?: boolean;
  readonly hidesPrivate?: boolean;
  readonly hidesNone?: boolean;
  /** For JSON. Without it, everything is on one line. */
  readonly indent?: number;
}

export function isShown({ kind }: Val, { hidesNone }: EncodingOptions): boolean {
  return (
    kind !== 'undefined' &&
    kind !== 'function' &&
    kind !== 'schema' &&
    kind !== 'module' &&
    !(hidesNone && kind === 'none')
  );
}

export function visibleEntries({ entries }: Dict, options: EncodingOptions): [string, Entry][] {
  const visible: [string, Entry][] = [];
  for (const [key, entry] of entries) {
    const startsList = entry.index === 0 && entry.operator === '+=' && !entry.later;
    if (entry.index !== undefined && !startsList) refuseIndex(key, entry.at);
    if (isShown(entry.value, options) && !(options.hidesPrivate && key.startsWith('_'))) visible.push([key, entry]);
  }
  return options.sortsKeys ? visible.sort(([a], [b]) => (a < b ? -1 : 1)) : visible;
}

function scalarText(value: Val): string {
  if (value.kind === 'int' || value.kind === 'bool') return String(value.value);
  const isNumber = (value.kind === 'float' || value.kind === 'unit') && Number.isFinite(value.value);
  return isNumber ? floatText(value.value).replace(/e\+?(-?)0?/, 'e$1') : 'null';
}

export function encodeJson(value: Val, options: EncodingOptions = {}, depth = 0): string {
  spend();
  if (value.kind === 'str') allocate(value.value.length);
  if (value.kind !== 'list' && value.kind !== 'dict')
    return value.kind === 'str' ? JSON.stringify(value.value) : scalarText(value);
  const inner = (item: Val): string => encodeJson(item, options, depth + 1);
  const parts =
    value.kind === 'list'
      ? value.items.filter((item) => isShown(item, options)).map(inner)
      : visibleEntries(value, options).map(([key, entry]) => `${JSON.stringify(key)}: ${inner(entry.value)}`);
  const [open, close] = value.kind === 'list' ? '[]' : '{}';
  const { indent = 0 } = options;
  if (indent <= 0 || parts.length === 0) return `${open}${joinTexts(parts, ', ')}${close}`;
  allocate(indent * (depth + 1));
  const margin = (level: number): string => `\n${' '.repeat(indent * level)}`;
  return `${open}${margin(depth + 1)}${joinTexts(parts, `,${margin(depth + 1)}`)}${margin(depth)}${close}`;
}

/** The text is a value of the program, so it follows KCL's layout and quoting and not that of the `yaml` package. */
export function encodeYaml(value: Val, options: EncodingOptions = {}): string {
  return `${yamlOf(value, options, '')}\n`;
}

/** Lines after the first start with `margin`. */
function yamlOf(value: Val, options: EncodingOptions, margin: string): string {
  spend();
  if (value.kind === 'str') return yamlString(value.value, margin || '  ');
  if (value.kind === 'list') {
    const items = value.items.filter((item) => isShown(item, options));
    return (
      joinTexts(
        items.map((item) => `- ${yamlOf(item, options, `${margin}  `)}`),
        `\n${margin}`,
      ) || '[]'
    );
  }
  if (value.kind !== 'dict') return scalarText(value);
  const lines = visibleEntries(value, options).map(([key, { value: item }]) => {
    const inner = item.kind === 'list' ? margin : `${margin}  `;
    const text = yamlOf(item, options, inner);
    const isBlock = (item.kind === 'list' || item.kind === 'dict') && text !== '[]' && text !== '{}';
    return `${key.includes('\n') ? JSON.stringify(key) : yamlString(key, '')}:${isBlock ? `\n${inner}` : ' '}${text}`;
  });
  return joinTexts(lines, `\n${margin}`) || '{}';
}

const NEEDS_ESCAPES = /[^\n\P{Cc}]| \n/u;
const NEEDS_QUOTES =
  /^(?:|~|null|nil|nan|true|false|yes|no|on|off|y|n)$|^[-+.\d #,[\]{}&*!|>'"%@`]|^[?:](?: |$)|: | #|[: ]$/i;

function yamlString(text: string, margin: string): string {
  allocate(text.length);
  if (NEEDS_ESCAPES.test(text) || (text.includes('\n') && text.endsWith(' '))) return JSON.stringify(text);
  if (!text.includes('\n')) return NEEDS_QUOTES.test(text) ? `'${text.replaceAll("'", "''")}'` : text;
  const ending = !text.endsWith('\n') ? '-' : text === '\n' || text.endsWith('\n\n') ? '+' : '';
  const lines = text.replace(/\n$/, '').split('\n');
  return joinTexts(
    [`|${/^[ \n]/.test(text) ? '2' : ''}${ending}`, ...lines.map((line) => line && margin + line)],
    '\n',
  );
}
