import { readFiles } from '../../snapshot/snapshot.js';
import type { Dialect } from '../dialect.js';
import type { KubernetesKeys } from './policy.js';
import { groupsNamedIn, looksLikeDefinition, MANIFEST_NAME, mayDefineResources } from './recognition.js';

export const kubernetes: Dialect<KubernetesKeys> = {
  id: 'kubernetes',
  sources: MANIFEST_NAME,
  policyKeys: async () => (await import('./policy.js')).POLICY_KEYS,
  async mayConcern(paths, snapshot, settings) {
    if (paths.some((path) => settings.assignedDialect(path) === 'kubernetes')) return true;
    const candidates = paths.filter((path) => MANIFEST_NAME.test(path));
    const sources = await readFiles(snapshot, candidates);
    return sources.some((source) => mayDefineResources(source) || groupsNamedIn(source).length > 0);
  },
  guess(source, use) {
    if (use === 'schema') return looksLikeDefinition(source) ? 2 : 0;
    return MANIFEST_NAME.test(source.path) && groupsNamedIn(source).length > 0 ? 0.5 : 0;
  },
  open: async (snapshot, settings) => new (await import('./workspace.js')).KubernetesWorkspace(snapshot, settings),
};
