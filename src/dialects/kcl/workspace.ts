import { groupBy } from '../../model/collections.js';
import type { EffectiveModel } from '../../model/effective.js';
import { ancestorsOf, directoryOf } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { DialectSettings, Purpose, Resolution, ValidatorResult } from '../dialect.js';
import { openContext, type Context } from './context.js';
import { loadModel } from './load.js';
import { isProjectFile, isSource, MANIFEST } from './project/file-kinds.js';
import { reachOf } from './reach.js';
import { resolveProgram, validatorOf } from './run.js';

/** Small modules are audited together, because each group costs a few git processes. */
const FILES_PER_GROUP = 250;

export class KclWorkspace {
  private opened: Promise<Context> | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
  ) {}

  async reach(changed: readonly string[]): Promise<readonly string[]> {
    return reachOf(await this.context(), changed);
  }

  partition(): Promise<string[][]> {
    const roots = new Set(this.snapshot.filesNamed(MANIFEST).map(directoryOf));
    const files = this.snapshot.filesUnder('').filter((path) => isSource(path, this.settings) || isProjectFile(path));
    const groups: string[][] = [];
    for (const members of groupBy(files, (path) => ancestorsOf(path).find((root) => roots.has(root))).values()) {
      const last = groups.at(-1);
      if (last && last.length + members.length <= FILES_PER_GROUP) last.push(...members);
      else groups.push(members);
    }
    return Promise.resolve(groups);
  }

  async load(files: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
    return loadModel(await this.context(), files, purpose);
  }

  async resolve(files: readonly string[]): Promise<Resolution> {
    const [first = ''] = files;
    const directory = this.snapshot.has(first) ? directoryOf(first) : first;
    return resolveProgram(await openContext(this.snapshot, this.settings, directory), files, directory);
  }

  async validator(file: string, name?: string): Promise<ValidatorResult> {
    return validatorOf(await this.context(), file, name);
  }

  private context(): Promise<Context> {
    return (this.opened ??= openContext(this.snapshot, this.settings));
  }
}
