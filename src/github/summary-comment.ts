import type { Finding } from '../model/finding.js';
import { RULES } from '../model/rules.js';
import type { Api } from './api.js';
import { createOnce } from './create-once.js';
import { BODY_BYTES } from './bodies/page.js';
import { isAccepted, summaryText } from './bodies/summary.js';
import { marked, saysTheSame, type MarkerKind } from './markers.js';
import { ownPosts, type Own } from './own-posts.js';
import type { Review } from './review.js';

/** Refactors, documentation and faults that the base already had start no conversation. */
function isWorthSaying(finding: Finding): boolean {
  const { level, impact, rule } = finding;
  return level !== 'notice' || isAccepted(finding) || (impact !== null && !RULES[rule].leavesContract);
}

export async function ownComments(api: Api, issueNumber: number, kind: MarkerKind): Promise<Own<{ id: number }>[]> {
  const { octokit, repo } = api;
  const query = { ...repo, issue_number: issueNumber, per_page: 100 };
  return ownPosts(api, await octokit.paginate(octokit.rest.issues.listComments, query), kind);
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
  const summaries = await ownComments(api, pullNumber, 'summary');
  // Two runs at once can each have made one. Neither may stay red.
  for (const summary of summaries) {
    if (!saysTheSame(summary.body, body)) await issues.updateComment({ ...api.repo, comment_id: summary.id, body });
  }
  if (summaries.length > 0 || !page.report.findings.some(isWorthSaying)) return;
  await createOnce<unknown>(
    () => issues.createComment({ ...api.repo, issue_number: pullNumber, body }),
    async () => (await ownComments(api, pullNumber, 'summary'))[0],
  );
}
