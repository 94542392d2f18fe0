import type { DialectId } from '../model/effective.js';
import type { OpenWorkspace } from './dialect.js';

export interface Dialect {
  readonly id: DialectId;
  /** The names that its files can have. */
  readonly sources: RegExp;
  /** Other files that they can read. A run that touches neither kind never loads the dialect. */
  readonly reads?: RegExp;
  readonly load: () => Promise<{ readonly openWorkspace: OpenWorkspace }>;
}

const DATA = /\.(?:jsonc?|ya?ml)$/i;
const KCL = /\.k$|(?:^|\/)kcl\.(?:mod|mod\.lock|ya?ml)$/i;
const TEXT = /\.(?:json|ya?ml|toml|txt|csv|tpl|tmpl|conf|cfg|ini|env|properties|sh)$/i;

/** A file that two of them recognise belongs to the first. */
export const DIALECTS: readonly Dialect[] = [
  { id: 'kcl', sources: KCL, reads: TEXT, load: () => import('./kcl/index.js') },
  { id: 'okyline', sources: /\.(?:jsonc?|ya?ml|oky)$/i, load: () => import('./okyline/index.js') },
  { id: 'json-schema', sources: DATA, load: () => import('./json-schema/index.js') },
  { id: 'datasheet', sources: /\.ya?ml$/i, load: () => import('./datasheet/index.js') },
  { id: 'compozy', sources: DATA, reads: /./, load: () => import('./compozy/index.js') },
];
