import { closure, closureByLevel, getOrAdd } from '../../model/collections.js';
import { directoryOf, isInside } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import type { Dependency, DialectSettings } from '../dialect.js';
import { isProjectFile, projectOf } from './candidates.js';
import type { Library } from './library.js';
import { locate, workflowSources } from './locations.js';
import { GLOBAL_MENTION, indexMentions, mentionOf, type Mentions } from './mentions.js';
import { isForeign, usesCompozySyntax } from './recognition.js';
import { isUrl } from './reference.js';
import { sitesIn } from './sites.js';

interface Edges {
  /** The files that it takes values from. */
  readonly files: ReadonlySet<string>;
  /** The workflows that a project file lists. */
  readonly workflows: ReadonlySet<string>;
  readonly usesGlobal: boolean;
}

/** Which files refer to which. A search of the text narrows the files to parse to those that name the right file. */
export class ReferenceIndex {
  private mentions?: Promise<Mentions>;
  private readonly edges = new Map<string, Edges>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
    private readonly library: Library,
    private readonly candidates: readonly string[],
  ) {}

  /** Whether a loaded file could be Compozy's. */
  mayOwn(path: string): boolean {
    const parsed = this.library.parsed(path);
    if (!parsed || this.settings.assignedDialect(path) === 'compozy') return parsed !== undefined;
    return (isYamlPath(path) || isJsonPath(path)) && !isForeign(parsed, this.textOf(path));
  }

  /** Every Compozy file. */
  async all(): Promise<string[]> {
    await this.library.load(this.candidates);
    const roots = this.candidates.filter((path) => this.isRoot(path));
    const found = await closureByLevel(roots, async (files) => {
      await this.library.load(files);
      return files.flatMap((file) => this.targetsOf(file));
    });
    return [...found].filter((path) => this.mayOwn(path)).sort();
  }

  /** Those that are Compozy's by themselves, or that such a file leads to. */
  async ownedAmong(paths: readonly string[]): Promise<string[]> {
    const candidates = new Set(this.candidates);
    const present = paths.filter((path) => this.snapshot.has(path));
    await this.library.load(present.filter((path) => candidates.has(path)));
    const isRoot = (path: string): boolean => candidates.has(path) && this.isRoot(path);
    const above = await closureByLevel(present, (files) => this.referrersOf(files.filter((file) => !isRoot(file))));
    const owned = closure([...above].filter(isRoot), (file) => this.targetsOf(file).filter((path) => above.has(path)));
    const result = present.filter((path) => owned.has(path));
    await this.library.load(result);
    return result.filter((path) => this.mayOwn(path));
  }

  /** The files that refer to one of these, or list it as a workflow. */
  async referrersOf(paths: readonly string[]): Promise<string[]> {
    const wanted = new Set(paths);
    const candidates = await this.mentioning(paths.map(mentionOf));
    return candidates.filter((file) => this.targetsOf(file).some((path) => wanted.has(path)));
  }

  async dependenciesOn(paths: readonly string[]): Promise<Dependency[]> {
    const projects = paths.filter(isProjectFile);
    const mentions = [...paths.map(mentionOf), ...(projects.length > 0 ? [GLOBAL_MENTION] : [])];
    return (await this.mentioning(mentions)).flatMap((from) => {
      const { files, workflows, usesGlobal } = this.edgesOf(from);
      // A shared file outside every project reads the project of whichever file uses it.
      const isRead = (project: string): boolean =>
        isInside(from, directoryOf(project)) || !projectOf(this.snapshot, from);
      const missing = [...workflows].filter((path) => !this.snapshot.has(path));
      return [
        ...[...files, ...(usesGlobal ? projects.filter(isRead) : [])].map((to) => ({ from, to })),
        ...missing.map((to) => ({ from, to, stops: true })),
      ];
    });
  }

  private async mentioning(names: readonly string[]): Promise<string[]> {
    this.mentions ??= indexMentions(this.snapshot, this.candidates);
    const mentions = await this.mentions;
    const files = [...new Set([...new Set(names)].flatMap((name) => mentions.get(name) ?? []))];
    await this.library.load(files);
    return files;
  }

  /** Whether the file is Compozy's by itself, and not only because such a file refers to it. */
  private isRoot(path: string): boolean {
    const parsed = this.library.parsed(path);
    if (!parsed || !this.mayOwn(path)) return false;
    if (isProjectFile(path) || this.settings.assignedDialect(path) === 'compozy') return true;
    return usesCompozySyntax(parsed, this.textOf(path), projectOf(this.snapshot, path) !== undefined);
  }

  private targetsOf(path: string): string[] {
    const { files, workflows } = this.edgesOf(path);
    return [...files, ...workflows];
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
