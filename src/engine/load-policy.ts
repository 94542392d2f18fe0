import { resolve } from 'node:path';
import { DIALECTS } from '../dialects/registry.js';
import { UsageError, type Diagnostic } from '../model/diagnostic.js';
import { formatPosition } from '../model/origin.js';
import { resolvePath } from '../model/paths.js';
import { quote } from '../model/wording.js';
import { DEFAULT_POLICY, POLICY_PATHS, type Policy } from '../policy/policy.js';
import type { PolicyReading } from '../policy/read-policy.js';
import type { Comparison } from '../snapshot/comparison.js';
import { readFromDisk } from '../snapshot/disk.js';
import type { Tree } from '../snapshot/tree.js';
import type { Source } from '../syntax/parsed.js';
import type { ReportOptions } from './options.js';

export interface PolicyInForce {
  readonly policy: Policy;
  /** The policy file's path, even if there is no such file. Suggested waivers name it. */
  readonly file: string;
  /** The text that `policy` was read from, for a worker thread to read again. */
  readonly source?: Source;
}

export interface PolicyForCheck extends PolicyInForce {
  /** Mistakes that the change brings. */
  readonly mistakes: readonly Diagnostic[];
  /** Mistakes in the base's policy that the change repairs. The keys that hold them are ignored. */
  readonly inheritedMistakes: readonly Diagnostic[];
}

/** The libraries that read a policy are loaded only if there is one. */
export async function policyIn(source: Source | undefined): Promise<PolicyReading> {
  if (!source) return { policy: DEFAULT_POLICY, mistakes: [] };
  return (await import('../policy/read-policy.js')).readPolicy(source, DIALECTS);
}

function refuse(mistakes: readonly Diagnostic[]): never {
  throw new UsageError(mistakes.map(({ origin, message }) => `${formatPosition(origin)}: ${message}`).join('\n'));
}

function pathIn(trees: readonly Tree[], { policyPath }: ReportOptions): string {
  const exists = (path: string): boolean => trees.some((tree) => tree.has(path));
  if (policyPath === undefined) return POLICY_PATHS.find(exists) ?? POLICY_PATHS[0];
  const path = resolvePath('', policyPath);
  if (path !== undefined && (exists(path) || path === POLICY_PATHS[0])) return path;
  throw new UsageError(`There is no policy file ${quote(policyPath)} in the repository.`);
}

/** The policy of one snapshot, or the file that `--policy` names. A mistake in it stops the run. */
export async function loadPolicy(tree: Tree, options: ReportOptions): Promise<PolicyInForce> {
  const file = options.policy ?? pathIn([tree], options);
  const source =
    options.policy === undefined
      ? await tree.fetch(file)
      : { path: file, ...readFromDisk(resolve(options.cwd ?? '', file)) };
  const { policy, mistakes } = await policyIn(source);
  return mistakes.length > 0 ? refuse(mistakes) : { policy, file, source };
}

/** The target branch's policy, so that a change cannot switch off its own check, with the head's waivers. */
export async function loadPolicyForCheck(
  { trees, target }: Comparison,
  options: ReportOptions,
): Promise<PolicyForCheck> {
  if (options.policy !== undefined)
    return { ...(await loadPolicy(trees.head, options)), mistakes: [], inheritedMistakes: [] };
  const named = pathIn([trees.head, target.tree, trees.base], options);
  const fetch = (tree: Tree): Promise<Source | undefined> =>
    tree.fetch(options.policyPath === undefined ? pathIn([tree], options) : named);
  const [source, atBase, atHead] = await Promise.all([fetch(target.tree), fetch(trees.base), fetch(trees.head)]);
  const inForce = await policyIn(source);
  const proposed = atHead === source ? inForce : await policyIn(atHead);
  if (inForce.mistakes.length > 0 && proposed.mistakes.length > 0) refuse(proposed.mistakes);
  // If the change does not edit the policy, the target branch's waivers count, as they will after the merge.
  const { waivers } = (inForce.policy.waiversFrom === 'head' && atHead !== atBase ? proposed : inForce).policy;
  // Unmatched globs are reported in the head's file, unless the target branch has a newer one.
  return {
    policy: {
      ...inForce.policy,
      waivers,
      fileGlobs: (atHead === atBase && atHead !== source ? DEFAULT_POLICY : proposed.policy).fileGlobs,
    },
    file: atHead?.path ?? named,
    source,
    mistakes: atHead === atBase ? [] : proposed.mistakes,
    inheritedMistakes: inForce.mistakes,
  };
}
