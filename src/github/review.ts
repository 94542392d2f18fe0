import type { Finding } from '../model/finding.js';
import { loadAnchors } from './anchors.js';
import type { Api } from './api.js';
import { createOnce } from './create-once.js';
import type { Page } from './bodies/page.js';
import { reviewText } from './bodies/review-comment.js';
import type { Engine } from './engine.js';
import { unlessRefused, type Remarks } from './failures.js';
import { marked, readMarker } from './markers.js';
import { ownPosts } from './own-posts.js';
import { deservesComment, planAdditions, planEdits, type NewComment, type PostedComment } from './review-plan.js';
import type { Settings } from './settings.js';
import { updateSummaryComment } from './summary-comment.js';
import { setThreadsResolved } from './threads.js';

const PERMISSION = 'pull-requests: write';

export interface Review {
  readonly api: Api;
  readonly engine: Engine;
  readonly page: Page;
  readonly pullNumber: number;
  /** The commit that was checked. */
  readonly head: string;
}

/** Brings the comments on lines and the summary comment up to date. A run that fails part-way is finished by the next. */
export async function publishReview(review: Review, settings: Settings, remarks: Remarks): Promise<void> {
  const commented = await remarks.attempt('read the review', () => updateLineComments(review, settings, remarks));
  if (remarks.isReadOnly) return;
  const fingerprints = new Set(commented?.map(({ fingerprint }) => fingerprint));
  await remarks.attempt('post the summary comment', () => updateSummaryComment(review, fingerprints), PERMISSION);
}

/** Gives the findings that have a comment afterwards. */
async function updateLineComments(review: Review, settings: Settings, remarks: Remarks): Promise<Finding[]> {
  const { api, engine, page, pullNumber, head } = review;
  const { maxComments, resolveThreads } = settings;
  const earlier = await postedComments(review);
  const locations = page.report.findings.filter(deservesComment).map(({ location }) => location);
  const input = { page, scope: api.scope, findAnchor: await loadAnchors(api, pullNumber, locations) };
  const additions = remarks.isReadOnly ? [] : planAdditions({ ...input, posted: earlier }, maxComments);
  const added = (await remarks.attempt('post the review', () => addComments(review, additions), PERMISSION)) ?? [];

  // An old comment gives way only to one that is known to have landed. What a run for another commit adds is its own.
  const isOurs = ({ id, commit }: PostedComment): boolean => commit === head || earlier.some((old) => old.id === id);
  const posted = added.length > 0 ? (await postedComments(review)).filter(isOurs) : earlier;
  const absentFiles = await engine.absentFiles(
    head,
    earlier.map(({ path }) => path),
  );
  const { edits, kept } = planEdits({ ...input, posted }, absentFiles);
  const resolutions = new Map<number, boolean>();
  const applyEdits = async (): Promise<void> => {
    const { pulls } = api.octokit.rest;
    for (const { id, body, resolves } of edits) {
      const target = { ...api.repo, comment_id: id };
      await (body === undefined
        ? unlessRefused(pulls.deleteReviewComment(target))
        : pulls.updateReviewComment({ ...target, body }));
      if (resolves !== undefined) resolutions.set(id, resolves);
    }
  };
  if (!remarks.isReadOnly) await remarks.attempt('update the review comments', applyEdits, PERMISSION);
  if (resolveThreads && resolutions.size > 0) await setThreadsResolved(review, resolutions, remarks);
  return [...kept, ...added];
}

async function postedComments({ api, pullNumber, head }: Review): Promise<PostedComment[]> {
  const { octokit, repo } = api;
  const all = await octokit.paginate(octokit.rest.pulls.listReviewComments, {
    ...repo,
    pull_number: pullNumber,
    per_page: 100,
  });
  const own = await ownPosts(
    api,
    all.filter((comment) => !comment.in_reply_to_id),
    'open',
    'unresolved',
    'fixed',
  );
  const answered = new Set(all.map((comment) => comment.in_reply_to_id));
  return own.map(({ id, body, marker, path, side, line, original_line, original_commit_id: commit }) => {
    const current = line ?? (commit === head ? original_line : undefined);
    const headLine = side === 'LEFT' ? undefined : current;
    return {
      id,
      body,
      marker,
      path,
      commit,
      headLine,
      isOutdated: current === undefined,
      hasReplies: answered.has(id),
    };
  });
}

async function addComments(review: Review, additions: readonly NewComment[]): Promise<Finding[]> {
  if (additions.length === 0) return [];
  const { api, page, pullNumber, head } = review;
  const findings = additions.flatMap((addition) => addition.findings);
  const ids = new Set(additions.flatMap(({ body }) => readMarker(body)?.ids ?? []));
  await createOnce<unknown>(
    () =>
      api.octokit.rest.pulls.createReview({
        ...api.repo,
        pull_number: pullNumber,
        commit_id: head,
        event: 'COMMENT',
        body: marked(api.scope, 'review', [], reviewText(findings, page)),
        comments: additions.map(({ path, line, side, body }) => ({ path, line, side, body })),
      }),
    async () =>
      (await postedComments(review)).find(
        ({ marker, commit }) => commit === head && marker.ids.some((id) => ids.has(id)),
      ),
  );
  return findings;
}
