// Compares a unit with an earlier commit, following the files that have moved into or out of its folder.
import { headPathOf, type FileChange } from '../../model/edits.js';
import type { AlteredDefinition, Change } from '../../model/finding.js';
import { isInside } from '../../model/paths.js';
import { contractOf, releaseUnitOf } from '../../policy/contracts.js';
import { unitsByFile } from '../../policy/units.js';
import { compareRevisions } from '../../snapshot/comparison.js';
import { withHiddenRenames } from '../../snapshot/renames.js';
import { compareTrees } from '../check/compare-trees.js';
import { isSourceName } from '../workspaces.js';
import type { ReleaseScope, ReleaseUnit } from './release-units.js';

export interface SinceRelease {
  readonly changes: readonly Change[];
  /** The unit did not exist at that commit. */
  readonly isNew: boolean;
  /** What the version file said then. Missing if there is none, or if the commit is on another branch. */
  readonly version?: string;
}

/** Both paths of each file that moved into or out of the folder. */
function movedPaths(files: readonly FileChange[], folder: string): Set<string> {
  return new Set(
    files.flatMap(({ base, head }) =>
      base !== undefined && head !== undefined && isInside(base, folder) !== isInside(head, folder) ? [base, head] : [],
    ),
  );
}

export async function changesSince(
  commit: string,
  { name, folder, unit }: ReleaseUnit,
  { repository, policy, environment, head }: ReleaseScope,
): Promise<SinceRelease> {
  const revisions = { base: commit, head: head.commit, staged: head.staged };
  const { trees, commits, changes: edited } = await compareRevisions(repository, revisions);
  const files = await withHiddenRenames(edited, trees, isSourceName);
  const moved = movedPaths(files, folder);
  // A file that `version-files` binds to the unit can lie anywhere.
  const isScattered = policy.versionFiles.length > 0;
  const covers = (file: string): boolean =>
    moved.has(file) || (policy.covers(file) && (isScattered || isInside(file, folder)));
  const { changes, units, edits } = await compareTrees({ trees, changes: files }, { ...policy, covers }, environment);

  const byFile = unitsByFile(units);
  const paired = byFile.get(name);
  const isOwn = (definition: AlteredDefinition): boolean =>
    contractOf(policy, definition).kind === 'at-release' && releaseUnitOf(policy, definition, byFile).name === name;
  const ownForm = (definition: AlteredDefinition): AlteredDefinition[] => {
    if (isOwn(definition)) return [definition];
    if (contractOf(policy, definition).kind === 'internal') return [];
    // Today's policy names a moved file by its new path only.
    const file = headPathOf(edits, definition.baseFile ?? definition.file);
    return [{ ...definition, file, baseFile: undefined }].filter(isOwn);
  };
  return {
    changes: changes
      .map((change) => ({ ...change, altered: change.altered.flatMap(ownForm) }))
      // A file that could not be compared alters nothing, but it may hide a break.
      .filter(({ altered, observation }) => altered.length > 0 || observation.rule === 'not-evaluated'),
    isNew: !trees.base.hasDirectory(folder) && moved.size === 0 && !isScattered,
    version: unit && commits.base === commit ? (paired ? paired.base : unit.head)?.text : undefined,
  };
}
