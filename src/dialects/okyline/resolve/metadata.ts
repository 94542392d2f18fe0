import type { DeclaredVersion, Definition } from '../../../model/effective.js';
import { nearMiss } from '../../../model/near-miss.js';
import type { Origin } from '../../../model/origin.js';
import { childOf, textOf, type Entry, type MapValue } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import type { ObjectSettings, Precision, Setting } from '../effective.js';
import { SCALE } from '../expression/datum.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { settingOf, uncommented } from './entries.js';
import { isStrict, languageOf, type Language } from './language.js';
import type { Log } from './log.js';

const TEXTS = ['$okylineVersion', '$id', '$title', '$description'];
const SWITCHES = ['$additionalProperties', '$nullAsAbsentIfUndeclared', '$sequence'];
const BLOCKS = ['$oky', '$defs', '$format', '$nomenclature', '$compute', '$deps', '$entries'];
const KNOWN = [...TEXTS, ...SWITCHES, ...BLOCKS, '$version', '$state', '$decimalScale'];
const ID = /^[a-zA-Z]\w*(?:\.[a-zA-Z]\w*)*$/;

/** What the root of a file says. */
export interface Metadata {
  readonly source: MapValue;
  readonly language: Language;
  /** `$oky`, unless the file cannot be resolved at all. */
  readonly root?: { readonly keyOrigin: Origin; readonly value: MapValue };
  readonly id?: string;
  readonly version?: DeclaredVersion;
  /** Only if it is written. */
  readonly state?: Definition['state'];
  readonly defaults: ObjectSettings;
  readonly nullAsAbsent?: Setting;
  readonly precision?: Precision;
}

export function readMetadata(source: MapValue, log: Log): Metadata {
  const { entries } = source;
  const language = languageOf(source, log);
  for (const [key, entry] of uncommented(source)) log.attempt(() => checkEntry(key, entry, language, log), entry);
  const read = <T>(key: string, reader: (entry: Entry) => T): T | undefined => {
    const entry = entries.get(key);
    return entry && log.attempt(() => reader(entry), entry);
  };
  const [open, nullAsAbsent, sequence] = SWITCHES.map((key) => read(key, (entry) => settingOf(key, entry)));
  const { keyOrigin, value } = entries.get('$oky') ?? { keyOrigin: source.origin };
  if (value?.kind !== 'map') log.error(keyOrigin, 'An Okyline schema needs the key `$oky`, which holds an object.');
  return {
    source,
    language,
    root: value?.kind === 'map' && !entries.has('$xDefs') ? { keyOrigin, value } : undefined,
    id: textOf(childOf(source, '$id')),
    version: read('$version', versionOf),
    state: read('$state', (entry) => stateOf(entry, language)),
    defaults: { open, sequence },
    nullAsAbsent,
    precision:
      (language === 'older' ? undefined : read('$decimalScale', precisionOf)) ??
      (isStrict(language) ? { places: SCALE } : undefined),
  };
}

function checkEntry(key: string, { keyOrigin, value }: Entry, language: Language, log: Log): void {
  const text = textOf(value);
  if (key === '$xDefs')
    return log.report({
      kind: 'error',
      message: '`$xDefs` is not supported. Okyline 1.7 imports with `$import` inside `$defs`.',
      stableText: '`$xDefs` is not supported: Annex E of Okyline, which defines imports, is unpublished.',
      origin: keyOrigin,
      unread: 'file',
    });
  if (TEXTS.includes(key) && text === undefined) refuse(value.origin, `${quote(key)} must be a string.`);
  if (key === '$id' && !ID.test(text ?? ''))
    log.suspect(value.origin, '`$id` should be names of letters, digits and underscores, joined by dots.');
  if (key === '$decimalScale' && language === 'older')
    log.suspect(keyOrigin, '`$decimalScale` means nothing before Okyline 1.7. Raise `$okylineVersion` to use it.');
  if (key === '$import' && language !== 'older')
    refuse(keyOrigin, '`$import` belongs inside `$defs`, `$nomenclature`, `$format` or `$compute`.');
  if (KNOWN.includes(key) || (key === '$okySchemaVersion' && language !== 'current')) return;
  const meant = key === '$okySchemaVersion' ? '$okylineVersion' : nearMiss(key, KNOWN);
  const hint = meant === undefined ? '' : ` Did you mean ${quote(meant)}?`;
  if (language === 'current') refuse(keyOrigin, `Okyline 1.7 allows no key ${quote(key)} at the root.${hint}`);
  if (hint && key.startsWith('$'))
    log.suspect(keyOrigin, `${quote(key)} means nothing at the root of a schema.${hint}`);
}

function versionOf({ value }: Entry): DeclaredVersion {
  if (value.kind !== 'scalar') refuse(value.origin, '`$version` must be a string.');
  return { text: value.spelling ?? String(value.value), origin: value.origin };
}

function stateOf({ value }: Entry, language: Language): Definition['state'] {
  const text = textOf(value);
  if (text === 'DRAFT' || text === 'FINAL') return text === 'DRAFT' ? 'draft' : 'final';
  return language === 'older' ? undefined : refuse(value.origin, '`$state` must be `"DRAFT"` or `"FINAL"`.');
}

function precisionOf({ keyOrigin, value }: Entry): Precision {
  const places = value.kind === 'scalar' ? value.value : undefined;
  const most = OKYLINE_LIMITS.roundingScale;
  if (typeof places === 'number' && Number.isInteger(places) && places >= 0 && places <= most)
    return { places, origin: keyOrigin };
  return refuse(value.origin, `\`$decimalScale\` must be a whole number from 0 to ${most}.`);
}
