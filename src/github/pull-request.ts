// The event is a snapshot, and a re-run replays it. What counts is the pull request as it is now.
import type { Api } from './api.js';
import type { CheckTask } from './event.js';
import { isRefusal } from './failures.js';

type Labels = readonly { readonly name: string }[];

/** Empty when the API does not give the pull request. */
interface Pull {
  readonly labels?: Labels;
  readonly head?: { readonly sha: string };
  readonly state?: string;
}

async function unlessRefused<T>(request: Promise<{ data: T }>): Promise<T | undefined> {
  try {
    return (await request).data;
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

export async function readPull({ octokit, repo }: Api, number: number): Promise<Pull> {
  return (await unlessRefused(octokit.rest.pulls.get({ ...repo, pull_number: number }))) ?? {};
}

async function labelsOfPull(api: Api, number: number): Promise<Labels | undefined> {
  const query = { ...api.repo, issue_number: number, per_page: 100 };
  return (await readPull(api, number)).labels ?? unlessRefused(api.octokit.rest.issues.listLabelsOnIssue(query));
}

/** An approval holds on pushes to its branch and on the push that merges, or the change could never land green. */
async function labelsOfCommit({ octokit, repo }: Api, commit: string): Promise<Labels | undefined> {
  const query = { ...repo, commit_sha: commit };
  const pulls = await unlessRefused(octokit.rest.repos.listPullRequestsAssociatedWithCommit(query));
  return pulls
    ?.filter(({ merged_at, state, head }) => merged_at || (state === 'open' && head.sha === commit))
    .flatMap(({ labels }) => labels);
}

/** Nothing when the API does not give them. */
export async function readLabels(api: Api, { labelsFrom, head }: CheckTask): Promise<string[] | undefined> {
  if (labelsFrom === undefined) return undefined;
  const labels = await (labelsFrom === 'head' ? labelsOfCommit(api, head) : labelsOfPull(api, labelsFrom));
  return labels?.map(({ name }) => name);
}
