// Finds the schemas among the files of one snapshot, and parses as few of the others as it can.
import type { Snapshot, SourceFile } from '../../snapshot/snapshot.js';
import type { DialectSettings } from '../dialect.js';
import { bindingsOf } from './bindings.js';
import type { SchemaDocument } from './document.js';
import type { SchemaFile } from './files.js';
import type { Library } from './library.js';
import { hasSchemaOutline, isBarePath, isDataPath, isSearched } from './names.js';
import { looksLikeSchema, mayBeSchema } from './recognition.js';

export class SchemaFinder {
  private named: Promise<Set<string>> | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
    private readonly library: Library,
  ) {}

  /** The files that a search of the whole repository reads, with or without all that have no extension. */
  searched(withAllBare = false): Promise<SourceFile[]> {
    const isRead = (path: string): boolean =>
      withAllBare ? this.mayHoldSchema(path) : isSearched(path) || this.isAssigned(path);
    return this.library.read(this.snapshot.filesUnder('').filter(isRead));
  }

  async schemasAt(paths: readonly string[]): Promise<SchemaFile[]> {
    return this.schemasAmong(await this.library.read(paths.filter((path) => this.mayHoldSchema(path))));
  }

  async schemasAmong(sources: readonly SourceFile[]): Promise<SchemaFile[]> {
    const marked = new Set(sources.filter((source) => this.isAssigned(source.path) || mayBeSchema(source)));
    // A file with no mark of a schema is one if data names it as its schema.
    const lookalikes = sources.filter((source) => !marked.has(source) && hasSchemaOutline(source));
    const named = lookalikes.length > 0 ? await (this.named ??= this.namedByData()) : undefined;
    const unmarked = new Set(lookalikes.map(({ path }) => path).filter((path) => named?.has(path)));
    const files = await this.library.files.parse(
      sources.filter((source) => marked.has(source) || unmarked.has(source.path)),
    );
    return files.filter((file) => unmarked.has(file.source.path) || this.isSchema(file));
  }

  /** The schemas in a file that was found to be one. */
  documentsOf(file: SchemaFile): readonly SchemaDocument[] {
    const marked = this.library.files.schemasIn(file);
    return marked.length > 0 ? marked : file.documents.slice(0, 1);
  }

  private async namedByData(): Promise<Set<string>> {
    const bindings = await bindingsOf(await this.searched(), this.snapshot, this.library);
    return new Set([...bindings.values()].flat().map(({ schema }) => schema));
  }

  private isAssigned(path: string): boolean {
    return this.settings.assignedDialect(path) === 'json-schema';
  }

  private mayHoldSchema(path: string): boolean {
    return isDataPath(path) || isBarePath(path) || this.isAssigned(path);
  }

  private isSchema(file: SchemaFile): boolean {
    if (this.isAssigned(file.source.path)) return true;
    return file.documents.length === 0 ? looksLikeSchema(file.source) : this.library.files.schemasIn(file).length > 0;
  }
}
