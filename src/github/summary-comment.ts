import type { Finding } from '../model/finding.js';
import { RULES } from '../model/rules.js';
import { isUnchecked } from '../report/unchecked.js';
import { createOnce } from './create-once.js';
import { BODY_BYTES } from './bodies/page.js';
import { isAccepted, summaryText } from './bodies/summary.js';
import { unlessRefused } from './failures.js';
import { marked, saysTheSame } from './markers.js';
import { ownComments } from './own-posts.js';
import type { Review } from './review.js';

/** Refactors, documentation and faults that the base already had start no conversation. A gap that one policy line mends does. */
function isWorthSaying(finding: Finding): boolean {
  const { level, impact, rule, policyFix } = finding;
  if (policyFix !== undefined && isUnchecked(finding)) return true;
  return level !== 'notice' || isAccepted(finding) || (impact !== null && !RULES[rule].leavesContract);
}

export async function updateSummaryComment(
  { api, page, pullNumber }: Review,
  commented: ReadonlySet<string>,
): Promise<void> {
  const { issues } = api.octokit.rest;
  const body = marked(
    api.scope,
    'summary',
    [],
    summaryText(page, { bytes: BODY_BYTES, mostPerSection: 40, commented }),
  );
  const [summary, ...repeats] = await ownComments(api, pullNumber, 'summary');
  if (summary && !saysTheSame(summary.body, body))
    await issues.updateComment({ ...api.repo, comment_id: summary.id, body });
  // Two runs at once can each have made one.
  for (const { id } of repeats) await unlessRefused(issues.deleteComment({ ...api.repo, comment_id: id }));
  if (summary || !page.report.findings.some(isWorthSaying)) return;
  await createOnce<unknown>(
    () => issues.createComment({ ...api.repo, issue_number: pullNumber, body }),
    async () => (await ownComments(api, pullNumber, 'summary'))[0],
  );
}
