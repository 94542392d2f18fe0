import { getOrAdd } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import { ancestorsOf, directoryOf, fileNameOf, isInside, resolvePath } from '../../model/paths.js';
import { quote } from '../../model/wording.js';
import { readFiles, type Snapshot, type SourceFile } from '../../snapshot/snapshot.js';
import { loadParser } from '../../syntax/data.js';
import type { Parsed } from '../../syntax/parsed.js';
import { decodePercents, isRepositoryUri, resolveUri, SchemaDocument, type Resource } from './document.js';
import { isDataPath, mayBeSchema } from './recognition.js';
import { Resolver, resourceInDocument, type Located } from './resolver.js';

export interface SchemaFile {
  readonly source: SourceFile;
  readonly parsed: Parsed;
  readonly documents: readonly SchemaDocument[];
}

/** A reference to something outside its document. */
interface Request {
  readonly from: Resource;
  readonly address: string;
  readonly uri: string;
  readonly isAbsolute: boolean;
  /** The file that it names when read as a path. */
  readonly path?: string;
}

const indexed = new WeakMap<SourceFile, SchemaFile>();

function requestsOf({ documents }: SchemaFile): Request[] {
  const resources = documents.flatMap((document) => [...document.resources.values()]);
  return resources.flatMap((from) =>
    [...from.addresses]
      .filter((address) => !resourceInDocument(from, address))
      .map((address) => {
        const isAbsolute = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(address);
        const path = isAbsolute ? undefined : resolvePath(directoryOf(from.document.file), decodePercents(address));
        return { from, address, uri: resolveUri(address, from.uri) ?? address, isAbsolute, path };
      }),
  );
}

/** The schema files of one snapshot, and the references between them. */
export class Library {
  readonly resolver = new Resolver((from, address) => this.located.get(from)?.get(address) ?? { status: 'unreadable' });
  private readonly files = new Map<string, SchemaFile>();
  private readonly located = new Map<Resource, Map<string, Located>>();
  /** The files that each file's references lead to, or would if they existed. */
  private readonly dependencies = new Map<string, Set<string>>();
  private readonly owners = new Map<string, Resource[]>();
  private readonly searched = new Set<SchemaFile>();

  constructor(private readonly snapshot: Snapshot) {}

  read(paths: readonly string[]): Promise<SourceFile[]> {
    return readFiles(this.snapshot, paths);
  }

  async parse(sources: readonly SourceFile[]): Promise<SchemaFile[]> {
    const parse = await loadParser(sources.map(({ path }) => path));
    return sources.map((source) => {
      const file = getOrAdd(indexed, source, () => {
        const parsed = parse(source);
        return { source, parsed, documents: parsed.documents.map((root) => new SchemaDocument(source.path, root)) };
      });
      this.files.set(source.path, file);
      return file;
    });
  }

  /** Reads all that the files refer to, one wave of references at a time, so that `resolver` can follow them. */
  async link(files: readonly SchemaFile[]): Promise<void> {
    for (let wave = files; wave.length > 0;) {
      const fresh = [...new Set(wave)].filter(({ source }) => !this.dependencies.has(source.path));
      for (const { source } of fresh) this.dependencies.set(source.path, new Set());
      const requests = fresh.flatMap(requestsOf);
      await this.parse(await this.read([...new Set(requests.flatMap(({ path }) => path ?? []))]));
      await this.findOwners(requests.filter((request) => !this.byAgreeingPath(request)));
      wave = requests.flatMap((request) => this.settle(request) ?? []);
    }
  }

  dependenciesOf(path: string): ReadonlySet<string> {
    return this.dependencies.get(path) ?? new Set();
  }

  syntaxErrorsOf(path: string): readonly Diagnostic[] {
    return this.files.get(path)?.parsed.diagnostics ?? [];
  }

  /** The file at the reference's path, unless identifiers say that it may mean another. */
  private byAgreeingPath({ path, uri }: Request): Resource | undefined {
    const top = this.files.get(path ?? '')?.documents[0]?.top;
    return top && (top.uri === uri || isRepositoryUri(uri) || isRepositoryUri(top.uri)) ? top : undefined;
  }

  private async findOwners(requests: readonly Request[]): Promise<void> {
    if (requests.length === 0) return;
    const sources = await this.read(this.snapshot.filesUnder('').filter(isDataPath));
    const candidates = sources.filter((source) => source.text.includes('$id') || mayBeSchema(source));
    const names = [...new Set(requests.map(({ uri }) => /[\w.-]*(?=\/?$)/.exec(uri.slice(-200))?.[0] ?? ''))];
    for (const file of await this.parse(candidates.filter(({ text }) => names.some((name) => text.includes(name))))) {
      if (this.searched.has(file)) continue;
      this.searched.add(file);
      for (const document of file.documents) {
        for (const [uri, resource] of document.byUri) getOrAdd(this.owners, uri, () => []).push(resource);
      }
    }
  }

  /** Copies of a schema often share an `$id`. The one nearest to the reference is meant. */
  private byIdentifier({ from, uri }: Request): Resource | undefined {
    const owners = (this.owners.get(uri) ?? []).toSorted((a, b) => (a.document.file < b.document.file ? -1 : 1));
    for (const directory of ancestorsOf(from.document.file)) {
      const owner = owners.find(({ document }) => isInside(document.file, directory));
      if (owner) return owner;
    }
    return undefined;
  }

  /** Records where a reference leads, and returns that file. */
  private settle(request: Request): SchemaFile | undefined {
    const { from, address, path } = request;
    const resource =
      this.byAgreeingPath(request) ?? this.byIdentifier(request) ?? this.files.get(path ?? '')?.documents[0]?.top;
    const located: Located = resource ? { status: 'found', resource } : this.explainAbsence(request);
    getOrAdd(this.located, from, () => new Map<string, Located>()).set(address, located);
    const target = resource?.document.file ?? path;
    if (target !== undefined) this.dependencies.get(from.document.file)?.add(target);
    return this.files.get(target ?? '');
  }

  private explainAbsence({ from, path, uri, isAbsolute }: Request): Located {
    if (isAbsolute) return { status: 'external', name: uri.replace(/^repository:/, '') };
    if (path === undefined) return { status: 'dangling', reason: 'it leaves the repository.' };
    if (this.snapshot.submoduleOf(path) !== undefined) return { status: 'external', name: path };
    const file = this.files.get(path);
    if (file?.parsed.diagnostics.length) return { status: 'unreadable' };
    if (file) return { status: 'dangling', reason: `${quote(path)} is empty.` };
    const neighbours = this.snapshot.filesIn(directoryOf(path)).filter((each) => each !== from.document.file);
    const hint = didYouMean(fileNameOf(path), neighbours.map(fileNameOf));
    return { status: 'dangling', reason: `there is no file ${quote(path)}, and no schema with that \`$id\`.${hint}` };
  }
}
