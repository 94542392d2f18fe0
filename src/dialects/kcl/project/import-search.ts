// Where one import leads: to a package of the importer's module, or else through the program's table of dependencies.
import type { Diagnostic } from '../../../model/diagnostic.js';
import { didYouMean } from '../../../model/near-miss.js';
import { ancestorsOf, directoryOf, fileNameOf, isInside, joinPath } from '../../../model/paths.js';
import { quote } from '../../../model/wording.js';
import { isSource, withoutExtension } from './file-kinds.js';
import { isStandardModule, localPlacesFor, spellImport, type ImportPath } from './imports.js';
import type { Dependency, Manifest } from './manifest.js';
import type { Supplier } from './outside/supplier.js';
import type { Project } from './project.js';
import { referenceOf } from './sources.js';

export interface Found {
  readonly kind: 'found';
  readonly place: string;
  readonly paths: readonly string[];
  readonly dependency?: Dependency;
}

/** `details` are further fields for each diagnostic about it. */
interface Unavailability {
  readonly message: string;
  readonly details?: Pick<Diagnostic, 'stableText' | 'policyFix' | 'usualLevel'>;
}

export type NotFound =
  | { readonly kind: 'standard'; readonly dependency?: undefined }
  | { readonly kind: 'missing'; readonly message: string; readonly place?: string; readonly dependency?: Dependency }
  /** `name` is the package's qualified name. */
  | ({ readonly kind: 'unavailable'; readonly name: string; readonly dependency?: Dependency } & Unavailability);

/** One import, as a part of the module `program`. */
export interface Request {
  readonly importer: string;
  readonly statement: ImportPath;
  readonly program: Manifest | undefined;
}

/** Says why a dependency has no root. */
export function unavailabilityOf({ tables }: Project, dependency: Dependency): Unavailability {
  const { key, version, source, declared = dependency } = dependency;
  const { reason, policyFix, isFailure } = tables.absenceOf(dependency);
  const named = (suffix: string | undefined): string => `The dependency ${quote(suffix ? `${key} ${suffix}` : key)}`;
  return {
    message: `${named(version ?? (source && referenceOf(source)))} ${reason}.`,
    details: {
      stableText: `${named(declared.version)} is not in the repository.`,
      policyFix,
      usualLevel: isFailure ? 'warning' : undefined,
    },
  };
}

export class ImportSearch {
  /** Why there is nothing at a place that git ignores. */
  private readonly ungenerated = new Map<string, string>();

  constructor(
    private readonly project: Project,
    private readonly loadSupplier: () => Promise<Supplier>,
  ) {}

  /** Fetches and mounts what `find` needs for a request. */
  async prepare(request: Request): Promise<void> {
    await this.completeTables(request);
    const found = this.find(request);
    if (found.kind === 'missing' && found.place !== undefined) await this.lookForGenerated(found.place);
  }

  /** A package may be generated too. The outermost folder that git ignores is mounted, so that all of it is seen. */
  private async lookForGenerated(place: string): Promise<void> {
    const { modules, snapshot } = this.project;
    if (snapshot.folderOf(place)) return;
    const supplier = await this.loadSupplier();
    for (const folder of [place, ...ancestorsOf(place)].reverse()) {
      const placement = modules.holdsSources(folder) ? undefined : await supplier.generated(folder);
      if (placement && 'reason' in placement) this.ungenerated.set(place, placement.reason);
      if (placement) return;
    }
  }

  private async completeTables(request: Request): Promise<void> {
    const { tables } = this.project;
    const own = this.moduleOf(request);
    const { statement, program = own } = request;
    const [name = ''] = statement.path;
    if (!program || statement.dots > 0 || isStandardModule(statement)) return;
    const home = this.isNested(request, own) ? program : own;
    if (this.localPlaces(request, home).some((place) => this.isPackage(place))) return;
    await tables.complete(program);
    if (tables.of(program).has(name)) return;
    for (const other of [...(own ? [own] : []), ...tables.usersOf(program)]) {
      await tables.complete(other);
      if (tables.of(other).has(name)) return;
    }
  }

  find(request: Request): Found | NotFound {
    if (isStandardModule(request.statement)) return { kind: 'standard' };
    const own = this.moduleOf(request);
    const outer = this.isNested(request, own) ? this.search(request, request.program) : undefined;
    if (outer?.kind === 'found') return outer;
    const found = this.search(request, own);
    // A file that another module lists as an entry can import that module's packages too.
    const { program, importer } = request;
    const mayBeEntry = found.kind === 'missing' && program && program !== own && this.project.isEntry(importer);
    return mayBeEntry ? this.search(request, program) : found;
  }

  private moduleOf({ importer }: Request): Manifest | undefined {
    return this.project.modules.owning(directoryOf(importer));
  }

  /** KCL ignores the `kcl.mod` of a folder that a program imports as a package of its own, and not as a dependency. */
  private isNested({ importer, statement, program }: Request, own: Manifest | undefined): boolean {
    const { project } = this;
    if (!own || !program || own === program || statement.dots > 0 || !isInside(own.root, program.root)) return false;
    if (project.isOutside(importer) || project.isEntry(importer)) return false;
    return !Array.from(project.tables.of(program).values()).some((each) => project.tables.rootOf(each) === own.root);
  }

  private isPackage(place: string): boolean {
    return this.project.pathsAt(place).length > 0;
  }

  private localPlaces({ importer, statement }: Request, own: Manifest | undefined): readonly string[] {
    const { start, snapshot } = this.project;
    const mount = snapshot.folderOf(importer);
    const places = localPlacesFor(importer, statement, own?.root ?? mount?.root);
    const isFromStart = !own && !mount && statement.dots === 0 && start !== undefined;
    return isFromStart ? [statement.path.reduce(joinPath, start), ...places] : places;
  }

  private search(request: Request, own: Manifest | undefined): Found | NotFound {
    const { project } = this;
    const { tables, modules } = project;
    const { statement, program = own } = request;
    const places = this.localPlaces(request, own);
    const local = places.find((place) => this.isPackage(place));
    const [name = '', ...rest] = statement.path;
    if (local !== undefined) {
      // A registry dependency is left out: whether the repository has a copy of it must not decide this.
      const dependency = own && statement.dots === 0 ? tables.of(own).get(name) : undefined;
      const root = dependency?.path === undefined ? undefined : modules.locate(dependency);
      const other = root === undefined ? local : rest.reduce(joinPath, root);
      if (other === local || !this.isPackage(other))
        return { kind: 'found', place: local, paths: project.pathsAt(local) };
      const message = `${quote(spellImport(statement))} is both a package of this module and one of a dependency.`;
      return { kind: 'missing', message, dependency };
    }

    const isAbsolute = statement.dots === 0;
    const named = isAbsolute ? (tables.find(name, own, program) ?? tables.givenByUsers(name, program)[0]) : undefined;
    const root = named ? tables.rootOf(named) : isAbsolute ? modules.localCopyOf(name) : undefined;
    const foreign = root === undefined ? undefined : rest.reduce(joinPath, root);
    // A library that imports itself by name does not depend on the line through which a user gets it.
    const dependency = own && root === own.root ? undefined : named;
    if (foreign !== undefined && this.isPackage(foreign))
      return { kind: 'found', place: foreign, paths: project.pathsAt(foreign), dependency };
    // KCL accepts a directory that holds only other packages, and finds no names in it.
    const empty = [...places, foreign].find((place) => place !== undefined && modules.holdsSources(place));
    if (empty !== undefined) return { kind: 'found', place: empty, paths: [] };
    if (dependency && foreign === undefined) {
      const qualified = [dependency.moduleName, ...rest].join('.');
      return { kind: 'unavailable', name: qualified, dependency, ...unavailabilityOf(project, dependency) };
    }
    return this.explainAbsence({ ...request, program }, own, foreign, dependency);
  }

  private explainAbsence(
    { importer, statement, program }: Request,
    own: Manifest | undefined,
    foreign: string | undefined,
    dependency: Dependency | undefined,
  ): NotFound {
    const { snapshot, settings, modules, tables } = this.project;
    const written = spellImport(statement);
    const place = foreign ?? localPlacesFor(importer, statement, own?.root)[0];
    if (place === undefined) return { kind: 'missing', message: `${quote(written)} leads above the module's root.` };
    const submodule = snapshot.submoduleOf(joinPath(place, 'main.k'));
    if (submodule !== undefined || own?.error) {
      const reason =
        submodule === undefined ? 'needs a `kcl.mod` that can be read' : `is in the submodule ${quote(submodule)}`;
      return { kind: 'unavailable', message: `The package ${quote(written)} ${reason}.`, name: written };
    }
    const ungenerated = this.ungenerated.get(place);
    if (ungenerated !== undefined)
      return { kind: 'unavailable', message: `The package ${quote(written)} ${ungenerated}.`, name: written };
    const parent = directoryOf(place);
    const siblings = snapshot.filesUnder(parent).filter((path) => isSource(path, settings));
    const names = siblings.map((path) => withoutExtension(path.slice(parent.length).split('/').find(Boolean) ?? ''));
    const hint = didYouMean(fileNameOf(place), new Set(names));

    const [name = ''] = statement.path;
    const isUnknownName =
      program &&
      statement.dots === 0 &&
      foreign === undefined &&
      !modules.holdsSources(joinPath(own?.root ?? '', name));
    const isTypo = isUnknownName && (hint !== '' || didYouMean(name, tables.of(program).keys()) !== '');
    const unread = isUnknownName && !isTypo ? tables.unknownPartOf(program) : undefined;
    if (unread)
      return { kind: 'unavailable', name: written, dependency: unread, ...unavailabilityOf(this.project, unread) };
    const where = foreign === undefined ? 'in this module or among its dependencies' : 'in that dependency';
    return { kind: 'missing', message: `There is no package ${quote(written)} ${where}.${hint}`, place, dependency };
  }
}
