import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { EMPTY_MODEL, mergeModels, type EffectiveModel } from '../../model/effective.js';
import { startOfFile } from '../../model/origin.js';
import { quote } from '../../model/wording.js';
import type { Snapshot, SourceFile } from '../../snapshot/snapshot.js';
import { loadParser } from '../../syntax/data.js';
import type { Dependency, DialectSettings, Hint, Purpose, Resolution, ValidatorResult, Workspace } from '../dialect.js';
import { Catalog } from './catalog.js';
import { wasRead, type DefinitionFile } from './definition-file.js';
import { definitionsOf } from './definitions.js';
import { vendoredAmong } from './hints.js';
import { configOf, isManifest, readManifest } from './manifests.js';
import type { KubernetesKeys } from './policy.js';
import { compileVersion } from './schema/compiled.js';
import { validatorOf } from './validator.js';

const isError = ({ kind }: Diagnostic): boolean => kind === 'error';

export class KubernetesWorkspace implements Workspace {
  private readonly catalog: Catalog;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings<KubernetesKeys>,
  ) {
    this.catalog = new Catalog(snapshot, settings);
  }

  async recognise(paths: readonly string[]): Promise<string[]> {
    const sources = await this.catalog.read(paths);
    const files = await this.catalog.definersAmong(sources);
    const isOwn = (source: SourceFile): boolean =>
      files.has(source) || this.settings.assignedDialect(source.path) === 'kubernetes';
    return sources.filter(isOwn).map(({ path }) => path);
  }

  async configsAmong(paths: readonly string[]): Promise<string[]> {
    const manifests: string[] = [];
    for (const source of await this.catalog.read(paths))
      if (await isManifest(source, this.catalog)) manifests.push(source.path);
    return manifests;
  }

  /** The other copies of a resource are loaded too, which tells a deleted copy from a deleted resource. */
  async dependenciesOn(paths: readonly string[]): Promise<Dependency[]> {
    const dependencies: Dependency[] = [];
    for (const [{ path: to }, { resources }] of await this.catalog.definitionFiles(await this.catalog.read(paths))) {
      for (const resource of resources) {
        const copies = await this.catalog.resourcesOf(resource.group, [resource.kind]);
        const users = await this.catalog.usersOf(resource);
        const files = [...copies.map(({ origin }) => origin.file), ...users.map(({ path }) => path)];
        for (const from of files) if (from !== to) dependencies.push({ from, to, stops: true });
      }
    }
    return dependencies;
  }

  /** Any manifest may use any definition, and each group of an audit would search for them again. */
  moduleOf(): string {
    return '';
  }

  async load(paths: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
    const sources = await this.catalog.read(paths);
    const configs: EffectiveModel[] = [];
    const manifests = new Set<SourceFile>();
    for (const source of sources) {
      const manifest = (await isManifest(source, this.catalog)) ? await readManifest(source, this.catalog) : undefined;
      if (manifest) manifests.add(source);
      if (manifest && (manifest.diagnostics.length > 0 || manifest.objects.some(({ checked }) => checked)))
        configs.push({ ...EMPTY_MODEL, configs: [configOf(source.path, manifest)], diagnostics: manifest.diagnostics });
    }
    const models: EffectiveModel[] = [];
    for (const source of sources) {
      // An audit needs only the faults. Trees are cached by file object, so those of a copy are freed at once.
      const isKept = purpose !== 'audit' || wasRead(source);
      const [file] = (await this.catalog.definitionFiles([isKept ? source : { ...source }])).values();
      const model = file && (await this.modelOf(source.path, file));
      if (model) models.push(purpose === 'audit' ? { ...model, definitions: [] } : model);
      else if (!manifests.has(source)) models.push(await this.lostDefinitions(source));
    }
    return mergeModels([...models, ...configs]);
  }

  /** A definition gives the schema that is enforced for each served version, and a manifest its objects as stored. */
  async resolve(paths: readonly string[]): Promise<Resolution> {
    const sources = await this.catalog.read(paths);
    const [files, parse] = await Promise.all([this.catalog.definitionFiles(sources), loadParser(paths)]);
    const resolveOne = async (source: SourceFile): Promise<Resolution> => {
      const file = files.get(source);
      if (file) {
        const served = file.resources.flatMap((resource) =>
          resource.versions.filter(({ isServed }) => isServed).map((version) => compileVersion(resource, version)),
        );
        const versions = await Promise.all(served);
        const diagnostics = [...file.diagnostics, ...versions.flatMap((version) => version.diagnostics)];
        return { documents: versions.map(({ root }) => root), diagnostics };
      }
      const manifest = (await isManifest(source, this.catalog)) ? await readManifest(source, this.catalog) : undefined;
      if (!manifest?.objects.some(({ checked }) => checked)) return parse(source);
      const documents = manifest.objects.map(({ written, checked }) => checked?.value ?? written);
      return { documents, diagnostics: manifest.diagnostics };
    };
    const results = await Promise.all(sources.map(resolveOne));
    return {
      documents: results.flatMap(({ documents, diagnostics }) => (diagnostics.some(isError) ? [] : documents)),
      diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
    };
  }

  async validator(path: string, name?: string): Promise<ValidatorResult> {
    const [file] = (await this.catalog.definitionFiles(await this.catalog.read([path]))).values();
    if (file) return validatorOf(path, file, name);
    return { diagnostics: [errorAt(startOfFile(path), `${quote(path)} holds no CRD or XRD.`)] };
  }

  async hints(paths: readonly string[]): Promise<Hint[]> {
    const files = await this.catalog.definitionFiles(await this.catalog.read(paths));
    return vendoredAmong(
      [...files.values()].flatMap(({ resources }) => resources),
      this.snapshot,
    );
  }

  private async modelOf(
    path: string,
    { resources, diagnostics, isIncomplete }: DefinitionFile,
  ): Promise<EffectiveModel> {
    const parts = await Promise.all(resources.map((resource) => definitionsOf(resource, this.settings.keys)));
    return {
      ...EMPTY_MODEL,
      definitions: parts.flatMap(({ definitions }) => definitions),
      diagnostics: [...diagnostics, ...parts.flatMap((part) => part.diagnostics)],
      unreadable: isIncomplete ? [path] : [],
    };
  }

  /** A file that the other commit has as a definition may be damaged past recognition here, and is then no removal. */
  private async lostDefinitions(source: SourceFile): Promise<EffectiveModel> {
    if (source.text.includes('{{')) return EMPTY_MODEL;
    const { diagnostics } = (await loadParser([source.path]))(source);
    return diagnostics.length > 0 ? { ...EMPTY_MODEL, diagnostics, unreadable: [source.path] } : EMPTY_MODEL;
  }
}
