import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { DeclaredVersion, Link } from '../../../model/effective.js';
import { startOfFile } from '../../../model/origin.js';
import type { Entry, MapValue, Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Parsed } from '../../../syntax/parsed.js';
import { keyFieldsOf, levelsOf, objectsOf } from '../declarations.js';
import type { Body, EffectiveSchema, NamedType, ObjectShape, Type } from '../effective.js';
import { isComment, nameIn } from '../syntax/key.js';
import { Catalog } from './catalog.js';
import type { FileResolver } from './file-resolver.js';
import { resolveDefinition } from './field.js';
import { FatalError, Log } from './log.js';
import { readMetadata, type Metadata } from './metadata.js';
import { checkDepth, checkTarget, type Mention } from './names.js';
import { RuleReader } from './rules.js';
import { Composer } from './structure.js';
import { Table } from './table.js';

export interface ResolvedFile {
  /** `undefined` when nothing could be read. With errors, some of its parts are marked as broken. */
  readonly schema?: EffectiveSchema;
  readonly version?: DeclaredVersion;
  readonly diagnostics: readonly Diagnostic[];
  readonly unused: readonly Diagnostic[];
  readonly links: readonly Link[];
}

export function resolveFile(path: string, parsed: Parsed): ResolvedFile {
  const log = new Log();
  const source = documentIn(path, parsed, log);
  const metadata = source && readMetadata(source, log);
  let resolved: Pick<ResolvedFile, 'schema' | 'unused'> = { unused: [] };
  try {
    if (metadata?.root) resolved = new Resolver(metadata, log).resolve(metadata.root);
  } catch (error) {
    if (!(error instanceof FatalError)) throw error;
    log.report(error.diagnostic);
  }
  return { ...resolved, version: metadata?.version, diagnostics: log.diagnostics, links: log.links };
}

function documentIn(path: string, { documents, diagnostics, duplicateKeys }: Parsed, log: Log): MapValue | undefined {
  const [document, second] = documents;
  for (const diagnostic of diagnostics) log.report(diagnostic);
  for (const { key, origin, path: steps } of duplicateKeys)
    if (![key, ...steps].some(isComment)) log.error(origin, `The key ${quote(key)} stands twice in one object.`);
  if (second) log.error(second.origin, 'An Okyline file holds one document, and this is a second.');
  if (document?.kind === 'map') return document;
  if (diagnostics.length === 0)
    log.error(document?.origin ?? startOfFile(path), 'An Okyline schema is an object with the key `$oky`.');
  return undefined;
}

class Resolver implements FileResolver {
  readonly catalog: Catalog;
  readonly definitions: Table<NamedType>;
  private readonly composer = new Composer(this);
  private readonly shapes = new Map<MapValue, ObjectShape>();
  private readonly names = new Map<Value, string>();
  private readonly scheduled = new Set<ObjectShape>();
  private readonly mentions = new Map<Body, readonly Mention[]>();

  constructor(
    private readonly metadata: Metadata,
    readonly log: Log,
  ) {
    this.catalog = new Catalog(metadata.source, log);
    const read = (name: string, key: string, entry: Entry): NamedType => {
      this.names.set(entry.value, name);
      return resolveDefinition(this, key, entry);
    };
    const cycleAdvice = ' Recursion must pass through a field of an object.';
    this.definitions = new Table(
      { block: '$defs', noun: 'definition', nameOf: (key) => nameIn(key).normalize(), read, cycleAdvice },
      metadata.source,
      log,
    );
  }

  resolve({ keyOrigin, value }: NonNullable<Metadata['root']>): Pick<ResolvedFile, 'schema' | 'unused'> {
    const root: Type = { shape: this.objectAt(value), blocks: {}, origin: keyOrigin, examples: [value] };
    this.schedule(root);
    this.resolveScheduled();
    const tables = [this.definitions, ...this.catalog.tables];
    const unused = tables.flatMap((table) => table.unused());
    for (const table of tables) table.readAll();
    this.resolveUnused();
    for (const [body, mentions] of this.mentions) this.check(body, mentions);
    const { source, open, nullAsAbsent } = this.metadata;
    return {
      schema: { source, root, definitions: this.definitions.values, library: this.catalog.library, open, nullAsAbsent },
      unused,
    };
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
    for (const shape of levelsOf(type).flatMap(objectsOf)) this.scheduled.add(shape);
  }

  private bodyOf(source: MapValue): Body {
    const reader = new RuleReader(this, this.composer, this.composer.ofObject(source));
    const body = reader.body();
    this.mentions.set(body, reader.mentions);
    return body;
  }

  private resolveScheduled(): void {
    for (const shape of this.scheduled) shape.body();
  }

  /** A template's rules may name fields that only its includers declare, so it is checked alone only if it has none. */
  private resolveUnused(): void {
    const types = Array.from(this.definitions.values.values(), ({ type }) => type);
    for (const { shape } of types) if (shape.kind === 'object') this.composer.ofObject(shape.source);
    this.resolveScheduled();
    for (const type of types)
      if (type.shape.kind !== 'object' || !this.composer.templates.has(type.shape.source)) this.schedule(type);
    this.resolveScheduled();
  }

  private check(body: Body, mentions: readonly Mention[]): void {
    const isOpen = (object: Body): boolean => (object.open ?? this.metadata.open)?.value ?? false;
    const faults = mentions.flatMap((mention) => checkTarget(this.log, body, mention, isOpen(body)) ?? []);
    for (const fault of faults) this.log.report(fault);
    for (const mention of mentions) checkDepth(this.log, body, mention, isOpen);
    body.isBroken ||= faults.some(({ kind }) => kind === 'error');
    for (const { name, type } of body.fields.values()) {
      const { unique } = type.blocks;
      if (!unique || type.shape.kind !== 'list' || keyFieldsOf(type.shape.element)?.length !== 0) continue;
      if (objectsOf(type.shape.element).some((shape) => shape.body().isBroken)) continue;
      const problem = `${quote(name)} asks for unique objects, but none of their fields is marked \`#\``;
      this.log.suspect(unique.origin, `${problem}, so only an empty list is valid.`);
    }
  }
}
