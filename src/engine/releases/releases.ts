// Finds the last release of each `at-release` unit, and compares it with the head.
import type { AlteredDefinition, Change } from '../../model/finding.js';
import { isInside } from '../../model/paths.js';
import { contractOf, releaseUnitOf } from '../../policy/contracts.js';
import type { Policy } from '../../policy/policy.js';
import type { Release } from '../../policy/release-rules.js';
import { highestFirst, parseTag, seriesFor, type ReleaseTag } from '../../policy/release-tags.js';
import { unitsByFile, type Unit } from '../../policy/units.js';
import { compareVersions, parseVersion, readVersion } from '../../policy/version.js';
import { compareRevisions } from '../../snapshot/comparison.js';
import { lastVersionChange, readTags, type Tags } from '../../snapshot/releases.js';
import type { Repository } from '../../snapshot/repository.js';
import type { Tree } from '../../snapshot/tree.js';
import { compareTrees } from '../check/compare-trees.js';
import { settingsOf, type Environment } from '../settings.js';
import { Workspaces } from '../workspaces.js';
import { lastTagOf } from './last-tag.js';
import { allReleaseUnits, governedBy, releaseUnitsOf, type ReleaseUnit } from './release-units.js';

export interface ReleaseScope {
  readonly repository: Repository;
  readonly policy: Policy;
  readonly environment: Environment;
  /** The commit whose history holds the last release. */
  readonly start: string;
  /** `commit` is missing for the working tree. */
  readonly head: { readonly commit?: string; readonly tree: Tree; readonly staged?: boolean };
}

interface SinceTag {
  readonly changes: readonly Change[];
  /** The unit did not exist at the tag. */
  readonly isNew: boolean;
  /** What the version file said at the tag. Missing if there is none, or if the tag is on another branch. */
  readonly version?: string;
}

async function compareWithTag(
  { name, folder, unit }: ReleaseUnit,
  commit: string,
  scope: ReleaseScope,
): Promise<SinceTag> {
  const { repository, policy, environment, head } = scope;
  const revisions = { base: commit, head: head.commit, staged: head.staged };
  const comparison = await compareRevisions(repository, revisions);
  const covers = (file: string): boolean =>
    policy.covers(file) && (policy.versionFiles.length > 0 || isInside(file, folder));
  const { changes, units, edits } = await compareTrees(comparison, { ...policy, covers }, environment);
  const byFile = unitsByFile(units);
  const isOwn = (definition: AlteredDefinition): boolean =>
    contractOf(policy, definition).kind === 'at-release' && releaseUnitOf(policy, definition, byFile).name === name;
  const own = changes.map((change) => ({ ...change, altered: change.altered.filter(isOwn) }));
  const wasMoved = edits.files.some(
    (file) => file.base !== undefined && file.head !== undefined && isInside(file.head, folder),
  );
  const paired = byFile.get(name);
  return {
    // A file that could not be compared alters nothing, but it may hide a break.
    changes: own.filter(({ altered, observation }) => altered.length > 0 || observation.rule === 'not-evaluated'),
    isNew: !comparison.trees.base.hasDirectory(folder) && !wasMoved && policy.versionFiles.length === 0,
    version: unit && comparison.commits.base === commit ? (paired ? paired.base : unit.head)?.text : undefined,
  };
}

/** False for a version file that is never updated, whose unit is versioned by its tags alone. */
function isMaintained(unit: Unit | undefined, atTag: string | undefined, tag: ReleaseTag): boolean {
  if (!unit?.head || atTag === undefined || atTag !== unit.head.text) return unit !== undefined;
  const version = parseVersion(atTag);
  return !tag.version || (version !== undefined && compareVersions(version, tag.version) === 0);
}

async function releaseOf(releaseUnit: ReleaseUnit, tags: Tags, scope: ReleaseScope): Promise<Release> {
  const { name, folder, contract, unit } = releaseUnit;
  const { repository, policy, start, head } = scope;
  const named = contract.entry?.isReleaseTag;
  const all = [...tags.commits.keys()].filter(named ?? policy.isReleaseTag).map(parseTag);
  const isAtHead = (tag: ReleaseTag): boolean => tags.commits.get(tag.name) === head.commit;
  const choices = named ? [all] : seriesFor(all, folder, readVersion(unit?.base));
  for (const series of choices) {
    const last = await lastTagOf(
      repository,
      start,
      series.filter((tag) => !isAtHead(tag)),
      tags,
    );
    if (!last) continue;
    const { changes, isNew, version } = await compareWithTag(releaseUnit, tags.commits.get(last.name) ?? '', scope);
    if (isNew) return { unit: name, lastTag: null };
    const usesFile = isMaintained(unit, version, last);
    const [tag] = highestFirst(series.filter(isAtHead));
    return {
      unit: name,
      lastTag: last.name,
      lastVersion: (usesFile ? version : undefined) ?? last.version?.text,
      tagged: tag && { version: usesFile ? undefined : tag.version?.text },
      changes,
    };
  }
  // Where releases are not tagged, the last change of the version is the last release.
  const bump = unit?.base && (await lastVersionChange(repository, start, unit.base.origin.file, unit.base.text));
  if (bump !== undefined && bump !== head.commit) {
    const { changes } = await compareWithTag(releaseUnit, bump, scope);
    return { unit: name, lastTag: bump, lastVersion: unit?.base?.text, changes };
  }
  // A shallow clone may lack the tag, or the history that leads to it. That must not pass for "never released".
  const isUnknown =
    bump !== undefined || (tags.isShallow && (repository.access === undefined || !choices.flat().every(isAtHead)));
  return { unit: name, lastTag: isUnknown ? undefined : null };
}

export interface Releases {
  readonly releases: readonly Release[];
  /** The versions of those units that the run had not loaded. */
  readonly units: readonly Unit[];
}

/** A check judges the units that it changes, and those whose tag is on its head. An audit has no `found`, and judges all. */
export async function releasesOf(
  scope: ReleaseScope,
  found?: { readonly changes: readonly Change[]; readonly units: readonly Unit[] },
): Promise<Releases> {
  const { repository, policy, environment, head } = scope;
  const { changes = [], units = [] } = found ?? {};
  const bumped = units.flatMap(({ base, head }) =>
    base && head && !head.inName && base.text !== head.text ? [head.origin.file] : [],
  );
  const definitions = [
    ...changes.flatMap(({ altered }) => altered),
    ...bumped.flatMap((file) => governedBy(file, policy, head.tree)),
  ];
  const touched = releaseUnitsOf(policy, definitions, units);
  const tags = await readTags(repository);
  const needsAll = !found || [...tags.commits.values()].includes(head.commit ?? '');
  const all = needsAll ? await allReleaseUnits(new Workspaces(head.tree, settingsOf(policy, environment)), policy) : [];
  const others = all.filter(({ name }) => !touched.some((each) => each.name === name));

  const releases: Release[] = [];
  for (const each of [...touched, ...others]) {
    const release = await releaseOf(each, tags, scope);
    if (!found || release.tagged || touched.includes(each)) releases.push(release);
  }
  const loaded = unitsByFile(units);
  return { releases, units: others.flatMap(({ name, unit }) => (unit && !loaded.has(name) ? [unit] : [])) };
}
