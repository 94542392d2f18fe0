import type { Diagnostic } from '../../model/diagnostic.js';
import type { DeclaredVersion } from '../../model/effective.js';
import { directoryOf, fileNameOf, joinPath } from '../../model/paths.js';
import { childOf } from '../../model/value.js';
import type { Library, SchemaFile } from './library.js';

const CHART = 'Chart.yaml';

export function isChart(path: string): boolean {
  return fileNameOf(path) === CHART;
}

export function chartBeside(path: string): string {
  return joinPath(directoryOf(path), CHART);
}

function versionIn(file: SchemaFile | undefined): DeclaredVersion | undefined {
  const version = childOf(file?.documents[0]?.root, 'version');
  if (version?.kind !== 'scalar' || version.value === null) return undefined;
  return { text: version.spelling ?? String(version.value), origin: version.origin };
}

/** Each file's own top-level `version`, or else that of the Helm chart beside it. */
export async function versionsOf(
  files: readonly SchemaFile[],
  library: Library,
): Promise<{ versions: Map<SchemaFile, DeclaredVersion>; chartFaults: Diagnostic[] }> {
  const wanted = new Set(files.filter((file) => !versionIn(file)).map(({ source }) => chartBeside(source.path)));
  const charts = await library.parse(await library.read([...wanted]));
  const chartAt = new Map(charts.map((chart) => [chart.source.path, chart]));
  const versions = new Map<SchemaFile, DeclaredVersion>();
  for (const file of files) {
    const version = versionIn(file) ?? versionIn(chartAt.get(chartBeside(file.source.path)));
    if (version) versions.set(file, version);
  }
  return { versions, chartFaults: charts.flatMap(({ parsed }) => parsed.diagnostics) };
}
