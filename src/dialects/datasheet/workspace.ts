import { uniqueBy } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { EffectiveModel } from '../../model/effective.js';
import { startOfFile } from '../../model/origin.js';
import { quote } from '../../model/wording.js';
import type { Snapshot, SourceFile } from '../../snapshot/snapshot.js';
import { isYamlPath } from '../../syntax/data.js';
import { parseYaml } from '../../syntax/yaml.js';
import type { Dependency, DialectSettings, Purpose, Resolution, Unclaimed, Workspace } from '../dialect.js';
import { discover, isRoot, type Needs } from './discovery.js';
import { modelOf, unusedDefinitions } from './model.js';
import { isRegistry, outlineOf } from './outline.js';
import type { DataSheetKeys } from './policy.js';
import { Project } from './project.js';
import { Registries } from './registry.js';
import { identityOf, isBlocking, Resolver } from './resolver.js';
import { Scopes } from './scope.js';

export class DataSheetWorkspace implements Workspace {
  private readonly project: Project;
  private readonly resolver: Resolver;
  private discovered: Promise<Needs> | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings<DataSheetKeys>,
    private readonly unclaimed: Unclaimed,
  ) {
    this.project = new Project(snapshot, new Registries(snapshot));
    const declared = Object.entries(settings.keys['entity-keys'] ?? {});
    const entityKeys = new Map(declared.map(([family, keys]) => [family, [keys].flat()]));
    this.resolver = new Resolver(new Scopes(this.project), entityKeys);
  }

  async recognise(paths: readonly string[]): Promise<string[]> {
    const candidates = paths.filter((path) => isYamlPath(path) || this.settings.assignedDialect(path) === 'datasheet');
    await this.snapshot.load(candidates);
    if (candidates.every((path) => isRoot(this.snapshot, this.settings, path))) return candidates;
    const needs = await this.needs();
    return candidates.filter((path) => needs.has(path));
  }

  async dependenciesOn(): Promise<Dependency[]> {
    return [...(await this.needs())].flatMap(([from, needed]) => needed.map((to) => ({ from, to })));
  }

  async load(files: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
    const ours = await this.stillOurs(files);
    await this.project.load(ours);
    const modules = ours.flatMap((file) => this.project.moduleAt(file) ?? []);
    const model = modelOf(modules, this.resolver);
    // A package without its index is already an error of each file that imports it.
    const imported = new Set(
      modules.flatMap(({ file, imports }) =>
        imports.map(({ from }) => this.project.registries.targetOf(file, from.text)),
      ),
    );
    const diagnostics = [
      ...ours.filter(isRegistry).flatMap((file) => this.registryFaults(file, imported)),
      ...model.diagnostics,
      ...(purpose === 'audit' ? unusedDefinitions(modules, this.resolver) : []),
    ];
    return { ...model, diagnostics: uniqueBy(diagnostics, identityOf) };
  }

  async resolve(files: readonly string[]): Promise<Resolution> {
    await this.project.load(files);
    const results = files.map((file) => {
      const module = this.project.moduleAt(file);
      if (module) return this.resolver.resolve(module);
      const source = this.snapshot.read(file);
      if (source) return { document: parseYaml(source).documents[0], diagnostics: this.registryFaults(file) };
      return { document: undefined, diagnostics: [errorAt(startOfFile(file), 'There is no such file.')] };
    });
    // Whatever leaves a file without a document is an error for someone who asked for that document.
    const diagnostics = results
      .flatMap((result) => result.diagnostics)
      .map((diagnostic): Diagnostic => (isBlocking(diagnostic) ? { ...diagnostic, kind: 'error' } : diagnostic));
    return {
      documents: results.flatMap(({ document }) => document ?? []),
      diagnostics: uniqueBy(diagnostics, identityOf),
    };
  }

  private needs(): Promise<Needs> {
    return (this.discovered ??= discover(this.snapshot, this.settings, this.project.registries, this.unclaimed));
  }

  /** Leaves out the files that are gone or are something else here, but not those broken past recognition. */
  private async stillOurs(files: readonly string[]): Promise<string[]> {
    await this.snapshot.load(files);
    const sources = files.flatMap((file) => this.snapshot.read(file) ?? []);
    const headless = sources.filter((source) => !outlineOf(source).hasHeader);
    const recognised = new Set(await this.recognise(headless.map(({ path }) => path)));
    const isOurs = (source: SourceFile): boolean =>
      outlineOf(source).hasHeader || recognised.has(source.path) || parseYaml(source).diagnostics.length > 0;
    return sources.filter(isOurs).map(({ path }) => path);
  }

  private registryFaults(file: string, imported?: ReadonlySet<string | undefined>): Diagnostic[] {
    const registry = this.project.registries.governing(file);
    const missing = [...(registry?.packages.values() ?? [])].flatMap(({ name, origin, index }): Diagnostic[] => {
      if (index === undefined || imported?.has(index)) return [];
      if (this.snapshot.has(index) || this.snapshot.submoduleOf(index) !== undefined) return [];
      return [{ kind: 'suspicious', message: `The package ${quote(name)} has no ${quote(index)}.`, origin }];
    });
    return [...(registry?.diagnostics ?? []), ...missing];
  }
}
