import { compareModels } from '../../src/blame/changes.js';
import { DEFAULT_SETTINGS, type DialectSettings } from '../../src/dialects/dialect.js';
import { kcl } from '../../src/dialects/kcl/index.js';
import { getOrAdd } from '../../src/model/collections.js';
import type { SourceFile } from '../../src/snapshot/snapshot.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { memoryEdits, type Texts } from '../values/memory-edits.js';
import { workspaceFor } from '../support/workspace.js';

export function workspaceOf(files: Texts, settings: Partial<DialectSettings> = {}) {
  return workspaceFor(kcl, memorySnapshot(files), { ...DEFAULT_SETTINGS, ...settings });
}

/** As in git, an unchanged file is one object at both commits. */
function snapshotsOf(base: Texts, head: Texts) {
  const sources = new Map<string, SourceFile>();
  return [base, head].map(memorySnapshot).map((snapshot) => ({
    ...snapshot,
    read(path: string) {
      const source = snapshot.read(path);
      return source && getOrAdd(sources, `${path}\0${source.text}`, () => source);
    },
  }));
}

/** Compares two sets of files as `check` does, without git or a policy. */
export async function compareFiles(base: Texts, head: Texts, settings: Partial<DialectSettings> = {}) {
  const edits = memoryEdits(base, head);
  const changed = edits.files.flatMap((file) => file.head ?? file.base ?? []);
  const workspaces = snapshotsOf(base, head).map((each) =>
    workspaceFor(kcl, each, { ...DEFAULT_SETTINGS, ...settings }),
  );
  const reached = [...new Set((await Promise.all(workspaces.map((each) => each.reach(changed)))).flat())].sort();
  const [before, after] = await Promise.all(workspaces.map((each) => each.load(reached, 'check')));
  const models = { base: before, head: after };
  const observations = (await compareModels(models, edits)).map(({ observation }) => observation);
  /** Each finding as its rule and the text of its line. */
  const findings = observations
    .map(({ rule, location: { side, file, line } }) => `${rule}: ${edits.lineText(side, file, line)?.trim()}`)
    .sort();
  return { models, observations, findings };
}

/** The diagnostics of an audit, as `kind file:line:column message`. */
export async function auditFiles(files: Texts, settings: Partial<DialectSettings> = {}) {
  const groups = await workspaceOf(files, settings).partition();
  const models = await Promise.all(groups.map((group) => workspaceOf(files, settings).load(group, 'audit')));
  const rows = models
    .flatMap(({ diagnostics }) => diagnostics)
    .map(({ kind, origin, message }) => `${kind} ${origin.file}:${origin.line}:${origin.column} ${message}`);
  return [...new Set(rows)];
}

export function manifest(name: string, version: string, ...dependencies: string[]) {
  return ['[package]', `name = "${name}"`, `version = "${version}"`, '[dependencies]', ...dependencies, ''].join('\n');
}
