import type { EffectiveModel } from '../../model/effective.js';
import { ancestorsOf, directoryOf } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Dependency, DialectSettings, Hint, Purpose, Resolution, ValidatorResult, Workspace } from '../dialect.js';
import { openCodebase, type Codebase } from './programs/codebase.js';
import { dependenciesOn } from './dependencies.js';
import { loadModel } from './load.js';
import { completeEntryLists } from './project/entry-lists.js';
import { isKclPath, MANIFEST } from './project/file-kinds.js';

async function withEntries(codebase: Codebase, files: readonly string[]): Promise<Codebase> {
  await completeEntryLists(codebase.project, codebase.entryLists, files);
  return codebase;
}

export class KclWorkspace implements Workspace {
  private opened: Promise<Codebase> | undefined;
  private roots: ReadonlySet<string> | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
  ) {}

  recognise(paths: readonly string[]): Promise<string[]> {
    return Promise.resolve(paths.filter((path) => isKclPath(path, this.snapshot, this.settings)));
  }

  async dependenciesOn(paths: readonly string[]): Promise<Dependency[]> {
    return dependenciesOn(await this.codebase(), paths);
  }

  moduleOf(path: string): string | undefined {
    const roots = (this.roots ??= new Set(this.snapshot.filesNamed(MANIFEST).map(directoryOf)));
    return ancestorsOf(path).find((directory) => roots.has(directory));
  }

  async load(files: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
    const codebase = await withEntries(await this.codebase(), files);
    const model = await loadModel(codebase, files, purpose);
    if (codebase.project.tables.completed().length === 0) return model;
    return (await import('./upgrades.js')).withDependencyLines(model, codebase.project, files);
  }

  async resolve(files: readonly string[]): Promise<Resolution> {
    const [first = ''] = files;
    const directory = this.snapshot.has(first) ? directoryOf(first) : first;
    const codebase = await withEntries(await openCodebase(this.snapshot, this.settings, directory), files);
    const { resolveProgram } = await import('./run.js');
    const resolution = await resolveProgram(codebase, files, directory);
    return { ...resolution, diagnostics: [...resolution.diagnostics, ...codebase.project.tables.warnings] };
  }

  async validator(file: string, name?: string): Promise<ValidatorResult> {
    const { validatorOf } = await import('./run.js');
    return validatorOf(await withEntries(await this.codebase(), [file]), file, name);
  }

  async hints(files: readonly string[]): Promise<Hint[]> {
    return (await import('./hints.js')).hintsFor(await this.codebase(), files);
  }

  private codebase(): Promise<Codebase> {
    return (this.opened ??= openCodebase(this.snapshot, this.settings));
  }
}
