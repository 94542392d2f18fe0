import { uniqueBy } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { EffectiveModel } from '../../model/effective.js';
import { startOfFile } from '../../model/origin.js';
import { quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { parseYaml } from '../../syntax/yaml.js';
import type { DialectSettings, Purpose, Resolution, Workspace } from '../dialect.js';
import { FileGraph, isRoot } from './file-graph.js';
import { modelOf, unusedDefinitions } from './model.js';
import { isRegistry, outlineOf } from './outline.js';
import { Project } from './project.js';
import { Registries } from './registry.js';
import { identityOf, isBlocking, Resolver } from './resolver.js';
import { Scopes } from './scope.js';
import { Suggester } from './suggester.js';

export class DataSheetWorkspace implements Workspace {
  private readonly project: Project;
  private readonly resolver: Resolver;
  private built: Promise<FileGraph> | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
  ) {
    this.project = new Project(snapshot, new Registries(snapshot));
    this.resolver = new Resolver(new Scopes(this.project, new Suggester()), settings);
  }

  async recognises(path: string): Promise<boolean> {
    await this.snapshot.load([path]);
    if (isRoot(this.snapshot, this.settings, path)) return true;
    const source = this.snapshot.read(path);
    if (!source || this.settings.assignedDialect(path) !== undefined) return false;
    // A file that is asked for by name needs less proof than one that a check comes across.
    return (outlineOf(source).hasHeader && !source.text.includes('$ref')) || (await this.graph()).has(path);
  }

  async reach(changed: readonly string[]): Promise<readonly string[]> {
    return (await this.graph()).reach(changed);
  }

  async partition(): Promise<readonly (readonly string[])[]> {
    return (await this.graph()).components();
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

  private graph(): Promise<FileGraph> {
    return (this.built ??= FileGraph.build(this.snapshot, this.settings, this.project.registries));
  }

  /** Leaves out the files that are gone or are something else here, but not those broken past recognition. */
  private async stillOurs(files: readonly string[]): Promise<string[]> {
    await this.snapshot.load(files);
    const ours = [];
    for (const file of files) {
      const source = this.snapshot.read(file);
      if (!source || (this.settings.assignedDialect(file) ?? 'datasheet') !== 'datasheet') continue;
      const isOurs = outlineOf(source).hasHeader || (await this.recognises(file));
      if (isOurs || parseYaml(source).diagnostics.length > 0) ours.push(file);
    }
    return ours;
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
