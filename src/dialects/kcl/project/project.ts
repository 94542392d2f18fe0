import { getOrAdd, groupBy, uniqueBy } from '../../../model/collections.js';
import { directoryOf, isInside } from '../../../model/paths.js';
import type { SourceFile } from '../../../snapshot/snapshot.js';
import type { DialectSettings } from '../../dialect.js';
import type { ImportStatement, KclFile } from '../syntax/ast.js';
import { parseKcl } from '../syntax/parser.js';
import { isSource, joinsPackage } from './file-kinds.js';
import { ImportSearch, type Found, type NotFound, type Request } from './import-search.js';
import { isStandardModule, spellImport } from './imports.js';
import type { Dependency, Manifest } from './manifest.js';
import type { Modules } from './modules.js';
import type { MountedSnapshot } from './outside/mounted-snapshot.js';
import type { Supplier } from './outside/supplier.js';
import { DependencyTables } from './tables.js';

// The project says which files make a package and where each import leads, as KCL's package manager would. It reads
// `kcl.mod` files (`modules.ts`) and lists of entries (`entry-lists.ts`), and parses a source when it is first needed.
//
// Where an import leads depends on the program, whose table of dependencies its libraries share (`tables.ts`). So the
// same files are one package for all programs that resolve everything below them alike, and another for the rest.

/** Files that share one namespace. The same files in the same order, with the same imports, are the same object. */
export interface Package {
  /** Dotted, from the root of its module, as `typeof` shows it: `apps.web`. */
  readonly name: string;
  readonly files: readonly KclFile[];
  /** A module whose table of dependencies resolves its imports. */
  readonly program?: Manifest;
}

export type ImportTarget =
  NotFound | { readonly kind: 'package'; readonly package: Package; readonly dependency?: Dependency };

type Paths = readonly string[];
type Program = Manifest | undefined;

/** What is known for the programs of one module. */
class ProgramState {
  readonly targets = new Map<string, Found | NotFound>();
  readonly imported = new Map<string, Package>();
  /** For each other module, the packages that are known to mean the same in both. */
  readonly shared = new Map<Program, Set<Paths>>();
}

const trees = new WeakMap<SourceFile, KclFile>();

function keyOf({ importer, statement }: Omit<Request, 'program'>): string {
  return `${directoryOf(importer)}\0${spellImport(statement)}`;
}

function isSameTarget(a: Found | NotFound, b: Found | NotFound): boolean {
  const detailOf = (target: Found | NotFound): string | undefined =>
    target.kind === 'found' ? target.place : target.kind === 'standard' ? undefined : target.message;
  return a.kind === b.kind && a.dependency === b.dependency && detailOf(a) === detailOf(b);
}

/** The packages of one snapshot. Files are readable once `load` has been given them or an importer of theirs. */
export class Project {
  readonly snapshot: MountedSnapshot;
  readonly tables: DependencyTables;
  private readonly search: ImportSearch;
  private readonly readable = new Set<string>();
  private readonly listings = new Map<string, Paths>();
  private readonly singleFiles = new Map<string, Paths>();
  private readonly imports = new WeakMap<Paths, readonly Omit<Request, 'program'>[]>();
  private readonly states = new Map<Program, ProgramState>();
  private readonly packages = new Map<string, Package[]>();
  private readonly prefixes = new Map<string, string>();
  private readonly entries = new Set<string>();
  /** False as long as no loaded file can deprecate anything. */
  hasDeprecations = false;

  constructor(
    readonly settings: DialectSettings,
    readonly modules: Modules,
    /** The root of files that have no `kcl.mod`, where it is known. */
    readonly start?: string,
  ) {
    this.snapshot = modules.snapshot;
    const supplier = async (): Promise<Supplier> =>
      new (await import('./outside/supplier.js')).Supplier(modules, settings);
    this.tables = new DependencyTables(modules, supplier);
    this.search = new ImportSearch(this, supplier);
    // A listing may be older than the generated folder that it is about.
    this.snapshot.onMount = () => {
      this.prefixes.clear();
      for (const [directory, paths] of this.listings) if (paths.length === 0) this.listings.delete(directory);
    };
  }

  addEntry(path: string): void {
    this.entries.add(path);
  }

  /** Whether some module lists the file as an entry. */
  isEntry(path: string): boolean {
    return this.entries.has(path);
  }

  /** Loads the files and all that they import, as a program in `directory`, or else each in its own module. */
  async load(paths: Iterable<string>, directory?: string): Promise<void> {
    const present = Array.from(new Set(paths)).filter((path) => this.snapshot.has(path));
    const starts = groupBy(present, (path) => this.modules.owning(directory ?? directoryOf(path)));
    const reached = new Map<Program, Set<Paths>>();
    for (let level: [Program, Paths][] = Array.from(starts); level.length > 0;) {
      await this.snapshot.load(Array.from(new Set(level.map(([, members]) => members))).flat());
      const requests = level.flatMap(([program, members]) =>
        this.importsIn(members).map((each) => ({ ...each, program })),
      );
      const fresh = requests.filter((request) => !this.stateOf(request.program).targets.has(keyOf(request)));
      await Promise.all(fresh.map((request) => this.search.prepare(request)));
      level = [];
      for (const request of requests) {
        const target = this.locate(request);
        const loaded = getOrAdd(reached, request.program, () => new Set<Paths>());
        if (target.kind !== 'found' || loaded.has(target.paths)) continue;
        loaded.add(target.paths);
        level.push([request.program, target.paths]);
      }
    }
  }

  /** Whether a file belongs to a dependency that is not in the repository. */
  isOutside(path: string): boolean {
    return this.snapshot.isOutside(path);
  }

  file(path: string): KclFile {
    const source = this.snapshot.read(path);
    if (!source) throw new Error(`${path} is not in the snapshot.`);
    return getOrAdd(trees, source, () => parseKcl(source));
  }

  /** The files of a directory's package. */
  pathsIn(directory: string): Paths {
    const list = (): string[] =>
      this.snapshot.filesIn(directory).filter((path) => isSource(path, this.settings) && joinsPackage(path));
    return getOrAdd(this.listings, directory, list);
  }

  /** The package at a place: the directory wins over the file of the same name. */
  pathsAt(place: string): Paths {
    const inDirectory = this.pathsIn(place);
    if (inDirectory.length > 0) return inDirectory;
    const file = [`${place}.k`, `${place}.K`].find((path) => this.snapshot.has(path));
    return file === undefined ? inDirectory : getOrAdd(this.singleFiles, file, () => [file]);
  }

  /** The main package of a program in the directory `place`. */
  packageOf(place: string, paths: Paths): Package {
    return this.packageIn(this.modules.owning(place), place, paths);
  }

  /** The name under which another module would import what a file declares. It holds no version. */
  qualify(path: string, name: string): string {
    const directory = directoryOf(path);
    const prefix = getOrAdd(this.prefixes, directory, () => {
      const manifest = this.modules.owning(directory);
      const root = manifest?.root ?? this.snapshot.folderOf(directory)?.root;
      return [manifest?.name, ...directory.slice(root?.length).split('/')].filter(Boolean).join('.');
    });
    return prefix && name ? `${prefix}.${name}` : prefix + name;
  }

  resolveImport(file: KclFile, statement: ImportStatement, { program }: Package): ImportTarget {
    const found = this.locate({ importer: file.path, statement, program });
    if (found.kind !== 'found') return found;
    const { place, paths, dependency } = found;
    const imported = getOrAdd(this.stateOf(program).imported, place, () => this.packageIn(program, place, paths));
    return { kind: 'package', package: imported, dependency };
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

  private stateOf(program: Program): ProgramState {
    return getOrAdd(this.states, program, () => new ProgramState());
  }

  /** Each import of some files once, without the standard modules. */
  private importsIn(paths: Paths): readonly Omit<Request, 'program'>[] {
    return getOrAdd(this.imports, paths, () => {
      const all = paths.flatMap((importer) => {
        const { text, imports } = this.file(importer);
        this.hasDeprecations ||= text.includes('@deprecated');
        return imports.flatMap((statement) => (isStandardModule(statement) ? [] : { importer, statement }));
      });
      return uniqueBy(all, keyOf);
    });
  }

  private locate(request: Request): Found | NotFound {
    return getOrAdd(this.stateOf(request.program).targets, keyOf(request), () => this.search.find(request));
  }

  private packageIn(program: Program, place: string, paths: Paths): Package {
    const variants = getOrAdd(this.packages, paths.join('\0'), () => []);
    const known = variants.find((variant) => this.resolveAlike(paths, program, variant.program));
    if (known) return known;
    const root = this.modules.rootOf(place) ?? this.snapshot.folderOf(place)?.root ?? this.start ?? '';
    const name = (isInside(place, root) ? place.slice(root.length) : place).split('/').filter(Boolean).join('.');
    const created = { name, files: paths.map((path) => this.file(path)), program };
    variants.push(created);
    return created;
  }

  /** Whether every import of these files, and of what they import, leads to the same place in two programs. */
  private resolveAlike(start: Paths, one: Program, other: Program): boolean {
    if (one === other) return true;
    const shared = getOrAdd(this.stateOf(one).shared, other, () => new Set<Paths>());
    const reached = new Set([start]);
    for (const paths of reached) {
      for (const each of shared.has(paths) ? [] : this.importsIn(paths)) {
        const target = this.locate({ ...each, program: one });
        if (!isSameTarget(target, this.locate({ ...each, program: other }))) return false;
        if (target.kind === 'found') reached.add(target.paths);
      }
    }
    for (const paths of reached) shared.add(paths);
    return true;
  }
}
