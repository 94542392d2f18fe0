// The files that Compozy loads for a project: its workflows, and what its `autoload` patterns match.
import picomatch from 'picomatch/posix.js';
import { getOrAdd } from '../../model/collections.js';
import { directoryOf, fileNameOf } from '../../model/paths.js';
import { PatternTimeout, testRegex } from '../../model/regex.js';
import { childOf, textOf, type Value } from '../../model/value.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import { itemsOf } from '../../syntax/values.js';
import type { Library } from './library.js';
import { COMPOZY_LIMITS } from './limits.js';
import { locate, workflowSources } from './locations.js';
import { isUrl } from './reference.js';

/** The lock files of editors and the resource forks of macOS, which Compozy always leaves out. */
const TEMPORARY = /^\.[#_]/;

export interface Project {
  readonly workflows: readonly string[];
  readonly autoloaded: readonly string[];
  /** The project file, the autoloaded files and the workflows, in the order in which an id is searched. */
  readonly files: ReadonlySet<string>;
  /** Set if the `autoload` patterns could not be matched. */
  readonly isTooSlow?: boolean;
}

export class Projects {
  private readonly known = new Map<string, Project>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly library: Library,
  ) {}

  /** The project file must be in the library. */
  get(file: string): Project {
    return getOrAdd(this.known, file, () => {
      const documents = this.library.parsed(file)?.documents ?? [];
      const sources = documents.flatMap(workflowSources).map((source) => source.file);
      const workflows = sources.flatMap((source) => (isUrl(source) ? [] : (locate(file, source) ?? [])));
      const matched = this.autoloadedBy(file, childOf(documents[0], 'autoload'));
      const autoloaded = matched ?? [];
      return { workflows, autoloaded, files: new Set([file, ...autoloaded, ...workflows]), isTooSlow: !matched };
    });
  }

  private autoloadedBy(file: string, autoload: Value | undefined): string[] | undefined {
    const enabled = childOf(autoload, 'enabled');
    if (enabled?.kind !== 'scalar' || enabled.value !== true) return [];
    const directory = directoryOf(file);
    const [isIncluded, isExcluded] = [matcher(childOf(autoload, 'include')), matcher(childOf(autoload, 'exclude'))];
    try {
      return this.snapshot.filesUnder(directory).filter((path) => {
        const [relative, name] = [directory === '' ? path : path.slice(directory.length + 1), fileNameOf(path)];
        if (path === file || !(isYamlPath(path) || isJsonPath(path)) || TEMPORARY.test(name)) return false;
        return isIncluded(relative) && !isExcluded(relative) && !isExcluded(name);
      });
    } catch (error) {
      if (error instanceof PatternTimeout) return undefined;
      throw error;
    }
  }
}

function matcher(globs: Value | undefined): (path: string) => boolean {
  const tests = itemsOf(globs).flatMap((item) => {
    const glob = textOf(item)?.replace(/^(?:\.\/)+/, '');
    if (!glob || glob.length > COMPOZY_LIMITS.referenceLength) return [];
    const pattern = glob.replace(/\\.|[()|]/g, (match) => (match.length === 1 ? `\\${match}` : match));
    const regex = picomatch.makeRe(pattern, { dot: true, nonegate: true, noextglob: true });
    // The watchdog is costly, and few wildcards cannot backtrack far.
    const canBeSlow = (glob.match(/\*+|[{+]/g)?.length ?? 0) > 4;
    return (path: string): boolean => (canBeSlow ? testRegex(regex, path) : regex.test(path));
  });
  return (path) => tests.some((test) => test(path));
}
