// A program has one table of dependencies, which all of its libraries share. So a library may import what only its
// user declares, and gets its user's version of what both declare. As in kpm, the table is made by a depth-first walk
// of the `kcl.mod` files in the order of names, and the last dependency of each name wins.
//
// A table first holds what the repository can tell. `complete` fetches what lies outside, and walks on from there.
import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { joinPath } from '../../../model/paths.js';
import { quote } from '../../../model/wording.js';
import { LOCK } from './file-kinds.js';
import { locksSource, parseLock, pinnedBy, type Lock } from './lock.js';
import { importNameOf, type Dependency, type Manifest } from './manifest.js';
import type { Modules } from './modules.js';
import type { Absence } from './outside/store.js';
import type { Placement, Supplier } from './outside/supplier.js';
import { isPinned, referenceOf } from './sources.js';

interface Table {
  /** By the name that imports use. */
  readonly byName: ReadonlyMap<string, Dependency>;
  /** Everything that the walk met, with the dependency that led to it. */
  readonly parents: ReadonlyMap<Dependency, Dependency | undefined>;
}

/** kpm's feature flag for taking the greater of two versions. */
const prefersGreater = (): boolean => /\bSupportMVS=true\b/.test(process.env.KPM_FEATURE_GATES ?? '');

function isGreater({ version: a }: Dependency, { version: b }: Dependency): boolean {
  return a !== undefined && b !== undefined && a.localeCompare(b, 'en', { numeric: true }) > 0;
}

export class DependencyTables {
  private readonly tables = new Map<Manifest, Table>();
  private readonly completions = new Map<Manifest, Promise<void>>();
  private readonly placements = new Map<Dependency, Placement>();
  private readonly pins = new Map<Dependency, Map<Dependency, Dependency>>();
  private readonly users = new Map<string, Manifest[]>();
  private readonly given = new Map<string, readonly Dependency[]>();
  /** About lock files. */
  readonly warnings: Diagnostic[] = [];

  constructor(
    private readonly modules: Modules,
    private readonly loadSupplier: () => Promise<Supplier>,
  ) {}

  of(manifest: Manifest): ReadonlyMap<string, Dependency> {
    return this.tableOf(manifest).byName;
  }

  /** The root of a dependency's module, if it is in the repository or has been fetched. */
  rootOf(dependency: Dependency): string | undefined {
    const placement = this.placements.get(dependency);
    if (!placement) return this.modules.locate(dependency);
    return 'root' in placement ? placement.root : undefined;
  }

  absenceOf(dependency: Dependency): Absence {
    const placement = this.placements.get(dependency);
    return placement && 'reason' in placement ? placement : { reason: 'is not in the repository' };
  }

  /** What a name means in a file of the module `own`, as a part of the module `program`. */
  find(name: string, own: Manifest | undefined, program = own): Dependency | undefined {
    const chosen = program && this.of(program).get(name);
    if (!own || own === program) return chosen;
    // Where both mean the same, the library's own line is kept, so that all programs can share its packages.
    const declared = this.of(own).get(name);
    return !chosen || (declared && !this.needsSupply(declared) && this.isSame(declared, chosen)) ? declared : chosen;
  }

  /** The modules of the repository that depend on this one, directly or not. */
  usersOf({ root }: Manifest): Manifest[] {
    return getOrAdd(this.users, root, () =>
      this.modules.dependentsOf(root).flatMap((user) => this.modules.at(user) ?? []),
    );
  }

  /** What a name means in the tables of a library's users. */
  givenByUsers(name: string, library: Manifest | undefined): readonly Dependency[] {
    if (!library) return [];
    return getOrAdd(this.given, `${library.root}\0${name}`, () =>
      Array.from(new Set(this.usersOf(library).flatMap((user) => this.of(user).get(name) ?? []))),
    );
  }

  /** A dependency that could not be read, and may bring others that no lock file names. */
  unknownPartOf(manifest: Manifest): Dependency | undefined {
    if (this.lockOf(manifest)?.dependencies.size) return undefined;
    return Array.from(this.of(manifest).values()).find((dependency) => this.mayHideOthers(dependency));
  }

  /** A dependency of a module's table, then those that led to it. */
  chainOf(dependency: Dependency, manifest: Manifest): Dependency[] {
    const { parents } = this.tableOf(manifest);
    const chain: Dependency[] = [];
    for (let next: Dependency | undefined = dependency; next; next = parents.get(next)) chain.push(next);
    return chain;
  }

  /** The modules whose outside dependencies were asked for. */
  completed(): Manifest[] {
    return Array.from(this.completions.keys());
  }

  complete(manifest: Manifest): Promise<void> {
    return getOrAdd(this.completions, manifest, async () => {
      for (;;) {
        const wanted = Array.from(this.tableOf(manifest).parents.keys()).filter((each) => this.needsSupply(each));
        if (wanted.length === 0) break;
        const supplier = await this.loadSupplier();
        const placements = await Promise.all(
          wanted.map(async (each) => [each, await supplier.supply(each, manifest.root)] as const),
        );
        for (const [dependency, placement] of placements)
          if (!this.placements.has(dependency)) this.placements.set(dependency, placement);
        this.tables.clear();
        this.given.clear();
      }
      this.verifyChecksums(manifest);
    });
  }

  /** A folder that is named by path may be missing because it is generated. */
  private needsSupply(dependency: Dependency): boolean {
    if (this.placements.has(dependency) || (!dependency.source && dependency.path === undefined)) return false;
    const root = this.modules.locate(dependency);
    if (root === undefined) return true;
    const isNamedByPolicy = this.modules.localCopyOf(importNameOf(dependency.key)) !== undefined;
    return dependency.path !== undefined && !isNamedByPolicy && !this.modules.holdsSources(root);
  }

  private isSame(a: Dependency, b: Dependency): boolean {
    const root = this.rootOf(a);
    if (root !== this.rootOf(b)) return false;
    return root !== undefined || (a.path === b.path && JSON.stringify(a.source) === JSON.stringify(b.source));
  }

  private tableOf(manifest: Manifest): Table {
    return getOrAdd(this.tables, manifest, () => {
      const parents = new Map<Dependency, Dependency | undefined>();
      const byName = this.walk(manifest, parents);
      // The lock also knows what a dependency that cannot be read would have brought.
      const isCut = Array.from(byName.values()).some((each) => this.mayHideOthers(each));
      for (const [name, locked] of isCut ? (this.lockOf(manifest)?.dependencies ?? []) : []) {
        if (byName.has(name)) continue;
        byName.set(name, locked);
        parents.set(locked, undefined);
      }
      return { byName, parents };
    });
  }

  /** The Kubernetes models are the usual dependency, and are known to have none of their own. */
  private mayHideOthers(dependency: Dependency): boolean {
    return this.placements.has(dependency) && this.rootOf(dependency) === undefined && dependency.moduleName !== 'k8s';
  }

  /** It walks backwards and keeps the first of each name, so that no module has to be entered twice. */
  private walk(program: Manifest, parents: Map<Dependency, Dependency | undefined>): Map<string, Dependency> {
    const byName = new Map<string, Dependency>();
    const entered = new Set([program]);
    const takesGreater = prefersGreater();
    const stack: { name: string; dependency: Dependency }[] = [];
    const enter = (manifest: Manifest, parent?: Dependency): void => {
      for (const [name, declared] of Array.from(manifest.dependencies).sort(([a], [b]) => (a < b ? -1 : 1))) {
        const dependency = this.pinned(name, declared, [program, manifest]);
        parents.set(dependency, parent);
        stack.push({ name, dependency });
      }
    };
    enter(program);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { name, dependency } = top;
      const root = this.rootOf(dependency);
      const next = root === undefined ? undefined : this.modules.at(root);
      if (next && !entered.has(next)) {
        entered.add(next);
        enter(next, dependency);
        continue;
      }
      stack.pop();
      const later = byName.get(name);
      // Of two lines that mean the same, the program's own is the one that its author edits.
      const isOwnLine = later && !parents.get(dependency) && this.isSame(dependency, later);
      if (!later || isOwnLine || (takesGreater && isGreater(dependency, later))) byName.set(name, dependency);
    }
    return byName;
  }

  private pinned(name: string, dependency: Dependency, manifests: readonly Manifest[]): Dependency {
    if (!dependency.source || isPinned(dependency.source)) return dependency;
    const [locked] = manifests.flatMap((manifest) => this.lockOf(manifest)?.dependencies.get(name) ?? []);
    if (!locked) return dependency;
    const pins = getOrAdd(this.pins, locked, () => new Map<Dependency, Dependency>());
    return getOrAdd(pins, dependency, () => pinnedBy(locked, dependency));
  }

  private lockOf({ root }: Manifest): Lock | undefined {
    const source = this.modules.snapshot.read(joinPath(root, LOCK));
    const lock = source && parseLock(source);
    const error = lock?.error;
    if (error && !this.warnings.some(({ origin }) => origin === error.origin))
      this.warnings.push({ ...error, kind: 'suspicious', message: `The lock file is not used. ${error.message}` });
    return lock;
  }

  /** Only a warning, because kpm sums the publisher's folder, which may hold more than the archive. */
  private verifyChecksums(manifest: Manifest): void {
    for (const [name, dependency] of this.of(manifest)) {
      const { key, source } = dependency;
      const placement = this.placements.get(dependency);
      if (!source || !placement || !('checksum' in placement) || placement.checksum === undefined) continue;
      const locked = this.lockOf(manifest)?.dependencies.get(name);
      if (!locked?.checksum || locked.checksum === placement.checksum || !locksSource(locked.source, source)) continue;
      const message = `The files of ${quote(`${key} ${referenceOf(source)}`)} do not have the \`sum\` that the lock file records. Its tag may have been moved.`;
      this.warnings.push({ kind: 'suspicious', message, origin: locked.origin, usualLevel: 'warning' });
    }
  }
}
