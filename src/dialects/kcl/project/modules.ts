import { closure, getOrAdd } from '../../../model/collections.js';
import { ancestorsOf, directoryOf, isInside, joinPath, resolvePath } from '../../../model/paths.js';
import type { Snapshot, SourceFile } from '../../../snapshot/snapshot.js';
import type { DialectSettings } from '../../dialect.js';
import type { KclKeys } from '../policy.js';
import { isSource, joinsPackage, LOCK, MANIFEST } from './file-kinds.js';
import { importNameOf, parseManifest, type Dependency, type Manifest } from './manifest.js';
import { MountedSnapshot } from './outside/mounted-snapshot.js';
import { OwnRepository } from './own-repository.js';
import { baseNameOf, isPinned, isPublishedPath, vendorFoldersOf, type GitSource, type Source } from './sources.js';

/** The root of a module, and the directory of one of its dependencies. */
interface Use {
  readonly user: string;
  readonly target: string;
}

/** The manifests whose text holds one of some words, by those words. */
type Mentions = Map<string, readonly Manifest[]>;

interface ManifestFiles {
  readonly byRoot: ReadonlyMap<string, SourceFile>;
  readonly mentions: Mentions;
}

/** A run opens the same `kcl.mod` files again for each group of modules, as new objects. The first ones are kept. */
const keptFiles = new WeakMap<DialectSettings, Map<string, SourceFile>>();
const keptSets = new WeakMap<DialectSettings, Map<string, ManifestFiles>>();

function manifestFilesOf(sources: readonly SourceFile[], settings: DialectSettings): ManifestFiles {
  const files = getOrAdd(keptFiles, settings, () => new Map<string, SourceFile>());
  const sets = getOrAdd(keptSets, settings, () => new Map<string, ManifestFiles>());
  const keyOf = ({ path, problem, id }: SourceFile): string => `${path}\0${problem?.message}\0${id}`;
  const kept = (source: SourceFile): SourceFile => getOrAdd(files, keyOf(source), () => source);
  return getOrAdd(sets, sources.map(keyOf).join('\0'), () => ({
    byRoot: new Map(sources.map((source) => [directoryOf(source.path), kept(source)])),
    mentions: new Map(),
  }));
}

/** The `kcl.mod` files of a snapshot and how they depend on each other. Each is parsed only when it matters. */
export class Modules {
  private readonly owners = new Map<string, Manifest | null>();
  private readonly located = new Map<Dependency, string | null>();
  private readonly withSources = new Set<string>();
  private readonly dependents = new Map<string, readonly string[]>();
  private readonly uses = new Map<string | undefined, readonly Use[]>();
  private readonly localCopies: ReadonlyMap<string, string>;
  private vendoredRoots: readonly string[] | undefined;

  private constructor(
    readonly snapshot: MountedSnapshot,
    private readonly settings: DialectSettings<KclKeys>,
    private readonly sources: ReadonlyMap<string, SourceFile>,
    private readonly mentions: Mentions,
    private readonly ownRepository: OwnRepository,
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
    await snapshot.load([...paths, ...snapshot.filesNamed(LOCK)]);
    const sources = paths.flatMap((path) => snapshot.read(path) ?? []);
    const usesGit = sources.some(({ text }) => /\bgit["']?\s*=/.test(text));
    const ownRepository = await OwnRepository.open(usesGit ? settings.directory : undefined);
    const { byRoot, mentions } = manifestFilesOf(sources, settings);
    return new Modules(new MountedSnapshot(snapshot), settings, byRoot, mentions, ownRepository);
  }

  at(root: string): Manifest | undefined {
    const source = this.sources.get(root) ?? this.snapshot.folderOf(root)?.read(joinPath(root, MANIFEST));
    return source && parseManifest(source);
  }

  /** The directory of the nearest `kcl.mod` at or above a directory. An outside dependency ends at its own folder. */
  rootOf(directory: string): string | undefined {
    if (this.sources.has(directory)) return directory;
    const mount = this.snapshot.folderOf(directory);
    if (!mount) return ancestorsOf(directory).find((root) => this.sources.has(root));
    const inMount = [directory, ...ancestorsOf(directory)].filter((root) => isInside(root, mount.root));
    return inMount.find((root) => this.snapshot.has(joinPath(root, MANIFEST)));
  }

  owning(directory: string): Manifest | undefined {
    const find = (): Manifest | null => {
      const root = this.rootOf(directory);
      return root === undefined ? null : (this.at(root) ?? null);
    };
    return getOrAdd(this.owners, directory, find) ?? undefined;
  }

  mentioning(...words: readonly string[]): readonly Manifest[] {
    const search = (word: string): SourceFile[] =>
      Array.from(this.sources.values()).filter(({ text }) => text.includes(word));
    const find = (): Manifest[] => Array.from(new Set(Array.from(new Set(words)).flatMap(search)), parseManifest);
    return getOrAdd(this.mentions, words.join('\0'), find);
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

  /** Whether there is a package in a directory or below it. */
  holdsSources(directory: string): boolean {
    if (this.withSources.has(directory)) return true;
    const isMember = (path: string): boolean => isSource(path, this.settings) && joinsPackage(path);
    const holds = this.snapshot.filesIn(directory).some(isMember) || this.snapshot.filesUnder(directory).some(isMember);
    if (holds) this.withSources.add(directory);
    return holds;
  }

  /** A module's root, then those of the modules that it uses by path, directly or not. */
  usedByPath(start: string): Set<string> {
    return closure([start], (root) =>
      Array.from(this.at(root)?.dependencies.values() ?? []).flatMap((dependency) => {
        const target = dependency.path === undefined ? undefined : this.locate(dependency);
        return target !== undefined && this.sources.has(target) ? target : [];
      }),
    );
  }

  isOwnRepository(source: Source): boolean {
    return (
      source.kind === 'git' && this.ownRepository.isAt(source.url, (name) => this.named(importNameOf(name)).length > 0)
    );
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

  /** The dependencies on a module of this name, and all those by path or git. */
  private possibleUsesOf(name: string | undefined): Use[] {
    const named = name === undefined ? [] : this.mentioning(...spellingsOf(name));
    return Array.from(new Set([...this.mentioning('path', 'git =', 'git='), ...named])).flatMap(
      ({ root, dependencies }) =>
        Array.from(dependencies.values()).flatMap((dependency) => {
          const mayMatch = dependency.source?.kind !== 'registry' || dependency.moduleName === name;
          const target = mayMatch ? this.locate(dependency) : undefined;
          return target === undefined ? [] : { user: root, target };
        }),
    );
  }

  private follow({ origin, moduleName }: Dependency, path: string): string | undefined {
    if (path.startsWith('/')) return undefined;
    const from = directoryOf(origin.file);
    const inside = resolvePath(from, path);
    const mount = this.snapshot.folderOf(from);
    if (mount && isPublishedPath(mount.root)) return isInside(inside ?? '', mount.root) ? inside : undefined;
    if (inside !== undefined) return this.snapshot.submoduleOf(joinPath(inside, MANIFEST)) ? undefined : inside;
    // A path may leave the repository and come back through the name of its checkout.
    const again = resolvePath(joinPath('checkout', from), path)?.split('/').slice(1).join('/');
    return again !== undefined && this.at(again)?.name === moduleName ? again : undefined;
  }

  named(name: string): Manifest[] {
    return this.mentioning(...spellingsOf(name)).filter((manifest) => manifest.name === name);
  }

  private findPublished(dependency: Dependency): string | undefined {
    const { source, origin } = dependency;
    if (!source) return undefined;
    const matches = source.kind === 'git' ? this.matchGit(dependency, source) : this.matchRegistry(dependency);
    const vendored = vendorFoldersOf(dependency.key, source);
    // A vendored copy is nearer than the module's own source.
    for (const directory of ancestorsOf(origin.file)) {
      const near =
        matches.find(({ root }) => isInside(root, directory))?.root ??
        vendored
          .map((folder) => joinPath(directory, folder))
          .find((root) => this.snapshot.repository.hasDirectory(root));
      if (near !== undefined) return near;
    }
    // The vendor folder of a program also serves the libraries that it uses.
    this.vendoredRoots ??= Array.from(this.sources.keys()).filter((root) => root.includes('vendor/'));
    return this.vendoredRoots.find((root) => vendored.some((folder) => `/${root}`.endsWith(`/${folder}`)));
  }

  private matchRegistry({ moduleName, version, origin }: Dependency): Manifest[] {
    if (version) {
      const candidates = this.mentioning(`"${version}"`, `'${version}'`);
      return candidates.filter((manifest) => manifest.name === moduleName && manifest.version?.text === version);
    }
    // Without a tag it means the newest release, which the module's own source is taken for.
    const named = this.named(moduleName).filter(({ path }) => path !== origin.file);
    return named.length === 1 ? named : [];
  }

  /** A tag or a commit of this repository means these files only while the module still has that version. */
  private matchGit({ moduleName, wanted, origin }: Dependency, source: GitSource): Manifest[] {
    if (!this.isOwnRepository(source)) return [];
    const top = wanted?.name === undefined ? this.at('') : undefined;
    const modules = top ? [top] : [moduleName, importNameOf(baseNameOf(source))].flatMap((name) => this.named(name));
    const version = wanted?.version ?? source.tag?.replace(/^(?:.*?[-/_@])??v?(?=\d+\.\d)/, '');
    return modules.filter(
      (manifest) =>
        manifest.root !== directoryOf(origin.file) &&
        (version === undefined ? !isPinned(source) : manifest.version?.text.replace(/^v/, '') === version),
    );
  }
}

function spellingsOf(name: string): string[] {
  return [name, name.replaceAll('_', '-')];
}
