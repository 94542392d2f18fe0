import { getOrAdd } from '../../model/collections.js';
import { directoryOf, isInside } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import type { DialectSettings } from '../dialect.js';
import { isProjectFile, projectOf } from './candidates.js';
import type { Library } from './library.js';
import { locate, workflowSources } from './locations.js';
import { GLOBAL_MENTION, indexMentions, mentionOf, type Mentions } from './mentions.js';
import { isForeign, usesCompozySyntax } from './recognition.js';
import { isUrl } from './reference.js';
import { sitesIn } from './sites.js';
import { spread } from './spread.js';

interface Edges {
  /** The files that it takes values from. */
  readonly files: ReadonlySet<string>;
  /** The workflows that a project file lists. */
  readonly workflows: ReadonlySet<string>;
  readonly usesGlobal: boolean;
}

/** Which files refer to which. A search of the text narrows the files to parse to those that name the right file. */
export class ReferenceGraph {
  private mentions?: Promise<Mentions>;
  private readonly edges = new Map<string, Edges>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
    private readonly library: Library,
    private readonly candidates: () => Promise<readonly string[]>,
  ) {}

  /** Whether a loaded file could be Compozy's: no policy or marker gives it to another language. */
  mayOwn(path: string): boolean {
    const assigned = this.settings.assignedDialect(path);
    const parsed = this.library.parsed(path);
    if (!parsed || assigned !== undefined) return parsed !== undefined && assigned === 'compozy';
    return (isYamlPath(path) || isJsonPath(path)) && !isForeign(parsed, this.textOf(path));
  }

  /** Every Compozy file. */
  async all(): Promise<string[]> {
    const candidates = await this.candidates();
    await this.library.load(candidates);
    const seeds = candidates.filter((path) => this.isSeed(path));
    const found = await spread(seeds, async (files) => {
      await this.library.load(files);
      return files.flatMap((file) => [...this.edgesOf(file).files, ...this.edgesOf(file).workflows]);
    });
    return [...found].filter((path) => this.mayOwn(path)).sort();
  }

  /** The Compozy files among these paths and among those that depend on them. */
  async reach(changed: readonly string[]): Promise<string[]> {
    const dependents = await spread(changed, (files) => this.usersOf(files));
    const missing = changed.filter((path) => !this.snapshot.has(path));
    return (await this.ownedAmong([...new Set([...dependents, ...(await this.referrersOf(missing))])])).sort();
  }

  /** Those that are Compozy's by themselves, or that such a file leads to. */
  async ownedAmong(paths: readonly string[]): Promise<string[]> {
    const candidates = new Set(await this.candidates());
    const present = paths.filter((path) => this.snapshot.has(path));
    await this.library.load(present.filter((path) => candidates.has(path)));
    const isSeed = (path: string): boolean => candidates.has(path) && this.isSeed(path);
    const above = await spread(present, (files) => this.referrersOf(files.filter((file) => !isSeed(file))));
    const owned = await spread([...above].filter(isSeed), (files) => {
      const below = files.flatMap((file) => [...this.edgesOf(file).files, ...this.edgesOf(file).workflows]);
      return Promise.resolve(below.filter((path) => above.has(path)));
    });
    const result = present.filter((path) => owned.has(path));
    await this.library.load(result);
    return result.filter((path) => this.mayOwn(path));
  }

  /** The files that refer to one of these, or list it as a workflow. */
  async referrersOf(paths: readonly string[]): Promise<string[]> {
    const wanted = new Set(paths);
    return (await this.mentioning(paths.map(mentionOf))).filter((file) => {
      const { files, workflows } = this.edgesOf(file);
      return [...files, ...workflows].some((path) => wanted.has(path));
    });
  }

  /** The files that take values from one of these. */
  private async usersOf(paths: readonly string[]): Promise<string[]> {
    const wanted = new Set(paths);
    const projects = paths.filter(isProjectFile).map(directoryOf);
    const mentions = [...paths.map(mentionOf), ...(projects.length > 0 ? [GLOBAL_MENTION] : [])];
    return (await this.mentioning(mentions)).filter((file) => {
      const { files, usesGlobal } = this.edgesOf(file);
      if ([...files].some((path) => wanted.has(path))) return true;
      // A shared file outside every project reads the project of whichever file uses it.
      return usesGlobal && projects.some((root) => isInside(file, root) || !projectOf(this.snapshot, file));
    });
  }

  private async mentioning(names: readonly string[]): Promise<string[]> {
    this.mentions ??= this.candidates().then((candidates) => indexMentions(this.snapshot, candidates));
    const mentions = await this.mentions;
    const files = [...new Set([...new Set(names)].flatMap((name) => mentions.get(name) ?? []))];
    await this.library.load(files);
    return files;
  }

  private isSeed(path: string): boolean {
    const parsed = this.library.parsed(path);
    if (!parsed || !this.mayOwn(path)) return false;
    if (isProjectFile(path) || this.settings.assignedDialect(path) === 'compozy') return true;
    return usesCompozySyntax(parsed, this.textOf(path), projectOf(this.snapshot, path) !== undefined);
  }

  /** None for a file that is not loaded yet. */
  private edgesOf(path: string): Edges {
    const documents = this.library.parsed(path)?.documents;
    const read = (): Edges => {
      const references = (documents ?? []).flatMap((root) => sitesIn(root)).map(({ reference }) => reference);
      const named = references.flatMap((reference) => (reference.type === 'file' ? [reference.file] : []));
      const listed = isProjectFile(path) ? (documents ?? []).flatMap(workflowSources).map(({ file }) => file) : [];
      const located = (files: readonly string[]): Set<string> =>
        new Set(files.flatMap((file) => (isUrl(file) ? [] : (locate(path, file) ?? []))));
      const usesGlobal = references.some(({ type }) => type === 'global');
      return { files: located(named), workflows: located(listed), usesGlobal };
    };
    return documents ? getOrAdd(this.edges, path, read) : read();
  }

  private textOf(path: string): string {
    return this.snapshot.read(path)?.text ?? '';
  }
}
