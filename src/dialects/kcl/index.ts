import type { Dialect } from '../dialect.js';
import type { KclKeys } from './policy.js';
import { isDataFile, isKclPath, MANIFEST } from './project/file-kinds.js';
import { differOnlyInComments } from './syntax/comments.js';

export const kcl: Dialect<KclKeys> = {
  id: 'kcl',
  sources: /\.k$|(?:^|\/)kcl\.(?:mod|mod\.lock|ya?ml)$/i,
  policyKeys: async () => (await import('./policy.js')).POLICY_KEYS,
  mayConcern(paths, snapshot, settings) {
    const isOurs = (path: string): boolean => isKclPath(path, snapshot, settings);
    const isInUse = (): boolean => snapshot.filesNamed(MANIFEST).length > 0 || snapshot.filesUnder('').some(isOurs);
    return Promise.resolve(paths.some(isOurs) || (paths.some(isDataFile) && isInUse()));
  },
  differsOnlyInComments: (base, head) => /\.k$/i.test(head.path) && differOnlyInComments(base.text, head.text),
  open: async (snapshot, settings) => new (await import('./workspace.js')).KclWorkspace(snapshot, settings),
};
