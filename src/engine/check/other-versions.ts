import type { DeclaredVersion } from '../../model/effective.js';
import type { Policy } from '../../policy/policy.js';
import { versionsByFile, type Unit } from '../../policy/units.js';
import { renamesBetween, type Comparison } from '../../snapshot/comparison.js';
import { lastRelease } from '../../snapshot/releases.js';
import { commitTree } from '../../snapshot/repository.js';
import type { Tree } from '../../snapshot/tree.js';
import { filesOf, loadModel, type Selection } from '../models.js';
import { Workspaces } from '../workspaces.js';
import type { DialectSettings } from '../../dialects/dialect.js';

interface CheckState {
  readonly comparison: Comparison;
  readonly policy: Policy;
  readonly settings: DialectSettings;
  /** What was read at the base. */
  readonly selection: Selection;
}

type VersionOf = (unit: Unit) => DeclaredVersion | undefined;

/** Finds each unit's version at another commit. That commit is read only if a version file differs there. */
async function versionsAt(commit: string, tree: Tree, units: readonly Unit[], state: CheckState): Promise<VersionOf> {
  const { comparison, policy, settings, selection } = state;
  const idIn = ({ listing }: Tree, { base }: Unit): string | undefined => base && listing.file(base.origin.file)?.id;
  if (units.every((unit) => idIn(tree, unit) === idIn(comparison.trees.base, unit))) return ({ base }) => base;
  const hasMoved = units.some((unit) => unit.base && idIn(tree, unit) === undefined);
  const renames = hasMoved
    ? await renamesBetween(tree.store.storage.git, comparison.commits.base ?? commit, commit)
    : undefined;
  const there = (path: string): string => renames?.get(path) ?? path;
  const sources = selection.sources.map(({ dialect, files }) => ({ dialect, files: files.map(there) }));
  const wanted = { sources, data: [], versionsOf: [...selection.versionsOf, ...filesOf(selection)].map(there) };
  const versions = versionsByFile(await loadModel(new Workspaces(tree, settings), policy, wanted, 'check'));
  return ({ base }) => base && versions.get(there(base.origin.file));
}

/** Adds each unit's version at the tip of the target branch, and at the last release if the policy asks. */
export async function withOtherVersions(units: readonly Unit[], state: CheckState): Promise<readonly Unit[]> {
  const { target, commits } = state.comparison;
  if (target.commit === null) return units;
  const bumped = units.filter(({ base, head }) => base && head && base.text !== head.text);
  const atTarget =
    target.commit === commits.base ? undefined : await versionsAt(target.commit, target.tree, bumped, state);
  const { store } = target.tree;
  const { compareVersionsWith, isReleaseTag } = state.policy;
  const release =
    compareVersionsWith === 'release' ? await lastRelease(store.storage.git, target.commit, isReleaseTag) : undefined;
  const atRelease =
    release === undefined ? undefined : await versionsAt(release, await commitTree(store, release), units, state);
  return units.map((unit) => ({
    ...unit,
    target: atTarget?.(unit),
    released: atRelease && unit.base ? (atRelease(unit) ?? null) : undefined,
  }));
}
