import type { DeclaredVersion } from '../model/effective.js';
import type { Bump, Change, Level, Location } from '../model/finding.js';
import type { Side } from '../model/origin.js';
import { fileNameOf } from '../model/paths.js';
import type { VersionRow } from '../model/report.js';
import type { RuleId } from '../model/rules.js';
import { counted, listed, quote } from '../model/wording.js';
import { altersContract, notAChange, type Assessed } from './assess.js';
import type { Unit } from './units.js';
import { compareVersions, covers, nextVersion, readVersion, type Version } from './version.js';

export type LineText = (side: Side, file: string, line: number) => string | undefined;

/** What the changes to a unit ask of its version. */
export interface Demand {
  readonly bump: Bump;
  /** The changes that ask for that much. */
  readonly causes: readonly Assessed[];
  /** How many breaking changes a waiver or the label accepts. They ask for nothing. */
  readonly accepted?: number;
}

export const NO_DEMAND: Demand = { bump: 'none', causes: [] };

export function demandOf(changes: readonly Assessed[]): Demand {
  const isBreaking = ({ observation }: Assessed): boolean => observation.impact === 'breaking';
  const isAccepted = ({ excuse }: Assessed): boolean => excuse?.by === 'waiver' || excuse?.by === 'label';
  const causes = changes.filter(
    (change) => altersContract(change) && !isAccepted(change) && change.excuse?.by !== 'internal',
  );
  const accepted = changes.filter((change) => isBreaking(change) && isAccepted(change)).length;
  if (causes.some(isBreaking)) return { bump: 'major', causes: causes.filter(isBreaking), accepted };
  return { bump: causes.length > 0 ? 'minor' : 'none', causes, accepted };
}

interface Fault {
  readonly rule: RuleId;
  readonly message: string;
  readonly level?: Level;
  readonly suggested?: string;
  readonly preexisting?: boolean;
}

/** The version that a bump is measured from. */
export function baselineOf(unit: Unit): Version | undefined {
  return readVersion(unit.released) ?? readVersion(unit.base);
}

/** How the unit's version covers a breaking change, or nothing if it does not. */
export function coverOf(unit: Unit): string | undefined {
  const [from, to] = [baselineOf(unit), readVersion(unit.head)];
  if (to && unit.released === null) return `${quote(to.text)} is not released yet`;
  return from && to && covers(from, to, 'major') ? `${quote(from.text)} to ${quote(to.text)}` : undefined;
}

function describeCauses({ bump, causes }: Demand): string {
  const subjects = [...new Set(causes.flatMap(({ observation }) => observation.subject ?? []))].map(quote);
  const count = counted(causes.length, bump === 'major' ? 'breaking change' : 'change');
  if (subjects.length === 0) return bump === 'major' ? count : `${count} to the contract`;
  return `${count} (${listed(subjects, 3)})`;
}

function invalidVersion({ text }: DeclaredVersion): Fault {
  return { rule: 'version-invalid', message: `${quote(text)} is not a version. Use the form \`1.2.3\`.` };
}

function missingBump(unit: Unit, from: Version, head: Version, demand: Demand): Fault {
  const suggested = nextVersion(from, demand.bump, head);
  const state =
    compareVersions(from, head) === 0
      ? `The version is still ${quote(head.text)}`
      : `The version goes from ${quote(from.text)} to ${quote(head.text)}`;
  const since = unit.released ? ` since ${quote(from.text)}` : '';
  const fix = unit.head?.inName ? `Put ${quote(suggested)} in its name instead.` : `Raise it to ${quote(suggested)}.`;
  const hint =
    from.numbers[0] === 0 && !from.scheme && demand.bump === 'major'
      ? ' Below 1.0.0, the first number that is not zero counts as the major.'
      : '';
  const needs = demand.causes.length === 1 ? 'needs' : 'need';
  const blocks = demand.bump === 'major' && demand.causes.some(({ level }) => level === 'error');
  return {
    rule: 'version-bump-missing',
    message: `${state}, but ${describeCauses(demand)}${since} ${needs} a ${demand.bump} bump. ${fix}${hint}`,
    level: blocks ? 'error' : 'warning',
    suggested,
  };
}

/** Git merges two equal edits to the version's line without a conflict, so nothing else would catch this. */
function takenVersion(unit: Unit, base: Version, head: Version, { bump }: Demand): Fault | undefined {
  const target = readVersion(unit.target);
  if (!target || bump === 'none' || compareVersions(base, head) === 0 || compareVersions(target, head) !== 0) return;
  const claim = `The target branch has moved to ${quote(target.text)} since this branch left it, for another change.`;
  if (unit.released !== undefined) return { rule: 'version-taken', message: `${claim} Update the branch.` };
  const suggested = nextVersion(target, bump, head);
  return { rule: 'version-taken', message: `${claim} Update the branch and use ${quote(suggested)}.`, suggested };
}

function faultOf(unit: Unit, demand: Demand): Fault | undefined {
  if (!unit.head) {
    const message = `The version ${quote(unit.base?.text ?? '')} is gone, so no bump can cover a change any more.`;
    return unit.lostVersion ? { rule: 'version-invalid', message, level: 'warning' } : undefined;
  }
  const [base, from, head] = [readVersion(unit.base), baselineOf(unit), readVersion(unit.head)];
  if (!head) return { ...invalidVersion(unit.head), preexisting: unit.head.text === unit.base?.text };
  if (!from) return undefined;
  const isEnough = (version: Version): boolean =>
    demand.bump === 'none' || unit.released === null || covers(from, version, demand.bump);
  if (base && compareVersions(head, base) < 0) {
    const suggested = isEnough(base) ? base.text : nextVersion(from, demand.bump, head);
    const message = `The version goes down from ${quote(base.text)} to ${quote(head.text)}.`;
    return { rule: 'version-decreased', message, suggested };
  }
  if (!isEnough(head)) return missingBump(unit, from, head, demand);
  return base && takenVersion(unit, base, head, demand);
}

/** The whole line with the new version in it. A bare number is quoted where the new one would not read back. */
function suggestLine({ text, origin }: DeclaredVersion, line: string | undefined, version: string): string | undefined {
  const at = line?.indexOf(text, origin.column - 1) ?? -1;
  if (line === undefined || at < 0 || (origin.endLine === origin.line && at > origin.endColumn)) return undefined;
  const isBareNumber = /^\d+(?:\.\d+)?$/.test(text) && /[:=]\s*$/.test(line.slice(0, at));
  const needsQuotes = isBareNumber && !/^\d+(?:\.(?:0|\d*[1-9]))?$/.test(version);
  return line.slice(0, at) + (needsQuotes ? `"${version}"` : version) + line.slice(at + text.length);
}

function changeOf(fault: Fault, version: DeclaredVersion, side: Side, suggestion?: string): Change {
  const { file, line, column, endLine, endColumn } = version.origin;
  const location: Location = { file, line, column, side, endLine, endColumn };
  const observation = { ...notAChange(fault.rule, fault.message, location), subject: fileNameOf(file), suggestion };
  return { observation, altered: [], preexisting: fault.preexisting };
}

export interface UnitReview {
  readonly row: VersionRow;
  readonly fault?: Change;
  /** Where the fault is milder than its rule. */
  readonly level?: Level;
}

export function reviewUnit(unit: Unit, version: DeclaredVersion, demand: Demand, lineText: LineText): UnitReview {
  const fault = faultOf(unit, demand);
  const suggested = fault?.suggested;
  const row: VersionRow = {
    file: version.origin.file,
    base: unit.base?.text ?? null,
    head: unit.head?.text ?? null,
    required: unit.base || demand.bump === 'major' ? demand.bump : 'none',
    ok: !fault && (demand.bump !== 'major' || coverOf(unit) !== undefined),
    ...(suggested === undefined ? {} : { suggested }),
    next: suggested ?? unit.head?.text,
    ...(demand.accepted ? { accepted: demand.accepted } : {}),
  };
  if (!fault) return { row };
  const side = unit.head ? 'head' : 'base';
  const line = lineText(side, version.origin.file, version.origin.line);
  const suggestion = suggested === undefined ? undefined : suggestLine(version, line, suggested);
  return { row, fault: changeOf(fault, version, side, suggestion), level: fault.level };
}

/** For an audit, which has no base. */
export function invalidVersions(versions: readonly DeclaredVersion[]): Change[] {
  return versions
    .filter((version) => !version.inName && !readVersion(version))
    .map((version) => changeOf(invalidVersion(version), version, 'head'));
}
