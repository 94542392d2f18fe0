import { compareModels } from '../../src/blame/changes.js';
import { datasheet } from '../../src/dialects/datasheet/index.js';
import { DEFAULT_SETTINGS, type DialectSettings } from '../../src/dialects/dialect.js';
import { toJson } from '../../src/model/value.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { lines } from '../support/repository.js';
import { memoryEdits, type Texts } from '../values/memory-edits.js';
import { workspaceFor } from '../support/workspace.js';

export const spec = (...rows: string[]) => lines('spec: { version: "1.0" }', ...rows);

export const registry = (...names: string[]) =>
  lines('workspace:', '  packages:', ...names.map((name) => `    ${name}: ./packages/${name}`));

export const open = (files: Texts, settings: Partial<DialectSettings> = {}) =>
  workspaceFor(datasheet, memorySnapshot(files), { ...DEFAULT_SETTINGS, ...settings });

/** Resolves `a.yaml`. Faults are given as `code file:line:column`. */
export async function resolve(files: Texts | string, settings?: Partial<DialectSettings>) {
  const workspace = open(typeof files === 'string' ? { 'a.yaml': files } : files, settings);
  const { documents, diagnostics } = await workspace.resolve(['a.yaml']);
  const faults = diagnostics.map(({ code = '-', origin }) => `${code} ${origin.file}:${origin.line}:${origin.column}`);
  return { document: documents[0], json: documents[0] && toJson(documents[0]), diagnostics, faults };
}

export async function changesBetween(base: Texts, head: Texts) {
  const edits = memoryEdits(base, head);
  const changed = edits.files.map((file) => file.head ?? file.base ?? '');
  const [before, after] = [open(base), open(head)];
  const files = [...new Set([...(await before.reach(changed)), ...(await after.reach(changed))])];
  const models = { base: await before.load(files, 'check'), head: await after.load(files, 'check') };
  return (await compareModels(models, edits)).map(({ observation, altered }) => {
    const { side, file, line } = observation.location;
    const text = edits.lineText(side, file, line)?.trim();
    return { ...observation, altered, at: `${side === 'base' ? '-' : '+'}${text}` };
  });
}
