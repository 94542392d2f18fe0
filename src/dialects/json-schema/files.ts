// Parses the files of one snapshot, finds them by `$id`, and works out the draft of those with a custom meta-schema.
import { getOrAdd } from '../../model/collections.js';
import { ancestorsOf, isInside } from '../../model/paths.js';
import { childOf, textOf, type Value } from '../../model/value.js';
import { readFiles, type Snapshot } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath, loadParser } from '../../syntax/data.js';
import type { Parsed, Source } from '../../syntax/parsed.js';
import { itemsOf } from '../../syntax/values.js';
import type { DialectSettings } from '../dialect.js';
import { isAbsolute, pathOfAddress } from './addresses.js';
import { isRemote, resolveUri, SchemaDocument, splitReference, type Resource } from './document.js';
import { download, hostOf } from './downloads.js';
import { declaredDraft, DEFAULT_DRAFT, draftAt, withVocabulariesOf } from './drafts.js';
import { isSearched, startsAsJson } from './names.js';
import { parseSchemaJson } from './plain.js';
import { assertsSomething, isSchemaDocument, mayBeSchema, type Declared } from './recognition.js';
import type { Draft } from './vocabulary.js';

export interface SchemaFile {
  readonly source: Source;
  readonly parsed: Parsed;
  readonly documents: readonly SchemaDocument[];
}

const DRAFT_ADDRESS = /^https?:\/\/json-schema\.org\/(?:draft|schema)/;
const IDENTIFIER = /(?:\$id|["'\s]id)["']?\s*:/;

const indexed = new WeakMap<Value, Map<Draft, SchemaDocument>>();

function documentOf(path: string, root: Value, draft = DEFAULT_DRAFT): SchemaDocument {
  const byDraft = getOrAdd(indexed, root, () => new Map<Draft, SchemaDocument>());
  return getOrAdd(byDraft, draft, () => new SchemaDocument(path, root, undefined, draft));
}

const isJson = ({ path, text }: Source): boolean => isJsonPath(path) || (!isYamlPath(path) && startsAsJson(text));

export async function parserFor(sources: readonly Source[]): Promise<(source: Source) => Parsed> {
  const parse = await loadParser(sources.filter((source) => !isJson(source)).map(({ path }) => path));
  return (source) => (isJson(source) ? parseSchemaJson(source) : parse(source));
}

/** The addresses of the schemas that a schema applies to the whole document. */
function basesOf(root: Value): string[] {
  return [root, ...itemsOf(childOf(root, 'allOf'))].flatMap((part) => textOf(childOf(part, '$ref')) ?? []);
}

export class SchemaFiles {
  private readonly byPath = new Map<string, SchemaFile>();
  private readonly declared = new Map<Value, Declared>();
  /** The identifiers of each file that was searched. Reading them needs no meta-schema. */
  private readonly owners = new Map<string, SchemaDocument[]>();
  private readonly searched = new Set<Source>();
  private readonly searches = new Map<string, Promise<void>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
  ) {}

  /** A file that has been parsed. */
  at(path: string | undefined): SchemaFile | undefined {
    return this.byPath.get(path ?? '');
  }

  /** `fallback` is the draft of documents that name none. */
  async parse(sources: readonly Source[], fallback?: Draft): Promise<SchemaFile[]> {
    const parse = await parserFor(sources);
    return Promise.all(
      sources.map(async (source) => {
        const { path } = source;
        const known = this.byPath.get(path);
        if (known) return known;
        const parsed = parse(source);
        const documents = await Promise.all(
          parsed.documents.map(async (root) =>
            documentOf(path, root, (await this.customDraftOf(path, root)) ?? fallback),
          ),
        );
        return getOrAdd(this.byPath, path, () => ({ source, parsed, documents }));
      }),
    );
  }

  /** The documents of a parsed file that are schemas. */
  schemasIn({ source: { path }, documents }: SchemaFile): readonly SchemaDocument[] {
    if (this.settings.assignedDialect(path) === 'json-schema') return documents;
    return documents.filter(({ root }) => isSchemaDocument(path, root, this.declared.get(root)));
  }

  /** Parses the files that may have one of these identifiers, for `ownerOf`. */
  async searchFor(uris: readonly string[]): Promise<void> {
    await this.indexIdentifiers(uris);
    const paths = uris.flatMap((uri) => this.owners.get(uri) ?? []).map(({ file }) => file);
    await this.parse(await readFiles(this.snapshot, [...new Set(paths)]));
  }

  ownerOf(uri: string, from: string): Resource | undefined {
    const { file, root } = this.nearestWith(uri, from) ?? {};
    return this.at(file)
      ?.documents.find((document) => document.root === root)
      ?.byUri.get(uri);
  }

  /** Copies of a schema often share an `$id`. The one nearest to the reference is meant. */
  private nearestWith(uri: string, from: string): SchemaDocument | undefined {
    const owners = (this.owners.get(uri) ?? []).toSorted((a, b) => (a.file < b.file ? -1 : 1));
    for (const directory of ancestorsOf(from)) {
      const owner = owners.find(({ file }) => isInside(file, directory));
      if (owner) return owner;
    }
    return undefined;
  }

  private async indexIdentifiers(uris: readonly string[]): Promise<void> {
    const fresh = [...new Set(uris)].filter((uri) => !this.searches.has(uri));
    const search = this.indexFilesNaming(fresh);
    for (const uri of fresh) this.searches.set(uri, search);
    await Promise.all(uris.map(async (uri) => this.searches.get(uri)));
  }

  private async indexFilesNaming(uris: readonly string[]): Promise<void> {
    if (uris.length === 0) return;
    // An identifier may be relative to an outer one, so its host and its last name can stand apart.
    const parts = uris.map((uri) => [hostOf(uri) ?? '', /[\w.-]*(?=\/?$)/.exec(uri.slice(-200))?.[0] ?? '']);
    const all = await readFiles(this.snapshot, this.snapshot.filesUnder('').filter(isSearched));
    const sources = all.filter(
      (source) =>
        (source.text.includes('$id') || (mayBeSchema(source) && IDENTIFIER.test(source.text))) &&
        parts.some((words) => words.every((word) => source.text.includes(word))),
    );
    const parse = await parserFor(sources);
    for (const source of sources.filter((each) => !this.searched.has(each))) {
      this.searched.add(source);
      for (const document of parse(source).documents.map((root) => documentOf(source.path, root))) {
        for (const uri of document.byUri.keys()) getOrAdd(this.owners, uri, () => []).push(document);
      }
    }
  }

  /** The root of the document that a `$schema` or a meta-schema's `$ref` names. */
  private async rootAt(written: string, from: string): Promise<{ file: string; root: Value } | undefined> {
    const { address } = splitReference(written);
    const uri = resolveUri(address, isRemote(from) ? from : 'repository:///') ?? address;
    const path = isRemote(from) ? undefined : pathOfAddress(address, from, this.snapshot);
    let source: Source | undefined = (await readFiles(this.snapshot, path === undefined ? [] : [path]))[0];
    if (!source && (isAbsolute(address) || isRemote(from))) {
      await this.indexIdentifiers([uri]);
      const owner = this.nearestWith(uri, from);
      if (owner) return owner;
      const answer = hostOf(uri) && this.settings.remoteHosts.length > 0 && (await download(uri, this.settings));
      if (answer && 'text' in answer) source = answer;
    }
    const [root] = source ? (await parserFor([source]))(source).documents : [];
    return source && root && { file: source.path, root };
  }

  /** For a document that may be a schema, and names a meta-schema that is no draft: the draft which that extends. */
  private async customDraftOf(path: string, root: Value): Promise<Draft | undefined> {
    const written = textOf(childOf(root, '$schema'));
    if (written === undefined || declaredDraft(root) !== undefined || !assertsSomething(root)) return undefined;
    const meta = await this.rootAt(written, path);
    const chain = new Map(meta ? [[meta.root, meta.file]] : []);
    for (const [each, file] of chain) {
      const bases = basesOf(each);
      if (childOf(each, '$vocabulary') || bases.some((base) => DRAFT_ADDRESS.test(base))) {
        this.declared.set(root, 'meta-schema');
        const named = [...bases.map(draftAt), declaredDraft(each)].find((draft) => typeof draft === 'object');
        return withVocabulariesOf(meta?.root ?? each, named ?? DEFAULT_DRAFT);
      }
      for (const base of bases.filter((address) => !address.startsWith('#'))) {
        const next = await this.rootAt(base, file);
        if (next) chain.set(next.root, next.file);
      }
    }
    this.declared.set(root, meta && !describesSchemas(meta.root) ? 'data-schema' : 'unknown');
    return undefined;
  }
}

/** A meta-schema may be an edited copy of a draft's, and then refers to none. */
function describesSchemas(root: Value): boolean {
  return ['properties', 'allOf', 'additionalProperties'].every((name) => childOf(childOf(root, 'properties'), name));
}
