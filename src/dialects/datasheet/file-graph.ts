import { getOrAdd } from '../../model/collections.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isYamlPath } from '../../syntax/data.js';
import type { DialectSettings } from '../dialect.js';
import { isRegistry, outlineOf, registryPathOf } from './outline.js';
import { isFileImport, type Registries } from './registry.js';

/** Which files of a snapshot are DataSheetLang, and which need which. Only registries are parsed for it. */
export class FileGraph {
  /** Each file, with the paths that it needs. Those may be missing. */
  private readonly needs = new Map<string, readonly string[]>();
  private readonly users = new Map<string, string[]>();

  private constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
    private readonly registries: Registries,
  ) {}

  static async build(snapshot: Snapshot, settings: DialectSettings, registries: Registries): Promise<FileGraph> {
    const graph = new FileGraph(snapshot, settings, registries);
    const candidates = snapshot
      .filesUnder('')
      .filter((path) => isYamlPath(path) || settings.assignedDialect(path) === 'datasheet');
    await snapshot.load(candidates);
    const readable = new Set(candidates);
    const files = new Set(candidates.filter((path) => isRoot(snapshot, settings, path)));
    for (const file of files) {
      const needed = graph.neededBy(file);
      graph.needs.set(file, needed);
      for (const path of needed) getOrAdd(graph.users, path, () => []).push(file);
      for (const path of [...needed, ...graph.entryPointsIn(file)])
        if (readable.has(path) && !graph.isAssignedElsewhere(path)) files.add(path);
    }
    return graph;
  }

  has(path: string): boolean {
    return this.needs.has(path);
  }

  /** The files among these paths, and all that depend on one of the paths. */
  reach(changed: readonly string[]): string[] {
    const reached = new Set(changed);
    for (const path of reached) for (const user of this.users.get(path) ?? []) reached.add(user);
    return [...reached].filter((path) => this.has(path)).sort();
  }

  /** Groups that share nothing, so that each definition is loaded with all of its users. */
  components(): string[][] {
    const seen = new Set<string>();
    return [...this.needs.keys()].flatMap((start) => {
      if (seen.has(start)) return [];
      const group = new Set([start]);
      for (const file of group) {
        seen.add(file);
        for (const next of [...(this.needs.get(file) ?? []), ...(this.users.get(file) ?? [])])
          if (this.has(next)) group.add(next);
      }
      return [[...group].sort()];
    });
  }

  private isAssignedElsewhere(path: string): boolean {
    return (this.settings.assignedDialect(path) ?? 'datasheet') !== 'datasheet';
  }

  private entryPointsIn(file: string): string[] {
    const packages = isRegistry(file) ? this.registries.governing(file)?.packages.values() : undefined;
    return [...(packages ?? [])].flatMap(({ index }) => index ?? []);
  }

  private neededBy(file: string): string[] {
    const source = this.snapshot.read(file);
    if (!source || isRegistry(file)) return [];
    const registry = this.registries.governing(file);
    const around = this.registries.packageAround(file);
    const imports = [...outlineOf(source).imports, ...(registry?.defaultImports.map(({ text }) => text) ?? [])];
    const targets = imports.map((from) => this.registries.targetOf(file, from));
    const needsRegistry = around !== undefined || !imports.every(isFileImport);
    return [...targets, around?.index, needsRegistry ? registry?.file : undefined].filter((path) => path !== undefined);
  }
}

/** Whether a loaded file is DataSheetLang without anything importing it. */
export function isRoot(snapshot: Snapshot, settings: DialectSettings, path: string): boolean {
  const assigned = settings.assignedDialect(path);
  if (assigned !== undefined) return assigned === 'datasheet';
  const source = isYamlPath(path) ? snapshot.read(path) : undefined;
  if (!source || isRegistry(path)) return source !== undefined;
  const { hasHeader, hasSections, hasDirectives } = outlineOf(source);
  return hasHeader && (hasSections || hasDirectives || registryPathOf(snapshot, path) !== undefined);
}
