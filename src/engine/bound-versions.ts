import type { EffectiveModel } from '../model/effective.js';
import type { Policy } from '../policy/policy.js';
import { readVersionFile, versionFileOf } from '../policy/version-files.js';
import type { Snapshot } from '../snapshot/snapshot.js';

/**
 * Gives definitions the version files that the policy names, in place of their dialect's. The versions of
 * `alsoFor`, which need not be in the model, are read too.
 */
export async function withBoundVersions(
  model: EffectiveModel,
  snapshot: Snapshot,
  { versionFiles }: Policy,
  alsoFor: readonly string[],
): Promise<EffectiveModel> {
  if (versionFiles.length === 0) return model;
  const keys = new Map<string, string | undefined>();
  const versionFileFor = new Map<string, string>();
  for (const file of new Set([...model.definitions.map(({ origin }) => origin.file), ...alsoFor])) {
    const binding = versionFiles.find(({ matches }) => matches(file));
    const versionFile = binding && versionFileOf(binding, file, (path) => snapshot.has(path));
    if (versionFile === undefined) continue;
    versionFileFor.set(file, versionFile);
    keys.set(versionFile, binding?.key);
  }
  await snapshot.load(keys.keys());
  const sources = [...keys.keys()].flatMap((file) => snapshot.read(file) ?? []);
  const results = await Promise.all(sources.map((source) => readVersionFile(source, keys.get(source.path))));
  const definitions = model.definitions.map((definition) => ({
    ...definition,
    versionFile: versionFileFor.get(definition.origin.file) ?? definition.versionFile,
  }));
  const replaced = new Set(model.definitions.map(({ versionFile }) => versionFile));
  for (const { versionFile } of definitions) replaced.delete(versionFile);
  return {
    ...model,
    definitions,
    versions: [
      ...model.versions.filter(({ origin }) => !replaced.has(origin.file) && !keys.has(origin.file)),
      ...results.filter((result) => 'text' in result),
    ],
    diagnostics: [...model.diagnostics, ...results.filter((result) => 'kind' in result)],
  };
}
