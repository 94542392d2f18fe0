import { textOf, type MapValue } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Log } from './log.js';

const KNOWN = { major: 1, minor: 7 };

/**
 * Which rules a file follows, by its `$okylineVersion`. An `older` file keeps the meaning of 1.6. An `undeclared` one
 * may use all that 1.7 adds, but is not held to what 1.7 newly forbids. A `newer` one is read as 1.7.
 */
export type Language = 'older' | 'undeclared' | 'current' | 'newer';

/** Whether what 1.7 newly forbids is an error. */
export const isStrict = (language: Language): boolean => language === 'current' || language === 'newer';

export function languageOf({ entries }: MapValue, log: Log): Language {
  const value = (entries.get('$okylineVersion') ?? entries.get('$okySchemaVersion'))?.value;
  const text = textOf(value);
  if (!value || text === undefined) return 'undeclared';
  const [, major, minor = '0'] = /^\s*v?(\d+)(?:\.(\d+))?/.exec(text) ?? [];
  if (major === undefined) {
    log.suspect(value.origin, `${quote(text)} is no version of Okyline, such as \`1.7.0\`, so it is ignored.`);
    return 'undeclared';
  }
  const order = Number(major) - KNOWN.major || Number(minor) - KNOWN.minor;
  if (order <= 0) return order < 0 ? 'older' : 'current';
  const known = `${KNOWN.major}.${KNOWN.minor}`;
  const message = `Okyline ${quote(text)} is newer than ${known}, the last that Schema Warden knows. The file is read as ${known}, so changes may be missed.`;
  log.report({ kind: 'suspicious', message, origin: value.origin, usualLevel: 'warning' });
  return 'newer';
}
