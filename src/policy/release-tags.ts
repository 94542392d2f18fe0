// Which tags release which unit. In a monorepo a unit's tags carry its name, as in `web-1.2.0`.
import { groupBy } from '../model/collections.js';
import { fileNameOf } from '../model/paths.js';
import { compareVersions, parseVersion, type Version } from './version.js';

export interface ReleaseTag {
  readonly name: string;
  /** What stands before the version, normalised. Empty for `v1.2.0` and `release-1.2.0`. */
  readonly prefix: string;
  readonly version?: Version;
}

const TAG = /^(?:(.*?)[-_/@])?(v\d+|v?\d+(?:\.\d+){1,2}(?:[-+][\w.+-]+)?)$/i;
const FILLER = /(?:^|-)(?:helm|charts?|releases?|version)(?=-|$)/g;

/** The name of a folder, or what stands before the version in a tag, in the form in which the two are compared. */
export function tagNameOf(name: string): string {
  return fileNameOf(name).toLowerCase().replace(/[_.]/g, '-').replace(FILLER, '').replace(/^-/, '');
}

export function parseTag(name: string): ReleaseTag {
  const [, prefix = '', version = ''] = TAG.exec(name) ?? [];
  return { name, prefix: tagNameOf(prefix), version: parseVersion(version) };
}

export function highestFirst(tags: readonly ReleaseTag[]): ReleaseTag[] {
  return tags.toSorted((a, b) =>
    a.version && b.version ? compareVersions(b.version, a.version) : Number(!a.version) - Number(!b.version),
  );
}

/**
 * The series of tags that may be the releases of the unit in this folder, most likely first: those with its name,
 * with the end of its name, with no name, and with any name if one of them has the unit's current version.
 */
export function seriesFor(tags: readonly ReleaseTag[], folder: string, current?: Version): ReleaseTag[][] {
  const name = tagNameOf(folder);
  const series = groupBy(tags, ({ prefix }) => prefix);
  const isCurrent = ({ version }: ReleaseTag): boolean =>
    !!version && !!current && compareVersions(version, current) === 0;
  const where = (test: (prefix: string, members: readonly ReleaseTag[]) => boolean): ReleaseTag[][] =>
    [...series].flatMap(([prefix, members]) => (test(prefix, members) ? [members] : []));
  // `helm-chart-1.2.0` has no name either, but it is not of one series with the application's `v9.1.0`.
  const chartTags = (series.get('') ?? []).filter((tag) => /helm|chart/i.test(tag.name));
  const ranked = [
    ...(chartTags.some(isCurrent) && (name === '' || !series.has(name)) ? [chartTags] : []),
    ...where((prefix) => prefix === name),
    ...where((prefix) => name.endsWith(`-${prefix}`)),
    ...where((prefix) => prefix === ''),
    ...where((_, members) => members.some(isCurrent)),
    // Without a version file, the name in the tags is often the project's and not the folder's.
    ...where(() => name === '' || (!current && series.size === 1)),
  ];
  return [...new Set(ranked)];
}
