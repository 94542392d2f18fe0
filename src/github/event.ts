// From the event that started the workflow to the work that it calls for.
import { readFileSync } from 'node:fs';
import { UsageError } from '../model/diagnostic.js';
import { quote } from '../model/wording.js';
import type { Settings } from './settings.js';

/** The parts of webhook payloads that are read. */
interface Payload {
  readonly repository?: { readonly default_branch?: string };
  readonly pull_request?: {
    readonly number: number;
    readonly labels?: readonly { readonly name: string }[];
    readonly base: { readonly ref?: string; readonly sha?: string };
    readonly head: { readonly sha: string };
  };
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
}

export interface CheckTask {
  readonly kind: 'check';
  /** Best first. The first that can be fetched is used. */
  readonly bases: readonly BaseCandidate[];
  readonly head: string;
  /** For a server that does not send commits by id. */
  readonly fallbackRefs?: readonly string[];
  /** The pull request whose labels count, or `head` for those that bring the head. */
  readonly labelsFrom?: number | 'head';
  /** For when the API does not give the labels. */
  readonly eventLabels?: readonly string[];
  /** The pull request that gets the review. */
  readonly pullNumber?: number;
}

export interface AuditTask {
  readonly kind: 'audit';
  readonly keepsIssue: boolean;
}

export type Task = CheckTask | AuditTask | { readonly kind: 'skip'; readonly reason: string };

const NO_COMMIT = /^0+$/;

export function readTask(settings: Settings): Task {
  const { command, base, head, isEventRepository } = settings;
  const eventName = process.env.GITHUB_EVENT_NAME ?? '';
  const payload = readPayload();
  const isAuditEvent = eventName === 'schedule' || eventName === 'workflow_dispatch';
  if (command === 'audit' || (command === 'auto' && isAuditEvent && base === undefined)) {
    return { kind: 'audit', keepsIssue: keepsIssue(settings, payload) };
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
function keepsIssue({ head, name, isEventRepository }: Settings, payload: Payload): boolean {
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
      labelsFrom: pull.number,
      eventLabels: pull.labels?.map(({ name }) => name),
      pullNumber: pull.number,
    };
  }
  if (group) {
    const queued = /\/pr-(\d+)-[\da-f]+$/.exec(group.head_ref ?? '')?.[1];
    const labelsFrom = queued === undefined ? undefined : Number(queued);
    return { kind: 'check', bases: candidates(group.base_sha), head: group.head_sha, labelsFrom };
  }
  return eventName === 'push' && after ? pushTask(payload, after) : undefined;
}

function pushTask(payload: Payload, head: string): Task {
  if (NO_COMMIT.test(head)) return { kind: 'skip', reason: 'The push deleted a branch or tag.' };
  const { before = '0', forced, ref = process.env.GITHUB_REF } = payload;
  const defaultBranch = defaultBranchOf(payload);
  const previous = NO_COMMIT.test(before) ? undefined : before;
  const isDefaultBranch = defaultBranch === undefined || ref === defaultBranch;
  if (ref?.startsWith('refs/tags/') || (isDefaultBranch && !previous)) return { kind: 'audit', keepsIssue: false };
  const caveat = 'The commit before this push is gone, so only the last commit was checked.';
  // After a rebase, the old tip would make the default branch's changes look like this branch's.
  const bases = isDefaultBranch
    ? [...candidates(previous), ...(forced ? [{ ref: `${head}^`, caveat }] : [])]
    : candidates(forced ? undefined : previous, defaultBranch);
  return { kind: 'check', bases, head, labelsFrom: 'head' };
}
