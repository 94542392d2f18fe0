// Applies the policy to a comparison: the level of each change, then each unit's version, then the policy's own demands.
import { getOrAdd, uniqueBy } from '../model/collections.js';
import type { FileChange } from '../model/edits.js';
import type { Change, Level } from '../model/finding.js';
import type { VersionRow } from '../model/report.js';
import { assess, type Assessed } from './assess.js';
import { contractOf, type Contract } from './contracts.js';
import { withFingerprints } from './findings.js';
import { governanceBreaches } from './governance.js';
import { ChangeJudge, waived, worstOf, type Circumstances, type Judged } from './judge-changes.js';
import type { Policy } from './policy.js';
import { reviewRelease, type Release } from './release-rules.js';
import { isJudged, type Unit } from './units.js';
import { demandOf, NO_DEMAND, reviewUnit, type Demand, type LineText, type UnitReview } from './version-rules.js';
import { WaiverBook } from './waivers.js';

/** A change to the repository, as the policy needs to know it. */
interface Proposal extends Omit<Circumstances, 'labelOf'> {
  readonly changes: readonly Change[];
  /** How new versions differ from their predecessors, which stay as they are. */
  readonly newVersionChanges?: readonly Change[];
  /** For each file with definitions at the base, their scope. */
  readonly baseScopes: ReadonlyMap<string, string>;
  readonly files: readonly FileChange[];
  readonly labels: readonly string[];
  /** The fingerprints of the findings that stood when the label was added. */
  readonly approved?: readonly string[];
  readonly lineText: LineText;
}

export interface Verdict {
  readonly changes: readonly Assessed[];
  readonly versionFaults: readonly Assessed[];
  readonly versions: readonly VersionRow[];
}

/** Tests whether `judge` would ask a major bump for a change. */
export function needsMajorBump(policy: Policy): (change: Change) => boolean {
  const judge = new ChangeJudge(policy, new WaiverBook(policy.waivers), { units: [] });
  return (change) =>
    demandOf(judge.judge(change).filter(({ contract }) => contract.kind === 'per-change')).bump === 'major';
}

/** For findings that only a waiver can excuse. */
export function judgeFaults(policy: Policy, waivers: WaiverBook, faults: readonly Change[], usual?: Level): Assessed[] {
  return faults.flatMap((fault) => assess(policy, fault, usual) ?? []).map((fault) => waived(fault, waivers));
}

function labelFinder(
  policy: Policy,
  { labels, approved }: Proposal,
  changes: readonly Change[],
): Circumstances['labelOf'] {
  const label = labels.find((name) => name.toLowerCase() === policy.approvalLabel?.toLowerCase());
  if (label === undefined || !approved) return () => label;
  const known = new Set(approved);
  const covered = new Set(
    withFingerprints(changes).flatMap(({ item, fingerprint }) => (known.has(fingerprint) ? [item] : [])),
  );
  return (change) => (covered.has(change) ? label : undefined);
}

/** An internal version only has to be valid. */
function reviewInternal({ head, base }: Unit, lineText: LineText): UnitReview | undefined {
  const review =
    head && reviewUnit({ head, base: base?.text === head.text ? base : undefined }, head, NO_DEMAND, lineText);
  return review && { ...review, row: { ...review.row, base: base?.text ?? null, contract: 'internal' } };
}

/** What an `at-release` unit has changed since its last release. `current` stands in if that commit is not at hand. */
function demandSinceRelease(policy: Policy, { changes }: Release, current: readonly Judged[]): Demand {
  // Earlier changes are not findings of this run, so the waivers that excuse them are not counted as used.
  const earlier = new ChangeJudge(policy, new WaiverBook(policy.waivers), { units: [] });
  if (changes) return demandOf(changes.flatMap((change) => earlier.judge(change)));
  // An announcement or the label accepts a break for a later release. It still takes a major version.
  return demandOf(
    current.map((change) => (change.excuse?.by === 'waiver' ? change : { ...change, excuse: undefined })),
  );
}

function reviewVersions(
  policy: Policy,
  { units, lineText, releases = [] }: Proposal,
  judge: ChangeJudge,
  judged: readonly Judged[],
): UnitReview[] {
  const byUnit = new Map<Unit | undefined, Judged[]>();
  for (const change of judged) {
    for (const unit of new Set(change.altered.map((each) => judge.unitOf(each))))
      getOrAdd(byUnit, unit, () => []).push(change);
  }
  const changesUnder = (kind: Contract['kind'], unit: Unit | undefined): Judged[] =>
    byUnit.get(unit)?.filter(({ contract }) => contract.kind === kind) ?? [];
  const unitOf = (release: Release): Unit | undefined => judge.unitOf({ versionFile: release.unit });
  const atRelease = new Set(releases.map(unitOf));

  const reviews = new Map<Unit | undefined, UnitReview>();
  for (const unit of units.filter(isJudged)) {
    const version = unit.head ?? unit.base;
    // That the file of a new version is new says nothing about its number.
    const changes = changesUnder('per-change', unit).filter(
      ({ observation }) => !version?.inName || observation.rule !== 'definition-added',
    );
    if (!version || (changes.length === 0 && (atRelease.has(unit) || unit.base?.text === unit.head?.text))) continue;
    const isInternal = changes.length === 0 && contractOf(policy, version.origin).kind === 'internal';
    const review = isInternal ? reviewInternal(unit, lineText) : reviewUnit(unit, version, demandOf(changes), lineText);
    // A unit under two contracts has one row: this one if it fails, and otherwise that of its release.
    if (review && (review.fault || !atRelease.has(unit))) reviews.set(unit, review);
  }
  const releaseReviews = uniqueBy(releases, (release) => unitOf(release) ?? release).flatMap((release) => {
    const unit = unitOf(release);
    if (reviews.has(unit)) return [];
    const demand = demandSinceRelease(policy, release, changesUnder('at-release', unit));
    return [reviewRelease(release, unit, demand, lineText)];
  });
  return [...reviews.values(), ...releaseReviews];
}

export function judge(policy: Policy, waivers: WaiverBook, proposal: Proposal): Verdict {
  const all = [...proposal.changes, ...(proposal.newVersionChanges ?? [])];
  const changeJudge = new ChangeJudge(policy, waivers, { ...proposal, labelOf: labelFinder(policy, proposal, all) });
  const results = all.map((change) => ({ change, judged: changeJudge.judge(change) }));
  // A moved package also adds definitions. They need a minor bump even if the removal is waived.
  const added = all.flatMap(({ parts = [], observation }) =>
    parts.filter((part) => part.observation.rule !== observation.rule),
  );
  const judged = [...results.flatMap((result) => result.judged), ...added.flatMap((part) => changeJudge.judge(part))];
  const reviews = reviewVersions(policy, proposal, changeJudge, judged);
  const isBumped = (versionFile: string | undefined): boolean => {
    const unit = changeJudge.unitOf({ versionFile });
    return unit?.base?.text !== unit?.head?.text;
  };
  const breaches = governanceBreaches(policy, proposal, isBumped);
  return {
    changes: [
      ...results.flatMap(({ change, judged }) => worstOf(change, judged) ?? []),
      ...judgeFaults(policy, waivers, breaches),
    ],
    versionFaults: reviews.flatMap(({ fault, level }) => (fault ? judgeFaults(policy, waivers, [fault], level) : [])),
    versions: reviews.map(({ row }) => row).sort((a, b) => (a.file < b.file ? -1 : 1)),
  };
}
