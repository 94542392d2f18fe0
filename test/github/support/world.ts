// A repository on the stand-in, and a runner that checks it out and starts the built Action.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import type { Report } from '../../../src/model/report.js';
import { DIST } from '../../support/cli.js';
import { git, writeFiles, type Files } from '../../support/repository.js';
import { Hub, PULL } from './hub.js';
import { GIT_CREDENTIAL, REPOSITORY, StandIn, TOKEN } from './server.js';

export interface RunOptions {
  /** Default: `pull_request`. */
  event?: string;
  /** Added to the event's usual payload. */
  payload?: object;
  inputs?: Record<string, string>;
  env?: Record<string, string | undefined>;
  /** The ref that is checked out. Default: the test merge for `pull_request`, otherwise `main`. */
  ref?: string;
  /** Otherwise a run that ends without a report fails the test, though its exit code is that of a finding. */
  cannotFinish?: boolean;
  /** Made as actions/checkout makes it, at depth 1 by default. Without one, the run is in the remote, to save time. */
  checkout?: { complete?: boolean; sparse?: boolean; persistCredentials?: false; path?: string };
}

/** What a default actions/checkout leaves. */
export const SHALLOW = { checkout: {} };

export class World {
  private readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'warden-')));
  readonly remote = join(this.root, 'remote');
  readonly hub = new Hub(this.remote);
  readonly server = new StandIn(this.hub);
  /** Like GitHub's, the payload's base is not kept up to date. */
  private baseSnapshot?: string;

  async start(files: Files) {
    mkdirSync(this.remote);
    this.git('init', '-q', '-b', 'main');
    this.git('config', 'uploadpack.allowFilter', 'true');
    this.commit(files);
    await this.server.start();
  }

  stop() {
    this.server.stop();
    rmSync(this.root, { recursive: true, force: true });
  }

  git(...args: string[]) {
    return git(this.remote, ...args);
  }

  /** Commits to `main`. */
  commit(files: Files, message = 'Change') {
    writeFiles(this.remote, files);
    this.git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', message);
    return this.git('rev-parse', 'HEAD');
  }

  /** Commits to the pull request's branch. With `force`, the branch starts again from `main`. */
  push(files: Files, { force = false } = {}) {
    this.git('checkout', '-q', ...(force || !this.baseSnapshot ? ['-B'] : []), 'topic');
    this.baseSnapshot ??= this.git('rev-parse', 'main');
    const head = this.commit(files);
    this.git('checkout', '-q', 'main');
    this.git('update-ref', `refs/pull/${PULL}/head`, head);
    this.hub.setHead(head);
    this.hub.forkPoint = this.git('merge-base', 'main', head);
    this.updateTestMerge();
    return head;
  }

  updateTestMerge() {
    const tree = this.git('merge-tree', '--write-tree', 'main', 'topic');
    this.git(
      'update-ref',
      `refs/pull/${PULL}/merge`,
      this.git('commit-tree', tree, '-p', 'main', '-p', 'topic', '-m', 'Merge'),
    );
  }

  /** Squashes the pull request into `main`. */
  merge() {
    this.git('merge', '-q', '--squash', 'topic');
    this.hub.state = 'closed';
    return (this.hub.landed = this.commit({}));
  }

  /** Runs the Action for a push that moved `ref` to where it is now. */
  runPush(ref: string, before = '0'.repeat(40), options: RunOptions = {}) {
    const payload = { ref, before, after: this.git('rev-parse', `${ref}^{commit}`), ...options.payload };
    return this.run({ ...SHALLOW, event: 'push', ref, ...options, payload });
  }

  /** Puts the pull request into the merge queue, and gives the options for the group's run. */
  enqueue() {
    this.updateTestMerge();
    const [base_sha, head_sha] = ['main', `refs/pull/${PULL}/merge`].map((name) => this.git('rev-parse', name));
    const ref = `refs/heads/gh-readonly-queue/main/pr-${PULL}-${base_sha}`;
    this.git('update-ref', ref, head_sha);
    return { event: 'merge_group', ref, payload: { merge_group: { base_sha, head_sha, head_ref: ref } } };
  }

  get summary() {
    expect(this.hub.comments).toHaveLength(1);
    return this.hub.comments[0].body;
  }

  /** Each line comment as `path:line side`. */
  get anchors() {
    return this.hub.lineComments.map(({ path, original_line, side }) => `${path}:${original_line} ${side}`);
  }

  async run(options: RunOptions = {}) {
    const { event = 'pull_request', inputs = {}, checkout } = options;
    const ref = options.ref ?? (event === 'pull_request' ? `refs/pull/${PULL}/merge` : 'refs/heads/main');
    const job = mkdtempSync(join(this.root, 'job-'));
    const workspace = checkout ? join(job, 'workspace') : this.remote;
    if (checkout) this.checkOut(join(workspace, checkout.path ?? ''), ref, checkout);
    const payload = { ...this.payloadOf(event), ...options.payload };
    writeFiles(job, { 'event.json': JSON.stringify(payload), output: '', summary: '' });
    const { url, prefix, graphqlUrl, requests } = this.server;
    const env = {
      PATH: process.env.PATH,
      HOME: job,
      RUNNER_TEMP: job,
      GITHUB_WORKSPACE: workspace,
      GITHUB_REPOSITORY: REPOSITORY,
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: join(job, 'event.json'),
      GITHUB_OUTPUT: join(job, 'output'),
      GITHUB_STEP_SUMMARY: join(job, 'summary'),
      GITHUB_REF: ref,
      GITHUB_SHA: this.git('rev-parse', ref),
      GITHUB_RUN_ID: String(Date.now()),
      ...Object.fromEntries(
        Object.entries({ token: TOKEN, ...inputs }).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value]),
      ),
      ...options.env,
      GITHUB_SERVER_URL: url,
      GITHUB_API_URL: url + prefix,
      GITHUB_GRAPHQL_URL: graphqlUrl,
    };
    const earlier = requests.length;
    const child = spawn(process.execPath, [join(DIST, 'index.js')], { cwd: workspace, env, timeout: 240_000 });
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);

    const jobSummary = readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
    expect(this.server.violations).toEqual([]);
    expect(stderr).toBe('');
    if (!options.cannotFinish) expect(stdout).not.toMatch(/::(Internal error|Could not run)/);
    for (const secret of [TOKEN, GIT_CREDENTIAL]) expect(stdout + jobSummary).not.toContain(secret);
    const pairs = readFileSync(env.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm);
    const outputs = Object.fromEntries(Array.from(pairs, ([, name, , value]) => [name, value]));
    return {
      status: status as number,
      stdout,
      jobSummary,
      outputs,
      workspace,
      annotations: stdout.split('\n').filter((line) => /^::(error|warning|notice)/.test(line)),
      requests: requests.slice(earlier),
      writes: requests.slice(earlier).flatMap(({ operation, isWrite }) => (isWrite ? [operation] : [])),
      report: () => JSON.parse(readFileSync(outputs['report-file'], 'utf8')) as Report,
    };
  }

  private payloadOf(event: string) {
    if (event === 'schedule') return { schedule: '0 5 * * 1' };
    const repository = { default_branch: 'main' };
    if (!event.startsWith('pull_request')) return { repository };
    const base = { ref: 'main', sha: this.baseSnapshot };
    return { repository, pull_request: { number: PULL, base, head: { sha: this.hub.head }, labels: [] } };
  }

  /** Leaves what actions/checkout leaves. It fetches from disk, as this process is also the server. */
  private checkOut(
    directory: string,
    ref: string,
    { complete, sparse, persistCredentials }: RunOptions['checkout'] & object,
  ) {
    mkdirSync(directory, { recursive: true });
    const local = ref.replace(/^refs\/heads/, 'refs/remotes/origin').replace(/^refs\/pull/, 'refs/remotes/pull');
    const extent = complete
      ? ['--tags', 'origin', '+refs/heads/*:refs/remotes/origin/*']
      : ['--no-tags', '--depth=1', 'origin'];
    git(directory, 'init', '-q');
    git(directory, 'remote', 'add', 'origin', `file://${this.remote}`);
    git(directory, 'fetch', '-q', ...(sparse ? ['--filter=blob:none'] : []), ...extent, `+${ref}:${local}`);
    if (sparse) git(directory, 'sparse-checkout', 'set', 'docs');
    git(directory, 'checkout', '-q', ...(ref.startsWith('refs/heads/') ? ['-B', ref.slice(11)] : ['--detach']), local);
    git(directory, 'remote', 'set-url', 'origin', `${this.server.url}/${REPOSITORY}`);
    if (persistCredentials === false) return;
    git(directory, 'config', `http.${this.server.url}/.extraheader`, `AUTHORIZATION: basic ${GIT_CREDENTIAL}`);
  }
}

/** Scenarios run side by side, because the Action spends most of its time pacing its writes. */
export function scenario(name: string, files: Files, play: (world: World) => Promise<void>) {
  test.concurrent(name, { timeout: 300_000 }, async () => {
    const world = new World();
    try {
      await world.start(files);
      await play(world);
    } finally {
      world.stop();
    }
  });
}
