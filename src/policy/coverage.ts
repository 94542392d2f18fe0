import { ownerOf } from '../model/diagnostic.js';
import type { EffectiveModel } from '../model/effective.js';
import { directoryOf } from '../model/paths.js';
import type { PathTest } from './policy.js';

/**
 * Leaves out what belongs to files that are not covered. Such a file was read because a covered one needs it,
 * or merely shares its package. In the first case its errors stay, or that file would go unchecked in silence.
 */
export function coveredPart(model: EffectiveModel, covers: PathTest): EffectiveModel {
  const definitions = model.definitions.filter(({ origin }) => covers(origin.file));
  const configs = model.configs.filter(({ file }) => covers(file));
  const versionFiles = new Set(definitions.map(({ versionFile }) => versionFile));
  const versions = model.versions.filter(({ origin }) => versionFiles.has(origin.file) || covers(origin.file));
  const packages = new Set(definitions.map(({ scope }) => scope));
  const explained = new Set(model.diagnostics.filter(({ kind }) => kind === 'error').map(ownerOf));
  const hasUnexplainedGap = model.unreadable.some((file) => covers(file) && !explained.has(file));
  const isNeeded = (file: string): boolean =>
    hasUnexplainedGap || versionFiles.has(file) || !packages.has(directoryOf(file));
  const diagnostics = model.diagnostics.filter(
    (diagnostic) => covers(ownerOf(diagnostic)) || (diagnostic.kind === 'error' && isNeeded(ownerOf(diagnostic))),
  );
  return { ...model, definitions, configs, versions, diagnostics };
}
