import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { kcl } from '../../src/dialects/kcl/index.js';
import type { Fault } from '../../src/dialects/kcl/fault.js';
import { toJson } from '../../src/model/value.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { workspaceFor } from '../support/workspace.js';

export type Sources = string | Record<string, string>;

export function workspaceOf(sources: Sources, options: Record<string, string> = {}) {
  const files = typeof sources === 'string' ? { 'main.k': sources } : sources;
  return workspaceFor(kcl, memorySnapshot(files), { ...DEFAULT_SETTINGS, options: new Map(Object.entries(options)) });
}

export function resolveMain(sources: Sources, options?: Record<string, string>) {
  return workspaceOf(sources, options).resolve(['main.k']);
}

export function summaryOf({ kind, code, fault, origin }: Fault) {
  return `${fault ?? code ?? kind} ${origin.file}:${origin.line}:${origin.column}`;
}

/** The one document of a program that runs. */
export async function outputOf(sources: Sources, options?: Record<string, string>) {
  const { documents, diagnostics } = await resolveMain(sources, options);
  if (diagnostics.length > 0)
    throw new Error(diagnostics.map((each) => `${summaryOf(each)} ${each.message}`).join('\n'));
  return toJson(documents[0]);
}
