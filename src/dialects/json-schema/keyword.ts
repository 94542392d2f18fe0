import type { Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { isNumeric, stringifyJson, type Numeric } from '../../model/json.js';
import type { Origin } from '../../model/origin.js';
import { schemaOf, type Pattern, type Schema, type UnresolvedConstraint } from '../../model/schema.js';
import { childOf, toJson, type Entry, type Value } from '../../model/value.js';
import { quote, shorten } from '../../model/wording.js';
import { refuse } from '../../syntax/parsed.js';
import { spanning } from '../../syntax/values.js';
import type { Resolver, SchemaNode } from './resolver.js';
import { definitionInForce, type Draft } from './vocabulary.js';

const LONGEST_TEXT = 200;

/** What a keyword needs of the translation that it is part of. */
export interface Translation {
  readonly resolver: Resolver;
  schemaAt(node: SchemaNode): Schema;
  report(diagnostic: Diagnostic): void;
  link(link: Link): void;
  /** Gives what `read` gives. If that throws an error, reports it and gives what stands for the unread `part`. */
  attempt<T>(keyword: Keyword, read: () => T, part?: Value): T | UnresolvedConstraint;
}

export function isTrue(value: Value | undefined): boolean {
  return value?.kind === 'scalar' && value.value === true;
}

/** OpenAPI's way to add null to `type`, which Ajv applies too. */
export function isNullable(schema: Value): boolean {
  return isTrue(childOf(schema, 'nullable'));
}

export function isSchemaValue(value: Value): boolean {
  return value.kind === 'map' || (value.kind === 'scalar' && typeof value.value === 'boolean');
}

export function describeValue(value: Value): string {
  if (value.kind !== 'scalar') return value.kind === 'map' ? 'an object' : 'a list';
  return quote(value.spelling ?? stringifyJson(value.value));
}

/** One keyword of one schema. Its readers throw a positioned error when the value has the wrong form. */
export class Keyword {
  readonly value: Value;
  /** The keyword, and its value if that is a scalar. */
  readonly origin: Origin;

  constructor(
    readonly name: string,
    entry: Entry,
    readonly node: SchemaNode,
    readonly translation: Translation,
  ) {
    this.value = entry.value;
    this.origin = entry.value.kind === 'scalar' ? spanning(entry.keyOrigin, entry.value) : entry.keyOrigin;
  }

  get draft(): Draft {
    return this.node.resource.draft;
  }

  get text(): string {
    const { value } = this;
    const written = value.kind === 'scalar' ? (value.spelling ?? String(value.value)) : stringifyJson(toJson(value));
    return `${this.name}: ${shorten(written, LONGEST_TEXT)}`;
  }

  /** Whether the same schema has this keyword, and it is in force. */
  hasSibling(name: string): boolean {
    return childOf(this.node.value, name) !== undefined && definitionInForce(name, this.node) !== undefined;
  }

  sibling(name: string): Keyword | undefined {
    const { value } = this.node;
    const entry = value.kind === 'map' && this.hasSibling(name) ? value.entries.get(name) : undefined;
    return entry && new Keyword(name, entry, this.node, this.translation);
  }

  refuse(wanted: string, value = this.value, hint = ''): never {
    const subject = value === this.value ? quote(this.name) : `Each member of ${quote(this.name)}`;
    refuse(value.origin, `${subject} must be ${wanted}, not ${describeValue(value)}.${hint}`);
  }

  number(): Numeric {
    const { value } = this;
    const isNumber = value.kind === 'scalar' && isNumeric(value.value);
    return isNumber && Number.isFinite(Number(value.value)) ? value.value : this.refuse('a finite number');
  }

  count(): Numeric {
    const { value } = this;
    const isWhole = value.kind === 'scalar' && isNumeric(value.value) && Number.isInteger(Number(value.value));
    return isWhole && this.number() >= 0 ? this.number() : this.refuse('a whole number that is not negative');
  }

  boolean(): boolean {
    const { value } = this;
    return value.kind === 'scalar' && typeof value.value === 'boolean' ? value.value : this.refuse('true or false');
  }

  string(value = this.value): string {
    return value.kind === 'scalar' && typeof value.value === 'string' ? value.value : this.refuse('a string', value);
  }

  list(value = this.value): readonly Value[] {
    return value.kind === 'list' ? value.items : this.refuse('a list', value);
  }

  entries(): ReadonlyMap<string, Entry> {
    return this.value.kind === 'map' ? this.value.entries : this.refuse('an object');
  }

  pattern(written: string, origin: Origin): Pattern {
    const { syntax, read } = this.draft.patterns;
    return read(written) ?? refuse(origin, `${quote(written)} is not a valid ${syntax} regular expression.`);
  }

  /** A value that is no schema is reported, and only it is left unread. */
  schema(value = this.value): Schema {
    const { translation } = this;
    if (isSchemaValue(value)) return translation.schemaAt(translation.resolver.child(this.node, value));
    const unread = translation.attempt(this, () => this.refuse('a schema (an object, true or false)', value), value);
    return schemaOf(value.origin, unread);
  }

  schemas(): Schema[] {
    return this.list().map((item) => this.schema(item));
  }
}
