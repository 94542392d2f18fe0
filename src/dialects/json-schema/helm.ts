// Helm validates the user's values merged over the chart's `values.yaml`, and each subchart's schema validates that
// subchart's part of the result. So what a chart accepts depends on its defaults as well as on its schema.
import { Budget } from '../../model/budget.js';
import { getOrAdd } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { startOfFile, type Origin } from '../../model/origin.js';
import { joinPath } from '../../model/paths.js';
import { childOf, textOf, type MapValue, type Value } from '../../model/value.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { itemsOf } from '../../syntax/values.js';
import { CHART, subchartsOf, VALUES, VALUES_SCHEMA, type Subchart } from './charts.js';
import type { SchemaFile } from './files.js';
import type { Library } from './library.js';
import { JSON_SCHEMA_LIMITS } from './limits.js';

export interface Chart {
  readonly folder: string;
  readonly values: MapValue;
  /** Why `values.yaml` does not parse. */
  readonly faults: readonly Diagnostic[];
  readonly schema?: SchemaFile;
  readonly subcharts: readonly (Subchart & { readonly chart?: Chart })[];
}

/** The values that one chart of a release sees. */
export interface ScopedValues {
  readonly chart: Chart;
  /** The keys that lead to them from the top chart, joined by dots. */
  readonly path: string;
  readonly values: Value;
}

const emptyMap = (origin: Origin): MapValue => ({ kind: 'map', entries: new Map(), origin });
const isNull = (value: Value): boolean => value.kind === 'scalar' && value.value === null;

/** Objects merge key by key, null deletes a default, and any other value replaces it. */
function mergeOver(values: Value, defaults: Value | undefined): Value {
  if (values.kind !== 'map' || defaults?.kind !== 'map') return values;
  const entries = new Map(defaults.entries);
  for (const [key, entry] of values.entries) {
    const fallback = defaults.entries.get(key)?.value;
    if (fallback && isNull(entry.value)) entries.delete(key);
    else entries.set(key, { ...entry, value: mergeOver(entry.value, fallback) });
  }
  return { ...values, entries };
}

function withEntry(map: MapValue, key: string, value: Value): MapValue {
  const keyOrigin = map.entries.get(key)?.keyOrigin ?? value.origin;
  return { ...map, entries: new Map(map.entries).set(key, { keyOrigin, value }) };
}

/** The first `condition` that is set decides. Without one, a subchart is off if all of its tags that are set are off. */
function isEnabled({ entry }: Subchart, values: Value): boolean {
  const flagsAt = (paths: readonly string[]): boolean[] =>
    paths.flatMap((path) => {
      const flag = path.trim().split('.').reduce<Value | undefined>(childOf, values);
      return flag?.kind === 'scalar' && typeof flag.value === 'boolean' ? [flag.value] : [];
    });
  const [condition] = flagsAt(textOf(childOf(entry, 'condition'))?.split(',') ?? []);
  const tags = flagsAt(itemsOf(childOf(entry, 'tags')).map((tag) => `tags.${textOf(tag)}`));
  return condition ?? (tags.length === 0 || tags.includes(true));
}

/** What the chart sees when a user gives these values, and then what each of its enabled subcharts sees. */
export function valuesSeenBy(
  chart: Chart,
  given: Value = emptyMap(chart.values.origin),
  path = '',
): [ScopedValues, ...ScopedValues[]] {
  let values = mergeOver(isNull(given) ? emptyMap(given.origin) : given, chart.values);
  const below: ScopedValues[] = [];
  for (const subchart of chart.subcharts) {
    if (values.kind !== 'map') break;
    const { key, chart: inner } = subchart;
    const written = childOf(values, key);
    const own = written && !isNull(written) ? written : emptyMap(values.origin);
    if (own.kind !== 'map') continue;
    const global = mergeOver(childOf(values, 'global') ?? emptyMap(own.origin), childOf(own, 'global'));
    const seen = inner ? valuesSeenBy(inner, withEntry(own, 'global', global), path ? `${path}.${key}` : key) : [];
    const merged = withEntry(values, key, seen[0]?.values ?? own);
    if (!isEnabled(subchart, merged)) continue;
    values = merged;
    below.push(...seen);
  }
  return [{ chart, path, values }, ...below];
}

/** The chart and its subcharts at any depth, as far as they are in the repository. */
export function chartsIn(chart: Chart): Chart[] {
  return [chart, ...chart.subcharts.flatMap((subchart) => (subchart.chart ? chartsIn(subchart.chart) : []))];
}

/** Reads charts with their subcharts. */
export class Charts {
  private readonly charts = new Map<string, Promise<Chart>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly library: Library,
  ) {}

  at(folder: string): Promise<Chart> {
    return getOrAdd(this.charts, folder, () => this.read(folder, new Set(), new Budget(JSON_SCHEMA_LIMITS.subcharts)));
  }

  /** Dependencies by path can form a cycle, and a diamond doubles the work at each level. */
  private async read(folder: string, above: ReadonlySet<string>, budget: Budget): Promise<Chart> {
    const [valuesPath, schemaPath] = [joinPath(folder, VALUES), joinPath(folder, VALUES_SCHEMA)];
    const [listed] = await Promise.all([
      subchartsOf(folder, this.snapshot),
      this.library.open([valuesPath, schemaPath]),
    ]);
    const within = new Set(above).add(folder);
    const faults = [...this.library.syntaxErrorsOf(valuesPath)];
    const subcharts = await Promise.all(
      listed.map(async (subchart) => {
        if (subchart.folder === undefined || within.has(subchart.folder)) return subchart;
        budget.spend();
        if (!budget.isSpent) return { ...subchart, chart: await this.read(subchart.folder, within, budget) };
        const message = `The chart has more than ${JSON_SCHEMA_LIMITS.subcharts} subcharts, which is the limit.`;
        faults.push(errorAt(startOfFile(joinPath(folder, CHART)), message));
        return subchart;
      }),
    );
    const root = this.library.files.at(valuesPath)?.parsed.documents[0];
    if (root && root.kind !== 'map' && !isNull(root))
      faults.push(errorAt(root.origin, "A chart's values must be an object."));
    const values = root?.kind === 'map' ? root : emptyMap(startOfFile(valuesPath));
    return { folder, values, faults, schema: this.library.files.at(schemaPath), subcharts };
  }
}
