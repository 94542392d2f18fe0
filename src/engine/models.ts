import type { Dialect, Purpose } from '../dialects/dialect.js';
import { uniqueBy } from '../model/collections.js';
import { ownerOf } from '../model/diagnostic.js';
import { mergeModels, type EffectiveModel } from '../model/effective.js';
import { formatPosition } from '../model/origin.js';
import { coveredPart } from '../policy/coverage.js';
import type { Policy } from '../policy/policy.js';
import type { BoundFiles } from './bound-data.js';
import type { Workspaces } from './workspaces.js';

/** What to read of one snapshot. */
export interface Selection {
  readonly sources: readonly { readonly dialect: Dialect; readonly files: readonly string[] }[];
  readonly data: readonly BoundFiles[];
  /** Further files whose versions are needed, if the policy's `version-files` names them. */
  readonly versionsOf: readonly string[];
}

export function filesOf({ sources, data }: Selection): string[] {
  return [...sources, ...data].flatMap(({ files }) => files);
}

/** One model of all dialects, as far as the policy covers it. */
export async function loadModel(
  view: Workspaces,
  policy: Policy,
  selection: Selection,
  purpose: Purpose,
): Promise<EffectiveModel> {
  const { sources, data, versionsOf } = selection;
  const parts = await Promise.all([
    ...sources.map(async ({ dialect, files }) => (await view.of(dialect)).load(files, purpose)),
    ...(data.length > 0 ? [import('./bound-data.js').then(({ boundDataModel }) => boundDataModel(view, data))] : []),
  ]);
  const merged = mergeModels(parts);
  // Two dialects, or a dialect and a validator, can meet the same broken file.
  const diagnostics = uniqueBy(
    merged.diagnostics,
    (diagnostic) => `${ownerOf(diagnostic)} ${formatPosition(diagnostic.origin)} ${diagnostic.message}`,
  );
  const model = coveredPart({ ...merged, diagnostics }, policy.covers);
  if (policy.versionFiles.length === 0) return model;
  return (await import('./bound-versions.js')).withBoundVersions(model, view.snapshot, policy, versionsOf);
}
