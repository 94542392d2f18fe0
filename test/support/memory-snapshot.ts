import { directoryOf, fileNameOf, isInside } from '../../src/model/paths.js';
import type { Snapshot } from '../../src/snapshot/snapshot.js';

/** A snapshot without git, for property tests and fuzzing, which need thousands of them. */
export function memorySnapshot(files: Record<string, string>): Snapshot {
  const sources = new Map(Object.entries(files).map(([path, text]) => [path, { path, id: text, text }]));
  const paths = [...sources.keys()].sort();
  const loaded = new Set<string>();
  return {
    has: (path) => sources.has(path),
    hasDirectory: (directory) => paths.some((path) => path !== directory && isInside(path, directory)),
    filesIn: (directory) => paths.filter((path) => directoryOf(path) === directory),
    filesUnder: (directory) => paths.filter((path) => isInside(path, directory)),
    filesNamed: (name) => paths.filter((path) => fileNameOf(path) === name),
    submoduleOf: () => undefined,
    async load(wanted) {
      for (const path of wanted) loaded.add(path);
    },
    read(path) {
      if (sources.has(path) && !loaded.has(path)) throw new Error(`${path} was read before it was loaded`);
      return sources.get(path);
    },
  };
}
