import { ownerOf } from '../model/diagnostic.js';
import type { EffectiveModel } from '../model/effective.js';
import type { PathTest } from './policy.js';

/**
 * Leaves out what belongs to files that are not covered. An error in such a file stays when a covered
 * file needs it, because that file would otherwise go unchecked in silence.
 */
export function coveredPart(model: EffectiveModel, covers: PathTest): EffectiveModel {
  const definitions = model.definitions.filter(({ origin }) => covers(origin.file));
  const configs = model.configs.filter(({ file }) => covers(file));
  const versionFiles = new Set(definitions.map(({ versionFile }) => versionFile));
  const versions = model.versions.filter(({ origin }) => versionFiles.has(origin.file) || covers(origin.file));
  if (model.diagnostics.every((diagnostic) => covers(ownerOf(diagnostic)))) {
    return { ...model, definitions, configs, versions };
  }
  const explained = new Set(model.diagnostics.filter(({ kind }) => kind === 'error').map(ownerOf));
  const hasUnexplainedGap = model.unreadable.some((file) => covers(file) && !explained.has(file));
  const needed = new Set([
    ...versionFiles,
    ...model.links.flatMap(({ from, to }) => (covers(from.file) ? to.map(({ file }) => file) : [])),
    ...configs.flatMap(({ value, dependencies }) => (value ? [] : dependencies)),
  ]);
  const diagnostics = model.diagnostics.filter((diagnostic) => {
    const owner = ownerOf(diagnostic);
    return covers(owner) || (diagnostic.kind === 'error' && (hasUnexplainedGap || needed.has(owner)));
  });
  return { ...model, definitions, configs, versions, diagnostics };
}
