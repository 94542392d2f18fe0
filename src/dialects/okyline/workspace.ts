import { getOrAdd } from '../../model/collections.js';
import { errorAt } from '../../model/diagnostic.js';
import { mergeModels, type EffectiveModel } from '../../model/effective.js';
import { startOfFile } from '../../model/origin.js';
import { readFiles, type Snapshot, type SourceFile } from '../../snapshot/snapshot.js';
import type { Parsed } from '../../syntax/parsed.js';
import type { Dependency, DialectSettings, Purpose, Resolution, ValidatorResult, Workspace } from '../dialect.js';
import { OkylineFile } from './files.js';
import { parse, recognise } from './recognition.js';
import { listingOf, Registry, type Listing } from './registry/registry.js';

const NO_IMPORTS = new Registry([]);
/** A file without `$deps` means the same at both commits, so it is resolved once. */
const standalone = new WeakMap<Parsed, OkylineFile>();

async function listed(source: SourceFile): Promise<Listing> {
  return listingOf(source, await parse(source));
}

export class OkylineWorkspace implements Workspace {
  private readonly importers = new Map<Parsed, OkylineFile>();
  private wholeRegistry?: Promise<Registry>;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
  ) {}

  recognise(paths: readonly string[]): Promise<string[]> {
    return recognise(paths, this.snapshot, this.settings);
  }

  /** A range that selects nothing depends on every version, since any of them may be why. */
  async dependenciesOn(paths: readonly string[]): Promise<Dependency[]> {
    if (!(await this.listings(paths)).some(({ id }) => id !== undefined)) return [];
    const registry = await this.registry();
    return registry.listings.flatMap((importer) =>
      [...importer.ranges.keys()].flatMap((id) => {
        const selected = registry.selected(importer, id);
        return (selected.length > 0 ? selected : registry.withId(id)).map(({ path }) => ({
          from: importer.path,
          to: path,
        }));
      }),
    );
  }

  async load(files: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
    const ours = new Set(await this.recognise(files));
    const models = [];
    for (const source of await readFiles(this.snapshot, files)) {
      // A file that does not parse may have been Okyline at the other commit, so its error is reported.
      const isWanted = ours.has(source.path) || (await parse(source)).diagnostics.length > 0;
      if (isWanted) models.push((await this.open(source)).model(purpose));
    }
    return mergeModels(models);
  }

  async resolve(files: readonly string[]): Promise<Resolution> {
    const resolutions = (
      await Promise.all((await readFiles(this.snapshot, files)).map((source) => this.open(source)))
    ).map((file) => file.resolution());
    return {
      documents: resolutions.flatMap(({ documents }) => documents),
      diagnostics: resolutions.flatMap(({ diagnostics }) => diagnostics),
    };
  }

  async validator(file: string, name?: string): Promise<ValidatorResult> {
    const [source] = await readFiles(this.snapshot, [file]);
    if (source) return (await this.open(source)).validator(name);
    return { diagnostics: [errorAt(startOfFile(file), 'There is no such file.')] };
  }

  private async open(source: SourceFile): Promise<OkylineFile> {
    const parsed = await parse(source);
    const hasImports = listingOf(source, parsed).ranges.size > 0;
    const registry = hasImports ? await this.registry() : NO_IMPORTS;
    return getOrAdd(
      hasImports ? this.importers : standalone,
      parsed,
      () => new OkylineFile(source.path, parsed, registry),
    );
  }

  /** It reads every JSON and YAML file of the repository, so it is built only for a file with `$id` or `$deps`. */
  private registry(): Promise<Registry> {
    return (this.wholeRegistry ??= this.listings(this.snapshot.filesUnder('')).then((all) => new Registry(all)));
  }

  private async listings(paths: readonly string[]): Promise<Listing[]> {
    return Promise.all((await readFiles(this.snapshot, await this.recognise(paths))).map(listed));
  }
}
