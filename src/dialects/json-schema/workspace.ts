import { getOrAdd } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Definition, EffectiveModel } from '../../model/effective.js';
import { didYouMean } from '../../model/near-miss.js';
import { startOfFile } from '../../model/origin.js';
import { directoryOf, fileNameOf } from '../../model/paths.js';
import type { Schema } from '../../model/schema.js';
import { quote } from '../../model/wording.js';
import type { Snapshot, SourceFile } from '../../snapshot/snapshot.js';
import type { Dependency, DialectSettings, Hint, Purpose, Resolution, ValidatorResult, Workspace } from '../dialect.js';
import { mentionsIn } from './bindings.js';
import { absentSchema, chartContract } from './chart-contract.js';
import { CHART, chartBeside, chartOf, VALUES, VALUES_SCHEMA } from './charts.js';
import { Configs } from './configs.js';
import { definitionOf, duplicateKeysOf, exportsOf } from './definitions.js';
import { dependenciesInCharts, dependenciesInText } from './dependencies.js';
import type { SchemaFile } from './files.js';
import { SchemaFinder } from './finder.js';
import { Charts, type Chart } from './helm.js';
import { inlineReferences } from './inline.js';
import { Library } from './library.js';
import { isBarePath, isDataPath, isSearched, mayBeBareSchema } from './names.js';
import { mayReferToOtherFiles } from './recognition.js';
import { Translator } from './translator.js';
import { deprecatedReferences, unusedDefinitions } from './usage.js';
import { loadersFor } from './validation/loaders.js';
import { Validators } from './validators.js';
import { versionsOf } from './versions.js';

const pathOf = ({ source }: SchemaFile): string => source.path;
const isError = ({ kind }: Diagnostic): boolean => kind === 'error';

function emptinessOf({ source, parsed }: SchemaFile): Diagnostic[] {
  const isEmpty = parsed.documents.length === 0 && parsed.diagnostics.length === 0;
  return isEmpty ? [errorAt(startOfFile(source.path), 'The file holds no schema.')] : [];
}

export class JsonSchemaWorkspace implements Workspace {
  private readonly library: Library;
  private readonly finder: SchemaFinder;
  private readonly charts: Charts;
  private readonly validators: Validators;
  private readonly configs: Configs;
  /** By whether files with no extension were all searched. */
  private readonly inText = new Map<boolean, Promise<Dependency[]>>();

  constructor(
    private readonly snapshot: Snapshot,
    settings: DialectSettings,
  ) {
    this.library = new Library(snapshot, settings);
    this.finder = new SchemaFinder(snapshot, settings, this.library);
    this.charts = new Charts(snapshot, this.library);
    this.validators = new Validators(this.library);
    this.configs = new Configs(snapshot, this.library, this.charts, this.validators);
  }

  async recognise(paths: readonly string[]): Promise<string[]> {
    return (await this.finder.schemasAt(paths)).map(pathOf);
  }

  async configsAmong(paths: readonly string[]): Promise<string[]> {
    return this.configs.among(await this.dataAmong(paths));
  }

  async dependenciesOn(paths: readonly string[]): Promise<Dependency[]> {
    const besideCharts = paths
      .filter((path) => fileNameOf(path) === CHART)
      .flatMap((chart) => this.snapshot.filesIn(directoryOf(chart)));
    const versioned = (await this.recognise(besideCharts)).map((from) => ({
      from,
      to: chartBeside(from),
      stops: true,
    }));
    // A schema with an unusual name shows that others may have one too.
    const unusual = await this.library.read(paths.filter((path) => isBarePath(path) && !isSearched(path)));
    const searchesAll = unusual.some(mayBeBareSchema);
    return [
      ...versioned,
      ...(await dependenciesInCharts(paths, this.snapshot)),
      ...(await getOrAdd(this.inText, searchesAll, () => this.searchText(searchesAll))),
    ];
  }

  private async searchText(searchesAll: boolean): Promise<Dependency[]> {
    const sources = await this.finder.searched(searchesAll);
    const referring = await this.finder.schemasAmong(sources.filter(mayReferToOtherFiles));
    return dependenciesInText(sources, referring, this.snapshot, this.library);
  }

  async load(paths: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
    const data = await this.dataAmong(paths);
    const dataPaths = new Set(data.map(({ path }) => path));
    const files = await this.open(paths.filter((path) => !dataPaths.has(path)));
    const schemas = (await this.finder.schemasAt(files.map(pathOf))).filter(({ documents }) => documents.length > 0);
    const { versions, declared, chartFaults } = await versionsOf(
      schemas,
      purpose === 'audit' ? [] : paths.filter((path) => !dataPaths.has(path)).map(chartBeside),
      this.library,
    );
    const translator = new Translator(this.library.resolver);
    const definitions: Definition[] = [];
    for (const file of schemas) {
      const documents = this.finder.documentsOf(file);
      for (const document of documents) translator.translateDocument(document);
      for (const item of exportsOf(documents, translator.resolver)) {
        definitions.push(definitionOf(item, translator, versions.get(pathOf(file))?.origin.file));
      }
    }
    const roots = definitions.flatMap(({ schema, incidental }) => (!incidental && schema) || []);
    const hidden = definitions.flatMap(({ schema, incidental }) => (incidental && schema) || []);
    const absent = paths
      .filter((path) => !this.snapshot.has(path) && chartOf(path, VALUES_SCHEMA, this.snapshot) !== undefined)
      .map((path) => absentSchema(path, declared.find(({ origin }) => origin.file === chartBeside(path))?.origin.file));
    const validated = purpose === 'contract' ? [] : await this.configs.validate(data);
    return {
      definitions: purpose === 'audit' ? definitions : await this.underCharts([...definitions, ...absent]),
      configs: validated.flatMap(({ config }) => config ?? []),
      versions: declared,
      diagnostics: [
        ...this.faultsOf(files, translator, roots),
        ...chartFaults,
        ...schemas.flatMap(duplicateKeysOf),
        ...validated.flatMap(({ diagnostics }) => diagnostics),
        ...(purpose === 'audit' ? [...unusedDefinitions(roots, hidden), ...deprecatedReferences(roots)] : []),
      ],
      unreadable: files.filter((file) => file.documents.length === 0).map(pathOf),
      links: translator.links,
    };
  }

  private async underCharts(definitions: readonly Definition[]): Promise<Definition[]> {
    const contracts = new Map<Definition, Definition>();
    const underChart = async (root: Definition): Promise<void> => {
      const chart = await this.chartWithSchema(root.scope, root.name);
      if (chart)
        contracts.set(
          root,
          chartContract(root, chart, () => this.validators.judgesIn(chart)),
        );
    };
    await Promise.all(definitions.filter(({ name }) => name === '').map(underChart));
    return definitions.map((each) => contracts.get(each) ?? each);
  }

  private async chartWithSchema(path: string, name: string): Promise<Chart | undefined> {
    const folder = name === '' ? chartOf(path, VALUES_SCHEMA, this.snapshot) : undefined;
    return folder === undefined ? undefined : this.charts.at(folder);
  }

  /** The files that are no schemas, and hold a chart's values or name a schema. */
  private async dataAmong(paths: readonly string[]): Promise<SourceFile[]> {
    const sources = (await this.library.read(paths.filter(isDataPath))).filter(
      (source) => chartOf(source.path, VALUES, this.snapshot) !== undefined || mentionsIn(source).length > 0,
    );
    const schemas = new Set((await this.finder.schemasAmong(sources)).map(pathOf));
    return sources.filter(({ path }) => !schemas.has(path));
  }

  async resolve(paths: readonly string[]): Promise<Resolution> {
    const files = await this.open(paths);
    const translator = new Translator(this.library.resolver);
    const documents = files.flatMap((file) => file.documents);
    for (const document of documents) translator.translateDocument(document);
    const diagnostics = this.faultsOf(files, translator);
    if (diagnostics.some(isError)) return { documents: [], diagnostics };
    const inlined = documents.map((document) => inlineReferences(translator.resolver, document));
    return {
      documents: inlined.flatMap((resolution) => resolution.documents),
      diagnostics: [...diagnostics, ...inlined.flatMap((resolution) => resolution.diagnostics)],
    };
  }

  async validator(path: string, name = ''): Promise<ValidatorResult> {
    const files = await this.open([path]);
    const translator = new Translator(this.library.resolver);
    const exported = files.flatMap(({ documents }) => exportsOf(documents, translator.resolver));
    const node = exported.find((item) => item.name === name)?.node;
    if (node) translator.translate(node);
    const diagnostics = this.faultsOf(files, translator);
    if (diagnostics.some(isError)) return { diagnostics };
    const chart = node && (await this.chartWithSchema(path, name));
    if (chart?.faults.length) return { diagnostics: [...diagnostics, ...chart.faults] };
    if (chart) return { diagnostics, validate: await this.validators.ofChart(chart) };
    if (node) return { diagnostics, validate: await loadersFor(translator.resolver, node).loadValidate() };
    const names = exported.map((item) => item.name);
    const absence =
      files.length > 0 ? `has no definition ${quote(name)}.${didYouMean(name, names)}` : 'does not exist.';
    return { diagnostics: [errorAt(startOfFile(path), `${quote(path)} ${absence}`)] };
  }

  async hints(paths: readonly string[]): Promise<Hint[]> {
    return (await import('./hints.js')).hintsFor(await this.finder.schemasAt(paths), this.snapshot, this.library);
  }

  private async open(paths: readonly string[]): Promise<SchemaFile[]> {
    const files = await this.library.open(paths);
    await this.library.linkAndDownload(files);
    return files;
  }

  private faultsOf(files: readonly SchemaFile[], translator: Translator, roots?: readonly Schema[]): Diagnostic[] {
    const syntaxErrors = [...this.library.closureOf(files.map(pathOf))].flatMap((path) =>
      this.library.syntaxErrorsOf(path),
    );
    return [...syntaxErrors, ...files.flatMap(emptinessOf), ...translator.finish(roots)];
  }
}
