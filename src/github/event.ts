// From the event that started the workflow to the work that it calls for.
import { readFileSync } from 'node:fs';
import { UsageError } from '../model/diagnostic.js';
import { quote } from '../model/wording.js';
import type { Pull } from './pull-request.js';
import type { Settings } from './settings.js';

/** The parts of webhook payloads that are read. */
interface Payload {
  readonly repository?: { readonly default_branch?: string };
  readonly action?: string;
  readonly label?: { readonly name: string };
  readonly pull_request?: Pull & { readonly base: object; readonly head: object };
  readonly merge_group?: { readonly base_sha: string; readonly head_sha: string; readonly head_ref?: string };
  readonly ref?: string;
  readonly before?: string;
  readonly after?: string;
  readonly forced?: boolean;
}

export interface BaseCandidate {
  readonly ref: string;
  /** What to tell the user if it comes to this one. */
  readonly caveat?: string;
  /** `ref` may be GitHub's test merge of the head, whose first parent is then the base. */
  readonly isTestMerge?: boolean;
  /** The base is the commit at which the head left `ref`, and not its tip. */
  readonly atMergeBase?: boolean;
}

/** What an event says of its pull request. */
export interface PullEvent {
  readonly pull: Pull;
  readonly action?: string;
  /** The label that was added or removed. */
  readonly label?: string;
}

/** The change is one pull request, as it is or in the merge queue. */
export interface PullSource {
  readonly kind: 'pull';
  readonly number: number;
  readonly event?: PullEvent;
}

/** The change is a push, which may land any number of pull requests. */
export interface PushSource {
  readonly kind: 'push';
  readonly ref?: string;
  /** Set for a push to any other branch. */
  readonly defaultBranch?: string;
}

export interface CheckTask {
  readonly kind: 'check';
  /** Best first. The first that can be fetched is used. */
  readonly bases: readonly BaseCandidate[];
  readonly head: string;
  /** For a server that does not send commits by id. */
  readonly fallbackRefs?: readonly string[];
  /** Where labels and titles come from. */
  readonly source?: PullSource | PushSource;
  /** The pull request that gets the review. */
  readonly pullNumber?: number;
}

export interface AuditTask {
  readonly kind: 'audit';
  /** As far as the event and the inputs tell. The checkout may still be of another branch. */
  readonly mayKeepIssue: boolean;
}

export type Task = CheckTask | AuditTask | { readonly kind: 'skip'; readonly reason: string };

const NO_COMMIT = /^0+$/;
/** The merge queue names each of its branches after the pull request and the commit that it is merged into. */
const QUEUE_BRANCH = /^(?:refs\/heads\/)?gh-readonly-queue\/.+\/pr-(\d+)-([\da-f]+)$/;

export function readTask(settings: Settings): Task {
  const { command, base, head, isEventRepository } = settings;
  const eventName = process.env.GITHUB_EVENT_NAME ?? '';
  const payload = readPayload();
  const isAuditEvent = eventName === 'schedule' || eventName === 'workflow_dispatch';
  if (command === 'audit' || (command === 'auto' && isAuditEvent && base === undefined)) {
    return { kind: 'audit', mayKeepIssue: mayKeepIssue(settings, payload) };
  }
  const task = isEventRepository ? taskFor(eventName, payload) : undefined;
  if (base !== undefined) {
    // Line numbers then no longer match the pull request's diff, so there is no review.
    const usual = task?.kind === 'check' ? task : undefined;
    return {
      ...usual,
      kind: 'check',
      bases: [{ ref: base }],
      head: head ?? usual?.head ?? 'HEAD',
      pullNumber: undefined,
    };
  }
  if (task === undefined) {
    const hint = 'Set the input `base`, or set `command` to `audit`.';
    throw new UsageError(`The event ${quote(eventName)} names no commits of this checkout to compare. ${hint}`);
  }
  return task.kind === 'check' && head !== undefined && head !== task.head
    ? { ...task, head, pullNumber: undefined }
    : task;
}

/** Only an audit of the default branch speaks for the repository. One of another `head` needs its own `name`. */
function mayKeepIssue({ head, name, isEventRepository }: Settings, payload: Payload): boolean {
  const { GITHUB_REF, GITHUB_REF_NAME, GITHUB_SHA } = process.env;
  if (name === undefined && ![undefined, 'HEAD', GITHUB_REF, GITHUB_REF_NAME, GITHUB_SHA].includes(head)) return false;
  const onDefaultBranch = [GITHUB_REF, undefined].includes(defaultBranchOf(payload));
  return !isEventRepository || (onDefaultBranch && !payload.pull_request);
}

function readPayload(): Payload {
  const path = process.env.GITHUB_EVENT_PATH;
  if (!path) return {};
  try {
    return (JSON.parse(readFileSync(path, 'utf8')) as Payload | null) ?? {};
  } catch (cause) {
    throw new UsageError(`The event in ${path} cannot be read as JSON.`, { cause });
  }
}

function defaultBranchOf({ repository }: Payload): string | undefined {
  return repository?.default_branch && `refs/heads/${repository.default_branch}`;
}

function candidates(...refs: readonly (string | undefined)[]): BaseCandidate[] {
  return refs.flatMap((ref) => (ref ? [{ ref }] : []));
}

function taskFor(eventName: string, payload: Payload): Task | undefined {
  const { pull_request: pull, merge_group: group, after } = payload;
  if (pull) {
    const branch = pull.base.ref ? [`refs/heads/${pull.base.ref}`] : [];
    const testMerge = { ref: process.env.GITHUB_SHA ?? '', isTestMerge: true };
    return {
      kind: 'check',
      // Newest first: a re-run replays an old test merge, and `base.sha` can be older still.
      bases: [...candidates(...branch), testMerge, ...candidates(pull.base.sha)],
      fallbackRefs: [`refs/pull/${pull.number}/head`, ...branch],
      head: pull.head.sha,
      source: {
        kind: 'pull',
        number: pull.number,
        event: { pull, action: payload.action, label: payload.label?.name },
      },
      pullNumber: pull.number,
    };
  }
  if (group) return queueTask(group.head_ref ?? '', group.head_sha, group.base_sha);
  return eventName === 'push' && after ? pushTask(payload, after) : undefined;
}

function queueTask(ref: string, head: string, parent?: string): CheckTask {
  const [, number, namedParent] = QUEUE_BRANCH.exec(ref) ?? [];
  const source = number === undefined ? undefined : ({ kind: 'pull', number: Number(number) } as const);
  return { kind: 'check', bases: candidates(parent ?? namedParent), head, source };
}

function pushTask(payload: Payload, head: string): Task {
  if (NO_COMMIT.test(head)) return { kind: 'skip', reason: 'The push deleted a branch or tag.' };
  const { before = '0', forced, ref = process.env.GITHUB_REF } = payload;
  if (ref !== undefined && QUEUE_BRANCH.test(ref)) return queueTask(ref, head);
  const defaultBranch = defaultBranchOf(payload);
  const previous = NO_COMMIT.test(before) ? undefined : before;
  const isDefaultBranch = defaultBranch === undefined || ref === defaultBranch;
  if (ref?.startsWith('refs/tags/') || (isDefaultBranch && !previous)) return { kind: 'audit', mayKeepIssue: false };
  const caveat = 'The commit before this push is gone, so only the last commit was checked.';
  // After a rebase, the old tip would make the default branch's changes look like this branch's.
  const bases = isDefaultBranch
    ? [...candidates(previous), ...(forced ? [{ ref: `${head}^`, caveat }] : [])]
    : candidates(forced ? undefined : previous, defaultBranch);
  const source = { kind: 'push', ref, defaultBranch: isDefaultBranch ? undefined : defaultBranch } as const;
  return { kind: 'check', bases, head, source };
}
