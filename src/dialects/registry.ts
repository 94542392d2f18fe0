import type { DialectId } from '../model/effective.js';
import type { OpenWorkspace } from './dialect.js';

export interface Dialect {
  readonly id: DialectId;
  /** The files whose change can matter to it. A run that touches none never loads it. */
  readonly concerns: RegExp;
  readonly load: () => Promise<{ readonly openWorkspace: OpenWorkspace }>;
}

const DATA_FILES = /\.(?:jsonc?|ya?ml)$/i;

/** A file that two of them recognise belongs to the first. */
export const DIALECTS: readonly Dialect[] = [
  {
    id: 'kcl',
    concerns: /\.k$|(?:^|\/)kcl\.(?:mod|mod\.lock|ya?ml)$/i,
    load: () => import('./kcl/index.js'),
  },
  { id: 'okyline', concerns: /\.(?:jsonc?|oky)$/i, load: () => import('./okyline/index.js') },
  { id: 'json-schema', concerns: DATA_FILES, load: () => import('./json-schema/index.js') },
  { id: 'datasheet', concerns: /\.ya?ml$/i, load: () => import('./datasheet/index.js') },
  { id: 'compozy', concerns: DATA_FILES, load: () => import('./compozy/index.js') },
];
