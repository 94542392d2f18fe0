// Which `at-release` units a run concerns.
import { DIALECTS } from '../../dialects/registry.js';
import { uniqueBy } from '../../model/collections.js';
import type { AlteredDefinition } from '../../model/finding.js';
import { directoryOf } from '../../model/paths.js';
import { contractOf, releaseUnitOf, type Contract } from '../../policy/contracts.js';
import type { Policy } from '../../policy/policy.js';
import { unitsByFile, type Unit } from '../../policy/units.js';
import { versionFileOf } from '../../policy/version-files.js';
import type { Repository } from '../../snapshot/repository.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Tree } from '../../snapshot/tree.js';
import { loadModel } from '../models.js';
import type { Environment } from '../settings.js';
import type { Workspaces } from '../workspaces.js';

export interface ReleaseScope {
  readonly repository: Repository;
  readonly policy: Policy;
  readonly environment: Environment;
  /** The commit whose history holds the last release. */
  readonly start: string;
  /** `commit` is missing for the working tree. */
  readonly head: { readonly commit?: string; readonly tree: Tree; readonly staged?: boolean };
}

export interface ReleaseUnit {
  /** Its version file at the head or, without one, its folder. */
  readonly name: string;
  readonly folder: string;
  readonly contract: Contract;
  /** Missing where tags are the versions. */
  readonly unit?: Unit;
}

/** The units that these definitions are released with. */
export function releaseUnitsOf(
  policy: Policy,
  definitions: readonly AlteredDefinition[],
  units: readonly Unit[],
): ReleaseUnit[] {
  const byFile = unitsByFile(units);
  const found = definitions.flatMap((definition) => {
    const contract = contractOf(policy, definition);
    if (contract.kind !== 'at-release') return [];
    const { name, unit } = releaseUnitOf(policy, definition, byFile);
    return [{ name, folder: unit ? directoryOf(name) : name, contract, unit }];
  });
  return uniqueBy(found, ({ name }) => name);
}

/** The files that a version file governs. A release may change nothing else, and then no definition is loaded. */
export function governedBy(versionFile: string, policy: Policy, snapshot: Snapshot): AlteredDefinition[] {
  const isBound = (file: string): boolean => {
    const binding = policy.versionFiles.find(({ matches }) => matches(file));
    return binding !== undefined && versionFileOf(binding, file, (path) => snapshot.has(path)) === versionFile;
  };
  const bound = policy.versionFiles.length > 0 ? snapshot.filesUnder('').filter(isBound) : [];
  const files = bound.length > 0 ? bound : snapshot.filesUnder(directoryOf(versionFile));
  return files.map((file) => ({ file, versionFile }));
}

export async function allReleaseUnits(view: Workspaces, policy: Policy): Promise<ReleaseUnit[]> {
  const isWanted = (file: string): boolean => policy.covers(file) && contractOf(policy, { file }).kind === 'at-release';
  const paths = view.snapshot.filesUnder('').filter(isWanted);
  const sources = await Promise.all(
    DIALECTS.map(async (dialect) => ({ dialect, files: await view.filesOf(dialect, paths) })),
  );
  const selection = { sources: sources.filter(({ files }) => files.length > 0), data: [], versionsOf: [] };
  const { definitions, versions } = await loadModel(view, policy, selection, 'contract');
  return releaseUnitsOf(
    policy,
    definitions.map(({ origin, versionFile, state }) => ({ file: origin.file, versionFile, state })),
    versions.map((version) => ({ base: version, head: version })),
  );
}
