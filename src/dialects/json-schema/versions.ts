import { uniqueBy } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { DeclaredVersion } from '../../model/effective.js';
import { directoryOf, fileNameOf, joinPath } from '../../model/paths.js';
import { versionIn } from '../../syntax/values.js';
import type { Library, SchemaFile } from './library.js';

const CHART = 'Chart.yaml';

export function isChart(path: string): boolean {
  return fileNameOf(path) === CHART;
}

export function chartBeside(path: string): string {
  return joinPath(directoryOf(path), CHART);
}

const versionOf = (file?: SchemaFile): DeclaredVersion | undefined => versionIn(file?.documents[0]?.root);

interface Versions {
  /** Each file's own top-level `version`, or else that of the Helm chart beside it. */
  readonly versions: ReadonlyMap<SchemaFile, DeclaredVersion>;
  readonly declared: readonly DeclaredVersion[];
  readonly chartFaults: readonly Diagnostic[];
}

/** `namedCharts` count even with no schema beside them: their version covers a schema that the other commit has. */
export async function versionsOf(
  files: readonly SchemaFile[],
  namedCharts: readonly string[],
  library: Library,
): Promise<Versions> {
  const beside = files.filter((file) => !versionOf(file)).map(({ source }) => chartBeside(source.path));
  const charts = await library.parse(await library.read([...new Set([...beside, ...namedCharts])]));
  const chartAt = new Map(charts.map((chart) => [chart.source.path, chart]));
  const versions = new Map<SchemaFile, DeclaredVersion>();
  for (const file of files) {
    const version = versionOf(file) ?? versionOf(chartAt.get(chartBeside(file.source.path)));
    if (version) versions.set(file, version);
  }
  const all = [...versions.values(), ...charts.flatMap((chart) => versionOf(chart) ?? [])];
  return {
    versions,
    declared: uniqueBy(all, ({ origin }) => origin.file),
    chartFaults: charts.flatMap(({ parsed }) => parsed.diagnostics),
  };
}
