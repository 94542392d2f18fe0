import { getOrAdd, groupBy } from '../../../model/collections.js';
import { ancestorsOf, directoryOf } from '../../../model/paths.js';
import { isSource, joinsPackage } from './file-kinds.js';
import { candidatesFor, isStandardModule, scanImports } from './imports.js';
import type { Project } from './project.js';

/** Who imports what, read from the text of only those modules that could. */
export class Importers {
  private readonly byPlace = new Map<string, Set<string>>();
  private readonly scanned = new Set<string>();
  private readonly covered = new Set<string>();
  private readonly members = new Map<string | undefined, readonly string[]>();
  private readonly outwardLooking = new Set<string>();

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
      for (const root of modules.dependentsOf(directory)) roots.add(root);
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

  /** Whether a scanned file imports something that its own module does not hold. */
  importsFromOutside(path: string): boolean {
    return this.outwardLooking.has(path);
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
      for (const statement of scanImports(snapshot.read(path)?.text ?? '')) {
        if (isStandardModule(statement)) continue;
        const { local, foreign } = candidatesFor(modules, path, statement, modules.owning(directoryOf(path)));
        const inside = local.findIndex((place) => this.project.pathsAt(place).length > 0);
        if (inside < 0 || foreign !== undefined) this.outwardLooking.add(path);
        const places = inside < 0 ? local : local.slice(0, inside + 1);
        for (const place of foreign === undefined ? places : [...places, foreign]) {
          getOrAdd(this.byPlace, place, () => new Set()).add(path);
        }
      }
    }
  }
}
