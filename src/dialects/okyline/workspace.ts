import { errorAt } from '../../model/diagnostic.js';
import { mergeModels, type EffectiveModel } from '../../model/effective.js';
import { startOfFile } from '../../model/origin.js';
import { readFiles, type Snapshot, type SourceFile } from '../../snapshot/snapshot.js';
import type { Dependency, DialectSettings, Purpose, Resolution, ValidatorResult, Workspace } from '../dialect.js';
import { okylineFile, type OkylineFile } from './files.js';
import { parse, recognise } from './recognition.js';

async function open(source: SourceFile): Promise<OkylineFile> {
  return okylineFile(source.path, await parse(source));
}

export class OkylineWorkspace implements Workspace {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
  ) {}

  recognise(paths: readonly string[]): Promise<string[]> {
    return recognise(paths, this.snapshot, this.settings);
  }

  /** A schema cannot refer to another file. */
  dependenciesOn(): Promise<Dependency[]> {
    return Promise.resolve([]);
  }

  async load(files: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
    const ours = new Set(await this.recognise(files));
    const models = [];
    for (const source of await readFiles(this.snapshot, files)) {
      // A file that does not parse may have been Okyline at the other commit, so its error is reported.
      const isWanted = ours.has(source.path) || (await parse(source)).diagnostics.length > 0;
      if (isWanted) models.push((await open(source)).model(purpose));
    }
    return mergeModels(models);
  }

  async resolve(files: readonly string[]): Promise<Resolution> {
    const resolutions = (await Promise.all((await readFiles(this.snapshot, files)).map(open))).map((file) =>
      file.resolution(),
    );
    return {
      documents: resolutions.flatMap(({ documents }) => documents),
      diagnostics: resolutions.flatMap(({ diagnostics }) => diagnostics),
    };
  }

  async validator(file: string, name?: string): Promise<ValidatorResult> {
    const [source] = await readFiles(this.snapshot, [file]);
    if (source) return (await open(source)).validator(name);
    return { diagnostics: [errorAt(startOfFile(file), 'There is no such file.')] };
  }
}
