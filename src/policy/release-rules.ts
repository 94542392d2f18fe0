// The version rules of `bump: at-release`. An ordinary change is asked for no bump. A release, which is a change of
// version or a release tag, must cover everything since the last one.
import type { DeclaredVersion } from '../model/effective.js';
import type { Change, Excuse, Observation } from '../model/finding.js';
import { startOfFile } from '../model/origin.js';
import type { VersionRow } from '../model/report.js';
import type { Unit } from './units.js';
import { coverOf, NO_DEMAND, reviewUnit, type Demand, type LineText, type UnitReview } from './version-rules.js';
import { compareVersions, covers, nextVersion, readVersion } from './version.js';

/** Where an `at-release` unit stands. */
export interface Release {
  /** Its version file or, where tags are the versions, its folder. */
  readonly unit: string;
  /** A commit id if releases are not tagged. Null before the first release. `undefined` if a shallow clone hides it. */
  readonly lastTag?: string | null;
  readonly lastVersion?: string;
  /** The unit has a version file, but its tags do not follow it. */
  readonly hasUnusedVersion?: boolean;
  /** Set if the head has a release tag of this unit. `version` is missing where the version file counts instead. */
  readonly tagged?: { readonly version?: string };
  /** From the last release to the head. `undefined` if that commit is not at hand. */
  readonly changes?: readonly Change[];
}

/** The unit as the version rules see it: measured from the last release, and with the head's tag as its version. */
function sinceRelease({ unit: name, lastTag, lastVersion, tagged, changes }: Release, unit: Unit = {}): Unit {
  const place = startOfFile(changes?.flatMap(({ altered }) => altered)[0]?.file ?? name);
  const declared = (text: string | undefined): DeclaredVersion | undefined =>
    text === undefined ? undefined : { text, origin: place };
  const released = lastTag === null ? null : declared(lastVersion);
  const isBumped = unit.base?.text !== unit.head?.text;
  if (tagged?.version === undefined || isBumped) return { ...unit, released };
  return { base: released ?? undefined, head: declared(tagged.version), released };
}

/** Whether two findings may be about the same thing. In doubt they are. */
function mayBeSame(a: Observation, b: Observation): boolean {
  if (a.subject === undefined || b.subject === undefined) return true;
  const namesOf = (subject: string): string[] => subject.split(/[^\p{L}\p{N}_-]+/u).filter(Boolean);
  // Only the head is the same commit in both comparisons.
  const isSameLine =
    [a, b].every(({ location }) => location.side === 'head') &&
    a.location.file === b.location.file &&
    a.location.line === b.location.line;
  const isInside = a.subject.startsWith(b.subject) || b.subject.startsWith(a.subject);
  return isSameLine || isInside || namesOf(a.subject).at(-1) === namesOf(b.subject).at(-1);
}

/** False for a break of something that was added after the last release, which no user can rely on yet. */
function breaksRelease({ lastTag, changes }: Release, observation: Observation): boolean {
  if (lastTag === null) return false;
  if (!changes || observation.impact !== 'breaking') return true;
  return changes
    .flatMap((change) => [change, ...(change.parts ?? [])])
    .some(({ observation: since }) =>
      since.impact === null
        ? since.location.file === observation.location.file
        : since.impact !== 'safe' && mayBeSame(since, observation),
    );
}

export function releaseExcuse(release: Release, unit: Unit | undefined, observation: Observation): Excuse | undefined {
  const counted = release.hasUnusedVersion ? undefined : unit;
  const cover = release.lastTag === null ? undefined : coverOf(sinceRelease(release, counted));
  if (cover !== undefined) return { by: 'version', reason: cover };
  return breaksRelease(release, observation)
    ? undefined
    : { by: 'unreleased', reason: 'This has not been released yet.' };
}

/** `demand` is that of all changes since the last release. */
export function reviewRelease(
  release: Release,
  paired: Unit | undefined,
  demand: Demand,
  lineText: LineText,
): UnitReview {
  const unit = sinceRelease(release, paired);
  const isReleasing = release.tagged !== undefined || unit.base?.text !== unit.head?.text;
  const version = unit.head ?? unit.base;
  const review = version && reviewUnit(unit, version, isReleasing ? demand : NO_DEMAND, lineText);
  const [from, to] = [readVersion(unit.released ?? unit.base), readVersion(unit.head)];
  const isAhead = from && to && compareVersions(from, to) < 0 && covers(from, to, demand.bump);
  const isSettled = !from || isAhead || release.lastTag === null || (isReleasing && !review?.fault);
  const last = release.lastVersion ?? null;
  const row: VersionRow = {
    ...(review?.row ?? { base: last, head: last, ok: true }),
    file: release.unit || '.',
    required: release.lastTag === null ? 'none' : demand.bump,
    next: review?.row.suggested ?? (isSettled ? unit.head?.text : nextVersion(from, demand.bump, to)),
    contract: 'at-release',
    lastRelease: release.lastTag,
  };
  return { ...review, row };
}
