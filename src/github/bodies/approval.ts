import type { Finding } from '../../model/finding.js';
import { counted } from '../../model/wording.js';
import { code } from '../../report/gfm.js';
import { shortCommit } from '../../report/phrases.js';
import { productName, type Page } from './page.js';

/** For the comment that records what the approval label covers. */
export function approvalText(findings: readonly Finding[], page: Page): string {
  const { approvalLabel, head } = page.report;
  return (
    `**${productName(page)}**: the label ${code(approvalLabel ?? '')} covers the ${counted(findings.length, 'finding')} ` +
    `that stood at ${shortCommit(head ?? '')}. To approve a later break, remove the label and add it again.`
  );
}
