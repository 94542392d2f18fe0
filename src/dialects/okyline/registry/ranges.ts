import type SemVer from 'semver/classes/semver.js';
import parse from 'semver/functions/parse.js';

export type Version = SemVer;

/** A value of `$deps`. Unlike npm's, a caret keeps only the major number, even below 1.0.0 (Annex E.3.2). */
export interface VersionRange {
  readonly operator: '' | '~' | '^';
  readonly lowest: Version;
}

/** `1.2` counts as `1.2.0`. */
export function parseVersion(text: string): Version | undefined {
  const padded = text.trim().replace(/^v?\d+(\.\d+)?$/, (short, minor?: string) => `${short}${minor ? '' : '.0'}.0`);
  return parse(padded) ?? undefined;
}

export function parseRange(text: string): VersionRange | undefined {
  const written = text.trim();
  const operator = written.startsWith('~') ? '~' : written.startsWith('^') ? '^' : '';
  const lowest = parseVersion(written.slice(operator.length));
  return lowest && { operator, lowest };
}

const isPrerelease = (version: Version): boolean => version.prerelease.length > 0;

function takes({ operator, lowest }: VersionRange, version: Version): boolean {
  const order = version.compare(lowest);
  if (operator === '') return order === 0;
  return order >= 0 && version.major === lowest.major && (operator === '^' || version.minor === lowest.minor);
}

/** Annex E.6.2: the highest stable match, or else the highest prerelease if the importer or the range is one. */
export function selectVersion(
  range: VersionRange,
  available: readonly Version[],
  importer?: Version,
): Version | undefined {
  const matching = available.filter((version) => takes(range, version)).sort((a, b) => b.compare(a));
  const allowsPrereleases = isPrerelease(range.lowest) || (importer !== undefined && isPrerelease(importer));
  return matching.find((version) => !isPrerelease(version)) ?? (allowsPrereleases ? matching[0] : undefined);
}

/** Whether a later version than the range takes exists. One that it takes was then probably released before that. */
export function isSuperseded(range: VersionRange, available: readonly Version[]): boolean {
  return available.some((version) => version.compare(range.lowest) > 0 && !takes(range, version));
}
