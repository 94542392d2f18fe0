// What several dialects read from parsed values.
import type { DeclaredVersion } from '../model/effective.js';
import type { Origin } from '../model/origin.js';
import { childOf, type Value } from '../model/value.js';

export function itemsOf(value: Value | undefined): readonly Value[] {
  return value?.kind === 'list' ? value.items : [];
}

/** The top-level `version` of a document, as written. */
export function versionIn(document: Value | undefined): DeclaredVersion | undefined {
  const version = childOf(document, 'version');
  if (version?.kind !== 'scalar' || version.value === null) return undefined;
  return { text: version.spelling ?? String(version.value), origin: version.origin };
}

/** From `start` to the last scalar of the value, so that an edit on any line of it counts. */
export function spanning(start: Origin, value: Value): Origin {
  let last = value;
  for (let next: Value | undefined = value; next; next = lastChildOf(next)) last = next;
  const end = last.origin;
  const { file, line, column, via } = start;
  if (end.file !== file || end.line < line || end.via?.length !== via?.length) return value.origin;
  const span = { file, line, column, endLine: end.endLine, endColumn: end.endColumn };
  return via ? { ...span, via } : span;
}

function lastChildOf(value: Value): Value | undefined {
  if (value.kind === 'scalar') return undefined;
  return value.kind === 'list' ? value.items.at(-1) : [...value.entries.values()].at(-1)?.value;
}

/** Orders things by where they start in one file. */
export function byPosition({ origin: a }: { origin: Origin }, { origin: b }: { origin: Origin }): number {
  return a.line - b.line || a.column - b.column;
}
