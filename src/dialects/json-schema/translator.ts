import { DiagnosticError, errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { formatPosition } from '../../model/origin.js';
import type { Constraint, Schema } from '../../model/schema.js';
import { childOf, type Entry, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { annotatedSchema, type OpenSchema } from './annotations.js';
import type { SchemaDocument } from './document.js';
import { assertionOf, declaredDraft } from './drafts.js';
import { describeValue, isSchemaValue, isTrue, Keyword, type Translation } from './keyword.js';
import { findLoops } from './loops.js';
import type { Resolver, Subschema } from './resolver.js';
import { definitionInForce } from './vocabulary.js';

/** Translates schemas into the model. References wait in a queue, so a chain of any length costs no stack. */
export class Translator implements Translation {
  readonly links: Link[] = [];
  private readonly reported = new Map<string, Diagnostic>();
  private readonly schemas = new Map<Subschema, OpenSchema>();
  private readonly waiting: { readonly site: Subschema; readonly schema: OpenSchema }[] = [];

  constructor(readonly resolver: Resolver) {}

  /** The root of a document, and each of its definitions, which may be faulty even if nothing uses them. */
  translateDocument(document: SchemaDocument): Schema {
    const root = this.translate(this.resolver.rootOf(document));
    for (const { value, resource } of document.named.values()) this.translate(this.resolver.entry(value, resource));
    return root;
  }

  /** The schema at a site, with all that it reaches. */
  translate(site: Subschema): Schema {
    const schema = this.schemaAt(site);
    for (const next of this.waiting) this.fill(next.site, next.schema.constraints);
    this.waiting.length = 0;
    return schema;
  }

  /** The faults of all that was translated. Call it last. */
  finish(): Diagnostic[] {
    for (const diagnostic of findLoops(this.schemas.values())) this.report(diagnostic);
    return [...this.reported.values()];
  }

  schemaAt(site: Subschema): Schema {
    let schema = this.schemas.get(site);
    if (!schema) {
      schema = annotatedSchema(site);
      this.schemas.set(site, schema);
      this.waiting.push({ site, schema });
    }
    return schema;
  }

  report(diagnostic: Diagnostic): void {
    this.reported.set(`${formatPosition(diagnostic.origin)} ${diagnostic.message}`, diagnostic);
  }

  link(link: Link): void {
    this.links.push(link);
  }

  private fill(site: Subschema, constraints: Constraint[]): void {
    const { value } = site;
    const fault = faultOfSchema(value);
    if (fault) {
      this.report(fault);
      this.resolver.faulty.add(site);
      constraints.push({ kind: 'unresolved', origin: fault.origin });
    } else if (value.kind !== 'map') {
      if (!isTrue(value)) constraints.push({ kind: 'type', kinds: [], origin: value.origin });
    } else {
      value.entries.forEach((entry, name) => this.addKeyword(name, entry, site, constraints));
      const { implicit } = site.resource.draft;
      if (implicit) constraints.push(...implicit.translate(constraints.splice(0), site));
    }
  }

  private addKeyword(name: string, entry: Entry, site: Subschema, constraints: Constraint[]): void {
    const definition = definitionInForce(name, site);
    if (!definition && assertionOf(name, site.resource.draft)) this.report(ignoredKeyword(name, entry, site));
    if (!definition?.translate) return;
    const keyword = new Keyword(name, entry, site, this);
    try {
      const translated = definition.translate(keyword);
      if ('kind' in translated) constraints.push(translated);
      else for (const constraint of translated) constraints.push(constraint);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      this.report(error.diagnostic);
      this.resolver.faulty.add(site);
      constraints.push({ kind: 'unresolved', origin: keyword.origin });
    }
  }
}

function faultOfSchema(value: Value): Diagnostic | undefined {
  if (!isSchemaValue(value)) {
    return errorAt(value.origin, `A schema must be an object, true or false, not ${describeValue(value)}.`);
  }
  const declaration = childOf(value, '$schema');
  if (!declaration || declaredDraft(value) !== 'unsupported') return undefined;
  const message = `The draft ${describeValue(declaration)} is not supported. Use 4, 6, 7, 2019-09 or 2020-12.`;
  return errorAt(declaration.origin, message);
}

function ignoredKeyword(name: string, { keyOrigin: origin }: Entry, { resource: { draft } }: Subschema): Diagnostic {
  const place = draft.keywords.has(name) ? ' beside `$ref`' : '';
  const message = `${quote(name)} has no effect${place} in ${draft.name}, so it is not compared.`;
  return { kind: 'not-evaluated', message, origin, subject: name };
}
