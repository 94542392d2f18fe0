import type { OpenWorkspace, Workspace } from '../dialect.js';
import { isProjectFile, isSource, MANIFEST } from './project/file-kinds.js';

export const openWorkspace: OpenWorkspace = (snapshot, settings) => {
  let opened: Promise<Required<Omit<Workspace, 'recognises'>>> | undefined;
  const workspace = (): NonNullable<typeof opened> =>
    (opened ??= import('./workspace.js').then(({ KclWorkspace }) => new KclWorkspace(snapshot, settings)));
  const isOurs = (path: string): boolean => isSource(path, settings) || isProjectFile(path);
  const isInUse = (): boolean => snapshot.filesNamed(MANIFEST).length > 0 || snapshot.filesUnder('').some(isOurs);

  return {
    recognises: (path) =>
      Promise.resolve(snapshot.hasDirectory(path) ? snapshot.filesIn(path).some(isOurs) : isOurs(path)),
    reach: async (changed) => (changed.some(isOurs) || isInUse() ? (await workspace()).reach(changed) : []),
    partition: async () => (isInUse() ? (await workspace()).partition() : []),
    load: async (files, purpose) => (await workspace()).load(files, purpose),
    resolve: async (files) => (await workspace()).resolve(files),
    validator: async (file, name) => (await workspace()).validator(file, name),
  };
};
