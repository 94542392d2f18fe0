// Resolves one file. Each file that it imports from gets a resolver of its own, which reads only the entries that are
// needed, looks their names up in its own blocks, and reports to the importer's log.
import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Link } from '../../../model/effective.js';
import { startOfFile, type Origin } from '../../../model/origin.js';
import type { Entry, MapValue, Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Parsed } from '../../../syntax/parsed.js';
import { keyFieldsOf, levelsOf, objectsOf } from '../declarations.js';
import type { Body, EffectiveSchema, NamedType, ObjectShape, Type } from '../effective.js';
import type { Registry } from '../registry/registry.js';
import { isComment, nameIn } from '../syntax/key.js';
import { Catalog } from './catalog.js';
import { extentOf, gapOf } from './entries.js';
import { readEntryPoints } from './entry-points.js';
import { resolveDefinition } from './field.js';
import type { FileResolver } from './file-resolver.js';
import { Imports, type ImportedFiles } from './imports.js';
import { FatalError, Log } from './log.js';
import { readMetadata, type Metadata } from './metadata.js';
import { checkDepth, checkTarget, type Mention } from './names.js';
import { RuleReader } from './rules.js';
import { Composer } from './structure.js';
import { Table, type Export } from './table.js';

export interface ResolvedFile {
  /** `undefined` when nothing could be read. With errors, it has gaps where they are. */
  readonly schema?: EffectiveSchema;
  readonly metadata?: Metadata;
  readonly diagnostics: readonly Diagnostic[];
  readonly unused: readonly Diagnostic[];
  readonly links: readonly Link[];
}

export function resolveFile(path: string, parsed: Parsed, registry: Registry): ResolvedFile {
  const log = new Log(path);
  const source = documentIn(path, parsed, log);
  const metadata = source && readMetadata(source, log);
  let resolved: Pick<ResolvedFile, 'schema' | 'unused'> | undefined;
  try {
    if (metadata?.root) resolved = new Resolution(registry, log).resolve(metadata, metadata.root);
  } catch (error) {
    if (!(error instanceof FatalError)) throw error;
    log.report(error.diagnostic);
  }
  const { diagnostics, links } = log;
  if (resolved) return { ...resolved, metadata, diagnostics, links };
  return { unused: [], metadata, diagnostics: diagnostics.map((each) => ({ ...each, unread: undefined })), links };
}

function documentIn(path: string, { documents, diagnostics, duplicateKeys }: Parsed, log: Log): MapValue | undefined {
  const [document, second] = documents;
  for (const diagnostic of diagnostics) log.report({ ...diagnostic, unread: 'file' });
  // The parser keeps one of the two values, and does not say where the other ends.
  for (const { key, origin, path: steps } of duplicateKeys) {
    const message = `The key ${quote(key)} stands twice in one object.`;
    if (![key, ...steps].some(isComment)) log.report({ kind: 'error', message, origin, unread: 'file' });
  }
  if (second)
    log.report({
      kind: 'error',
      message: 'An Okyline file holds one document, and this is a second.',
      origin: second.origin,
      unread: [{ ...second.origin, endLine: Number.MAX_SAFE_INTEGER }],
    });
  if (document?.kind === 'map') return document;
  if (diagnostics.length === 0)
    log.error(document?.origin ?? startOfFile(path), 'An Okyline schema is an object with the key `$oky`.');
  return undefined;
}

/** The work on one file and on all that it imports from. */
class Resolution implements ImportedFiles {
  readonly resolvers = new Map<string, Resolver>();
  /** The objects whose bodies are yet to be read. */
  readonly scheduled = new Set<ObjectShape>();
  readonly mentions = new Map<Body, readonly Mention[]>();

  constructor(
    readonly registry: Registry,
    readonly log: Log,
  ) {}

  resolverOf(document: MapValue): FileResolver {
    const { file } = document.origin;
    return getOrAdd(this.resolvers, file, () => new Resolver(readMetadata(document, new Log(file)), this));
  }

  resolve(
    metadata: Metadata,
    { keyOrigin, value }: NonNullable<Metadata['root']>,
  ): Pick<ResolvedFile, 'schema' | 'unused'> {
    const { source, id, version, defaults, nullAsAbsent } = metadata;
    const main = new Resolver(metadata, this);
    this.resolvers.set(source.origin.file, main);
    const { catalog, definitions } = main;
    const root: Type = { shape: main.objectAt(value), blocks: {}, origin: keyOrigin, examples: [value] };
    main.schedule(root);
    const entryPoints = readEntryPoints(main);
    for (const { value: target } of entryPoints) if (target) main.schedule(target.type);
    this.resolveScheduled();
    const exportsOf = <T>(table: Table<T>): Export<T>[] => (id !== undefined && version ? table.exports() : []);
    const exports = {
      definitions: exportsOf(definitions),
      formats: exportsOf(catalog.formats),
      nomenclatures: exportsOf(catalog.nomenclatures),
      formulas: exportsOf(catalog.formulas),
    };
    const exported = exports.definitions.flatMap((each) => each.value?.type ?? []);
    this.resolveAlone(main, exported);
    const tables = [definitions, catalog.formats, catalog.nomenclatures, catalog.formulas];
    const used = new Set(this.log.uses);
    const unused = tables.flatMap((table) => table.unused(used));
    for (const table of tables) table.readAll();
    const own = [...definitions.values.values()].filter(({ via }) => !via).map(({ type }) => type);
    this.resolveAlone(main, own);
    this.checkMentions();
    const isIncomplete = (type: Type): boolean =>
      !this.log.quietly(() => (main.schedule(type), this.resolveScheduled(), this.checkMentions()));
    const schema: EffectiveSchema = {
      source,
      root,
      definitions: definitions.values,
      entryPoints,
      exports,
      incomplete: new Set(exported.filter(isIncomplete)),
      libraries: new Map(Array.from(this.resolvers, ([file, resolver]) => [file, resolver.catalog.library])),
      defaults,
      nullAsAbsent,
      precision: metadata.precision,
      hasUnreadableBlock: tables.some(({ isUnreadable }) => isUnreadable),
    };
    return { schema, unused };
  }

  private resolveScheduled(): void {
    for (const shape of this.scheduled) {
      this.scheduled.delete(shape);
      shape.body();
    }
  }

  /** A template's rules may name fields that only its includers declare, so it is checked alone only if it has none. */
  private resolveAlone(main: Resolver, types: readonly Type[]): void {
    const composerOf = ({ origin }: MapValue): Composer => main.ownerOf(origin).composer;
    for (const { shape } of types) if (shape.kind === 'object') composerOf(shape.source).ofObject(shape.source);
    this.resolveScheduled();
    for (const type of types) {
      const { shape } = type;
      const isOwn = type.origin.file === main.metadata.source.origin.file;
      if (shape.kind !== 'object' || (isOwn && !composerOf(shape.source).templates.has(shape.source)))
        main.schedule(type);
    }
    this.resolveScheduled();
  }

  private checkMentions(): void {
    for (const [body, mentions] of this.mentions) {
      this.mentions.delete(body);
      this.check(body, mentions);
    }
  }

  private check(body: Body, mentions: readonly Mention[]): void {
    const { log } = this;
    const isOpen = (object: Body): boolean => (object.open ?? object.defaults.open)?.value ?? false;
    for (const mention of mentions) {
      const { rule } = mention;
      const fault = checkTarget(log, body, mention, isOpen(body));
      if (fault?.kind !== 'error' || !rule) {
        if (fault) log.report(fault);
        continue;
      }
      log.report({ ...fault, unread: [extentOf(rule.entry)] });
      if (!body.faultyRules.has(rule.entry.value)) body.gaps.push(gapOf(rule.key, rule.entry, []));
      body.faultyRules.add(rule.entry.value);
    }
    for (const mention of mentions) checkDepth(log, body, mention, isOpen);
    for (const { name, type } of body.fields.values()) {
      const { unique } = type.blocks;
      if (!unique || type.shape.kind !== 'list' || keyFieldsOf(type.shape.element)?.length !== 0) continue;
      if (objectsOf(type.shape.element).some((shape) => shape.body().isBroken)) continue;
      const problem = `${quote(name)} asks for unique objects, but none of their fields is marked \`#\``;
      log.suspect(unique.origin, `${problem}, so only an empty list is valid.`);
    }
  }
}

class Resolver implements FileResolver {
  readonly log: Log;
  readonly imports: Imports;
  readonly catalog: Catalog;
  readonly definitions: Table<NamedType>;
  readonly composer: Composer = new Composer(this);
  private readonly shapes = new Map<MapValue, ObjectShape>();
  private readonly names = new Map<Value, string>();

  constructor(
    readonly metadata: Metadata,
    private readonly resolution: Resolution,
  ) {
    this.log = resolution.log;
    this.imports = new Imports(metadata, resolution, this.log);
    this.catalog = new Catalog(this);
    this.definitions = new Table<NamedType>(
      {
        block: '$defs',
        noun: 'definition',
        nameOf: (key) => nameIn(key).normalize(),
        read: (name: string, key: string, entry: Entry) => {
          this.names.set(entry.value, name);
          return resolveDefinition(this, key, entry);
        },
        of: (file) => file.definitions,
        imported: (definition, via) => ({ ...definition, via: [...(definition.via ?? []), ...via] }),
        cycleAdvice: ' Recursion must pass through a field of an object.',
      },
      this,
    );
  }

  ownerOf({ file }: Origin): FileResolver {
    return this.resolution.resolvers.get(file) ?? this;
  }

  objectAt(source: MapValue): ObjectShape {
    let body: Body | undefined;
    return getOrAdd(this.shapes, source, () => ({
      kind: 'object',
      source,
      name: this.names.get(source),
      body: () => (body ??= this.bodyOf(source)),
    }));
  }

  schedule(type: Type): void {
    for (const shape of levelsOf(type).flatMap(objectsOf)) this.resolution.scheduled.add(shape);
  }

  private bodyOf(source: MapValue): Body {
    const reader = new RuleReader(this, this.composer.ofObject(source));
    const body = reader.body();
    this.resolution.mentions.set(body, reader.mentions);
    return body;
  }
}
