import { getOrAdd } from '../../../model/collections.js';
import { ancestorsOf, directoryOf, isInside, joinPath, resolvePath } from '../../../model/paths.js';
import type { Snapshot, SourceFile } from '../../../snapshot/snapshot.js';
import type { DialectSettings } from '../../dialect.js';
import type { KclKeys } from '../policy.js';
import { MANIFEST } from './file-kinds.js';
import { importNameOf, parseManifest, type Dependency, type Manifest } from './manifest.js';

/** The root of a module, and the directory of one of its dependencies. */
interface Use {
  readonly user: string;
  readonly target: string;
}

/** The `kcl.mod` files of a snapshot and how they depend on each other. Each is parsed only when it matters. */
export class Modules {
  private readonly owners = new Map<string, Manifest | null>();
  private readonly located = new Map<Dependency, string | null>();
  private readonly visible = new Map<Manifest, ReadonlyMap<string, Dependency>>();
  private readonly dependents = new Map<string, readonly string[]>();
  private readonly mentions = new Map<string, SourceFile[]>();
  private readonly uses = new Map<string | undefined, readonly Use[]>();
  private readonly localCopies: ReadonlyMap<string, string>;

  private constructor(
    private readonly snapshot: Snapshot,
    settings: DialectSettings<KclKeys>,
    private readonly sources: ReadonlyMap<string, SourceFile>,
  ) {
    this.localCopies = new Map(
      Object.entries(settings.keys['kcl-dependencies'] ?? {}).map(([name, folder]) => [
        importNameOf(name),
        resolvePath('', folder) ?? folder,
      ]),
    );
  }

  static async open(snapshot: Snapshot, settings: DialectSettings<KclKeys>): Promise<Modules> {
    const paths = snapshot.filesNamed(MANIFEST);
    await snapshot.load(paths);
    const sources = paths.flatMap((path) => snapshot.read(path) ?? []);
    return new Modules(snapshot, settings, new Map(sources.map((source) => [directoryOf(source.path), source])));
  }

  at(root: string): Manifest | undefined {
    const source = this.sources.get(root);
    return source && parseManifest(source);
  }

  /** The directory of the nearest `kcl.mod` at or above a directory. */
  rootOf(directory: string): string | undefined {
    return this.sources.has(directory) ? directory : ancestorsOf(directory).find((root) => this.sources.has(root));
  }

  owning(directory: string): Manifest | undefined {
    const find = (): Manifest | null => {
      const root = this.rootOf(directory);
      return root === undefined ? null : (this.at(root) ?? null);
    };
    return getOrAdd(this.owners, directory, find) ?? undefined;
  }

  mentioning(...words: readonly string[]): Manifest[] {
    const search = (word: string): SourceFile[] =>
      getOrAdd(this.mentions, word, () => Array.from(this.sources.values()).filter(({ text }) => text.includes(word)));
    return Array.from(new Set(words.flatMap(search)), parseManifest);
  }

  /** The folder that the policy names for a dependency. */
  localCopyOf(name: string): string | undefined {
    return this.localCopies.get(name);
  }

  isInLocalCopy(directory: string): boolean {
    return Array.from(this.localCopies.values()).some((folder) => isInside(directory, folder));
  }

  /** The directory of a dependency, if it is in the repository. */
  locate(dependency: Dependency): string | undefined {
    const find = (): string | null =>
      this.localCopies.get(importNameOf(dependency.key)) ??
      (dependency.path === undefined ? this.findPublished(dependency) : this.follow(dependency, dependency.path)) ??
      null;
    return getOrAdd(this.located, dependency, find) ?? undefined;
  }

  /** What a module may import: its dependencies, then theirs, as KCL's package manager passes them on. */
  dependenciesOf(manifest: Manifest): ReadonlyMap<string, Dependency> {
    return getOrAdd(this.visible, manifest, () => {
      const found = new Map(manifest.dependencies);
      for (const dependency of found.values()) {
        const root = this.locate(dependency);
        const next = root === undefined ? undefined : this.at(root);
        for (const [name, inherited] of next?.dependencies ?? []) if (!found.has(name)) found.set(name, inherited);
      }
      return found;
    });
  }

  /** The roots of the modules that can import from a directory through a dependency. */
  dependentsOf(directory: string): string[] {
    if (this.isInLocalCopy(directory)) return Array.from(this.sources.keys());
    const reached = new Set([directory]);
    for (const target of reached) {
      for (const root of getOrAdd(this.dependents, target, () => this.directDependentsOf(target))) reached.add(root);
    }
    return Array.from(reached).slice(1);
  }

  private directDependentsOf(directory: string): string[] {
    const name = this.owning(directory)?.name;
    const uses = getOrAdd(this.uses, name, () => this.possibleUsesOf(name));
    return uses.filter(({ target }) => isInside(directory, target)).map(({ user }) => user);
  }

  /** The dependencies on a module of this name, and all those by path. */
  private possibleUsesOf(name: string | undefined): Use[] {
    const spellings = name === undefined ? [] : [name, name.replaceAll('_', '-')];
    return this.mentioning('path', ...spellings).flatMap(({ root, dependencies }) =>
      Array.from(dependencies.values()).flatMap((dependency) => {
        const mayMatch = dependency.path !== undefined || dependency.moduleName === name;
        const target = mayMatch ? this.locate(dependency) : undefined;
        return target === undefined ? [] : { user: root, target };
      }),
    );
  }

  private follow({ origin, moduleName }: Dependency, path: string): string | undefined {
    if (path.startsWith('/')) return undefined;
    const from = directoryOf(origin.file);
    const inside = resolvePath(from, path);
    if (inside !== undefined) return this.snapshot.submoduleOf(joinPath(inside, MANIFEST)) ? undefined : inside;
    // A path may leave the repository and come back through the name of its checkout.
    const again = resolvePath(joinPath('checkout', from), path)?.split('/').slice(1).join('/');
    return again !== undefined && this.at(again)?.name === moduleName ? again : undefined;
  }

  private findPublished({ moduleName, version, origin }: Dependency): string | undefined {
    if (!version) return undefined;
    const matches = this.mentioning(`"${version}"`, `'${version}'`).filter(
      (manifest) => manifest.name === moduleName && manifest.version?.text === version,
    );
    // A vendored copy is nearer than the module's own source.
    for (const directory of ancestorsOf(origin.file)) {
      const near = matches.find(({ root }) => isInside(root, directory));
      if (near) return near.root;
    }
    return undefined;
  }
}
