// The layout of Helm charts: which files belong to one, and which subcharts it has.
import { directoryOf, fileNameOf, joinPath, resolvePath } from '../../model/paths.js';
import { childOf, textOf, type Value } from '../../model/value.js';
import { readFiles, type Snapshot } from '../../snapshot/snapshot.js';
import { itemsOf } from '../../syntax/values.js';
import { parserFor } from './files.js';

export const CHART = 'Chart.yaml';
export const REQUIREMENTS = 'requirements.yaml';
export const VALUES = 'values.yaml';
export const VALUES_SCHEMA = 'values.schema.json';

export interface Subchart {
  /** Its key in the parent's values: its alias or its name. */
  readonly key: string;
  /** Missing if it is an archive, or is downloaded when the chart is built. */
  readonly folder?: string;
  /** Its entry in the parent's `dependencies`. */
  readonly entry?: Value;
}

export function chartBeside(path: string): string {
  return joinPath(directoryOf(path), CHART);
}

/** The folder of the chart that has this file under the given name. */
export function chartOf(path: string, name: string, snapshot: Snapshot): string | undefined {
  return fileNameOf(path) === name && snapshot.has(chartBeside(path)) ? directoryOf(path) : undefined;
}

/** The chart that holds this one in its `charts/`. */
export function parentOf(folder: string, snapshot: Snapshot): string | undefined {
  return chartOf(directoryOf(folder), 'charts', snapshot);
}

export async function subchartsOf(folder: string, snapshot: Snapshot): Promise<Subchart[]> {
  const unpacked = snapshot
    .filesUnder(joinPath(folder, 'charts'))
    .filter((path) => fileNameOf(path) === CHART && parentOf(directoryOf(path), snapshot) === folder);
  const own = [CHART, REQUIREMENTS].map((name) => joinPath(folder, name));
  const sources = await readFiles(snapshot, [...own, ...unpacked]);
  const parse = await parserFor(sources);
  const roots = new Map(sources.map((source) => [source.path, parse(source).documents[0]]));
  const folders = new Map(
    unpacked.map((path) => [
      textOf(childOf(roots.get(path), 'name')) ?? fileNameOf(directoryOf(path)),
      directoryOf(path),
    ]),
  );
  const listed = own
    .flatMap((path) => itemsOf(childOf(roots.get(path), 'dependencies')))
    .map((entry): Subchart => {
      const [name = '', alias, repository = ''] = ['name', 'alias', 'repository'].map((key) =>
        textOf(childOf(entry, key)),
      );
      const linked = repository.startsWith('file://')
        ? resolvePath(folder, repository.slice('file://'.length))
        : undefined;
      const isThere = linked !== undefined && snapshot.has(joinPath(linked, CHART));
      return { key: alias ?? name, folder: isThere ? linked : folders.get(name), entry };
    });
  const unlisted = [...folders].filter(([, each]) => !listed.some((subchart) => subchart.folder === each));
  return [...listed, ...unlisted.map(([key, each]) => ({ key, folder: each }))];
}
