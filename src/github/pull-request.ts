// The event is a snapshot, and a re-run replays it. What counts is the pull request as it is now.
import type { Api } from './api.js';
import type { CheckTask } from './event.js';
import { isRefusal } from './failures.js';

interface PullState {
  /** Missing when the API does not give them. */
  readonly labels?: readonly string[];
  /** Missing when the API does not give it. */
  readonly head?: string;
  readonly isClosed?: boolean;
}

type Labels = readonly { readonly name: string }[];

const namesOf = (labels: Labels | undefined): string[] | undefined => labels?.map(({ name }) => name);

async function unlessRefused<T>(request: Promise<{ data: T }>): Promise<T | undefined> {
  try {
    return (await request).data;
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

export async function readPull({ octokit, repo }: Api, number: number): Promise<PullState> {
  const pull: { labels?: Labels; head?: { sha: string }; state?: string } | undefined = await unlessRefused(
    octokit.rest.pulls.get({ ...repo, pull_number: number }),
  );
  const labels =
    pull?.labels ??
    (await unlessRefused(octokit.rest.issues.listLabelsOnIssue({ ...repo, issue_number: number, per_page: 100 })));
  return { labels: namesOf(labels), head: pull?.head?.sha, isClosed: pull?.state === 'closed' };
}

/** An approval holds in the merge queue and on the push that merges, or the change could never land green. */
export async function readApproval(api: Api, { labelsFrom, head }: CheckTask): Promise<PullState> {
  if (labelsFrom !== 'merged') return labelsFrom === undefined ? {} : readPull(api, labelsFrom);
  const pulls = await unlessRefused(
    api.octokit.rest.repos.listPullRequestsAssociatedWithCommit({ ...api.repo, commit_sha: head }),
  );
  return { labels: namesOf(pulls?.filter((pull) => pull.merged_at).flatMap((pull) => pull.labels)) };
}
