import type { Finding, MovedValue, Witness } from '../model/finding.js';
import { formatPosition } from '../model/origin.js';
import type { Report, VersionRow } from '../model/report.js';
import { counted } from '../model/wording.js';
import { adviceFor, initHint } from './advice.js';
import {
  audienceOf,
  describeExcuse,
  describeReach,
  describeWaiver,
  describeWitness,
  documentsOf,
  invitesWaiver,
  isQuiet,
  reachesFurther,
  ruleOf,
  verdictOf,
} from './phrases.js';
import { printable } from './printable.js';
import { changeLines, documentLines, shortValue } from './snippets.js';
import { frameSource } from './source-frame.js';
import { uncheckedByCause } from './unchecked.js';
import { describeBump, standingOf } from './versions.js';

const STYLES = {
  error: '1;31',
  warning: '1;33',
  notice: '1;36',
  good: '1;32',
  bold: '1',
  gutter: '1;34',
  '-': '31',
  '+': '32',
};
const MOST_VALUES = 5;
const MOST_WAIVERS = 10;
const MOST_CAUSES = 10;

type Paint = (style: keyof typeof STYLES, text: string) => string;

interface TextOptions {
  readonly colour: boolean;
  /** Default: all of them. */
  readonly mostFindings?: number;
}

export function renderText(report: Report, { colour, mostFindings }: TextOptions): string {
  const findings = report.findings.slice(0, mostFindings);
  const unshown = report.findings.length - findings.length;
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const hint = initHint(report);
  const blocks = [
    ...findings.filter((finding) => !isQuiet(finding)).map((finding) => findingLines(finding, report, paint)),
    findings.filter(isQuiet).map((finding) => quietLine(finding, paint)),
    unshown > 0 ? [`The JSON report has ${counted(unshown, 'more finding')}.`] : [],
    waiversToPaste(report, paint),
    uncheckedLines(report, paint),
    report.versions.map((row) => versionLine(row, report, paint)),
    report.waivers.map((waiver) => `${paint('notice', 'waiver')}: ${printable(describeWaiver(waiver))}`),
    hint === undefined ? [] : [`${paint('bold', 'help')}: ${hint}`],
    [paint(report.passed ? 'good' : 'error', verdictOf(report))],
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function heading(finding: Finding, paint: Paint): string {
  return paint(finding.level, printable(`${finding.level}[${ruleOf(finding)}]`));
}

function positionOf({ location }: Finding): string {
  return printable(formatPosition(location)) + (location.side === 'base' ? ' (deleted; as at the base)' : '');
}

function quietLine(finding: Finding, paint: Paint): string {
  return `${heading(finding, paint)}: ${positionOf(finding)}: ${printable(finding.message)}`;
}

function versionLine(row: VersionRow, report: Report, paint: Paint): string {
  const { level, text } = standingOf(row, report);
  return `${paint(level, 'version')}: ${printable(`${row.file}: ${describeBump(row)}, ${text}`)}`;
}

function uncheckedLines({ findings, policyFile }: Report, paint: Paint): string[] {
  const causes = uncheckedByCause(findings);
  const lines = causes
    .slice(0, MOST_CAUSES)
    .flatMap(({ description, policyFix }) => [
      `${paint('warning', 'not checked')}: ${printable(description)}`,
      ...(policyFix === undefined ? [] : [printable(`  To mend it, add to ${policyFile}: ${policyFix}`)]),
    ]);
  const rest = causes.length - MOST_CAUSES;
  return rest > 0 ? [...lines, `${paint('warning', 'not checked')}: ${counted(rest, 'more cause')}`] : lines;
}

/** One line each, in one block after the findings, so that they neither bury those nor have to be gathered. */
function waiversToPaste({ findings, policyFile }: Report, paint: Paint): string[] {
  const waivers = [...new Set(findings.filter(invitesWaiver).flatMap(({ waiver }) => waiver ?? []))];
  if (waivers.length === 0) return [];
  const rest = waivers.length - MOST_WAIVERS;
  return [
    `${paint('bold', 'help')}: to accept an intended change, add its waiver to ${printable(policyFile)}`,
    'waivers:',
    ...waivers.slice(0, MOST_WAIVERS).map((item) => printable(`  - { ${item.slice(2).split('\n  ').join(', ')} }`)),
    ...(rest > 0 ? [`  # The JSON report has ${counted(rest, 'more waiver')}.`] : []),
  ];
}

function findingLines(finding: Finding, report: Report, paint: Paint): string[] {
  const { location, excerpt, level } = finding;
  const margin = ' '.repeat(String(location.line).length);
  const lines = [
    `${heading(finding, paint)}: ${paint('bold', printable(finding.message))}`,
    `${margin}${paint('gutter', '-->')} ${positionOf(finding)}`,
  ];
  if (excerpt?.trim()) {
    const { source, carets } = frameSource(excerpt, location);
    const bar = paint('gutter', `${margin} |`);
    lines.push(bar, `${paint('gutter', `${location.line} |`)} ${source}`, `${bar} ${paint(level, carets)}`);
  }
  for (const [label, rows] of notesOf(finding, report)) {
    for (const [index, row] of rows.entries()) {
      const mark = row[0];
      const text = label === 'change' && (mark === '-' || mark === '+') ? paint(mark, printable(row)) : printable(row);
      const lead = index === 0 ? `${paint('gutter', '=')} ${paint('bold', label)}:` : ' '.repeat(label.length + 3);
      lines.push(`${margin} ${lead} ${text}`);
    }
  }
  return lines;
}

function notesOf(finding: Finding, report: Report): [label: string, rows: string[]][] {
  const { witness, suggestion, impact, level } = finding;
  const rowFor = (text: string | undefined): string[] => (text === undefined ? [] : [text]);
  return [
    ['change', changeLines(finding)],
    [impact === 'breaking' ? 'breaks' : 'may affect', rowFor(audienceOf(finding))],
    ['reaches', reachesFurther(finding) ? [describeReach(finding, 5)] : []],
    ['values', valueLines(finding.values ?? [])],
    ['proof', witness ? proofLines(witness, finding) : []],
    ['note', rowFor(describeExcuse(finding))],
    ['help', rowFor(suggestion === undefined ? undefined : `change the line to: ${suggestion.trim()}`)],
    ['help', rowFor(level !== 'notice' && suggestion === undefined ? adviceFor(finding, report) : undefined)],
  ];
}

function proofLines(witness: Witness, { rule }: Finding): string[] {
  const documents = documentsOf(witness).flatMap(({ label, value }) => [
    ...(label === undefined ? [] : [`${label.toLowerCase()}:`]),
    ...documentLines(value),
  ]);
  return [describeWitness(witness, rule), ...documents];
}

function valueLines(values: readonly MovedValue[]): string[] {
  const lines = values.slice(0, MOST_VALUES).map(({ file, path, before, after }) => {
    const [from, to] = [before, after].map((value) => (value === undefined ? '(absent)' : shortValue(value)));
    return `${file}: ${path}: ${from} → ${to}`;
  });
  return values.length > MOST_VALUES ? [...lines, `and ${counted(values.length - MOST_VALUES, 'more value')}`] : lines;
}
