import { uniqueBy } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { DeclaredVersion } from '../../model/effective.js';
import { childOf, textOf } from '../../model/value.js';
import { versionIn } from '../../syntax/values.js';
import { chartBeside } from './charts.js';
import type { SchemaFile } from './files.js';
import type { Library } from './library.js';

/** A date, a SchemaVer, `v2`, `v1beta1` or `1.2.0`, set off by punctuation. */
const VERSION_IN_ID =
  /(?<=^|[/:@._-])(?:\d{4}-\d\d-\d\d|\d{1,3}-\d{1,3}-\d{1,3}|v\d+(?:alpha|beta)\d*|(?:v\d+(?:\.\d+){0,2}|\d+(?:\.\d+){1,2})(?:-(?:alpha|beta|rc)\.?\d*)?)(?=$|[/:#._-])/g;

const versionOf = (file?: SchemaFile): DeclaredVersion | undefined => versionIn(file?.documents[0]?.root);

/** Iglu's `self.version`, or else the last version in the `$id`, after its host. */
function versionInIdentifier({ documents: [document] }: SchemaFile): DeclaredVersion | undefined {
  const names = document?.top.draft.idKeywords.map((keyword) => childOf(document.root, keyword)) ?? [];
  for (const name of [childOf(childOf(document?.root, 'self'), 'version'), ...names]) {
    const text = textOf(name)
      ?.replace(/^\w+:\/\/[^/]*/, '')
      .match(VERSION_IN_ID)
      ?.at(-1);
    if (name && text !== undefined) return { text, origin: name.origin, inName: true };
  }
  return undefined;
}

interface Versions {
  /** By path: each file's top-level `version`, or else that of the Helm chart beside it, or else the one in its `$id`. */
  readonly versions: ReadonlyMap<string, DeclaredVersion>;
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
  const charts = await library.open([...new Set([...beside, ...namedCharts])]);
  const chartAt = new Map(charts.map((chart) => [chart.source.path, chart]));
  const versions = new Map<string, DeclaredVersion>();
  for (const file of files) {
    const { path } = file.source;
    const version = versionOf(file) ?? versionOf(chartAt.get(chartBeside(path))) ?? versionInIdentifier(file);
    if (version) versions.set(path, version);
  }
  const all = [...versions.values(), ...charts.flatMap((chart) => versionOf(chart) ?? [])];
  return {
    versions,
    declared: uniqueBy(all, ({ origin }) => origin.file),
    chartFaults: charts.flatMap(({ parsed }) => parsed.diagnostics),
  };
}
