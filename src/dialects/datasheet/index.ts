import type { Snapshot } from '../../snapshot/snapshot.js';
import { isYamlPath } from '../../syntax/data.js';
import type { DialectSettings, OpenWorkspace, Workspace } from '../dialect.js';
import { EMPTY_MODEL } from '../../model/effective.js';
import { outlineOf, registryPathOf } from './outline.js';

/** Loads the YAML parser and the resolver only once a file could be DataSheetLang. */
export const openWorkspace: OpenWorkspace = (snapshot, settings) => {
  let opened: Promise<Workspace> | undefined;
  const open = (): Promise<Workspace> =>
    (opened ??= import('./workspace.js').then(({ DataSheetWorkspace }) => new DataSheetWorkspace(snapshot, settings)));
  const concerns = (paths: readonly string[]): Promise<boolean> => mayConcern(snapshot, settings, paths);
  return {
    recognises: async (path) => (await concerns([path])) && (await open()).recognises(path),
    reach: async (changed) => ((await concerns(changed)) ? (await open()).reach(changed) : []),
    partition: async () => ((await concerns(snapshot.filesUnder(''))) ? (await open()).partition() : []),
    load: async (files, purpose) => (files.length > 0 ? (await open()).load(files, purpose) : EMPTY_MODEL),
    resolve: async (files) => (await open()).resolve(files),
  };
};

async function mayConcern(snapshot: Snapshot, settings: DialectSettings, paths: readonly string[]): Promise<boolean> {
  if (paths.some((path) => settings.assignedDialect(path) === 'datasheet')) return true;
  const candidates = paths.filter(isYamlPath);
  if (candidates.some((path) => registryPathOf(snapshot, path) !== undefined)) return true;
  await snapshot.load(candidates);
  return candidates.some((path) => {
    const source = snapshot.read(path);
    const outline = source && outlineOf(source);
    return outline?.hasHeader === true || outline?.hasSections === true;
  });
}
