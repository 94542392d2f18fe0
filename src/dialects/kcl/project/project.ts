import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { didYouMean } from '../../../model/near-miss.js';
import { directoryOf, fileNameOf, isInside, joinPath } from '../../../model/paths.js';
import { quote } from '../../../model/wording.js';
import type { Snapshot, SourceFile } from '../../../snapshot/snapshot.js';
import type { DialectSettings } from '../../dialect.js';
import type { ImportStatement, KclFile } from '../syntax/ast.js';
import { parseKcl } from '../syntax/parser.js';
import { isSource, joinsPackage, withoutExtension } from './file-kinds.js';
import { candidatesFor, isStandardModule, spellImport, type Candidates } from './imports.js';
import type { Dependency, Manifest } from './manifest.js';
import type { Modules } from './modules.js';

// The project says which files make a package and where each import leads, as KCL's package manager would. It reads
// `kcl.mod` files (`modules.ts`) and lists of entries (`entry-lists.ts`), and parses a source when it is first needed.

/** Files that share one namespace. The same files in the same order are the same object. */
export interface Package {
  /** Dotted, from the root of its module, as `typeof` shows it: `apps.web`. */
  readonly name: string;
  readonly files: readonly KclFile[];
}

interface Found {
  readonly kind: 'found';
  readonly place: string;
  readonly paths: readonly string[];
  readonly dependency?: Dependency;
}

type NotFound =
  | { readonly kind: 'standard' }
  | { readonly kind: 'missing'; readonly message: string; readonly dependency?: Dependency }
  /** `name` is the package's qualified name. */
  | {
      readonly kind: 'unavailable';
      readonly message: string;
      readonly name: string;
      readonly dependency?: Dependency;
      /** Further fields for each diagnostic about it. */
      readonly details?: Pick<Diagnostic, 'stableText' | 'policyFix'>;
    };

export type ImportTarget =
  NotFound | { readonly kind: 'package'; readonly package: Package; readonly dependency?: Dependency };

const trees = new WeakMap<SourceFile, KclFile>();

/** The packages of one snapshot. Files are readable once `load` has been given them or an importer of theirs. */
export class Project {
  private readonly loaded = new Set<string>();
  private readonly readable = new Set<string>();
  private readonly listings = new Map<string, readonly string[]>();
  private readonly places = new Map<ImportStatement, Found | NotFound>();
  private readonly packages = new Map<string, Package>();
  private readonly entryOwners = new Map<string, Manifest>();
  /** False as long as no loaded file can deprecate anything. */
  hasDeprecations = false;

  constructor(
    readonly snapshot: Snapshot,
    readonly settings: DialectSettings,
    readonly modules: Modules,
    /** The root of files that have no `kcl.mod`, where it is known. */
    private readonly start?: string,
  ) {}

  /** Records that a module lists another module's file as an entry. That file can then import its dependencies too. */
  addEntryOwner(path: string, entryOwner: Manifest): void {
    if (!this.entryOwners.has(path)) this.entryOwners.set(path, entryOwner);
  }

  /** Loads the files and all that they import. */
  async load(paths: Iterable<string>, _directory?: string): Promise<void> {
    let wanted = new Set(paths);
    while (wanted.size > 0) {
      const fresh = Array.from(wanted).filter((path) => !this.loaded.has(path) && this.snapshot.has(path));
      await this.snapshot.load(fresh);
      const targets = new Set<readonly string[]>();
      for (const path of fresh) {
        this.loaded.add(path);
        const file = this.file(path);
        this.hasDeprecations ||= file.text.includes('@deprecated');
        for (const statement of file.imports) {
          const place = this.locate(file, statement);
          if (place.kind === 'found') targets.add(place.paths);
        }
      }
      wanted = new Set(Array.from(targets).flat());
    }
  }

  /** Whether a file belongs to a dependency that is not in the snapshot. */
  isOutside(path: string): boolean {
    return !this.snapshot.has(path);
  }

  file(path: string): KclFile {
    const source = this.snapshot.read(path);
    if (!source) throw new Error(`${path} is not in the snapshot.`);
    return getOrAdd(trees, source, () => parseKcl(source));
  }

  /** The files of a directory's package. */
  pathsIn(directory: string): readonly string[] {
    const list = (): string[] =>
      this.snapshot.filesIn(directory).filter((path) => isSource(path, this.settings) && joinsPackage(path));
    return getOrAdd(this.listings, directory, list);
  }

  /** `place` is where an import would find it. */
  packageOf(place: string, paths: readonly string[]): Package {
    return getOrAdd(this.packages, paths.join('\0'), () => {
      const root = this.modules.rootOf(place) ?? this.start ?? '';
      const name = isInside(place, root) ? place.slice(root.length) : place;
      return { name: name.split('/').filter(Boolean).join('.'), files: paths.map((path) => this.file(path)) };
    });
  }

  /** The name under which another module would import what a file declares. It holds no version. */
  qualify(path: string, name: string): string {
    const directory = directoryOf(path);
    const manifest = this.modules.owning(directory);
    const parts = directory.slice(manifest?.root.length).split('/');
    return [manifest?.name, ...parts, name].filter(Boolean).join('.');
  }

  resolveImport(file: KclFile, statement: ImportStatement, _importer?: Package): ImportTarget {
    const found = this.locate(file, statement);
    if (found.kind !== 'found') return found;
    const imported = getOrAdd(this.packages, `\0${found.place}`, () => this.packageOf(found.place, found.paths));
    return { kind: 'package', package: imported, dependency: found.dependency };
  }

  /** The directory of the `kcl.mod` that governs a file, or else the directory that is run. */
  moduleRootOf({ path }: KclFile): string {
    return this.modules.rootOf(directoryOf(path)) ?? this.start ?? directoryOf(path);
  }

  /** `undefined` until `loadFile` has been called for it, so that a run does not depend on what else was loaded. */
  readFile(path: string): string | undefined {
    return this.readable.has(path) ? this.snapshot.read(path)?.text : undefined;
  }

  async loadFile(path: string): Promise<void> {
    await this.snapshot.load([path]);
    this.readable.add(path);
  }

  /** The package at a place: the directory wins over the file of the same name. */
  pathsAt(place: string): readonly string[] {
    const inDirectory = this.pathsIn(place);
    if (inDirectory.length > 0) return inDirectory;
    return [`${place}.k`, `${place}.K`].filter((path) => this.snapshot.has(path)).slice(0, 1);
  }

  private locate({ path }: KclFile, statement: ImportStatement): Found | NotFound {
    return getOrAdd(this.places, statement, () => {
      if (isStandardModule(statement)) return { kind: 'standard' };
      const own = this.search(path, statement, this.modules.owning(directoryOf(path)));
      const entryOwner = own.kind === 'missing' ? this.entryOwners.get(path) : undefined;
      return entryOwner ? this.search(path, statement, entryOwner) : own;
    });
  }

  private search(importer: string, statement: ImportStatement, manifest: Manifest | undefined): Found | NotFound {
    const candidates = candidatesFor(this.modules, importer, statement, manifest);
    const { dependency, foreign } = candidates;
    const fromStart = !manifest && statement.dots === 0 && this.start !== undefined;
    const places = fromStart ? [statement.path.reduce(joinPath, this.start), ...candidates.local] : candidates.local;
    const local = places.find((place) => this.pathsAt(place).length > 0);
    const isForeign = foreign !== undefined && this.pathsAt(foreign).length > 0;
    // A registry dependency is left out: whether the repository has a copy of it must not decide this.
    if (local !== undefined && isForeign && dependency?.path !== undefined && local !== foreign) {
      const message = `${quote(spellImport(statement))} is both a package of this module and one of a dependency.`;
      return { kind: 'missing', message, dependency };
    }
    if (local !== undefined) return { kind: 'found', place: local, paths: this.pathsAt(local) };
    if (isForeign) return { kind: 'found', place: foreign, paths: this.pathsAt(foreign), dependency };
    // KCL accepts a directory that holds only other packages, and finds no names in it.
    const empty = [...places, foreign].find((place) => place !== undefined && this.holdsPackages(place));
    if (empty !== undefined) return { kind: 'found', place: empty, paths: [] };
    return this.explainAbsence(statement, candidates, manifest);
  }

  private holdsPackages(directory: string): boolean {
    return this.snapshot.filesUnder(directory).some((path) => isSource(path, this.settings) && joinsPackage(path));
  }

  private explainAbsence(statement: ImportStatement, candidates: Candidates, manifest: Manifest | undefined): NotFound {
    const { local, dependency, foreign } = candidates;
    const written = spellImport(statement);
    if (dependency && foreign === undefined) {
      const wanted = quote([dependency.key, dependency.version].filter(Boolean).join(' '));
      const name = [dependency.moduleName, ...statement.path.slice(1)].join('.');
      return { kind: 'unavailable', message: `The dependency ${wanted} is not in the repository.`, name, dependency };
    }
    const place = foreign ?? local[0];
    if (place === undefined) return { kind: 'missing', message: `${quote(written)} leads above the module's root.` };
    const submodule = this.snapshot.submoduleOf(joinPath(place, 'main.k'));
    if (submodule !== undefined || manifest?.error) {
      const reason =
        submodule === undefined ? 'needs a `kcl.mod` that can be read' : `is in the submodule ${quote(submodule)}`;
      return { kind: 'unavailable', message: `The package ${quote(written)} ${reason}.`, name: written };
    }
    const parent = directoryOf(place);
    const siblings = this.snapshot.filesUnder(parent).filter((path) => isSource(path, this.settings));
    const names = siblings.map((path) => withoutExtension(path.slice(parent.length).split('/').find(Boolean) ?? ''));
    const hint = didYouMean(fileNameOf(place), new Set(names));
    const where = foreign === undefined ? 'in this module or among its dependencies' : 'in that dependency';
    return { kind: 'missing', message: `There is no package ${quote(written)} ${where}.${hint}`, dependency };
  }
}
