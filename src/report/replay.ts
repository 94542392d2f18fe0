import type { Replay, ReplayedCommit } from '../model/replay.js';
import { counted, listed, quote, shorten } from '../model/wording.js';
import { code, prose } from './gfm.js';
import { jsonDocument } from './json.js';
import { describeExcuse, shortCommit } from './phrases.js';
import { printable } from './printable.js';

const SUBJECT_WIDTH = 40;
const LONGEST_REASON = 200;

function reasonOf({ finding, reason, errors, warnings }: ReplayedCommit): string {
  const more = errors + warnings > 1 ? ` (and ${counted(errors + warnings - 1, 'more', 'more')})` : '';
  const excuse = finding && describeExcuse(finding);
  const text = finding ? `${finding.rule}: ${reason}` : reason.replaceAll('\n', ' ');
  // Cutting inside a quotation would leave its backtick open.
  const short = shorten(text, LONGEST_REASON);
  return `${short}${short.split('`').length % 2 === 0 ? '`' : ''}${excuse ? ` ${excuse}.` : ''}${more}`;
}

/** "3 of 50 commits fail, 2 pass with warnings and 45 pass". */
export function describeTotals({ totals: { commits, failed, warned, passed, unchecked } }: Replay): string {
  return listed([
    `${failed} of ${counted(commits, 'commit')} would fail`,
    `${warned} would pass with warnings`,
    `${passed} would pass`,
    ...(unchecked > 0 ? [`${unchecked} could not be checked`] : []),
  ]);
}

function closingLine(replay: Replay): string {
  if (replay.totals.commits === 0)
    return 'There are no commits to replay. Either none touches the paths that you named, or the clone has only one commit.';
  return `${replay.policyFile === null ? 'With no policy' : `Under ${quote(replay.policyFile)}`}, ${describeTotals(replay)}.`;
}

export function replayLine(each: ReplayedCommit): string {
  const subject = shorten(each.subject, SUBJECT_WIDTH).padEnd(SUBJECT_WIDTH);
  return printable(`${shortCommit(each.commit)}  ${each.verdict.padEnd(9)}  ${subject}  ${reasonOf(each)}`);
}

function markdownRow(each: ReplayedCommit): string {
  const cells = [
    code(shortCommit(each.commit)),
    each.verdict,
    prose(quote(each.subject || ' ')),
    prose(reasonOf(each)),
  ];
  return `| ${cells.map((cell) => cell.replace(/(?<!\\)\|/g, '\\|')).join(' | ')} |`;
}

export function renderReplay(replay: Replay, format: 'text' | 'markdown' | 'json' = 'text'): string {
  if (format === 'json') return jsonDocument(replay);
  if (format === 'text') return [...replay.commits.map(replayLine), '', printable(closingLine(replay)), ''].join('\n');
  const header = ['| Commit | Verdict | Subject | Main reason |', '|---|---|---|---|'];
  return [...header, ...replay.commits.map(markdownRow), '', prose(closingLine(replay)), ''].join('\n');
}
