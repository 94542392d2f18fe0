import { closure, closureByLevel, getOrAdd } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { didYouMean } from '../../model/near-miss.js';
import { startOfFile, type Range } from '../../model/origin.js';
import { quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { moduleOf, type Import, type Module } from './module.js';
import { isRegistry, REGISTRY_NAME, registryPathOf } from './outline.js';
import { isFileImport, type Package, type Registries, type Registry } from './registry.js';
import type { Name } from './sections.js';

export interface ResolvedImport extends Import {
  /** Missing when it cannot be found or read, which is then reported. */
  readonly module: Module | undefined;
  /** Where the registry declares it, for a package. */
  readonly registration: readonly Range[];
}

/** The files that share one namespace: a package's index and what it imports by path. */
export interface Namespace {
  readonly package: Package;
  readonly members: ReadonlySet<Module>;
}

interface Wiring {
  readonly imports: readonly ResolvedImport[];
  readonly diagnostics: readonly Diagnostic[];
  readonly links: readonly Link[];
}

/** The parsed files of one snapshot, joined by their imports. */
export class Project {
  private readonly modules = new Map<string, Module>();
  private readonly wirings = new Map<Module, Wiring>();
  private readonly namespaces = new Map<Package, Namespace>();

  constructor(
    private readonly snapshot: Snapshot,
    readonly registries: Registries,
  ) {}

  /** Parses these files and all that they need, one batch for each level of imports. */
  async load(files: readonly string[]): Promise<void> {
    await closureByLevel(files, async (level) => {
      const batch = level.filter((file) => !this.modules.has(file) && this.snapshot.has(file));
      await this.snapshot.load([...batch, ...batch.flatMap((file) => registryPathOf(this.snapshot, file) ?? [])]);
      return batch.flatMap((file) => {
        const source = this.snapshot.read(file);
        if (!source || isRegistry(file)) return [];
        const module = moduleOf(source);
        this.modules.set(file, module);
        const sources = [...module.imports.map(({ from }) => from), ...this.defaultImportsAt(file)];
        const targets = sources.map(({ text }) => this.registries.targetOf(file, text));
        return [...targets, this.registries.packageAround(file)?.index].filter((path) => path !== undefined);
      });
    });
  }

  moduleAt(file: string | undefined): Module | undefined {
    return file === undefined ? undefined : this.modules.get(file);
  }

  namespaceOf(module: Module): Namespace | undefined {
    const around = this.registries.packageAround(module.file);
    const namespace = around && getOrAdd(this.namespaces, around, () => this.gather(around));
    return namespace?.members.has(module) ? namespace : undefined;
  }

  wiringOf(module: Module): Wiring {
    return getOrAdd(this.wirings, module, () => this.wire(module));
  }

  /** The other modules that one needs, nearest first. */
  dependenciesOf(module: Module): Module[] {
    const found = closure([module], (next) => {
      const imported = this.wiringOf(next).imports.map(({ from }) => this.registries.targetOf(next.file, from.text));
      return [...imported, this.namespaceOf(next)?.package.index].flatMap((path) => this.moduleAt(path) ?? []);
    });
    return [...found].slice(1);
  }

  private defaultImportsAt(file: string): readonly Name[] {
    return this.registries.governing(file)?.defaultImports ?? [];
  }

  private gather(found: Package): Namespace {
    const index = this.moduleAt(found.index);
    const members = new Set(index ? [index] : []);
    for (const { file, imports } of members) {
      for (const { from } of imports) {
        const target = isFileImport(from.text) ? this.moduleAt(this.registries.targetOf(file, from.text)) : undefined;
        if (target && this.registries.packageAround(target.file) === found) members.add(target);
      }
    }
    return { package: found, members };
  }

  private wire(module: Module): Wiring {
    const registry = this.registries.governing(module.file);
    const defaults = this.namespaceOf(module) ? [] : this.defaultImportsAt(module.file);
    const written = [...module.imports, ...defaults.map((from) => ({ from, definitions: [], variables: [] }))];
    const diagnostics: Diagnostic[] = [];
    const links: Link[] = [];
    const imports = written.map((entry) => {
      const { from } = entry;
      const path = this.registries.targetOf(module.file, from.text);
      const target = this.moduleAt(path);
      const registered = registry?.packages.get(from.text);
      const registration = registered ? [registered.origin] : [];
      if (target) links.push({ from: from.origin, to: [...registration, startOfFile(target.file)] });
      else diagnostics.push(...this.explainMissing(from, path, registry));
      return { ...entry, module: target?.isReadable ? target : undefined, registration };
    });
    return { imports, diagnostics, links };
  }

  private explainMissing(from: Name, path: string | undefined, registry: Registry | undefined): readonly Diagnostic[] {
    const { text, origin } = from;
    const registered = registry?.packages.get(text);
    if (!registered && !isFileImport(text)) {
      if (registry?.diagnostics.length) return registry.diagnostics;
      const reason = registry
        ? `${quote(registry.file)} does not register it.${didYouMean(text, registry.packages.keys())}`
        : `no ${quote(REGISTRY_NAME)} above this file registers it.`;
      return [{ ...errorAt(origin, `Unknown package ${quote(text)}: ${reason}`), subject: text }];
    }
    if (path === undefined || this.snapshot.submoduleOf(path) !== undefined) {
      const place = path === undefined ? 'outside the repository' : 'in a submodule';
      return [{ kind: 'dependency-unavailable', message: `The import ${quote(text)} lies ${place}.`, origin }];
    }
    const reason = isRegistry(path) ? 'is a registry' : 'does not exist';
    const message = `The import ${quote(text)} leads to ${quote(path)}, which ${reason}.`;
    return [{ ...errorAt(origin, message), suspects: registered && [registered.origin], subject: text }];
  }
}
