// How each unit is versioned, judged by which commits moved its version and which edited its schemas.
import { groupBy } from '../../model/collections.js';
import { ancestorsOf, directoryOf, isInside } from '../../model/paths.js';
import { counted, quote } from '../../model/wording.js';
import { highestFirst, seriesFor, tagNameOf } from '../../policy/release-tags.js';
import type { History } from './history.js';
import type { SchemaFile } from './layout.js';

export interface ReleaseStyle {
  /** `never`: the version has not moved, and no tag releases it. `unknown`: there is nothing to go by. */
  readonly kind: 'per-change' | 'at-release' | 'never' | 'unknown';
  readonly evidence: string;
  /** How many commits edited its schemas. */
  readonly edits: number;
  /** The version file, or the folder whose tags are the versions. */
  readonly unit: string;
  /** The unit is a folder, and its tags carry its name. */
  readonly namesTags?: boolean;
  /** Set if `version-files` must name the version. */
  readonly manifest?: string;
}

interface Counts {
  readonly edits: number;
  readonly bumps: number;
  /** Commits that did both. */
  readonly together: number;
  readonly isPerChange: boolean;
}

/** With this share of schema edits that come with a bump, the team means to bump in each change. */
const PER_CHANGE_SHARE = 1 / 3;
/** A package's version also moves for other reasons, so it must move with most edits to count as the schemas'. */
const PER_CHANGE_SHARE_OF_PACKAGE = 3 / 4;
/** This many edits without a bump are a habit, and not a slip. */
export const ENOUGH_EDITS = 3;

function countsOf(versionFile: string | undefined, files: readonly SchemaFile[], history: History): Counts {
  const bumps = history.bumps.get(versionFile ?? '') ?? new Set();
  const schemas = files.filter(({ path, isData }) => !isData && (path !== versionFile || files.length === 1));
  const edits = new Set(schemas.flatMap(({ path }) => [...(history.edits.get(path) ?? [])]));
  const share = files.some((file) => file.versionFile === undefined) ? PER_CHANGE_SHARE_OF_PACKAGE : PER_CHANGE_SHARE;
  const movesWith = (commits: ReadonlySet<string>): boolean =>
    commits.size > 0 && [...bumps].filter((id) => commits.has(id)).length >= commits.size * share;
  // A schema that was never edited says nothing, but the files around it do.
  const folder = directoryOf(versionFile ?? '');
  const around = (): Set<string> =>
    new Set(
      [...history.edits].flatMap(([path, ids]) =>
        isInside(path, folder) && path !== versionFile && !/\.(?:md|lock)$/.test(path) ? [...ids] : [],
      ),
    );
  const isPerChange = bumps.size > 0 && movesWith(edits.size > 0 ? edits : around());
  return {
    edits: edits.size,
    bumps: bumps.size,
    together: [...bumps].filter((id) => edits.has(id)).length,
    isPerChange,
  };
}

function describeBumps({ bumps, together }: Counts): string {
  const touched = together === 0 ? 'none' : String(together);
  return bumps === 1
    ? `the version moved in 1 commit, which did ${together === 0 ? 'not ' : ''}touch the schema`
    : `the version moved in ${counted(bumps, 'commit')}, ${touched} of which touched the schema`;
}

function styleOf(
  unit: string,
  isFile: boolean,
  counts: Counts,
  history: History,
  isRepositoryPerChange: boolean,
): ReleaseStyle {
  const choices = seriesFor(history.tags, isFile ? directoryOf(unit) : unit);
  // With several named series and no unnamed one, none is known to be the repository's.
  const [series = []] = !isFile && unit === '' && choices.length > 1 && choices[0]?.[0]?.prefix ? [] : choices;
  const [latest] = highestFirst(series);
  const tagged = latest && `${counted(series.length, 'release tag')}, up to ${quote(latest.name)}`;
  const style = (kind: ReleaseStyle['kind'], evidence: string): ReleaseStyle => ({
    kind,
    evidence,
    edits: counts.edits,
    unit,
  });
  if (!isFile) return tagged ? style('at-release', `no version file, and ${tagged}`) : style('unknown', '');
  if (counts.isPerChange) return style('per-change', describeBumps(counts));
  const alone = counts.edits - counts.together;
  const unbumped = alone > 0 ? `${counted(alone, 'edit')} of the schema came without a bump, and ` : '';
  // One unit's short history weighs less than the habit of the whole repository.
  if (isRepositoryPerChange && alone < ENOUGH_EDITS) return style('unknown', '');
  if (counts.bumps >= (tagged ? 1 : 2) && (counts.edits > 0 || tagged))
    return style('at-release', `${unbumped}${describeBumps(counts)}`);
  if (tagged && counts.edits > 0)
    return style('at-release', `the version never moved with the schema, and there are ${tagged}`);
  const edits = counts.edits > 0 ? ` in the ${counted(counts.edits, 'commit')} that edited it` : '';
  return counts.bumps === 0 && !tagged ? style('never', `the version has never moved${edits}`) : style('unknown', '');
}

/** The style of each file that is not versioned in a way of its own. */
export function releaseStyles(files: readonly SchemaFile[], history: History): Map<SchemaFile, ReleaseStyle> {
  const manifestOf = ({ manifest }: SchemaFile): string | undefined =>
    (history.bumps.get(manifest ?? '')?.size ?? 0) >= 2 ? manifest : undefined;
  const judged = files.filter((file) => file.versionFile !== undefined || !file.isSelfVersioned);
  const units = Array.from(
    groupBy(judged, (file) => file.versionFile ?? manifestOf(file)),
    ([versionFile, members]) => ({
      versionFile,
      members,
      counts: countsOf(versionFile, members, history),
    }),
  );
  const versioned = units.filter(({ versionFile, counts }) => versionFile !== undefined && counts.edits > 0);
  const perChange = versioned.filter(({ counts }) => counts.isPerChange).length;
  const isRepositoryPerChange = perChange >= 2 && perChange >= versioned.length * PER_CHANGE_SHARE;

  const prefixes = new Set(history.tags.map(({ prefix }) => prefix).filter(Boolean));
  const unitNames = new Set(
    units.flatMap(({ versionFile }) => (versionFile ? tagNameOf(directoryOf(versionFile)) : [])),
  );
  // The tags of a unit with a version file, such as a chart, release no other files.
  const unclaimed = { ...history, tags: history.tags.filter(({ prefix }) => prefix === '' || !unitNames.has(prefix)) };
  const styles = new Map<SchemaFile, ReleaseStyle>();
  for (const { versionFile, members, counts } of units) {
    const shared =
      versionFile === undefined ? undefined : styleOf(versionFile, true, counts, history, isRepositoryPerChange);
    for (const file of members) {
      const named = shared
        ? undefined
        : ancestorsOf(file.path).find((folder) => folder !== '' && prefixes.has(tagNameOf(folder)));
      const style = shared ?? {
        ...styleOf(named ?? '', false, counts, named === undefined ? unclaimed : history, false),
        namesTags: named !== undefined,
      };
      const isNamed = file.versionFile === undefined && (style.kind === 'per-change' || style.kind === 'at-release');
      styles.set(file, { ...style, manifest: isNamed ? versionFile : undefined });
    }
  }
  return styles;
}
