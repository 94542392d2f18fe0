import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { DialectSettings } from '../../dialect.js';
import { Binder } from '../binder/binder.js';
import { findEntryLists, type EntryList } from '../project/entry-lists.js';
import { Importers } from '../project/importers.js';
import { Modules } from '../project/modules.js';
import { Project } from '../project/project.js';

/** The KCL code of one snapshot. Each part reads files on demand, and caches what it finds. */
export interface Codebase {
  readonly project: Project;
  readonly entryLists: Map<string, EntryList>;
  readonly importers: Importers;
  readonly binder: Binder;
}

/** `start` is the directory from which a program without a `kcl.mod` is run. */
export async function openCodebase(snapshot: Snapshot, settings: DialectSettings, start?: string): Promise<Codebase> {
  const project = new Project(settings, await Modules.open(snapshot, settings), start);
  const entryLists = await findEntryLists(project);
  return { project, entryLists, importers: new Importers(project), binder: new Binder(project) };
}
