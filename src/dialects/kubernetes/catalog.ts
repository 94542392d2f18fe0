// Finds the definitions and the manifests of one snapshot. A file is parsed only if its text names what is sought.
import { getOrAdd, groupBy } from '../../model/collections.js';
import { readFiles, type Snapshot, type SourceFile } from '../../snapshot/snapshot.js';
import { loadParser } from '../../syntax/data.js';
import type { DialectSettings } from '../dialect.js';
import { definitionFileOf, type DefinitionFile } from './definition-file.js';
import { patchFilesOf } from './kustomize.js';
import { groupsNamedIn, hasUsualHeader, MANIFEST_NAME, mayDefineResources } from './recognition.js';
import type { Resource } from './resource.js';
import { isChartTemplate } from './templates.js';

/** Such files are wrong on purpose, or are only parts of objects. */
const TEST_INPUT = /(?:^|[/_.-])(?:invalid|test[-_]?data)[/_.-]/i;
const DECLARATION = /\b(kind|group)["']?\s*:\s*["']?([\w.-]+)/g;

/** Fewer files are parsed sooner than the kustomizations are read. */
const FILES_WORTH_SKIPPING = 10;

const declarations = new WeakMap<SourceFile, ReadonlySet<string>>();

/** Whether the text has this key with this value, at any depth. */
function mentions(source: SourceFile, key: 'kind' | 'group', value: string): boolean {
  return declarationsIn(source).has(`${key} ${value}`);
}

function declarationsIn(source: SourceFile): ReadonlySet<string> {
  const read = (): Set<string> =>
    new Set(Array.from(source.text.matchAll(DECLARATION), ([, key, value]) => `${key} ${value}`));
  return getOrAdd(declarations, source, read);
}

function kindsNamedIn(source: SourceFile): string[] {
  return [...declarationsIn(source)].flatMap((each) => (each.startsWith('kind ') ? each.slice('kind '.length) : []));
}

export function kindsOf({ kind, claimKind }: Resource): string[] {
  return claimKind === undefined ? [kind] : [kind, claimKind];
}

export class Catalog {
  private everything: Promise<SourceFile[]> | undefined;
  private definers: Promise<SourceFile[]> | undefined;
  private manifestsByGroup: Promise<Map<string, { source: SourceFile }[]>> | undefined;
  private patches: Promise<ReadonlySet<string>> | undefined;
  private readonly definersByGroup = new Map<string, SourceFile[]>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: Pick<DialectSettings, 'assignedDialect'>,
  ) {}

  read(paths: readonly string[]): Promise<SourceFile[]> {
    const isCandidate = (path: string): boolean =>
      MANIFEST_NAME.test(path) || this.settings.assignedDialect(path) === 'kubernetes';
    return readFiles(this.snapshot, paths.filter(isCandidate));
  }

  /** Those of the files that define resources, even if they are broken. */
  async definitionFiles(sources: readonly SourceFile[]): Promise<Map<SourceFile, DefinitionFile>> {
    const candidates = sources.filter(mayDefineResources);
    const parse = await loadParser(candidates.map(({ path }) => path));
    const files = new Map<SourceFile, DefinitionFile>();
    for (const source of candidates) {
      const file = definitionFileOf(source, parse);
      if (file && !(await this.isPatch(source, file))) files.set(source, file);
    }
    return files;
  }

  /** The same files as `definitionFiles` gives. Among many, those with the usual header are not parsed. */
  async definersAmong(sources: readonly SourceFile[]): Promise<Set<SourceFile>> {
    const candidates = sources.filter(mayDefineResources);
    const patches = candidates.length > FILES_WORTH_SKIPPING ? await this.patchFiles() : undefined;
    const certain = new Set(
      candidates.filter((source) => patches && !patches.has(source.path) && hasUsualHeader(source)),
    );
    const parsed = await this.definitionFiles(candidates.filter((source) => !certain.has(source)));
    return new Set([...certain, ...parsed.keys()]);
  }

  /** Every copy of the resources that have one of these kinds in this group. */
  async resourcesOf(group: string, wanted: Iterable<string>): Promise<Resource[]> {
    const definers = await (this.definers ??= this.all().then((sources) => sources.filter(mayDefineResources)));
    const inGroup = getOrAdd(this.definersByGroup, group, () =>
      definers.filter((source) => mentions(source, 'group', group)),
    );
    const names = new Set(wanted);
    const sources = inGroup.filter((source) => [...names].some((kind) => mentions(source, 'kind', kind)));
    const resources = [...(await this.definitionFiles(sources)).values()].flatMap((file) => file.resources);
    return resources.filter((each) => each.group === group && kindsOf(each).some((kind) => names.has(kind)));
  }

  /** The resources that a file may hold objects of, as far as its text tells. */
  async resourcesUsedBy(source: SourceFile): Promise<Resource[]> {
    const found = await Promise.all(
      groupsNamedIn(source).map((group) => this.resourcesOf(group, kindsNamedIn(source))),
    );
    return found.flat();
  }

  /** The files that may hold objects of a resource, as far as their text tells. */
  async usersOf(resource: Resource): Promise<SourceFile[]> {
    this.manifestsByGroup ??= this.all().then((sources) => {
      const uses = sources.flatMap((source) => groupsNamedIn(source).map((group) => ({ group, source })));
      return groupBy(uses, ({ group }) => group);
    });
    const sources = (await this.manifestsByGroup).get(resource.group)?.map(({ source }) => source) ?? [];
    return sources.filter((source) => kindsOf(resource).some((kind) => mentions(source, 'kind', kind)));
  }

  /** Whether the file is meant to hold whole, valid objects. */
  async holdsWholeObjects(source: SourceFile): Promise<boolean> {
    return !isChartTemplate(source) && !TEST_INPUT.test(source.path) && !(await this.patchFiles()).has(source.path);
  }

  /** A patch that names its group or kind is incomplete, or at least has a fault, so only such files are looked up. */
  private async isPatch({ path }: SourceFile, { diagnostics }: DefinitionFile): Promise<boolean> {
    return diagnostics.length > 0 && (await this.patchFiles()).has(path);
  }

  private patchFiles(): Promise<ReadonlySet<string>> {
    return (this.patches ??= patchFilesOf(this.snapshot));
  }

  private all(): Promise<SourceFile[]> {
    return (this.everything ??= this.read(this.snapshot.filesUnder('')));
  }
}
