// The configs of JSON Schemas: each chart's `values.yaml`, and data that names its schema.
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Config } from '../../model/effective.js';
import { startOfFile } from '../../model/origin.js';
import { fileNameOf, joinPath } from '../../model/paths.js';
import { childOf, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { Snapshot, SourceFile } from '../../snapshot/snapshot.js';
import type { Validate } from '../dialect.js';
import { bindingFor, bindingsOf, type Binding } from './bindings.js';
import { CHART, chartOf, parentOf, VALUES, VALUES_SCHEMA } from './charts.js';
import { parserFor } from './files.js';
import { chartsIn, type Chart, type Charts } from './helm.js';
import type { Library } from './library.js';
import { isMeantToFail, isOverlay, isTemplate, isTestPath, PLACEHOLDER } from './roles.js';
import type { Validators } from './validators.js';

export interface Validated {
  /** Missing if nothing could validate it. */
  readonly config?: Config;
  readonly diagnostics: readonly Diagnostic[];
}

const isError = ({ kind }: Diagnostic): boolean => kind === 'error';

/** Editors read the `$schema` key without asking the schema about it, but some schemas require it. */
function faultsBesideKey(document: Value, validate: Validate): readonly Diagnostic[] {
  const faults = validate(document);
  if (document.kind !== 'map' || !childOf(document, '$schema') || !faults.some(isError)) return faults;
  const others = validate({
    ...document,
    entries: new Map([...document.entries].filter(([key]) => key !== '$schema')),
  });
  return others.length < faults.length ? others : faults;
}

export class Configs {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly library: Library,
    private readonly charts: Charts,
    private readonly validators: Validators,
  ) {}

  /** Those of the files, none of them a schema, that are configs. */
  async among(sources: readonly SourceFile[]): Promise<string[]> {
    const bound = [...(await this.bindingsAmong(sources))].filter(([, bindings]) =>
      bindings.some(({ schema }) => this.snapshot.has(schema)),
    );
    const values = await Promise.all(sources.map(async ({ path }) => ((await this.chartWith(path)) ? [path] : [])));
    return [...new Set([...values.flat(), ...bound.map(([{ path }]) => path)])];
  }

  async validate(sources: readonly SourceFile[]): Promise<Validated[]> {
    const bound = await this.bindingsAmong(sources);
    const results: Validated[] = [];
    for (const source of sources) {
      const [chart, bindings] = [await this.chartWith(source.path), bound.get(source)];
      if (chart) results.push(await this.validateChart(source.path, chart));
      else if (bindings) results.push(await this.validateData(source, bindings));
    }
    return results;
  }

  private async bindingsAmong(sources: readonly SourceFile[]): Promise<Map<SourceFile, Binding[]>> {
    const bindings = await bindingsOf(sources, this.snapshot, this.library);
    return new Map([...bindings].filter(([source]) => !isMeantToFail(source.path) && !isTemplate(source)));
  }

  /** The chart whose `values.yaml` this is, if it or one of its subcharts has a schema. */
  private async chartWith(path: string): Promise<Chart | undefined> {
    const folder = chartOf(path, VALUES, this.snapshot);
    if (folder === undefined || isMeantToFail(path) || this.snapshot.filesNamed(VALUES_SCHEMA).length === 0)
      return undefined;
    const chart = await this.charts.at(folder);
    return chartsIn(chart).some(({ schema }) => schema) ? chart : undefined;
  }

  private async validateChart(file: string, chart: Chart): Promise<Validated> {
    const unread = chartsIn(chart).flatMap(({ faults }) => faults);
    // A subchart is installed with its parent's values, under which it is validated too.
    const isPartial = parentOf(chart.folder, this.snapshot) !== undefined;
    const faults = unread.length > 0 ? unread : (await this.validators.ofChart(chart, { isPartial }))();
    return this.resultOf(file, [chart.values], faults, this.filesOfChart(chart));
  }

  private async validateData(source: SourceFile, bindings: readonly Binding[]): Promise<Validated> {
    const { path } = source;
    const { documents, diagnostics } = (await parserFor([source]))(source);
    const missing = bindings.filter(({ schema }) => !this.snapshot.has(schema));
    const gaps = missing.map(({ schema, origin }): Diagnostic => {
      const message = `This file names the schema ${quote(schema)}, which is not in the repository, so it was not validated.`;
      return { kind: 'not-evaluated', message, origin, subject: schema };
    });
    if (missing.length === bindings.length) return { diagnostics: gaps };
    const faults = [...diagnostics, ...gaps];
    const read = bindings.map(({ schema }) => schema);
    for (const [index, document] of documents.entries()) {
      const binding = bindingFor(index, documents, bindings);
      if (!binding) continue;
      const isPartial = fileNameOf(binding.schema) === VALUES_SCHEMA || isOverlay(path, this.snapshot);
      const leniency = { isPartial, placeholder: PLACEHOLDER };
      const folder = /#./.test(binding.written) ? undefined : chartOf(binding.schema, VALUES_SCHEMA, this.snapshot);
      const chart = folder === undefined ? undefined : await this.charts.at(folder);
      const validate = await (chart
        ? this.validators.ofChart(chart, leniency)
        : this.validators.named(binding, leniency));
      if (chart) read.push(...this.filesOfChart(chart));
      for (const fault of validate ? faultsBesideKey(document, validate) : []) faults.push(fault);
    }
    return this.resultOf(path, documents, faults, read);
  }

  private filesOfChart(chart: Chart): string[] {
    return chartsIn(chart).flatMap(({ folder }) =>
      [VALUES_SCHEMA, VALUES, CHART].map((name) => joinPath(folder, name)),
    );
  }

  private resultOf(
    file: string,
    items: readonly Value[],
    faults: readonly Diagnostic[],
    read: readonly string[],
  ): Validated {
    const diagnostics = faults.map((fault): Diagnostic => {
      // A test may be meant to fail whatever its name, so it never fails the run.
      const kind = isError(fault) && isTestPath(file) ? 'suspicious' : fault.kind;
      return { ...fault, kind, owner: file, unread: [] };
    });
    const value: Value | undefined = faults.some(isError)
      ? undefined
      : { kind: 'list', items, origin: startOfFile(file) };
    const dependencies = [...this.library.closureOf(read)].filter((path) => path !== file);
    // With no templates, every edit of the file is a direct one, and no finding.
    return { config: { dialect: 'json-schema', file, value, templateRanges: [], dependencies }, diagnostics };
  }
}
