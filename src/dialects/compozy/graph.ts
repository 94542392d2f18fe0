import { closure, closureByLevel, getOrAdd } from '../../model/collections.js';
import { directoryOf, isInside } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import type { Dependency, DialectSettings } from '../dialect.js';
import { isProjectFile, projectOf, projectsAbove } from './candidates.js';
import type { Library } from './library.js';
import { locate } from './locations.js';
import { declaresItself } from './declarations.js';
import type { Projects } from './project.js';
import { GLOBAL_MENTION, indexMentions, mentionOf, type Mentions } from './mentions.js';
import { isForeign, usesCompozySyntax } from './recognition.js';
import { isUrl } from './reference.js';
import { directivesIn } from './directives.js';

/** Text without which a file has neither a `resource::` nor a plain id. */
const MAY_USE_REGISTRY =
  /resource["']?:|\b(?:input|output|schema|agent|tool)["']?:\s*["'*&]?[\p{L}\p{N}_][^\s:]*(?::\S+)?(?:\s|$)|[ {,"](?:tools|mcps)["']?:/u;

interface Edges {
  /** The files that it takes values from. */
  readonly files: ReadonlySet<string>;
  /** The workflows that a project file lists. */
  readonly workflows: ReadonlySet<string>;
  readonly autoloaded: readonly string[];
  readonly usesGlobal: boolean;
  /** It names something that another file of its project may declare. */
  readonly usesRegistry: boolean;
}

/** Which files refer to which. A search of the text narrows the files to parse to those that name the right file. */
export class ReferenceIndex {
  private mentions?: Promise<Mentions>;
  private readonly edges = new Map<string, Edges>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
    private readonly library: Library,
    private readonly projects: Projects,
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

  /** The files that refer to one of these, list it as a workflow, or autoload it. */
  async referrersOf(paths: readonly string[]): Promise<string[]> {
    const wanted = new Set(paths);
    const projects = paths.flatMap((path) => projectsAbove(this.snapshot, path));
    await this.library.load(projects);
    const candidates = [...new Set([...(await this.mentioning(paths.map(mentionOf))), ...projects])];
    return candidates.filter((file) => this.targetsOf(file).some((path) => wanted.has(path)));
  }

  async dependenciesOn(paths: readonly string[]): Promise<Dependency[]> {
    return [...(await this.referencesTo(paths)), ...(await this.registryUsesOf(paths))];
  }

  /** Any file that a project loads may declare an id, so each file that looks one up depends on them all. */
  private async registryUsesOf(paths: readonly string[]): Promise<Dependency[]> {
    const dependencies: Dependency[] = [];
    const projects = [...paths, ...(await this.referrersOf(paths))].filter(isProjectFile);
    await this.library.load(projects);
    for (const project of new Set(projects)) {
      const { files } = this.projects.get(project);
      // One name for the project's files keeps the number of dependencies linear.
      const registry = `${project}#registry`;
      for (const to of paths.filter((path) => files.has(path))) dependencies.push({ from: registry, to });
      const nearby = [...new Set([...files, ...this.snapshot.filesUnder(directoryOf(project)).filter(isYamlPath)])];
      await this.snapshot.load(nearby);
      const possible = nearby.filter((file) => MAY_USE_REGISTRY.test(this.textOf(file)));
      await this.library.load(possible);
      const users = await this.ownedAmong(possible.filter((file) => this.edgesOf(file).usesRegistry));
      for (const from of users) dependencies.push({ from, to: registry });
    }
    return dependencies;
  }

  private async referencesTo(paths: readonly string[]): Promise<Dependency[]> {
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
    const { files, workflows, autoloaded } = this.edgesOf(path);
    return [...files, ...workflows, ...autoloaded];
  }

  /** None for a file that is not loaded yet. */
  private edgesOf(path: string): Edges {
    const documents = this.library.parsed(path)?.documents;
    const read = (): Edges => {
      const references = (documents ?? []).flatMap((root) => directivesIn(root)).map(({ reference }) => reference);
      const named = references.flatMap((reference) => (reference.type === 'file' ? [reference.file] : []));
      const project = documents && isProjectFile(path) ? this.projects.get(path) : undefined;
      const located = (files: readonly string[]): Set<string> =>
        new Set(files.flatMap((file) => (isUrl(file) ? [] : (locate(path, file) ?? []))));
      const usesGlobal = references.some(({ type }) => type === 'global');
      const usesRegistry = (documents ?? []).some((root) =>
        directivesIn(root).some((directive) => 'resource' in directive.reference && !declaresItself(root, directive)),
      );
      const { workflows = [], autoloaded = [] } = project ?? {};
      return { files: located(named), workflows: new Set(workflows), autoloaded, usesGlobal, usesRegistry };
    };
    return documents ? getOrAdd(this.edges, path, read) : read();
  }

  private textOf(path: string): string {
    return this.snapshot.read(path)?.text ?? '';
  }
}
