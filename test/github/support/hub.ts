// One repository as GitHub holds it: a pull request, comments and issues, over a real git repository.
import { parsePatch } from 'diff';
import { git } from '../../support/repository.js';

export const PULL = 7;
const BOT = 'github-actions[bot]';

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

interface Post {
  id: number;
  body: string;
  user: { login: string; type?: string };
}

export interface LineComment extends Post {
  path: string;
  side: 'LEFT' | 'RIGHT';
  original_line: number;
  original_commit_id: string;
  in_reply_to_id?: number;
  isResolved?: boolean;
}

export interface Issue extends Post {
  number: number;
  title: string;
  state: string;
  locked?: boolean;
  /** What closed it, if a person did not. */
  closer?: 'Commit' | 'PullRequest';
  pull_request?: object;
}

interface Draft {
  path: string;
  line: number;
  side: 'LEFT' | 'RIGHT';
  body: string;
}

export interface RequestBody extends Partial<Issue> {
  body: string;
  event?: string;
  commit_id?: string;
  comments?: Draft[];
}

const MOST_FILES = 3000;
const OPENED = '2026-01-01T00:00:00.000Z';
const SOURCE = { id: 1, full_name: 'acme/schemas' };

export class Hub {
  /** Whom the token belongs to. */
  login = BOT;
  labels: string[] = [];
  title = 'Change';
  state = 'open';
  /** The commit that merged the pull request. */
  landed?: string;
  /** Other merged pull requests, with the commits that they landed. */
  merged: { number: number; title?: string; labels?: string[]; commits: string[] }[] = [];
  events: { id: number; event: string; created_at: string; label?: { name: string } }[] = [];
  workflowRuns: { head_sha: string; created_at: string; event: string; head_repository: { id: number } }[] = [];
  /** The time of the last push or change of a label. Each takes a minute. */
  now = OPENED;
  head = '';
  /** Where the branch left `main`. */
  forkPoint = '';
  /** Files whose diff is too large to show. */
  oversized: string[] = [];
  hasIssues = true;
  reviews: Post[] = [];
  lineComments: LineComment[] = [];
  comments: (Post & { issue: number })[] = [];
  issues: Issue[] = [];
  private lastId = 100;

  constructor(readonly directory: string) {}

  post(body: string, login = this.login): Post {
    if (body.length > 65_536) throw new Refusal(422, 'Body is too long (maximum is 65536 characters)');
    return { id: ++this.lastId, body, user: { login } };
  }

  private tick() {
    return (this.now = new Date(Date.parse(this.now) + 60_000).toISOString());
  }

  /** GitHub lists the run that a push starts, even if it is cancelled. */
  setHead(head: string) {
    this.head = head;
    this.workflowRuns.push({ head_sha: head, created_at: this.tick(), event: 'pull_request', head_repository: SOURCE });
  }

  /** Adds or removes a label, and gives the payload of that event. */
  changeLabel(action: 'labeled' | 'unlabeled', name: string) {
    this.labels = [...this.labels.filter((other) => other !== name), ...(action === 'labeled' ? [name] : [])];
    this.events.push({ id: ++this.lastId, event: action, created_at: this.tick(), label: { name } });
    return { action, label: { name }, pull_request: this.pull() };
  }

  pull() {
    return {
      number: PULL,
      title: this.title,
      state: this.state,
      base: { ref: 'main' },
      head: { sha: this.head, ref: 'topic', repo: SOURCE },
      labels: this.labelObjects(),
      created_at: OPENED,
      updated_at: this.now,
      merged_at: this.state === 'closed' ? this.now : null,
      merge_commit_sha: this.landed,
    };
  }

  private pullsOf(commit: string) {
    const others = this.merged.filter(({ commits }) => commits.includes(commit));
    const isOwn =
      commit === this.landed ||
      (this.head && git(this.directory, 'rev-list', this.head, '--not', this.forkPoint).includes(commit));
    return [
      ...others.map(({ number, title, labels }) => ({
        ...this.pull(),
        number,
        title,
        labels: this.labelObjects(labels ?? []),
        state: 'closed',
        merged_at: this.now,
      })),
      ...(isOwn ? [this.pull()] : []),
    ];
  }

  /** The answer to an operation of the REST API. Lists are not yet cut into pages. */
  answer(operation: string, key: string, query: URLSearchParams, input: RequestBody): unknown {
    const id = Number(key);
    switch (operation) {
      case 'users/get-authenticated':
        if (this.login.endsWith('[bot]')) throw new Refusal(403, 'Resource not accessible by integration');
        return { login: this.login };
      case 'pulls/get':
        return this.pull();
      case 'issues/list-labels-on-issue':
        return this.labelObjects();
      case 'repos/list-pull-requests-associated-with-commit':
        return this.pullsOf(key);
      case 'issues/list-events':
        return id === PULL ? this.events : [];
      case 'actions/list-workflow-runs-for-repo':
        return { workflow_runs: this.workflowRuns.toReversed() };
      case 'pulls/delete-review-comment':
        return this.remove(this.lineComments, id);
      case 'issues/delete-comment':
        return this.remove(this.comments, id);
      case 'pulls/list-files':
        return this.files(this.head);
      case 'pulls/list-review-comments':
        return this.lineComments.map((comment) => ({ ...comment, line: this.currentLine(comment) }));
      case 'pulls/create-review':
        return this.createReview(input);
      case 'pulls/update-review-comment':
        return this.update(
          this.lineComments.find((comment) => comment.id === id),
          input,
        );
      case 'issues/list-comments':
        return this.comments.filter(({ issue }) => issue === id);
      case 'issues/create-comment':
        if (this.issues.find(({ number }) => number === id)?.locked) throw new Refusal(403, 'The issue is locked');
        return this.comments[this.comments.push({ ...this.post(input.body), issue: id }) - 1];
      case 'issues/update-comment':
        return this.update(
          this.comments.find((comment) => comment.id === id),
          input,
        );
      case 'issues/list-for-repo':
        return this.issues.filter(({ state }) => ['all', state].includes(query.get('state') ?? 'open')).reverse();
      case 'issues/create':
        if (!this.hasIssues) throw new Refusal(410, 'Issues are disabled for this repo');
        return this.openIssue(input.title!, input.body);
      case 'issues/update':
        return this.update(
          this.issues.find(({ number }) => number === id),
          input,
        );
      default:
        throw new Refusal(404, 'Not Found');
    }
  }

  openIssue(title: string, body: string, login = this.login) {
    const issue: Issue = { ...this.post(body, login), number: this.lastId, title, state: 'open' };
    this.issues.push(issue);
    return issue;
  }

  answerGraphql(query: string, { id }: { id?: string }): object {
    if (query.includes('viewer')) return { viewer: { login: this.login.replace('[bot]', '') } };
    if (query.includes('ClosedEvent')) {
      const [{ closer }] = this.issues;
      return {
        repository: { issue: { timelineItems: { nodes: [{ closer: closer ? { __typename: closer } : null }] } } },
      };
    }
    const threads = this.lineComments.filter((comment) => !comment.in_reply_to_id);
    if (query.startsWith('mutation')) {
      threads.find((comment) => `thread-${comment.id}` === id)!.isResolved = !query.includes('unresolve');
      return {};
    }
    const nodes = threads.map((comment) => ({
      id: `thread-${comment.id}`,
      isResolved: comment.isResolved ?? false,
      comments: { nodes: [{ fullDatabaseId: String(comment.id) }] },
    }));
    return { repository: { pullRequest: { reviewThreads: { nodes, pageInfo: { hasNextPage: false } } } } };
  }

  private labelObjects(labels = this.labels) {
    return labels.map((name) => ({ name }));
  }

  private remove(posts: Post[], id: number) {
    const index = posts.findIndex((post) => post.id === id);
    if (index < 0) throw new Refusal(404, 'Not Found');
    posts.splice(index, 1);
    return undefined;
  }

  private update(target: Post | undefined, input: RequestBody) {
    if (!target) throw new Refusal(404, 'Not Found');
    this.post(input.body);
    return Object.assign(target, input);
  }

  private readonly diffs = new Map<string, { filename: string; previous_filename?: string; patch?: string }[]>();

  private files(head: string) {
    const range = `${git(this.directory, 'merge-base', 'main', head)}..${head}`;
    if (!this.diffs.has(range)) {
      const sections = git(this.directory, '-c', 'core.quotePath=false', 'diff', '-M', range).split(/^diff --git /m);
      const files = sections.slice(1, MOST_FILES + 1).map((section) => {
        const [, oldName, filename] = /^a\/(.*) b\/(.*)/.exec(section)!;
        const patch = this.oversized.includes(filename) ? undefined : /^@@[^]*/m.exec(section)?.[0].replace(/\n$/, '');
        return { filename, previous_filename: oldName === filename ? undefined : oldName, patch };
      });
      this.diffs.set(range, files);
    }
    return this.diffs.get(range)!;
  }

  private createReview({ event, body, commit_id: commit, comments = [] }: RequestBody) {
    if (event !== 'COMMENT' || !body) throw new Refusal(422, 'A submitted review needs an event and a body');
    const commits = git(this.directory, 'rev-list', `main..${this.head}`).split('\n');
    if (!commit || !commits.includes(commit)) throw new Refusal(422, 'commit_id is not part of the pull request');
    const files = this.files(commit);
    const made = comments.map(({ path, line, side, body }) => {
      const hunks = parsePatch(files.find(({ filename }) => filename === path)?.patch ?? '')[0].hunks;
      const isInDiff = hunks.some(({ oldStart, newStart, lines }) =>
        side === 'LEFT'
          ? lines.filter((text) => /^[ -]/.test(text))[line - oldStart]?.startsWith('-')
          : lines.filter((text) => /^[ +]/.test(text))[line - newStart] !== undefined,
      );
      if (!isInDiff) throw new Refusal(422, 'Line could not be resolved');
      return { ...this.post(body), path, side, original_line: line, original_commit_id: commit };
    });
    const review = this.post(body);
    this.reviews.push(review);
    this.lineComments.push(...made);
    return review;
  }

  /** A comment follows its line through later pushes, and is outdated once the line is edited. */
  private currentLine({ path, side, original_line: line, original_commit_id: commit }: LineComment) {
    const { head } = this;
    if (side === 'LEFT' || commit === head) return line;
    let shift = 0;
    for (const { oldStart, oldLines, newLines } of parsePatch(
      git(this.directory, 'diff', '-U0', commit, head, '--', path),
    )[0].hunks) {
      if (line >= oldStart + oldLines) shift += newLines - oldLines;
      else if (line >= oldStart) return null;
    }
    return line + shift;
  }
}
