// The event is a snapshot, and a re-run replays it. What counts is the pull request as it is now.
import type { Report } from '../model/report.js';
import type { Api } from './api.js';
import { unlessRefused } from './failures.js';

/** The API is asked about each commit separately, and a job has 1,000 requests an hour. */
export const MOST_COMMITS_LOOKED_UP = 300;

/** Only the number is certain, because the API may not give the pull request. */
export interface Pull {
  readonly number: number;
  readonly title?: string;
  readonly state?: string;
  readonly labels?: readonly { readonly name: string }[];
  readonly base?: { readonly ref?: string; readonly sha?: string };
  readonly head?: {
    readonly sha: string;
    readonly ref?: string;
    readonly repo?: { readonly id: number; readonly full_name: string } | null;
  };
  readonly created_at?: string;
  readonly updated_at?: string;
  readonly merged_at?: string | null;
  readonly merge_commit_sha?: string | null;
}

export interface IssueEvent {
  readonly id?: number;
  readonly event?: string;
  readonly created_at?: string;
  readonly commit_id?: string | null;
  readonly label?: { readonly name: string };
}

export async function readPull({ octokit, repo }: Api, number: number): Promise<Pull> {
  const pull = await unlessRefused(octokit.rest.pulls.get({ ...repo, pull_number: number }));
  if (pull) return { ...pull.data, number };
  const query = { ...repo, issue_number: number, per_page: 100 };
  return { number, labels: (await unlessRefused(octokit.rest.issues.listLabelsOnIssue(query)))?.data };
}

/** The pull request that merged the commit, and the open ones that hold it. */
export async function pullsOfCommit({ octokit, repo }: Api, commit: string): Promise<readonly Pull[]> {
  const query = { ...repo, commit_sha: commit, per_page: 100 };
  return (await unlessRefused(octokit.rest.repos.listPullRequestsAssociatedWithCommit(query)))?.data ?? [];
}

/** The history of an issue or a pull request, oldest first. `undefined` if the API does not give it. */
export function readEvents({ octokit, repo }: Api, number: number): Promise<readonly IssueEvent[] | undefined> {
  const query = { ...repo, issue_number: number, per_page: 100 };
  return unlessRefused(octokit.paginate(octokit.rest.issues.listEvents, query));
}

export function labelsOf({ labels = [] }: Pull): string[] {
  return labels.map(({ name }) => name);
}

export function isApprovalLabel(name: string | undefined, { approvalLabel }: Report): boolean {
  return name !== undefined && name.toLowerCase() === approvalLabel?.toLowerCase();
}

export function isApproved(pull: Pull, report: Report): boolean {
  return labelsOf(pull).some((name) => isApprovalLabel(name, report));
}
