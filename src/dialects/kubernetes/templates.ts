// Sets aside the actions of a Helm template, so that the YAML around them can be read with its positions unchanged.
//
// An action that has its line to itself becomes blank, and any other becomes a run of one marker character. The result
// stands for the rendered chart only if no action can change what the CRD accepts, which `decisiveAction` tests.
import type { Origin } from '../../model/origin.js';
import { childOf, type Value } from '../../model/value.js';
import { LineIndex } from '../../syntax/line-index.js';
import type { Source } from '../../syntax/parsed.js';
import { spanning } from '../../syntax/values.js';
import { entriesOf } from './fields.js';

/** From Unicode's private use area. */
const MARKER = '\ue000';
const ACTION_PART = /"(?:[^"\\\n]|\\.){0,2000}"|`[^`]{0,2000}`|\}\}/g;
/** These print nothing, and at most decide whether the lines between them are there. */
const SILENT_ACTION = /^\{\{-?\s*(?:if\b|with\b|end\b|\/\*|\$\w+\s*:?=)/;
/** What an action prints there is neither compared nor validated. */
const PROSE = new Set(['description', 'message', 'deprecationWarning', 'example']);

export interface MaskedTemplate extends Source {
  /** The actions on lines of their own that print, repeat or choose text. */
  readonly printing: readonly Origin[];
}

export function isChartTemplate({ path, text }: Source): boolean {
  return /(?:^|\/)templates\//.test(path) && text.includes('{{');
}

function endOfAction(text: string, start: number): number {
  const isComment = /^\{\{-?\s?\/\*/.test(text.slice(start, start + 6));
  ACTION_PART.lastIndex = isComment ? Math.max(start, text.indexOf('*/', start)) : start;
  for (let part = ACTION_PART.exec(text); part; part = ACTION_PART.exec(text))
    if (part[0] === '}}') return ACTION_PART.lastIndex;
  return text.length;
}

export function maskActions(source: Source): MaskedTemplate {
  const { text } = source;
  const lines = new LineIndex(source);
  const actions: { origin: Origin; isSilent: boolean }[] = [];
  let marked = '';
  for (let start = text.indexOf('{{'); start >= 0; start = text.indexOf('{{', marked.length)) {
    const action = text.slice(start, endOfAction(text, start));
    actions.push({ origin: lines.origin(start, start + action.length), isSilent: SILENT_ACTION.test(action) });
    marked += text.slice(marked.length, start) + action.replace(/[^\n]/g, MARKER);
  }
  const rows = (marked + text.slice(marked.length)).split('\n').map((row) => (/[^\s\ue000]/.test(row) ? row : ''));
  const printing = actions.filter(({ origin, isSilent }) => !isSilent && rows[origin.line - 1] === '');
  return { path: source.path, text: rows.join('\n'), printing: printing.map(({ origin }) => origin) };
}

function markerIn(value: Value): Origin | undefined {
  if (value.kind === 'scalar') return String(value.value).includes(MARKER) ? value.origin : undefined;
  if (value.kind === 'list') return value.items.map(markerIn).find(Boolean);
  for (const [key, { keyOrigin, value: inner }] of value.entries) {
    const found = key.includes(MARKER)
      ? keyOrigin
      : PROSE.has(key) && inner.kind === 'scalar'
        ? undefined
        : markerIn(inner);
    if (found) return found;
  }
  return undefined;
}

/** The first action that may change the definition's `spec`, apart from the address of its conversion webhook. */
export function decisiveAction(document: Value, { text, printing }: MaskedTemplate): Origin | undefined {
  const spec = entriesOf(document).get('spec');
  if (!spec) return printing[0] ?? document.origin;
  const fields = [...entriesOf(spec.value)];
  const marker = fields.map(([key, { value }]) => (key === 'conversion' ? undefined : markerIn(value))).find(Boolean);
  if (marker ?? spec.value.kind !== 'map') return marker ?? spec.keyOrigin;
  const rows = text.split('\n');
  const after = spanning(spec.keyOrigin, spec.value).endLine;
  const next = rows.findIndex((row, index) => index >= after && /^[^\s#]/.test(row));
  const holderOf = (line: number): string | undefined =>
    fields.findLast(([, { keyOrigin }]) => keyOrigin.line < line)?.[0];
  const isInSpec = ({ line }: Origin): boolean => line > spec.keyOrigin.line && (next < 0 || line <= next);
  const hasWebhook = childOf(spec.value, 'conversion') !== undefined;
  return printing.find((action) => isInSpec(action) && !(hasWebhook && holderOf(action.line) === 'conversion'));
}
