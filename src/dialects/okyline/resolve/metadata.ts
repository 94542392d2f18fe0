import type { DeclaredVersion } from '../../../model/effective.js';
import { nearMiss } from '../../../model/near-miss.js';
import type { Origin } from '../../../model/origin.js';
import { textOf, type Entry, type MapValue } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Setting } from '../effective.js';
import { settingOf, uncommented } from './entries.js';
import type { Log } from './log.js';

const TEXTS = ['$okylineVersion', '$id', '$title', '$description'];
const SWITCHES = ['$additionalProperties', '$nullAsAbsentIfUndeclared', '$sequence'];
const IMPORTS = ['$deps', '$xDefs'];
const KNOWN = [...TEXTS, ...SWITCHES, ...IMPORTS, '$oky', '$version', '$defs', '$format', '$nomenclature', '$compute'];
const ID = /^[a-zA-Z]\w*(?:\.[a-zA-Z]\w*)*$/;

/** What the root of a file says. */
export interface Metadata {
  readonly source: MapValue;
  /** `$oky`, unless the file cannot be resolved at all. */
  readonly root?: { readonly keyOrigin: Origin; readonly value: MapValue };
  readonly version?: DeclaredVersion;
  readonly open?: Setting;
  readonly nullAsAbsent?: Setting;
}

export function readMetadata(source: MapValue, log: Log): Metadata {
  const { entries } = source;
  for (const [key, entry] of uncommented(source)) checkEntry(key, entry, log);
  const [open, nullAsAbsent, sequence] = SWITCHES.map((key) => {
    const entry = entries.get(key);
    return entry && log.attempt(() => settingOf(key, entry));
  });
  if (sequence?.value)
    log.report({
      kind: 'not-evaluated',
      message: '`$sequence` has no published definition, so it is not checked.',
      origin: sequence.origin,
    });
  const { keyOrigin, value } = entries.get('$oky') ?? { keyOrigin: source.origin };
  if (value?.kind !== 'map') log.error(keyOrigin, 'An Okyline schema needs the key `$oky`, which holds an object.');
  const isResolvable = value?.kind === 'map' && !IMPORTS.some((key) => entries.has(key));
  return {
    source,
    root: isResolvable ? { keyOrigin, value } : undefined,
    version: versionOf(source, log),
    open,
    nullAsAbsent,
  };
}

function checkEntry(key: string, { keyOrigin, value }: Entry, log: Log): void {
  const text = textOf(value);
  const meant = KNOWN.includes(key) ? undefined : nearMiss(key, KNOWN);
  if (IMPORTS.includes(key))
    log.error(keyOrigin, `${quote(key)} is not supported: Annex E of Okyline, which defines imports, is unpublished.`);
  else if (TEXTS.includes(key) && text === undefined) log.error(value.origin, `${quote(key)} must be a string.`);
  else if (key === '$id' && !ID.test(text ?? ''))
    log.suspect(value.origin, '`$id` should be names of letters, digits and underscores, joined by dots.');
  else if (meant !== undefined && key.startsWith('$'))
    log.suspect(keyOrigin, `${quote(key)} means nothing at the root of a schema. Did you mean ${quote(meant)}?`);
}

function versionOf(source: MapValue, log: Log): DeclaredVersion | undefined {
  const value = source.entries.get('$version')?.value;
  if (value?.kind === 'scalar') return { text: value.spelling ?? String(value.value), origin: value.origin };
  if (value) log.error(value.origin, '`$version` must be a string.');
  return undefined;
}
