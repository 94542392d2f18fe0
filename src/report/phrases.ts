// What every format says about a report, in the notation of messages: repository text stands in backticks.
import { groupBy, uniqueBy } from '../model/collections.js';
import type { Affected, Finding, Level, Witness } from '../model/finding.js';
import type { Json } from '../model/json.js';
import { fileNameOf } from '../model/paths.js';
import type { Report, UsedWaiver } from '../model/report.js';
import { RULES } from '../model/rules.js';
import { counted, listed, quote } from '../model/wording.js';
import { countUncheckedFiles } from './unchecked.js';

export const LEVELS: readonly Level[] = ['error', 'warning', 'notice'];

export function atLevel(findings: readonly Finding[], level: Level): Finding[] {
  return findings.filter((finding) => finding.level === level);
}

/** A safe change that the policy leaves a notice appears only in summaries. */
export function isQuiet({ level, impact }: Finding): boolean {
  return level === 'notice' && impact === 'safe';
}

/** What a tool that tracks alerts should show. A safe or accepted change is nothing to fix. */
export function isAlert(finding: Finding): boolean {
  const { level, excuse } = finding;
  return level !== 'notice' || (!isQuiet(finding) && (excuse === undefined || excuse.by === 'base'));
}

/** "2 errors and 1 notice", or nothing. */
export function countByLevel(findings: readonly Finding[]): string {
  const counts = LEVELS.map((level) => [atLevel(findings, level).length, level] as const);
  return listed(counts.filter(([count]) => count > 0).map(([count, level]) => counted(count, level)));
}

/** "12 `attribute-removed` and 3 `type-changed`". */
export function countByRule(findings: readonly Finding[]): string {
  const groups = [...groupBy(findings, ({ rule }) => rule)].sort(([, a], [, b]) => b.length - a.length);
  return listed(
    groups.map(([rule, { length }]) => counted(length, quote(rule), quote(rule))),
    8,
  );
}

/** Which effective values move, most often first: "`weight` in 15 places and `name` in 1 place". */
export function countMovedValues(findings: readonly Finding[]): string {
  const values = uniqueBy(
    findings.flatMap(({ values = [] }) => values),
    ({ file, path }) => `${file}\0${path}`,
  );
  const groups = [...groupBy(values, ({ path }) => path.split('.').at(-1) ?? '')].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  return listed(groups.map(([key, { length }]) => `${quote(key)} in ${counted(length, 'place')}`));
}

export function verdictOf({ passed, findings, filesChecked, command }: Report): string {
  const found = countByLevel(findings) || (command === 'check' ? 'no schema changes' : 'nothing to report');
  const unchecked = countUncheckedFiles(findings);
  const gap = unchecked > 0 ? `; ${counted(unchecked, 'file')} not fully checked` : '';
  return `${passed ? 'Passed' : 'Failed'}: ${found} (${counted(filesChecked, 'file')} checked${gap}).`;
}

export function ruleOf({ rule, code: dialectCode }: Finding): string {
  return dialectCode === undefined ? rule : `${rule}: ${dialectCode}`;
}

export function shortCommit(commit: string): string {
  return commit.slice(0, 7);
}

/** Whom a change can hurt; nothing for one that is safe. */
export function audienceOf({ hurts, rule, impact }: Finding): string | undefined {
  if (impact === null || impact === 'safe') return undefined;
  const audiences = hurts ?? RULES[rule].hurts ?? [];
  const names = audiences.map((audience) => (audience === 'writers' ? 'existing configs' : 'code that reads them'));
  if (names.length === 0) return undefined;
  return audiences.includes('writers') ? listed(names) : 'code that reads the configs';
}

/** Each schema or config once, however many of its paths are reached. */
export function reachOf({ affected }: Finding): Affected[] {
  return uniqueBy(affected, ({ file, name }) => `${file}\0${name}`);
}

/** Whether the finding reaches more than the place that it sits on, or the one file that its message names. */
export function reachesFurther(finding: Finding): boolean {
  const reach = reachOf(finding);
  return (
    reach.length > 1 ||
    reach.some(({ file }) => file !== finding.location.file && !finding.message.includes(quote(file)))
  );
}

export function nameOf({ file, name }: Pick<Affected, 'file' | 'name'>): string {
  return name === '' || name === fileNameOf(file) ? file : name;
}

export function describeReach(finding: Finding, limit: number): string {
  const reach = reachOf(finding);
  const names = uniqueBy(reach.map(nameOf), (name) => name);
  const files = new Set(reach.map(({ file }) => file));
  const namesAreFiles = names.every((name) => files.has(name));
  const list = listed(names.map(quote), limit);
  return namesAreFiles || files.size === 1 ? list : `${list} in ${counted(files.size, 'file')}`;
}

export function describeWitness(witness: Witness, rule: Finding['rule']): string {
  const accepted = rule === 'attribute-removed' ? 'is now valid, since the key is no longer checked' : 'is now valid';
  const verdict = witness.validAt === 'base' ? 'was valid and is now rejected' : `was rejected and ${accepted}`;
  const name = quote(nameOf(witness));
  return `this ${witness.previous === undefined ? `${name} document` : `update of a ${name} document`} ${verdict}`;
}

/** One document or, for an update, the stored one and the one that replaces it. */
export function documentsOf({ value, previous }: Witness): { readonly label?: string; readonly value: Json }[] {
  if (previous === undefined) return [{ value }];
  return [
    { label: 'Stored', value: previous },
    { label: 'Updated to', value },
  ];
}

/** The finding in one paragraph, for formats that have a single field for it. */
export function describeFinding(finding: Finding): string {
  return [
    finding.message,
    reachesFurther(finding) && `It reaches ${describeReach(finding, 5)}.`,
    finding.location.side === 'base' && 'The cause is a deletion, so the line is that of the base commit.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function describeExcuse({ excuse }: Pick<Finding, 'excuse'>): string | undefined {
  switch (excuse?.by) {
    case undefined:
      return undefined;
    case 'version':
      return `Covered by the version bump: ${excuse.reason}`;
    case 'waiver':
      return `Waived: ${excuse.reason}`;
    case 'label':
      return `Approved by the label ${quote(excuse.reason)}`;
    case 'base':
      return 'The base already had this fault';
    case 'announcement':
      return `Announced by ${quote(excuse.reason)}`;
    case 'unreleased':
    case 'internal':
      return excuse.reason.replace(/\.$/, '');
  }
}

export function describeWaiver({ rule, file, reason, expires, uses }: UsedWaiver): string {
  const until = expires === undefined ? '' : `, until ${expires}`;
  return `${quote(rule)} in ${quote(file)} (${counted(uses, 'finding')}${until}): ${reason}`;
}

/** A broken file or a wrong version can be waived too, but is better mended, so no advice points that way. */
export function invitesWaiver({ waiver, rule }: Finding): boolean {
  return (
    waiver !== undefined && rule !== 'resolution-error' && rule !== 'config-broken' && !rule.startsWith('version-')
  );
}

/** The waiver as it stands in the policy file. */
export function waiverLines(waiver: string): string[] {
  // Only a quoted scalar can hold the start of an HTML comment, and there the escape means the same.
  const lines = waiver.trimEnd().replaceAll('<!--', '\\u003c!--').split('\n');
  return ['waivers:', ...lines.map((line) => `  ${line}`)];
}
