import { getOrAdd } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Origin } from '../../model/origin.js';
import { ancestorsOf, directoryOf, joinPath, resolvePath } from '../../model/paths.js';
import { childOf, textOf } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isYamlPath } from '../../syntax/data.js';
import { parseYaml } from '../../syntax/yaml.js';
import { registryPathOf } from './outline.js';
import { SectionReader, type Name } from './sections.js';

export interface Package {
  readonly name: string;
  readonly origin: Origin;
  /** Its entry point, which may not exist. Missing when the registry points out of the repository. */
  readonly index: string | undefined;
}

/** One `datasheetlang.yml`. */
export interface Registry {
  readonly file: string;
  readonly packages: ReadonlyMap<string, Package>;
  readonly byDirectory: ReadonlyMap<string, Package>;
  readonly defaultImports: readonly Name[];
  readonly diagnostics: readonly Diagnostic[];
}

export function isFileImport(from: string): boolean {
  return /^\.{0,2}\//.test(from) || isYamlPath(from);
}

/** The registries of one snapshot, and where they make imports lead. */
export class Registries {
  private readonly byFile = new Map<string, Registry>();

  constructor(private readonly snapshot: Snapshot) {}

  /** The registry must have been loaded. */
  governing(path: string): Registry | undefined {
    const file = registryPathOf(this.snapshot, path);
    return file === undefined ? undefined : getOrAdd(this.byFile, file, () => this.read(file));
  }

  /** The package in whose directory a file lies. */
  packageAround(path: string): Package | undefined {
    const packages = this.governing(path)?.byDirectory;
    return ancestorsOf(path)
      .map((directory) => packages?.get(directory))
      .find((found) => found !== undefined);
  }

  /** The file that an import names, whether or not it exists. */
  targetOf(importer: string, from: string): string | undefined {
    if (isFileImport(from)) return this.entryPoint(resolvePath(directoryOf(importer), from));
    return this.governing(importer)?.packages.get(from)?.index;
  }

  private entryPoint(path: string | undefined): string | undefined {
    if (path === undefined || isYamlPath(path) || this.snapshot.has(path)) return path;
    const usual = joinPath(path, 'index.yml');
    return [usual, joinPath(path, 'index.yaml')].find((file) => this.snapshot.has(file)) ?? usual;
  }

  private read(file: string): Registry {
    const parsed = parseYaml(this.snapshot.read(file) ?? { path: file, text: '' });
    const reader = new SectionReader([...parsed.diagnostics]);
    const root = reader.onlyDocument(parsed.documents);
    const workspace = reader.map(childOf(root, 'workspace'), 'workspace');
    const packages = new Map<string, Package>();
    const byDirectory = new Map<string, Package>();
    for (const [name, { keyOrigin, value }] of reader.entries(childOf(workspace, 'packages'), 'packages')) {
      const path = textOf(value)?.replaceAll('\\', '/');
      if (path === undefined) {
        reader.faults.push(errorAt(value.origin, `The package ${quote(name)} needs the path of its directory.`));
        continue;
      }
      const found = { name, origin: keyOrigin, index: this.entryPoint(resolvePath(directoryOf(file), path)) };
      packages.set(name, found);
      if (found.index !== undefined) getOrAdd(byDirectory, directoryOf(found.index), () => found);
    }
    for (const { key, origin } of parsed.duplicateKeys)
      reader.faults.push(errorAt(origin, `The key ${quote(key)} is given twice.`));
    const defaultImports = reader.names(childOf(workspace, 'defaultImports'), 'defaultImports');
    return { file, packages, byDirectory, defaultImports, diagnostics: reader.faults };
  }
}
