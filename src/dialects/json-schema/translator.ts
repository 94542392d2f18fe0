import { closure, getOrAdd, lazily } from '../../model/collections.js';
import { DiagnosticError, errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { formatPosition, type Origin, type Range } from '../../model/origin.js';
import { subschemasOf, type Constraint, type Schema, type UnresolvedConstraint } from '../../model/schema.js';
import { childOf, type Entry, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { spanning } from '../../syntax/values.js';
import { annotatedSchema } from './annotations.js';
import { deferredSchema } from './deferred-schema.js';
import { isRemote, type SchemaDocument } from './document.js';
import { assertionOf, declaredDraft } from './drafts.js';
import { describeValue, isSchemaValue, isTrue, Keyword, type Translation } from './keyword.js';
import { findLoops } from './loops.js';
import { isInForce, plainDeclarationAt } from './plain.js';
import type { Resolver, SchemaNode } from './resolver.js';
import { unresolved, usedOnlyBy } from './unresolved.js';
import { definitionInForce } from './vocabulary.js';

/**
 * Translates schemas into the model. References wait in a queue, so a chain of any length costs no stack.
 * A declaration that can have no fault (see `plain.ts`) is translated only when it is read.
 */
export class Translator implements Translation {
  readonly links: Iterable<Link> = lazily(() => {
    // Reading the constraints translates a deferred schema, which adds its links.
    for (const schema of this.schemas.values()) void schema.constraints;
    return this.knownLinks;
  });
  private readonly knownLinks: Link[] = [];
  private readonly reported = new Map<string, Diagnostic>();
  private readonly schemas = new Map<SchemaNode, Schema>();
  private readonly starts: SchemaNode[] = [];
  private readonly waiting: (() => void)[] = [];
  private readonly dropped: { readonly node: SchemaNode; readonly value: Value; readonly unread: Range[] }[] = [];

  constructor(
    readonly resolver: Resolver,
    private readonly mayDefer = true,
  ) {}

  /** The root of a document, and each of its definitions, which may be faulty even if nothing uses them. */
  translateDocument(document: SchemaDocument): Schema {
    const root = this.translate(this.resolver.rootOf(document));
    for (const { value, resource } of document.named.values()) this.translate(this.resolver.entry(value, resource));
    return root;
  }

  /** The schema at a node, with all that it reaches. */
  translate(node: SchemaNode): Schema {
    this.starts.push(node);
    return this.completed(this.schemaAt(node));
  }

  /** The faults of all that was translated. Call it last. `roots` are the schemas that will be compared. */
  finish(roots: readonly Schema[] = []): Diagnostic[] {
    const compared = closure<Schema | undefined>(
      this.dropped.length > 0 ? roots : [],
      (schema) => schema?.constraints.flatMap(subschemasOf) ?? [],
    );
    for (const { node, value, unread } of roots.length > 0 ? this.dropped : []) {
      for (const range of usedOnlyBy(value, node, this.resolver, (each) => compared.has(this.schemas.get(each))))
        unread.push(range);
    }
    for (const diagnostic of this.loops()) this.report(diagnostic);
    return [...this.reported.values()];
  }

  schemaAt(node: SchemaNode): Schema {
    let schema = this.schemas.get(node);
    if (!schema) {
      schema = this.deferredAt(node) ?? this.queued(node);
      this.schemas.set(node, schema);
    }
    return schema;
  }

  attempt<T>(keyword: Keyword, read: () => T, part?: Value): T | UnresolvedConstraint {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      const origin = part?.origin ?? keyword.origin;
      this.drop(keyword.node, part ?? keyword.value, origin, error.diagnostic);
      getOrAdd(this.resolver.faulty, keyword.node, () => new Set<string>()).add(keyword.name);
      return part ? unresolved(origin, part) : unresolved(origin, keyword.value, keyword.name);
    }
  }

  report(diagnostic: Diagnostic): void {
    // Nobody here can mend a downloaded schema.
    if (diagnostic.kind !== 'dependency-unavailable' && isRemote(diagnostic.origin.file)) {
      if (diagnostic.kind === 'error') this.report({ ...diagnostic, kind: 'dependency-unavailable' });
      return;
    }
    this.reported.set(`${formatPosition(diagnostic.origin)} ${diagnostic.message}`, diagnostic);
  }

  link(link: Link): void {
    this.knownLinks.push(link);
  }

  private queued(node: SchemaNode): Schema {
    const schema = annotatedSchema(node);
    this.waiting.push(() => this.fill(node, schema.constraints));
    return schema;
  }

  private completed(schema: Schema): Schema {
    for (const work of this.waiting) work();
    this.waiting.length = 0;
    return schema;
  }

  private deferredAt(node: SchemaNode): Schema | undefined {
    const { value, resource } = node;
    const plain = this.mayDefer ? plainDeclarationAt(value) : undefined;
    if (!plain || !isInForce(plain, resource.draft)) return undefined;
    const reached: SchemaNode[] = [];
    for (const reference of plain.references) {
      const target = this.resolver.follow(node, '$ref', reference);
      if (target.status !== 'found' || !isSchemaValue(target.node.value)) return undefined;
      reached.push(target.node);
    }
    const targets: Schema[] = [];
    this.waiting.push(() => reached.forEach((target) => targets.push(this.schemaAt(target))));
    const named = resource.document.named.get(value);
    return deferredSchema(
      { origin: named?.origin ?? value.origin, name: named?.name },
      { text: plain.text, language: resource.draft, targets },
      () => this.completed(this.queued(node)),
    );
  }

  /** Which reference of a loop is reported depends on the order of translation, so that order must not vary. */
  private loops(): Diagnostic[] {
    const loops = findLoops(this.schemas.values());
    if (loops.length === 0 || !this.mayDefer) return loops;
    const whole = new Translator(this.resolver, false);
    for (const node of this.starts) whole.translate(node);
    return whole.loops();
  }

  private fill(node: SchemaNode, constraints: Constraint[]): void {
    const { value } = node;
    const fault = faultOfSchema(value);
    // A draft that never existed is a slip, and the keywords still mean what they usually do.
    const isReadable = !fault || declaredDraft(value) === 'unknown';
    if (fault && isReadable) this.report({ ...fault, unread: [] });
    if (fault && !isReadable) {
      this.drop(node, value, value.origin, fault);
      this.resolver.faulty.set(node, new Set());
      constraints.push(unresolved(fault.origin, value));
    } else if (value.kind !== 'map') {
      if (!isTrue(value)) constraints.push({ kind: 'type', kinds: [], origin: value.origin });
    } else {
      value.entries.forEach((entry, name) => this.addKeyword(name, entry, node, constraints));
      const { implicit } = node.resource.draft;
      if (implicit) constraints.push(...implicit.translate(constraints.splice(0), node));
    }
  }

  private addKeyword(name: string, entry: Entry, node: SchemaNode, constraints: Constraint[]): void {
    const definition = definitionInForce(name, node);
    if (!definition && assertionOf(name, node.resource.draft)) this.report(ignoredKeyword(name, entry, node));
    if (!definition?.translate) return;
    const keyword = new Keyword(name, entry, node, this);
    const { translate } = definition;
    const translated = this.attempt(keyword, () => translate(keyword));
    if ('kind' in translated) constraints.push(translated);
    else for (const constraint of translated) constraints.push(constraint);
  }

  private drop(node: SchemaNode, value: Value, start: Origin, diagnostic: Diagnostic): void {
    const unread = [spanning(start, value), diagnostic.origin];
    this.report({ ...diagnostic, unread });
    this.dropped.push({ node, value, unread });
  }
}

function faultOfSchema(value: Value): Diagnostic | undefined {
  if (!isSchemaValue(value)) {
    return errorAt(value.origin, `A schema must be an object, true or false, not ${describeValue(value)}.`);
  }
  const declaration = childOf(value, '$schema');
  if (!declaration || typeof declaredDraft(value) !== 'string') return undefined;
  const message = `The draft ${describeValue(declaration)} is not supported. Use 4, 6, 7, 2019-09 or 2020-12.`;
  return errorAt(declaration.origin, message);
}

function ignoredKeyword(name: string, { keyOrigin: origin }: Entry, { resource: { draft } }: SchemaNode): Diagnostic {
  const place = draft.keywords.has(name) ? ' beside `$ref`' : '';
  const message = `${quote(name)} has no effect${place} in ${draft.name}, so it is not compared.`;
  return { kind: 'not-evaluated', message, origin, subject: name };
}
