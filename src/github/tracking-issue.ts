import type { Finding } from '../model/finding.js';
import type { Api } from './api.js';
import { createOnce } from './create-once.js';
import { auditText, issueTitle, needsWork, newsText, type AuditNews } from './bodies/audit-issue.js';
import { BODY_BYTES, type Page } from './bodies/page.js';
import { unlessRefused, type Remarks } from './failures.js';
import { hashOf, idOf, marked, saysTheSame } from './markers.js';
import { ownComments, ownPosts, type Own } from './own-posts.js';
import { readEvents } from './pull-request.js';

/** The marker keeps the lowest ids, so that past this many, any id up to its last can still be judged. */
const MOST_IDS = 2000;
/** An issue closed before this many others were last updated is replaced rather than reopened. */
const MOST_CLOSED_ISSUES = 1000;

type Issue = Own<{ readonly number: number; readonly state: string; readonly state_reason?: string | null }>;

const CLOSER = `query ($owner: String!, $repo: String!, $number: Int!) {
  repository(owner: $owner, name: $repo) { issue(number: $number) {
    timelineItems(itemTypes: [CLOSED_EVENT], last: 1) { nodes { ... on ClosedEvent { closer { __typename } } } }
  } }
}`;

interface CloserAnswer {
  readonly repository?: {
    readonly issue?: {
      readonly timelineItems: {
        readonly nodes: readonly { readonly closer?: { readonly __typename: string } | null }[];
      };
    };
  };
}

/** Gives the issue's number, if there is one. */
export async function updateTrackingIssue(api: Api, page: Page, remarks: Remarks): Promise<number | undefined> {
  const { issues } = api.octokit.rest;
  const open = page.report.findings.filter(needsWork);
  const issue = (await findIssue(api, 'open')) ?? (await findIssue(api, 'closed'));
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

  const isClosed = issue.state === 'closed';
  // A closed issue that still lists faults is emptied too, or they would not be new if they returned.
  if (isClosed && open.length === 0 && issue.marker.ids.length === 0) return undefined;
  // The comment goes first: once the body is replaced, a later run can no longer tell what was new.
  if (news.added.size > 0 && !(await unlessRefused(announce(api, issue, news, page))))
    remarks.warn('GitHub refused the comment that announces the new findings, as it does on a locked issue.');
  const target = { ...api.repo, issue_number: issue.number, body };
  if (open.length === 0 && !isClosed) await issues.update({ ...target, state: 'closed', state_reason: 'completed' });
  // An issue that a person closed stays closed until there is something that they have not seen.
  else if (isClosed && open.length > 0 && (news.added.size > 0 || (await wasClosedByChange(api, issue))))
    await issues.update({ ...target, state: 'open' });
  else if (!saysTheSame(issue.body, body)) await issues.update(target);
  return issue.number;
}

/** `Fixes #1` closes the issue whether or not every fault is mended. Only GraphQL tells when a pull request did so. */
async function wasClosedByChange(api: Api, { number, state_reason: reason }: Issue): Promise<boolean> {
  if (reason === 'not_planned') return false;
  if ((await readEvents(api, number))?.findLast(({ event }) => event === 'closed')?.commit_id) return true;
  const answer = await unlessRefused(api.graphql<CloserAnswer>(CLOSER, { ...api.repo, number }));
  const closer = answer?.repository?.issue?.timelineItems.nodes[0]?.closer?.__typename;
  return closer === 'Commit' || closer === 'PullRequest';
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
async function announce(api: Api, issue: Issue, news: AuditNews, page: Page): Promise<object> {
  const id = hashOf([issue.body, ...Array.from(news.added, idOf)].join(' '));
  const find = async (): Promise<object | undefined> =>
    (await ownComments(api, issue.number, 'news')).find(({ marker }) => marker.ids.includes(id));
  const body = marked(api.scope, 'news', [id], newsText(news, page));
  return (
    (await find()) ??
    createOnce<object>(
      () => api.octokit.rest.issues.createComment({ ...api.repo, issue_number: issue.number, body }),
      find,
    )
  );
}
