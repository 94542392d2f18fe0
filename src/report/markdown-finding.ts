// The parts of one finding in Markdown, for changelogs, summaries and review comments.
import type { Finding, MovedValue } from '../model/finding.js';
import type { Side } from '../model/origin.js';
import { counted } from '../model/wording.js';
import { code, codeBlock, folded, link, listItem, paragraphs, plain, prose, table, tableRow } from './gfm.js';
import {
  audienceOf,
  describeExcuse,
  describeReach,
  describeWitness,
  documentsOf,
  nameOf,
  ruleOf,
  reachesFurther,
  reachOf,
} from './phrases.js';
import { changeLines, documentLines, shortValue } from './snippets.js';

/** The address of a file, or of a line in it, where there is a site to link to. */
export type Locate = (side: Side, file: string, line?: number) => string | undefined;

const MOST_NAMES = 4;
const MOST_ROWS = 20;
const MOST_OPEN_VALUES = 4;

/** The message, and under it where the finding is, what it reaches and why it does not block. */
export function findingSynopsis(finding: Finding, locate: Locate): string {
  const { side, file, line } = finding.location;
  const excuse = describeExcuse(finding);
  // Code in small print is too small to read.
  const smallPrint = (text: string): string => plain(text.replaceAll('`', ''));
  const facts = [
    link(`${plain(file)}:${line}`, locate(side, file, line)) + (side === 'base' ? ' (deleted)' : ''),
    plain(ruleOf(finding)),
    reachesFurther(finding) && !finding.values?.length && smallPrint(`reaches ${describeReach(finding, 3)}`),
    excuse !== undefined && smallPrint(excuse),
  ];
  return `${prose(finding.message)}<br><sub>${facts.filter(Boolean).join(' · ')}</sub>`;
}

/** What changed, whom it breaks, what it reaches, and the proof. */
export function findingEvidence(finding: Finding, locate: Locate): string {
  const { witness, values = [], impact } = finding;
  const change = changeLines(finding);
  const audience = audienceOf(finding);
  const showsReach = reachesFurther(finding) && values.length === 0;
  const facts = [
    audience !== undefined && `**${impact === 'breaking' ? 'Breaks' : 'May affect'}** ${audience}.`,
    showsReach && `**Reaches** ${prose(describeReach(finding, MOST_NAMES))}.`,
  ];
  return paragraphs(
    change.length > 0 && codeBlock('diff', change),
    facts.filter(Boolean).join(' '),
    values.length > 0 && movedValues(values, locate),
    reachOf(finding).length > MOST_NAMES && values.length === 0 && everythingReached(finding, locate),
    witness && `**Proof:** ${prose(describeWitness(witness, finding.rule))}.`,
    ...(witness ? documentsOf(witness) : []).map(({ label, value }) =>
      paragraphs(label && `${label}:`, codeBlock('json', documentLines(value))),
    ),
  );
}

function remainder(count: number): string | false {
  return count > MOST_ROWS && `The JSON report has the other ${(count - MOST_ROWS).toLocaleString('en')}.`;
}

function movedValues(values: readonly MovedValue[], locate: Locate): string {
  const rows = values
    .slice(0, MOST_ROWS)
    .map(({ file, path, before, after }) =>
      tableRow([
        link(code(file), locate('head', file)),
        code(path),
        ...[before, after].map((value) => (value === undefined ? '*absent*' : code(shortValue(value)))),
      ]),
    );
  const body = paragraphs(table(['Config', 'Value', 'Before', 'After'], rows), remainder(values.length));
  const files = counted(new Set(values.map(({ file }) => file)).size, 'file');
  return values.length > MOST_OPEN_VALUES ? folded(`${counted(values.length, 'value')} in ${files}`, body) : body;
}

function everythingReached(finding: Finding, locate: Locate): string {
  const reach = reachOf(finding);
  const items = reach.slice(0, MOST_ROWS).map(({ file, name }) => {
    const place = link(code(file), locate('head', file));
    return listItem(nameOf({ file, name }) === file ? place : `${code(name)} in ${place}`);
  });
  return folded(
    `What it reaches (${reach.length.toLocaleString('en')})`,
    paragraphs(items.join('\n'), remainder(reach.length)),
  );
}

/** The edit as a diff, for where GitHub cannot offer it as a suggestion. */
export function exactEdit({ excerpt, suggestion }: Finding): string | undefined {
  if (suggestion === undefined) return undefined;
  const lines = [...(excerpt === undefined ? [] : [`- ${excerpt}`]), `+ ${suggestion}`];
  return lines.some((line) => line.length > 1000) ? undefined : codeBlock('diff', lines);
}
