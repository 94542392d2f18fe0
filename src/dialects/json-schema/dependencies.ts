// Which files must be loaded again when another changes.
import { directoryOf, fileNameOf, joinPath } from '../../model/paths.js';
import { readFiles, type Snapshot, type SourceFile } from '../../snapshot/snapshot.js';
import type { Dependency } from '../dialect.js';
import { bindingsOf } from './bindings.js';
import { CHART, chartBeside, chartOf, parentOf, REQUIREMENTS, subchartsOf, VALUES, VALUES_SCHEMA } from './charts.js';
import type { SchemaFile } from './files.js';
import type { Library } from './library.js';
import { mayReferToOtherFiles } from './recognition.js';

const CHART_FILES = [CHART, REQUIREMENTS, VALUES, VALUES_SCHEMA];

async function usersOfCharts(folders: readonly string[], snapshot: Snapshot): Promise<[string, string][]> {
  const manifests = await readFiles(
    snapshot,
    [CHART, REQUIREMENTS].flatMap((name) => snapshot.filesNamed(name)),
  );
  const linking = manifests.filter(({ text }) => text.includes('file://')).map(({ path }) => directoryOf(path));
  const pairs = folders.flatMap((folder): [string, string][] => {
    const parent = parentOf(folder, snapshot);
    return parent === undefined ? [] : [[parent, folder]];
  });
  for (const user of linking) {
    for (const { folder } of await subchartsOf(user, snapshot)) if (folder !== undefined) pairs.push([user, folder]);
  }
  return pairs;
}

/** A chart's `values.yaml` stands for all that the chart is installed with. Its schema is compared under those values. */
export async function dependenciesInCharts(paths: readonly string[], snapshot: Snapshot): Promise<Dependency[]> {
  const own = paths.filter((path) => CHART_FILES.includes(fileNameOf(path)) && snapshot.has(chartBeside(path)));
  if (own.length === 0 || snapshot.filesNamed(VALUES_SCHEMA).length === 0) return [];
  const folders = [...new Set(own.map(directoryOf))];
  const inside = folders.flatMap((folder) => [
    ...[VALUES_SCHEMA, CHART, REQUIREMENTS].map((name) => ({
      from: joinPath(folder, VALUES),
      to: joinPath(folder, name),
    })),
    { from: joinPath(folder, VALUES_SCHEMA), to: joinPath(folder, VALUES), stops: true },
  ]);
  const between = (await usersOfCharts(folders, snapshot)).map(([user, folder]) => ({
    from: joinPath(user, VALUES),
    to: joinPath(folder, VALUES),
  }));
  return [...inside, ...between];
}

/** From data to the schema that it names, and from each schema to the files that it refers to. */
export async function dependenciesInText(
  sources: readonly SourceFile[],
  referring: readonly SchemaFile[],
  snapshot: Snapshot,
  library: Library,
): Promise<Dependency[]> {
  const bindings = [...(await bindingsOf(sources, snapshot, library)).values()].flat();
  const named = await library.read([...new Set(bindings.map(({ schema }) => schema))]);
  const files = [...referring, ...(await library.files.parse(named.filter(mayReferToOtherFiles)))];
  await library.link(files);
  const references = [...library.closureOf(files.map(({ source }) => source.path))].flatMap((from) =>
    Array.from(library.dependenciesOf(from), (to) => ({ from, to })),
  );
  const uses = bindings.flatMap(({ origin: { file: from }, schema }) => {
    const chart = chartOf(schema, VALUES_SCHEMA, snapshot);
    return [schema, ...(chart === undefined ? [] : [joinPath(chart, VALUES)])].map((to) => ({ from, to }));
  });
  return [...references, ...uses];
}
