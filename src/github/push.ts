// A push is judged with the labels and titles of the pull requests that it lands, or an approved change could never
// land green. The label of one pull request does not cover another that lands beside it.
import type { Finding } from '../model/finding.js';
import type { Report } from '../model/report.js';
import type { Api } from './api.js';
import { approvedFindings } from './approval.js';
import type { Commits, Run } from './engine.js';
import type { PushSource } from './event.js';
import { isApproved, MOST_COMMITS_LOOKED_UP, pullsOfCommit, type Pull } from './pull-request.js';

/** Consecutive commits that the same pull requests bring, or that none does. */
interface Landing extends Commits {
  readonly pulls: readonly Pull[];
}

/** The open pull requests of the pushed branch, which may have moved on since. */
export async function openPullsOf(api: Api, { ref }: PushSource, head: string): Promise<Pull[]> {
  const repository = `${api.repo.owner}/${api.repo.repo}`.toLowerCase();
  const isOfBranch = ({ head: source }: Pull): boolean =>
    source?.sha === head ||
    (`refs/heads/${source?.ref}` === ref && source?.repo?.full_name.toLowerCase() === repository);
  return (await pullsOfCommit(api, head)).filter((pull) => pull.state === 'open' && isOfBranch(pull));
}

function needsAcceptance({ impact, level, excuse }: Finding): boolean {
  return excuse === undefined && (impact === 'breaking' || (impact !== null && level === 'error'));
}

async function landingsOf(commits: Commits, openPulls: readonly Pull[], api: Api, run: Run): Promise<Landing[]> {
  const history = await run.engine.commitsBetween(commits.mergeBase ?? commits.head, commits.head);
  if (history.length > MOST_COMMITS_LOOKED_UP)
    run.remarks.warn(
      `Only the pull requests of the last ${MOST_COMMITS_LOOKED_UP} commits were looked up for their approval.`,
    );
  const keyOf = (pulls: readonly Pull[]): string => pulls.map(({ number }) => number).join();
  const landings: Landing[] = [];
  for (const [index, { id, parent = commits.base }] of history.entries()) {
    const associated = index < MOST_COMMITS_LOOKED_UP ? await pullsOfCommit(api, id) : [];
    const pulls = [...openPulls, ...associated.filter(({ merged_at }) => merged_at)];
    const later = landings.at(-1);
    if (later && keyOf(later.pulls) === keyOf(pulls)) landings.splice(-1, 1, { ...later, base: parent });
    else landings.push({ base: parent, head: id, pulls });
  }
  return landings;
}

const titlesOf = (pulls: readonly Pull[]): string => pulls.flatMap(({ title }) => title ?? []).join('\n');

export async function checkPush(commits: Commits, openPulls: readonly Pull[], run: Run): Promise<Report> {
  const { api, engine, remarks } = run;
  const report = await engine.check(commits);
  if (!api || !report.findings.some(needsAcceptance)) return report;
  const landings = (await remarks.attempt('read the labels', () => landingsOf(commits, openPulls, api, run))) ?? [];
  const pulls = landings.flatMap((landing) => landing.pulls);
  if (pulls.length === 0) return report;
  const title = titlesOf(pulls);
  if (!pulls.some((pull) => isApproved(pull, report))) return engine.check(commits, { title });
  const approved = await approvedAmong(landings, commits, report, run);
  return engine.check(commits, { title, labels: [report.approvalLabel ?? ''], approved });
}

/** The fingerprints that the labels cover, or `undefined` for all. */
async function approvedAmong(
  landings: readonly Landing[],
  whole: Commits,
  report: Report,
  run: Run,
): Promise<string[] | undefined> {
  const labelledIn = ({ pulls }: Landing): Pull[] => pulls.filter((pull) => isApproved(pull, report));
  const breaksOf = async (landing: Landing): Promise<string[]> => {
    const { findings } = await run.engine.check(landing, { title: titlesOf(landing.pulls) });
    return findings.filter(needsAcceptance).map(({ fingerprint }) => fingerprint);
  };
  const unapproved = new Set<string>();
  for (const landing of landings.filter((each) => labelledIn(each).length === 0)) {
    for (const fingerprint of await breaksOf(landing)) unapproved.add(fingerprint);
  }
  const coversAll = report.approvalCovers !== 'existing';
  if (coversAll && unapproved.size === 0) return undefined;

  const approved: string[][] = [];
  for (const landing of landings) {
    for (const pull of labelledIn(landing)) {
      // The head of an open pull request holds the commits of this push, so only its target shows its findings.
      const base = pull.merged_at ? landing.base : pull.base?.ref ? `refs/heads/${pull.base.ref}` : whole.base;
      approved.push(await (coversAll ? breaksOf(landing) : approvedFindings({ pull, base, report }, run)));
    }
  }
  return approved.flat().filter((fingerprint) => !unapproved.has(fingerprint));
}
