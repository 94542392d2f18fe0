// `approval-covers: existing`: which findings stood when the approval label was added.
//
// GitHub records when a label was added, but not at which commit, and the dates of commits are the author's to choose.
// So only three sources count, in this order:
//   1. The record: a comment of ours that names the findings, and the `labeled` event that it belongs to.
//   2. The event of this run, if it is the one that added the label. It names the head of that moment. The run then
//      writes the record.
//   3. The last workflow run of the pull request that GitHub created before the label, for when the run of the label
//      was cancelled or could not write.
// Without any of them, the label covers nothing.
import type { Finding } from '../model/finding.js';
import type { Report } from '../model/report.js';
import { quote } from '../model/wording.js';
import type { Api } from './api.js';
import { tryToFetch } from './bases.js';
import { approvalText } from './bodies/approval.js';
import { pageFor } from './bodies/page.js';
import { createOnce } from './create-once.js';
import type { Commits, Run } from './engine.js';
import type { PullEvent } from './event.js';
import { unlessRefused } from './failures.js';
import { hashOf, marked } from './markers.js';
import { ownComments } from './own-posts.js';
import { isApprovalLabel, isApproved, readEvents, type IssueEvent, type Pull } from './pull-request.js';

/** As many as fit in a comment. They are the worst, and the label does not cover the rest. */
const MOST_RECORDED = 4000;
/** Labels that are added together have events of their own, with times this far apart at most. */
const SAME_MOMENT_MS = 1000;

interface ApprovalQuery {
  readonly pull: Pull;
  /** The event of this run, if it is about this pull request. */
  readonly event?: PullEvent;
  /** What the pull request is compared with. */
  readonly base: Commits['base'];
  /** The report of this run, with the label covering everything. */
  readonly report: Report;
}

/** The last time that the label was added. */
interface Labelling {
  /** Missing if the API does not give it. */
  readonly added?: IssueEvent;
  /** The last time that the label was removed. */
  readonly removed?: IssueEvent;
  readonly wasRetargetedSince: boolean;
}

/** A fingerprint stays the same when a bound is tightened further, which is a break that nobody has approved. */
function approvalIdOf({ fingerprint, after }: Finding): string {
  return hashOf(JSON.stringify([fingerprint, after]));
}

const timeOf = (timestamp: string | undefined): number => Date.parse(timestamp ?? '');

/** The fingerprints of the report's findings that the label of this pull request covers. */
export async function approvedFindings(query: ApprovalQuery, run: Run): Promise<string[]> {
  const { pull, report } = query;
  const ids = await run.remarks.attempt('read what the label approved', () => approvedIds(query, run));
  if (ids === undefined) {
    run.remarks.warn(
      `It is not known which findings stood when ${quote(report.approvalLabel ?? '')} was added to pull request ` +
        `${pull.number}, so it covers none. Remove the label and add it again. The workflow must run on \`labeled\`, ` +
        'and should have the permission `actions: read`.',
    );
  }
  const known = new Set(ids);
  return report.findings.filter((finding) => known.has(approvalIdOf(finding))).map(({ fingerprint }) => fingerprint);
}

async function approvedIds(query: ApprovalQuery, run: Run): Promise<readonly string[] | undefined> {
  const { pull, event, report } = query;
  const { api, settings, remarks } = run;
  const labelling = lastLabelling((api && (await readEvents(api, pull.number))) ?? [], report);
  const key = hashOf(`labeled ${labelling.added?.id ?? ''}`);
  const recorded = api && (await readRecord(api, pull, key));
  const headOfEvent = event && addedTheLabel(event, labelling, report) ? event.pull.head?.sha : undefined;
  // Where the API gives no history, all records have one key, and only a new event can replace the last.
  if (recorded && (labelling.added || headOfEvent === undefined)) return recorded;

  const head = headOfEvent ?? (api && (await headOfLastRun(api, pull, labelling)));
  const then = head === undefined ? undefined : await reportAt(head, query, run);
  if (!then) return undefined;
  const stood = then.findings.filter(
    ({ impact, level, excuse }) => impact !== null && (impact !== 'safe' || level === 'error' || excuse),
  );
  const ids = stood.slice(0, MOST_RECORDED).map(approvalIdOf);
  if (
    api &&
    settings.comment &&
    headOfEvent !== undefined &&
    pull.state !== 'closed' &&
    recorded?.join() !== ids.join()
  ) {
    const body = marked(api.scope, 'approval', [key, ...ids], approvalText(stood, pageFor(then, settings)));
    await remarks.attempt('record the approval', () => writeRecord(api, pull, body), 'pull-requests: write');
  }
  return ids;
}

function lastLabelling(events: readonly IssueEvent[], report: Report): Labelling {
  const lastIndexOf = (kind: string): number =>
    events.findLastIndex(({ event, label }) => event === kind && isApprovalLabel(label?.name, report));
  const [added, removed] = [lastIndexOf('labeled'), lastIndexOf('unlabeled')];
  return {
    added: added > removed ? events[added] : undefined,
    removed: events[removed],
    wasRetargetedSince: events.slice(added + 1).some(({ event }) => event === 'base_ref_changed'),
  };
}

function addedTheLabel({ pull, action, label }: PullEvent, { added, removed }: Labelling, report: Report): boolean {
  const time = timeOf(pull.updated_at);
  // A re-run replays the event, also when the label has been removed since.
  if (!isApproved(pull, report) || timeOf(removed?.created_at) > time) return false;
  if (action === 'opened') return true;
  const isSameMoment = Math.abs(time - timeOf(added?.created_at)) <= SAME_MOMENT_MS;
  return action === 'labeled' && (isApprovalLabel(label, report) || isSameMoment);
}

async function readRecord(api: Api, { number }: Pull, key: string): Promise<readonly string[] | undefined> {
  const records = await unlessRefused(ownComments(api, number, 'approval'));
  return records?.findLast(({ marker }) => marker.ids[0] === key)?.marker.ids.slice(1);
}

async function writeRecord(api: Api, { number }: Pull, body: string): Promise<void> {
  await createOnce<unknown>(
    () => api.octokit.rest.issues.createComment({ ...api.repo, issue_number: number, body }),
    async () => (await ownComments(api, number, 'approval')).slice(-1).find((record) => record.body === body),
  );
}

async function headOfLastRun({ octokit, repo }: Api, pull: Pull, labelling: Labelling): Promise<string | undefined> {
  const { ref: branch, repo: source } = pull.head ?? {};
  const labelled = labelling.added?.created_at;
  // Against another target, the same commit has other findings.
  if (labelled === undefined || labelling.wasRetargetedSince || branch === undefined || !source) return undefined;
  const query = { ...repo, branch, created: `<${labelled}`, per_page: 100 };
  const answer = await unlessRefused(octokit.rest.actions.listWorkflowRunsForRepo(query));
  return answer?.data.workflow_runs
    .filter(
      ({ event, head_repository: repository }) =>
        event.startsWith('pull_request') && (repository as { id: number } | null)?.id === source.id,
    )
    .filter(
      ({ created_at: created }) => timeOf(created) >= timeOf(pull.created_at) && timeOf(created) < timeOf(labelled),
    )
    .toSorted((a, b) => timeOf(b.created_at) - timeOf(a.created_at))[0]?.head_sha;
}

async function reportAt(head: string, { base, report }: ApprovalQuery, { engine }: Run): Promise<Report | undefined> {
  if (head === report.head) return report;
  const commits = await tryToFetch(engine, { base, head });
  return commits && engine.check(commits);
}
