import { EMPTY_MODEL } from '../../model/effective.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import type { OpenWorkspace, Workspace } from '../dialect.js';
import { findCandidates, projectOf } from './candidates.js';

/** The resolver is loaded only in a repository that has a file which may be Compozy's. */
export const openWorkspace: OpenWorkspace = (snapshot, settings) => {
  let opened: Promise<Required<Workspace>> | undefined;
  let searched: Promise<readonly string[]> | undefined;
  const candidates = (): Promise<readonly string[]> => (searched ??= findCandidates(snapshot, settings));
  const open = (): Promise<Required<Workspace>> =>
    (opened ??= import('./workspace.js').then(
      ({ CompozyWorkspace }) => new CompozyWorkspace(snapshot, settings, candidates),
    ));
  // The search reads all YAML, which a change to source code outside every project should not pay for.
  const mayBeReferenced = (path: string): boolean =>
    isYamlPath(path) ||
    isJsonPath(path) ||
    settings.assignedDialect(path) === 'compozy' ||
    projectOf(snapshot, path) !== undefined;
  const mayMatter = async (paths: readonly string[]): Promise<boolean> =>
    paths.some(mayBeReferenced) && (await candidates()).length > 0;
  return {
    recognises: async (path) => (await mayMatter([path])) && (await open()).recognises(path),
    reach: async (changed) => ((await mayMatter(changed)) ? (await open()).reach(changed) : []),
    partition: async () => ((await candidates()).length > 0 ? (await open()).partition() : []),
    load: async (files, purpose) => (files.length > 0 ? (await open()).load(files, purpose) : EMPTY_MODEL),
    resolve: async (files) => (await open()).resolve(files),
    validator: async (file, name) => (await open()).validator(file, name),
  };
};
