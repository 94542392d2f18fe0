import { isYamlPath } from '../../syntax/data.js';
import type { Dialect } from '../dialect.js';
import { outlineOf, registryPathOf } from './outline.js';
import type { DataSheetKeys } from './policy.js';

export const datasheet: Dialect<DataSheetKeys> = {
  id: 'datasheet',
  sources: /\.ya?ml$/i,
  policyKeys: async () => (await import('./policy.js')).POLICY_KEYS,
  async mayConcern(paths, snapshot, settings) {
    if (paths.some((path) => settings.assignedDialect(path) === 'datasheet')) return true;
    const candidates = paths.filter(isYamlPath);
    if (candidates.some((path) => registryPathOf(snapshot, path) !== undefined)) return true;
    await snapshot.load(candidates);
    const outlines = candidates.flatMap((path) => snapshot.read(path) ?? []).map(outlineOf);
    return outlines.some(({ hasHeader, hasSections }) => hasHeader || hasSections);
  },
  guess(source, use) {
    if (use !== 'document' || !isYamlPath(source.path)) return 0;
    return /\$(?:extends|with|remove|params)\b/.test(source.text) ? 4 : Number(outlineOf(source).hasHeader);
  },
  open: async (snapshot, settings, unclaimed) =>
    new (await import('./workspace.js')).DataSheetWorkspace(snapshot, settings, unclaimed),
};
