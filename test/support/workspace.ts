import { DEFAULT_SETTINGS, type Dialect, type DialectSettings } from '../../src/dialects/dialect.js';
import { Workspaces } from '../../src/engine/workspaces.js';
import type { Snapshot } from '../../src/snapshot/snapshot.js';

/** One dialect's view of a snapshot, through the engine. */
export function workspaceFor(dialect: Dialect, snapshot: Snapshot, settings: DialectSettings = DEFAULT_SETTINGS) {
  const view = new Workspaces(snapshot, settings);
  return {
    recognises: async (path: string) => (await view.ownerOf(path)) === dialect,
    reach: (changed: readonly string[]) => view.reach(dialect, changed),
    partition: () => view.partition(dialect),
    load: async (files, purpose) => (await view.of(dialect)).load(await view.unclaimed(dialect, files), purpose),
    resolve: async (files) => (await view.of(dialect)).resolve(files),
    validator: async (file: string, name?: string) => (await view.of(dialect)).validator!(file, name),
  };
}
