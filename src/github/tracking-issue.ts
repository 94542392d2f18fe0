import type { Finding } from '../model/finding.js';
import type { Api } from './api.js';
import { createOnce } from './create-once.js';
import { auditText, issueTitle, needsWork, newsText, type AuditNews } from './bodies/audit-issue.js';
import { BODY_BYTES, type Page } from './bodies/page.js';
import { hashOf, idOf, marked, saysTheSame } from './markers.js';
import { ownPosts, type Own } from './own-posts.js';
import { ownComments } from './summary-comment.js';

/** The marker keeps the lowest ids, so that past this many, any id up to its last can still be judged. */
const MOST_IDS = 2000;
/** An issue closed before this many others were last updated is replaced rather than reopened. */
const MOST_CLOSED_ISSUES = 1000;

type Issue = Own<{ readonly number: number; readonly state: string }>;

/** Gives the issue's number, if there is one. */
export async function updateTrackingIssue(api: Api, page: Page): Promise<number | undefined> {
  const { issues } = api.octokit.rest;
  const open = page.report.findings.filter(needsWork);
  const issue = (await findIssue(api, 'open')) ?? (open.length > 0 ? await findIssue(api, 'closed') : undefined);
  const news = issue && newsSince(issue.marker.ids, open);
  const ids = open.map(idOf).sort().slice(0, MOST_IDS);
  const bytes = BODY_BYTES - marked(api.scope, 'audit', ids, '').length;
  const body = marked(api.scope, 'audit', ids, auditText(page, { bytes, mostPerSection: 40 }, news));
  if (!issue || !news) {
    if (open.length === 0) return undefined;
    const created = await createOnce<{ number: number }>(
      async () => (await issues.create({ ...api.repo, title: issueTitle(page), body })).data,
      () => findIssue(api, 'open'),
    );
    return created.number;
  }

  // The comment goes first: once the body is replaced, a later run can no longer tell what was new.
  if (news.added.size > 0) await announce(api, issue, news, page);
  const target = { ...api.repo, issue_number: issue.number, body };
  if (open.length === 0) await issues.update({ ...target, state: 'closed', state_reason: 'completed' });
  // An issue that a person closed stays closed until there is something that they have not seen.
  else if (issue.state === 'closed' && news.added.size > 0) await issues.update({ ...target, state: 'open' });
  else if (!saysTheSame(issue.body, body)) await issues.update(target);
  return issue.number;
}

async function findIssue(api: Api, state: 'open' | 'closed'): Promise<Issue | undefined> {
  const { octokit, repo } = api;
  const query = { ...repo, state, sort: 'updated', per_page: 100 } as const;
  let seen = 0;
  for await (const { data } of octokit.paginate.iterator(octokit.rest.issues.listForRepo, query)) {
    const [issue] = await ownPosts(
      api,
      data.filter((item) => !item.pull_request && item.state === state),
      'audit',
    );
    seen += data.length;
    if (issue || (state === 'closed' && seen >= MOST_CLOSED_ISSUES)) return issue;
  }
  return undefined;
}

function newsSince(earlierIds: readonly string[], findings: readonly Finding[]): AuditNews {
  const isPartial = earlierIds.length >= MOST_IDS;
  const [earlier, current] = [new Set(earlierIds), new Set(findings.map(idOf))];
  const isNew = (id: string): boolean => !earlier.has(id) && (!isPartial || id < (earlierIds.at(-1) ?? ''));
  return {
    added: new Set(findings.filter((finding) => isNew(idOf(finding)))),
    fixed: earlierIds.filter((id) => !current.has(id)).length,
    isPartial,
  };
}

/** Editing the issue notifies nobody; a comment does. */
async function announce(api: Api, issue: Issue, news: AuditNews, page: Page): Promise<void> {
  const id = hashOf([issue.body, ...Array.from(news.added, idOf)].join(' '));
  const find = async (): Promise<unknown> =>
    (await ownComments(api, issue.number, 'news')).find(({ marker }) => marker.ids.includes(id));
  if (await find()) return;
  const body = marked(api.scope, 'news', [id], newsText(news, page));
  await createOnce(
    () => api.octokit.rest.issues.createComment({ ...api.repo, issue_number: issue.number, body }),
    find,
  );
}
