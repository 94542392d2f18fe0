import type { Finding } from '../../model/finding.js';
import type { Report } from '../../model/report.js';
import { listed, quote } from '../../model/wording.js';
import { adviceFor } from '../../report/advice.js';
import { code, folded, paragraphs, prose, verbatimBlock } from '../../report/gfm.js';
import { invitesWaiver, waiverLines } from '../../report/phrases.js';

const LONGEST_WAIVER = 5000;

/** How to avoid the finding, and for one that blocks, each way to accept it. The summary names a version elsewhere. */
export function nextSteps(finding: Finding, report: Report, { namesVersions = true } = {}): string | undefined {
  if (finding.level === 'notice' && finding.impact !== null) return undefined;
  const ways = finding.level === 'error' ? otherWaysToAccept(finding, report, namesVersions) : [];
  return `**To proceed:** ${prose(adviceFor(finding, report, ways))}`;
}

function otherWaysToAccept(finding: Finding, report: Report, namesVersions: boolean): string[] {
  const { impact, versionFiles = [] } = finding;
  const { versions, approvalLabel, approvalCovers } = report;
  const bumps = versions.flatMap(({ file, suggested, contract }) =>
    suggested !== undefined && contract === undefined && versionFiles.includes(file)
      ? [`${namesVersions ? `to ${quote(suggested)} ` : ''}in ${quote(file)}`]
      : [],
  );
  const again = approvalCovers === 'existing' ? ' (remove it first if it is there)' : '';
  return [
    bumps.length > 0 && `raise the version ${listed(bumps, 2)}`,
    impact !== null && approvalLabel !== null && `add the label ${quote(approvalLabel)}${again}`,
    invitesWaiver(finding) && 'waive it',
  ].filter((way) => way !== false);
}

export function waiverToPaste(finding: Finding, { policyFile, waiversFrom }: Report): string | undefined {
  const { waiver } = finding;
  if (waiver === undefined || waiver.length > LONGEST_WAIVER) return undefined;
  const when = waiversFrom === 'base' ? ' It counts once a separate pull request has merged it.' : '';
  return folded(
    'Waiver to paste',
    paragraphs(
      `Add this to ${code(policyFile)}, with your reason. If it has \`waivers:\` already, add only the item.${when}`,
      verbatimBlock('yaml', waiverLines(waiver).join('\n')),
      !invitesWaiver(finding) &&
        'A waiver does not fix the fault, and it also hides later findings like this one. Give it an `expires` date.',
    ),
  );
}
