import { compozy } from '../../src/dialects/compozy/index.js';
import { DEFAULT_SETTINGS, type DialectSettings } from '../../src/dialects/dialect.js';
import type { Diagnostic } from '../../src/model/diagnostic.js';
import { formatPosition } from '../../src/model/origin.js';
import { toJson } from '../../src/model/value.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { workspaceFor } from '../support/workspace.js';

export const open = (files: Record<string, string>, settings: Partial<DialectSettings> = {}) =>
  workspaceFor(compozy, memorySnapshot(files), { ...DEFAULT_SETTINGS, ...settings });

export const brief = ({ kind, origin, message }: Diagnostic) => `${kind} ${formatPosition(origin)} ${message}`;

/** Resolves `a.yaml`. */
export async function resolve(
  text: string,
  others: Record<string, string> = {},
  settings: Partial<DialectSettings> = {},
) {
  const { documents, diagnostics } = await open({ 'a.yaml': text, ...others }, settings).resolve(['a.yaml']);
  return { documents, diagnostics, value: documents.map(toJson)[0], faults: diagnostics.map(brief) };
}
