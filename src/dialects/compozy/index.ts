import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import type { Dialect } from '../dialect.js';
import { findCandidates, projectOf } from './candidates.js';

export const compozy: Dialect = {
  id: 'compozy',
  sources: /\.(?:jsonc?|ya?ml)$/i,
  async mayConcern(paths, snapshot, settings) {
    // The search reads all YAML, which a change to source code outside every project should not pay for.
    const mayBeReferenced = (path: string): boolean =>
      isYamlPath(path) ||
      isJsonPath(path) ||
      settings.assignedDialect(path) === 'compozy' ||
      projectOf(snapshot, path) !== undefined;
    return paths.some(mayBeReferenced) && (await findCandidates(snapshot, settings)).length > 0;
  },
  guess: ({ path, text }, use) => (use === 'document' && isYamlPath(path) && /\$(?:ref|use|merge)/.test(text) ? 2 : 0),
  open: async (snapshot, settings, unclaimed) =>
    new (await import('./workspace.js')).CompozyWorkspace(
      snapshot,
      settings,
      await unclaimed(await findCandidates(snapshot, settings)),
    ),
};
