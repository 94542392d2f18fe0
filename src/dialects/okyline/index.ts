import type { Dialect } from '../dialect.js';
import { recognise } from './recognition.js';

export const okyline: Dialect = {
  id: 'okyline',
  sources: /\.(?:jsonc?|ya?ml|oky)$/i,
  mayConcern: async (paths, snapshot, settings) => (await recognise(paths, snapshot, settings)).length > 0,
  open: async (snapshot, settings) => new (await import('./workspace.js')).OkylineWorkspace(snapshot, settings),
};
