import { getOrAdd, groupBy } from '../../../model/collections.js';
import { ancestorsOf, directoryOf, joinPath } from '../../../model/paths.js';
import type { SourceFile } from '../../../snapshot/snapshot.js';
import { isSource, joinsPackage } from './file-kinds.js';
import { isStandardModule, localPlacesFor, scanImports, type ImportPath } from './imports.js';
import type { Manifest } from './manifest.js';
import type { Project } from './project.js';

/** Both commits share it for a file that is the same. */
const scannedImports = new WeakMap<SourceFile, readonly ImportPath[]>();

/** Who imports what, read from the text of only those modules that could. */
export class Importers {
  private readonly byPlace = new Map<string, Set<string>>();
  private readonly scanned = new Set<string>();
  private readonly covered = new Set<string>();
  private readonly members = new Map<string | undefined, readonly string[]>();
  private readonly outsideNames = new Map<string, Set<string>>();

  constructor(private readonly project: Project) {}

  /** Scans every file that could import from these directories. */
  async scanImportersOf(directories: Iterable<string>): Promise<void> {
    const { modules } = this.project;
    const roots = new Set<string | undefined>();
    const loose = new Set<string>();
    for (const directory of directories) {
      if (this.covered.has(directory)) continue;
      this.covered.add(directory);
      roots.add(modules.rootOf(directory));
      if (modules.isInLocalCopy(directory)) roots.add(undefined);
      // A library may import what only its user declares.
      for (const user of modules.dependentsOf(directory)) for (const root of modules.usedByPath(user)) roots.add(root);
      // The directories of a nested module are also packages of whatever surrounds it.
      for (const above of ancestorsOf(directory)) {
        const root = modules.rootOf(above);
        if (root === undefined) loose.add(above);
        else roots.add(root);
      }
    }
    const inModules = Array.from(roots).flatMap((root) => this.filesOf(root));
    await this.scan([...inModules, ...Array.from(loose).flatMap((directory) => this.project.pathsIn(directory))]);
  }

  /** The importers of a directory that `scanImportersOf` was given, or of a file in one, given without its extension. */
  of(place: string): ReadonlySet<string> {
    return this.byPlace.get(place) ?? new Set();
  }

  /** The first parts of those imports of a scanned file that its own module does not hold. */
  outsideNamesOf(path: string): ReadonlySet<string> {
    return this.outsideNames.get(path) ?? new Set();
  }

  /** The sources of the module with this root, or those of no module. */
  filesOf(root: string | undefined): readonly string[] {
    const { snapshot, settings, modules } = this.project;
    return getOrAdd(this.members, root, () =>
      Array.from(groupBy(snapshot.filesUnder(root ?? ''), directoryOf))
        .flatMap(([directory, paths]) => (modules.rootOf(directory) === root ? paths : []))
        .filter((path) => isSource(path, settings) && joinsPackage(path)),
    );
  }

  async scan(paths: readonly string[]): Promise<void> {
    const { snapshot, modules } = this.project;
    const fresh = paths.filter((path) => !this.scanned.has(path));
    await snapshot.load(fresh);
    for (const path of fresh) {
      this.scanned.add(path);
      const source = snapshot.read(path);
      for (const statement of source ? getOrAdd(scannedImports, source, () => scanImports(source.text)) : []) {
        if (isStandardModule(statement)) continue;
        const manifest = modules.owning(directoryOf(path));
        const local = localPlacesFor(path, statement, manifest?.root);
        const inside = local.findIndex((place) => this.project.pathsAt(place).length > 0);
        const foreign = this.foreignPlaces(statement, manifest, inside < 0);
        if (inside < 0 || foreign.length > 0)
          getOrAdd(this.outsideNames, path, () => new Set()).add(statement.path[0] ?? '');
        for (const place of [...(inside < 0 ? local : local.slice(0, inside + 1)), ...foreign]) {
          getOrAdd(this.byPlace, place, () => new Set()).add(path);
        }
      }
    }
  }

  /** Where an import may lead among the dependencies that the repository holds. */
  private foreignPlaces({ dots, path }: ImportPath, manifest: Manifest | undefined, asksUsers: boolean): string[] {
    if (dots > 0) return [];
    const { modules, tables } = this.project;
    const [name = '', ...rest] = path;
    const own = tables.find(name, manifest);
    const dependencies = [...(own ? [own] : []), ...(asksUsers ? tables.givenByUsers(name, manifest) : [])];
    const roots =
      dependencies.length > 0 ? dependencies.map((each) => modules.locate(each)) : [modules.localCopyOf(name)];
    return Array.from(new Set(roots)).flatMap((root) => (root === undefined ? [] : rest.reduce(joinPath, root)));
  }
}
