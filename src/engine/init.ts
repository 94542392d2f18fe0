// Proposes a policy from the layout and the history of a repository, writes it with a workflow, and tries it out.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../model/diagnostic.js';
import { LIMITS } from '../model/limits.js';
import type { InitResult, ReplayedCommit } from '../model/replay.js';
import { quote } from '../model/wording.js';
import { DEFAULT_POLICY, POLICY_PATHS } from '../policy/policy.js';
import type { LoggedCommit } from '../snapshot/log.js';
import { findCommit, findRepository, requireWorkingTree, type Repository } from '../snapshot/repository.js';
import { classify } from './init/classify.js';
import { entriesFor } from './init/entries.js';
import { readHistory } from './init/history.js';
import { readLayout } from './init/layout.js';
import { policyText } from './init/policy-text.js';
import { workflowText } from './init/workflow-text.js';
import { policyIn } from './load-policy.js';
import { expectLargeRun } from './memory.js';
import { currentTree } from './named-files.js';
import type { InitOptions } from './options.js';
import { replayCommit, replayOf } from './replay.js';
import { environmentOf } from './settings.js';

const WORKFLOW_PATH = '.github/workflows/schema-warden.yml';

async function replayBoth(
  repository: Repository,
  commits: readonly LoggedCommit[],
  text: string,
  options: InitOptions,
): Promise<InitResult['replays']> {
  if (commits.length === 0) return undefined;
  const [file] = POLICY_PATHS;
  const source = { path: file, text };
  const proposed = { policy: (await policyIn(source)).policy, file, source };
  const none = { policy: DEFAULT_POLICY, file };
  const results = { withPolicy: [] as ReplayedCommit[], withoutPolicy: [] as ReplayedCommit[] };
  const deadline = performance.now() + LIMITS.initReplayMs;
  for (const [index, commit] of commits.entries()) {
    options.onProgress?.(index, commits.length);
    results.withPolicy.push(await replayCommit(repository, commit, proposed, options));
    results.withoutPolicy.push(await replayCommit(repository, commit, none, options));
    if (performance.now() > deadline) break;
  }
  return { withPolicy: replayOf(results.withPolicy, proposed), withoutPolicy: replayOf(results.withoutPolicy, none) };
}

function write(root: string, file: string, text: string): void {
  try {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  } catch (cause) {
    throw new UsageError(`${quote(file)} cannot be written: ${(cause as Error).message}`, { cause });
  }
}

export async function init(options: InitOptions = {}): Promise<InitResult> {
  expectLargeRun();
  const repository = findRepository(options.cwd);
  const exists = (file: string): boolean => existsSync(join(repository.directory, file));
  const policyFile = POLICY_PATHS.find(exists) ?? POLICY_PATHS[0];
  if (options.action !== undefined && !/^[\w./-]+@[\w./-]+$/.test(options.action))
    throw new UsageError(`${quote(options.action)} is not of the form \`owner/repo@ref\`.`);
  if (!options.print) requireWorkingTree(repository);
  if (!options.print && !options.force && exists(policyFile))
    throw new UsageError(`${quote(policyFile)} exists. Use --print to see the proposal, or --force to overwrite it.`);

  options.onStatus?.('Reading the layout');
  const tree = await currentTree(repository, options.rev);
  const layout = await readLayout(tree, environmentOf(repository, options));
  options.onStatus?.('Reading the history');
  const tip = repository.kind === 'plain' ? undefined : await findCommit(repository, options.rev ?? 'HEAD');
  const history = await readHistory(repository, tip, layout);
  const files = classify(layout, history);
  const entries = entriesFor(files);
  const policy = policyText(files, entries, layout, history);
  const workflow = workflowText(
    options.action,
    entries.some(({ bump }) => bump === 'at-release'),
    layout.hints.some(({ kind }) => kind === 'remote-host'),
  );
  if (options.print) return { policy, workflow, written: [], kept: [] };

  const keepsWorkflow = !options.force && exists(WORKFLOW_PATH);
  write(repository.directory, policyFile, policy);
  if (!keepsWorkflow) write(repository.directory, WORKFLOW_PATH, workflow);
  return {
    policy,
    workflow,
    written: keepsWorkflow ? [policyFile] : [policyFile, WORKFLOW_PATH],
    kept: keepsWorkflow ? [WORKFLOW_PATH] : [],
    replays: await replayBoth(repository, history.schemaCommits.slice(0, LIMITS.initReplayCommits), policy, options),
  };
}
