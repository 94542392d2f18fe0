import { closure, getOrAdd } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import { directoryOf, fileNameOf } from '../../model/paths.js';
import { quote } from '../../model/wording.js';
import { readFiles, type Snapshot, type SourceFile } from '../../snapshot/snapshot.js';
import type { Source } from '../../syntax/parsed.js';
import type { DialectSettings } from '../dialect.js';
import { isAbsolute, pathOfAddress } from './addresses.js';
import { isRemote, isRepositoryUri, resolveUri, type Resource } from './document.js';
import { bundledAt, download, hostOf } from './downloads.js';
import { SchemaFiles, type SchemaFile } from './files.js';
import { Resolver, resourceInDocument, type Located } from './resolver.js';

/** A reference to something outside its document. */
interface Request {
  readonly from: Resource;
  readonly address: string;
  readonly uri: string;
  /** The file that it names when read as a path. */
  readonly path?: string;
}

/** The schema files of one snapshot, and the references between them. */
export class Library {
  readonly resolver = new Resolver((from, address) => this.located.get(from)?.get(address) ?? { status: 'unreadable' });
  readonly files: SchemaFiles;
  private readonly located = new Map<Resource, Map<string, Located>>();
  /** The files that each file's references lead to, or would if they existed. */
  private readonly dependencies = new Map<string, Set<string>>();
  /** Each file's references to URLs that no file claims, until they are downloaded. */
  private readonly outward = new Map<string, Request[]>();
  private linking = Promise.resolve();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
  ) {
    this.files = new SchemaFiles(snapshot, settings);
  }

  read(paths: readonly string[]): Promise<SourceFile[]> {
    return readFiles(this.snapshot, paths);
  }

  async open(paths: readonly string[]): Promise<SchemaFile[]> {
    return this.files.parse(await this.read(paths));
  }

  /** Reads all that the files refer to in the repository. */
  link(files: readonly SchemaFile[]): Promise<void> {
    return this.inTurn(() => this.linkWaves(files));
  }

  /** Also gets what they refer to outside it, so that `resolver` can follow every reference. */
  linkAndDownload(files: readonly SchemaFile[]): Promise<void> {
    return this.inTurn(async () => {
      const paths = files.map(({ source }) => source.path);
      for (let wave = files; wave.length > 0;) {
        await this.linkWaves(wave);
        const reached = [...this.closureOf(paths)];
        const requests = reached.flatMap((path) => this.outward.get(path) ?? []);
        for (const path of reached) this.outward.delete(path);
        wave = (await Promise.all(requests.map((request) => this.settleOutside(request)))).flat();
      }
    });
  }

  dependenciesOf(path: string): ReadonlySet<string> {
    return this.dependencies.get(path) ?? new Set();
  }

  /** The linked files, and all that they depend on. */
  closureOf(paths: readonly string[]): Set<string> {
    return closure(paths, (path) => this.dependenciesOf(path));
  }

  /** The URLs that a linked file refers to, and that are neither in the repository nor downloaded yet. */
  outsideAddressesOf(path: string): string[] {
    return (this.outward.get(path) ?? []).filter(({ address }) => isAbsolute(address)).map(({ uri }) => uri);
  }

  syntaxErrorsOf(path: string): readonly Diagnostic[] {
    return this.files.at(path)?.parsed.diagnostics ?? [];
  }

  /** A file counts as linked from the start of its wave, so a second caller must wait for the first. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    return (this.linking = this.linking.then(work));
  }

  private async linkWaves(files: readonly SchemaFile[]): Promise<void> {
    for (let wave = files; wave.length > 0;) {
      const fresh = [...new Set(wave)].filter(({ source }) => !this.dependencies.has(source.path));
      for (const { source } of fresh) this.dependencies.set(source.path, new Set());
      const requests = fresh.flatMap((file) => this.requestsOf(file));
      await this.open([...new Set(requests.flatMap(({ path }) => path ?? []))]);
      const unclear = requests.filter((request) => !this.byAgreeingPath(request));
      await this.files.searchFor(unclear.map(({ uri }) => uri));
      wave = requests.flatMap((request) => this.settle(request) ?? []);
    }
  }

  private requestsOf({ source: { path: file }, documents }: SchemaFile): Request[] {
    const resources = documents.flatMap((document) => [...document.resources.values()]);
    return resources.flatMap((from) =>
      [...from.addresses]
        .filter((address) => !resourceInDocument(from, address))
        .map((address) => ({
          from,
          address,
          uri: resolveUri(address, from.uri) ?? address,
          path: isRemote(file) ? undefined : pathOfAddress(address, file, this.snapshot),
        })),
    );
  }

  /** The file at the reference's path, unless identifiers say that it may mean another. */
  private byAgreeingPath({ path, uri, address }: Request): Resource | undefined {
    const top = this.files.at(path)?.documents[0]?.top;
    const isPlain = !isAbsolute(address) && (isRepositoryUri(uri) || isRepositoryUri(top?.uri ?? ''));
    return top && (top.uri === uri || isPlain) ? top : undefined;
  }

  /** Records where a reference leads, and returns that file. */
  private settle(request: Request): SchemaFile | undefined {
    const { from, uri, path } = request;
    const { file } = from.document;
    const resource =
      this.byAgreeingPath(request) ?? this.files.ownerOf(uri, file) ?? this.files.at(path)?.documents[0]?.top;
    const target = resource?.document.file ?? path;
    this.record(request, resource ? { status: 'found', resource } : this.explainAbsence(request), target);
    if (!resource && !this.files.at(path) && hostOf(uri)) getOrAdd(this.outward, file, () => []).push(request);
    return this.files.at(target);
  }

  private async settleOutside(request: Request): Promise<SchemaFile[]> {
    const { uri, address, from } = request;
    const answer: Source | Located = (await bundledAt(uri)) ?? (await download(uri, this.settings));
    const [file] = 'text' in answer ? await this.files.parse([answer], from.draft) : [];
    const resource = file?.documents[0]?.top;
    if (file && resource) {
      this.record(request, { status: 'found', resource }, file.source.path);
      return [file];
    }
    // A relative reference from the repository means a file first, so it stays an error that the file is missing.
    if (isAbsolute(address) || isRemote(from.document.file)) {
      const reason = 'the answer is neither JSON nor YAML';
      this.record(request, 'text' in answer ? { status: 'external', name: uri, reason, hasFailed: true } : answer);
    }
    return [];
  }

  private record({ from, address }: Request, located: Located, target?: string): void {
    getOrAdd(this.located, from, () => new Map<string, Located>()).set(address, located);
    if (target !== undefined) this.dependencies.get(from.document.file)?.add(target);
  }

  private explainAbsence({ from, path, uri, address }: Request): Located {
    if (path === undefined && (isAbsolute(address) || isRemote(from.document.file)))
      return { status: 'external', name: uri.replace(/^repository:/, '') };
    if (path === undefined) return { status: 'dangling', reason: 'it leaves the repository.' };
    if (this.snapshot.submoduleOf(path) !== undefined) return { status: 'external', name: path };
    const file = this.files.at(path);
    if (file?.parsed.diagnostics.length) return { status: 'unreadable' };
    if (file) return { status: 'dangling', reason: `${quote(path)} is empty.` };
    const neighbours = this.snapshot.filesIn(directoryOf(path)).filter((each) => each !== from.document.file);
    const hint = didYouMean(fileNameOf(path), neighbours.map(fileNameOf));
    return { status: 'dangling', reason: `there is no file ${quote(path)}, and no schema with that \`$id\`.${hint}` };
  }
}
