import type { EffectiveModel } from '../../model/effective.js';
import { ancestorsOf, directoryOf } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Dependency, DialectSettings, Purpose, Resolution, ValidatorResult, Workspace } from '../dialect.js';
import { openCodebase, type Codebase } from './programs/codebase.js';
import { dependenciesOn } from './dependencies.js';
import { loadModel } from './load.js';
import { isKclPath, MANIFEST } from './project/file-kinds.js';
import { resolveProgram, validatorOf } from './run.js';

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
    return loadModel(await this.codebase(), files, purpose);
  }

  async resolve(files: readonly string[]): Promise<Resolution> {
    const [first = ''] = files;
    const directory = this.snapshot.has(first) ? directoryOf(first) : first;
    return resolveProgram(await openCodebase(this.snapshot, this.settings, directory), files, directory);
  }

  async validator(file: string, name?: string): Promise<ValidatorResult> {
    return validatorOf(await this.codebase(), file, name);
  }

  private codebase(): Promise<Codebase> {
    return (this.opened ??= openCodebase(this.snapshot, this.settings));
  }
}
