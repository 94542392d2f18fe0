import type { Snapshot } from '../../snapshot/snapshot.js';
import type { DialectSettings } from '../dialect.js';
import { Declarations } from './binder/declarations.js';
import type { Names } from './binder/names.js';
import { findEntryLists, type EntryList } from './programs/entry-lists.js';
import { Importers } from './project/importers.js';
import { Modules } from './project/modules.js';
import { Project } from './project/project.js';

/** What is known of one snapshot. Each part reads and remembers only what it is asked about. */
export interface Context {
  readonly project: Project;
  readonly entryLists: ReadonlyMap<string, EntryList>;
  readonly importers: Importers;
  readonly declarations: Declarations;
  readonly names: Names;
}

/** `start` is the directory from which a program without a `kcl.mod` is run. */
export async function openContext(snapshot: Snapshot, settings: DialectSettings, start?: string): Promise<Context> {
  const project = new Project(snapshot, settings, await Modules.open(snapshot, settings), start);
  const declarations = new Declarations(project);
  const entryLists = await findEntryLists(project);
  return { project, entryLists, importers: new Importers(project), declarations, names: declarations.names };
}
