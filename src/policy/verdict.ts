import { getOrAdd } from '../model/collections.js';
import type { FileChange } from '../model/edits.js';
import type { Definition } from '../model/effective.js';
import type { Change, Excuse, Level, AlteredDefinition } from '../model/finding.js';
import type { VersionRow } from '../model/report.js';
import { altersContract, assess, excused, type Assessed } from './assess.js';
import { governanceBreaches } from './governance.js';
import type { Policy } from './policy.js';
import type { Unit } from './units.js';
import { baselineOf, coverOf, reviewUnit, type Demand, type LineText } from './version-rules.js';
import { WaiverBook } from './waivers.js';

/** A change to the repository, as the policy needs to know it. */
interface Proposal {
  readonly changes: readonly Change[];
  readonly units: readonly Unit[];
  readonly baseDefinitions: readonly Definition[];
  readonly files: readonly FileChange[];
  readonly labels: readonly string[];
  readonly lineText: LineText;
}

export interface Verdict {
  readonly changes: readonly Assessed[];
  readonly versionFaults: readonly Assessed[];
  readonly versions: readonly VersionRow[];
}

type UnitOf = (definition: AlteredDefinition) => Unit | undefined;

function unitFinder(units: readonly Unit[]): UnitOf {
  const byFile = new Map<string | undefined, Unit>();
  for (const unit of units) {
    for (const version of [unit.base, unit.head]) if (version) byFile.set(version.origin.file, unit);
  }
  return ({ versionFile }) => byFile.get(versionFile);
}

/** Every unit that the change reaches must say that it breaks. */
function versionExcuse({ altered }: Change, unitOf: UnitOf): Excuse | undefined {
  const covers = [...new Set(altered.map(unitOf))].map((unit) => unit && coverOf(unit));
  if (covers.length === 0 || covers.includes(undefined)) return undefined;
  return { by: 'version', reason: [...new Set(covers)].slice(0, 5).join(', ') };
}

/** Nothing if no bump could cover the change, because something that it reaches has no version to raise. */
function versionsToRaise({ altered }: Change, unitOf: UnitOf): string[] | undefined {
  const behind = [...new Set(altered.map(unitOf))].filter((unit) => !unit || coverOf(unit) === undefined);
  const files = behind.flatMap((unit) => (unit?.head && baselineOf(unit) ? [unit.head.origin.file] : []));
  return files.length > 0 && files.length === behind.length ? files : undefined;
}

/** What a waiver or the label accepts asks nothing of the version. */
function demandOf(changes: readonly Assessed[]): Demand {
  const causes = changes.filter((change) => altersContract(change) && (change.excuse?.by ?? 'version') === 'version');
  const breaking = causes.filter(({ observation }) => observation.impact === 'breaking');
  if (breaking.length > 0) return { bump: 'major', causes: breaking };
  return { bump: causes.length > 0 ? 'minor' : 'none', causes };
}

/** Tells the changes that `judge` would ask a major bump for. */
export function needsMajorBump(policy: Policy): (change: Change) => boolean {
  const waivers = new WaiverBook(policy.waivers);
  return (change) => demandOf(judgeFaults(policy, waivers, [change])).bump === 'major';
}

function waived(assessed: Assessed, waivers: WaiverBook): Assessed {
  const isLoud = assessed.level !== 'notice' || assessed.observation.impact !== 'safe';
  return isLoud && !assessed.excuse ? excused(assessed, waivers.excuse(assessed)) : assessed;
}

/** For findings that only a waiver can excuse. */
export function judgeFaults(policy: Policy, waivers: WaiverBook, faults: readonly Change[], usual?: Level): Assessed[] {
  return faults.flatMap((fault) => assess(policy, fault, usual) ?? []).map((fault) => waived(fault, waivers));
}

function judgeChanges(policy: Policy, waivers: WaiverBook, { changes, labels }: Proposal, unitOf: UnitOf): Assessed[] {
  const label = labels.find((name) => name.toLowerCase() === policy.approvalLabel?.toLowerCase());
  return changes
    .flatMap((change) => assess(policy, change) ?? [])
    .map((change) => {
      const { impact } = change.observation;
      const breaks = impact === 'breaking' || (impact !== null && change.level === 'error');
      const judged = waived(breaks ? excused(change, versionExcuse(change, unitOf)) : change, waivers);
      if (!breaks || judged.excuse) return judged;
      if (label !== undefined) return excused(judged, { by: 'label', reason: label });
      const asksForBump = judged.level === 'error' && impact === 'breaking';
      return asksForBump ? { ...judged, versionFiles: versionsToRaise(change, unitOf) } : judged;
    });
}

export function judge(policy: Policy, waivers: WaiverBook, proposal: Proposal): Verdict {
  const unitOf = unitFinder(proposal.units);
  const changes = judgeChanges(policy, waivers, proposal, unitOf);
  const changesByUnit = new Map<Unit | undefined, Assessed[]>();
  for (const change of changes) {
    for (const unit of new Set(change.altered.map(unitOf))) getOrAdd(changesByUnit, unit, () => []).push(change);
  }
  const reviews = proposal.units.flatMap((unit) => {
    const version = unit.head ?? unit.base;
    if (!version || (!changesByUnit.has(unit) && unit.base?.text === unit.head?.text)) return [];
    return [reviewUnit(unit, version, demandOf(changesByUnit.get(unit) ?? []), proposal.lineText)];
  });
  const breaches = governanceBreaches(policy, proposal.changes, proposal.baseDefinitions, proposal.files);
  return {
    changes: [...changes, ...judgeFaults(policy, waivers, breaches)],
    versionFaults: reviews.flatMap(({ fault, level }) => (fault ? judgeFaults(policy, waivers, [fault], level) : [])),
    versions: reviews.map(({ row }) => row).sort((a, b) => (a.file < b.file ? -1 : 1)),
  };
}
