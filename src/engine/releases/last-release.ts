// The last release of one unit. It is the newest tag of the likeliest series that has one. Where no tag releases the
// unit, it is the last commit that changed the version. "Never released" excuses every break, so it is the last resort.
import { ancestorsOf } from '../../model/paths.js';
import { DEFAULT_POLICY } from '../../policy/policy.js';
import type { Release } from '../../policy/release-rules.js';
import { highestFirst, parseTag, seriesFor, tagNameOf, type ReleaseTag } from '../../policy/release-tags.js';
import { compareVersions, parseVersion, readVersion } from '../../policy/version.js';
import { readLog, VERSION_LINE } from '../../snapshot/log.js';
import { lastVersionChange, type Tags } from '../../snapshot/releases.js';
import { lastTagOf } from './last-tag.js';
import type { ReleaseScope, ReleaseUnit } from './release-units.js';
import { changesSince } from './since-release.js';

/** A version may be raised ahead of its tag, and raised again for a break. With this many, tagging has stopped. */
const UNTAGGED_VERSIONS = 3;

/** Numbered tags that name no other folder, such as `2024-05-01`. They mark releases, but give no version. */
function unclaimedTags(tags: Tags, { policy, head }: ReleaseScope): ReleaseTag[] {
  const isChosen = policy.isReleaseTag !== DEFAULT_POLICY.isReleaseTag;
  const names = [...tags.commits.keys()].filter(isChosen ? policy.isReleaseTag : (name) => /\d/.test(name));
  if (names.length === 0) return [];
  const folders = new Set(Array.from(new Set(head.tree.filesUnder('').flatMap(ancestorsOf)), tagNameOf));
  return names
    .map(parseTag)
    .filter(({ prefix }) => prefix === '' || !folders.has(prefix))
    .map(({ name, prefix }) => ({ name, prefix }));
}

/** The series of tags that may release the unit, likeliest first. */
function candidateSeries({ folder, contract, unit }: ReleaseUnit, tags: Tags, scope: ReleaseScope): ReleaseTag[][] {
  const named = contract.entry?.isReleaseTag;
  const all = [...tags.commits.keys()].filter(named ?? scope.policy.isReleaseTag).map(parseTag);
  if (named) return [all];
  const series = seriesFor(all, folder, readVersion(unit?.base));
  return series.length > 0 || unit ? series : [unclaimedTags(tags, scope)];
}

/** Whether the version file agreed with the tag. `1.2.0-dev` does with `v1.2.0`, since a release tool drops the suffix. */
function agreesWithTag(atTag: string | undefined, { version: tagged }: ReleaseTag): boolean {
  if (atTag === undefined || !tagged) return true;
  const version = parseVersion(atTag);
  return version !== undefined && compareVersions({ ...version, prerelease: tagged.prerelease }, tagged) === 0;
}

/** Whether the unit has gone on to release without tags. One major bump since the tag would then excuse every break. */
async function hasOutgrown(tagCommit: string, { unit }: ReleaseUnit, scope: ReleaseScope): Promise<boolean> {
  if (!unit?.base || readVersion(unit.base)?.prerelease !== undefined) return false;
  const bumps = await readLog(scope.repository, `${tagCommit}..${scope.start}`, {
    count: UNTAGGED_VERSIONS,
    paths: [`:(top,literal)${unit.base.origin.file}`],
    files: 'edited',
    line: VERSION_LINE,
  });
  return bumps.length === UNTAGGED_VERSIONS;
}

interface FoundTags {
  readonly last: ReleaseTag;
  /** That of `last`. */
  readonly commit: string;
  /** A tag of the same series on the head. */
  readonly headTag?: ReleaseTag;
}

/** From the first series that has a tag before the head. */
async function findTags(
  candidates: readonly ReleaseTag[][],
  tags: Tags,
  scope: ReleaseScope,
): Promise<FoundTags | undefined> {
  const isAtHead = (tag: ReleaseTag): boolean => tags.commits.get(tag.name) === scope.head.commit;
  for (const series of candidates) {
    const earlier = series.filter((tag) => !isAtHead(tag));
    const last = await lastTagOf(scope, earlier, tags);
    if (last)
      return { last, commit: tags.commits.get(last.name) ?? '', headTag: highestFirst(series.filter(isAtHead))[0] };
  }
  return undefined;
}

async function releaseByTag(
  releaseUnit: ReleaseUnit,
  { last, commit, headTag }: FoundTags,
  scope: ReleaseScope,
): Promise<Release> {
  const { name, unit } = releaseUnit;
  if (!headTag && (await hasOutgrown(commit, releaseUnit, scope))) {
    const untagged = await releaseByVersion(releaseUnit, scope);
    if (untagged) return untagged;
  }
  const { changes, isNew, version } = await changesSince(commit, releaseUnit, scope);
  if (isNew) return (await releaseByVersion(releaseUnit, scope)) ?? { unit: name, lastTag: null };
  const agrees = agreesWithTag(version, last);
  const hasUnusedVersion = !agrees && version === unit?.head?.text;
  // A version that moves, but not with the tags, has releases of its own. So has a chart beside its application.
  const own = agrees || hasUnusedVersion || headTag ? undefined : await releaseByVersion(releaseUnit, scope);
  if (own?.changes) return own;
  const isFinal = parseVersion(version ?? '')?.prerelease === undefined;
  const usesFile = unit !== undefined && !hasUnusedVersion && (isFinal || version !== unit.head?.text);
  return {
    unit: name,
    lastTag: last.name,
    lastVersion: (usesFile && isFinal ? version : undefined) ?? last.version?.text ?? version,
    hasUnusedVersion,
    tagged: headTag && { version: usesFile ? undefined : headTag.version?.text },
    changes,
  };
}

/** `undefined` if the version has never changed. */
async function releaseByVersion(releaseUnit: ReleaseUnit, scope: ReleaseScope): Promise<Release | undefined> {
  const { name, unit } = releaseUnit;
  if (!unit?.base) return undefined;
  const bump = await lastVersionChange(scope.repository, scope.start, unit.base.origin.file, unit.base.text);
  if (bump === undefined) return undefined;
  if (bump === scope.head.commit) return { unit: name };
  const { changes } = await changesSince(bump, releaseUnit, scope);
  return { unit: name, lastTag: bump, lastVersion: unit.base.text, changes };
}

export async function releaseOf(releaseUnit: ReleaseUnit, tags: Tags, scope: ReleaseScope): Promise<Release> {
  const candidates = candidateSeries(releaseUnit, tags, scope);
  const found = await findTags(candidates, tags, scope);
  const release = await (found ? releaseByTag(releaseUnit, found, scope) : releaseByVersion(releaseUnit, scope));
  if (release) return release;
  // A shallow clone may lack the tag, or the history that leads to it. That must not pass for "never released".
  const hasEarlierTag = candidates.flat().some(({ name }) => tags.commits.get(name) !== scope.head.commit);
  const isUnknown = tags.isShallow && (scope.repository.access === undefined || hasEarlierTag);
  return { unit: releaseUnit.name, lastTag: isUnknown ? undefined : null };
}
