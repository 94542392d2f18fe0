import comparePrereleases from 'semver/functions/compare.js';
import type { DeclaredVersion } from '../model/effective.js';
import type { Bump } from '../model/finding.js';

/** A version and the way it is written, which a suggestion keeps. */
export interface Version {
  readonly text: string;
  readonly prefix: string;
  /** One to three, as written. */
  readonly numbers: readonly number[];
  readonly prerelease?: string;
  /**
   * Absent for semantic versions. A later `date` covers any change. In `schemaver`, written `1-0-2`, a break of
   * writers raises one of the first two numbers, and any other change the third.
   */
  readonly scheme?: 'date' | 'schemaver';
}

const IDENTIFIERS = String.raw`[\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*`;
const SPELLING = new RegExp(
  String.raw`^([vV]?)(\d{1,15}(?:\.\d{1,15}){0,2})(?:-(${IDENTIFIERS}))?(?:\+${IDENTIFIERS})?$`,
);
const LONGEST = 200;

/** Reads semantic versions, and also `v1.8.5`, `1.35` and `2`. */
export function parseVersion(text: string): Version | undefined {
  const [, prefix = '', core, prerelease] = (text.length <= LONGEST && SPELLING.exec(text.trim())) || [];
  // A date such as 2024-01-15 is not a prerelease of version 2024.
  if (core === undefined || (prerelease !== undefined && !core.includes('.'))) return undefined;
  return { text, prefix, numbers: core.split('.').map(Number), prerelease };
}

/** Also reads the forms that versions take in paths and URLs: `1-0-2`, `v1_2`, `v1beta1` and `2025-06-18`. */
export function parseVersionInName(text: string): Version | undefined {
  const scheme = /^\d{4}-\d\d(?:-\d\d)?$/.test(text) ? 'date' : /^\d+-\d+-\d+$/.test(text) ? 'schemaver' : undefined;
  const version = parseVersion(
    text.replace(/(?<=^v?[\d_-]*\d)[_-](?=\d)/gi, '.').replace(/^(v\d+)(alpha|beta)(\d*)$/i, '$1.0-$2.0$3'),
  );
  return version && { ...version, text, scheme, prerelease: version.prerelease?.replace(/\.0+(?=\d)/, '.') };
}

export function readVersion(
  declared: Pick<DeclaredVersion, 'text' | 'inName'> | null | undefined,
): Version | undefined {
  return declared ? (declared.inName ? parseVersionInName : parseVersion)(declared.text) : undefined;
}

function partsOf({ numbers }: Version): number[] {
  return [0, 1, 2].map((index) => numbers[index] ?? 0);
}

export function compareVersions(a: Version, b: Version): number {
  const semantic = (version: Version): string =>
    partsOf(version).join('.') + (version.prerelease === undefined ? '' : `-${version.prerelease}`);
  return comparePrereleases(semantic(a), semantic(b), { loose: true });
}

/** Below 1.0.0 the first part that is not zero is the major, and the minor moves along with it. */
function partToRaise(version: Version, bump: Bump): number {
  if (bump === 'none' || version.scheme === 'date') return 2;
  if (version.scheme === 'schemaver') return bump === 'major' ? 1 : 2;
  const firstNonZero = partsOf(version).findIndex((part) => part > 0);
  return firstNonZero < 0 ? 2 : Math.min(2, firstNonZero + (bump === 'major' ? 0 : 1));
}

export function covers(from: Version, to: Version, bump: Bump): boolean {
  const order = compareVersions(to, from);
  if (bump === 'none' || order <= 0) return bump === 'none' && order >= 0;
  if (from.prerelease !== undefined) return true;
  const before = partsOf(from);
  return partsOf(to).some((part, index) => index <= partToRaise(from, bump) && part !== before[index]);
}

/** The lowest later version that covers the bump, written like `style`. */
export function nextVersion(from: Version, bump: Bump, style: Version = from): string {
  if (from.prerelease !== undefined) {
    const [, stem, count] =
      /^(|.*\.)(\d{1,15})$/.exec(from.prerelease) ?? /^(.*\D)([0-8])$/.exec(from.prerelease) ?? [];
    const raised = count === undefined ? `${from.prerelease}.1` : `${stem}${Number(count) + 1}`;
    return `${style.prefix}${from.numbers.join('.')}-${raised}`;
  }
  const raised = partToRaise(from, bump);
  const parts = partsOf(from).map((part, index) => (index < raised ? part : index === raised ? part + 1 : 0));
  return style.prefix + parts.slice(0, Math.max(style.numbers.length, raised + 1)).join(style.scheme ? '-' : '.');
}
