// Finds the dependencies that the snapshot does not hold, and mounts them: generated folders and vendored copies that
// git ignores, and published modules (`store.ts`).
import { getOrAdd } from '../../../../model/collections.js';
import { directoryOf, fileNameOf, joinPath } from '../../../../model/paths.js';
import { quote } from '../../../../model/wording.js';
import { DiskFolder, folderInside } from '../../../../remote/folder.js';
import type { DialectSettings } from '../../../dialect.js';
import { MANIFEST } from '../file-kinds.js';
import { importNameOf, type Dependency } from '../manifest.js';
import type { Modules } from '../modules.js';
import { vendorFoldersOf, type Source } from '../sources.js';
import { storeFor, type Absence } from './store.js';

/** The root of a dependency's module, or why it has none. */
export type Placement = { readonly root: string; readonly checksum?: string } | Absence;

const ignoredFolders = new WeakMap<DialectSettings, Map<string, DiskFolder>>();

/** A checkout's ignored files may be secrets, which a program must not be able to print. */
const isKclName = (name: string): boolean => name === MANIFEST || /\.k$/i.test(name);

export class Supplier {
  constructor(
    private readonly modules: Modules,
    private readonly settings: DialectSettings,
  ) {}

  /** `program` is the root of the module that is run, whose `vendor/` also holds its indirect dependencies. */
  async supply(dependency: Dependency, program: string): Promise<Placement> {
    const { source } = dependency;
    return source ? this.published(dependency, source, program) : this.byPath(dependency);
  }

  private async byPath(dependency: Dependency): Promise<Placement> {
    const { snapshot } = this.modules;
    const written = this.modules.locate(dependency);
    if (written === undefined) return { reason: 'is not in the repository' };
    const root = snapshot.repository.realPathOf ? await snapshot.repository.realPathOf(written) : written;
    if (root === undefined) return { reason: 'lies behind a symbolic link that leaves the repository' };
    if (/\.(?:tar|tgz|tar\.gz)$/.test(root)) return { reason: 'is an archive, and only a folder can be read by path' };
    const submodule = snapshot.submoduleOf(joinPath(root, MANIFEST));
    if (submodule !== undefined) return { reason: `is in the submodule ${quote(submodule)}` };
    if (snapshot.filesUnder(root).some((path) => /\.k$/i.test(path))) return { root };
    return (await this.generated(root)) ?? { root: written };
  }

  /** Mounts a folder without committed sources. `undefined` unless git ignores them there. */
  async generated(root: string): Promise<Placement | undefined> {
    if (!(await this.isIgnored(root))) return undefined;
    if (this.mountIgnored(root)) return { root };
    return { reason: `is in ${quote(root)}, which git ignores, and has not been generated there` };
  }

  private async published(dependency: Dependency, source: Source, program: string): Promise<Placement> {
    const released = await this.fromHistory(dependency, source);
    if (released) return released;
    for (const name of vendorFoldersOf(dependency.key, source)) {
      const root = joinPath(program, name);
      if (this.onDisk(root) !== undefined && (await this.isIgnored(root)) && this.mountIgnored(root))
        return this.moduleIn(root, dependency);
    }
    const found = await storeFor(this.settings).get(source);
    if ('reason' in found) return found;
    this.modules.snapshot.mount(found.folder);
    const placement = this.moduleIn(found.folder.root, dependency);
    const isWhole = 'root' in placement && placement.root === found.folder.root;
    return isWhole && source.kind === 'registry' ? { ...placement, checksum: found.checksum } : placement;
  }

  /** An earlier release of this repository, or of a module that it publishes. */
  private async fromHistory(dependency: Dependency, source: Source): Promise<Placement | undefined> {
    const { modules } = this;
    const { moduleName: name, version, wanted } = dependency;
    const isOwn = source.kind === 'git' ? modules.isOwnRepository(source) : modules.named(name).length > 0;
    const folder = isOwn ? await storeFor(this.settings).fromHistory(source) : undefined;
    if (!folder) return undefined;
    modules.snapshot.mount(folder);
    const isWhole = source.kind === 'git' && (wanted?.name !== undefined || modules.at(folder.root) !== undefined);
    const placement = this.moduleIn(folder.root, isWhole ? dependency : { wanted: { name, version } });
    return 'root' in placement ? placement : undefined;
  }

  /** A source may hold several modules, of which `package` names one. */
  private moduleIn(top: string, { wanted: { name, version } = {} }: Pick<Dependency, 'wanted'>): Placement {
    const { modules } = this;
    if (name === undefined && version === undefined) return { root: top };
    const paths = name === undefined ? [joinPath(top, MANIFEST)] : modules.snapshot.filesUnder(top);
    const named = paths
      .flatMap((path) => (fileNameOf(path) === MANIFEST ? (modules.at(directoryOf(path)) ?? []) : []))
      .filter((manifest) => name === undefined || manifest.name === importNameOf(name));
    const match = named.find((manifest) => version === undefined || manifest.version?.text === version);
    if (match) return { root: match.root };
    const wanted = quote([name, version].filter(Boolean).join(' '));
    return { reason: `holds no module with the ${name === undefined ? 'version' : 'name'} ${wanted}`, isFailure: true };
  }

  private async isIgnored(folder: string): Promise<boolean> {
    const { isIgnored } = await import('./ignored.js');
    return isIgnored(this.modules.snapshot.repository, joinPath(folder, 'main.k'));
  }

  private onDisk(path: string): string | undefined {
    const { directory } = this.settings;
    return directory === undefined || path === '' ? undefined : folderInside(directory, path);
  }

  private mountIgnored(root: string): boolean {
    const place = this.onDisk(root);
    if (place === undefined) return false;
    const folders = getOrAdd(ignoredFolders, this.settings, () => new Map<string, DiskFolder>());
    const folder = getOrAdd(folders, root, () => new DiskFolder(root, place, isKclName));
    if (!folder.filesUnder(root).some((path) => fileNameOf(path) !== MANIFEST)) return false;
    this.modules.snapshot.mount(folder);
    return true;
  }
}
