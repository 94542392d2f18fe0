// A draft is a list of vocabularies, and a vocabulary says what its keywords mean to the model and to the validator.
// The translator and the validator look up every keyword in the draft of the schema that holds it.
import type { Json } from '../../model/json.js';
import type { Origin } from '../../model/origin.js';
import type { Constraint, Pattern } from '../../model/schema.js';
import { childOf, type Value } from '../../model/value.js';
import type { Keyword } from './keyword.js';
import type { SchemaNode } from './resolver.js';

export type Translate = (keyword: Keyword) => Constraint | readonly Constraint[];

/** Gives what is wrong with `data`. `passes` validates any data against a schema written inside `schema`. */
export type Test = (
  data: Json,
  schema: SchemaNode,
  passes: (inner: Value, data: Json) => boolean,
) => readonly Violation[];

export interface Violation {
  /** Completes a sentence that starts with the path of the data, such as "must be even". */
  readonly message: string;
  /** The part of the schema that is violated, if it is narrower than the keyword. */
  readonly origin?: Origin;
  /** The test could not be made, and `message` is a clause that says why. The document then gets no verdict. */
  readonly isUndecided?: boolean;
}

export interface KeywordDefinition {
  /** `schemas` is one schema or a list of them; `map` has a schema under each name. The default is plain data. */
  readonly holds?: 'schemas' | 'map';
  /** Left out for a keyword that another one reads, as `if` reads `then`. */
  readonly translate?: Translate;
  /** Replaces the standard validation of a keyword with this name. A new keyword that is translated needs one. */
  readonly validate?: Test;
  /** The keywords beside it have no effect. Only for `$ref`. */
  readonly hidesSiblings?: boolean;
}

export interface Format {
  readonly examples: readonly string[];
  /** Without one, `ajv-formats` must know the format. */
  readonly test?: (text: string) => boolean;
}

interface Settings {
  /** The keywords that give a schema its address, the preferred one first. */
  readonly idKeywords: readonly string[];
  /** Any other format is an annotation. */
  readonly formats: ReadonlyMap<string, Format>;
  readonly assertsFormats: boolean;
  /** Whether items that match `contains` count for `unevaluatedItems`. */
  readonly containsEvaluates: boolean;
  /** `read` gives the pattern in ECMAScript's syntax, or `undefined` if it is malformed. */
  readonly patterns: { readonly syntax: string; readonly read: (written: string) => Pattern | undefined };
  /** Rules that no keyword states, such as that objects are closed. They apply to each schema that is an object. */
  readonly implicit?: {
    readonly translate: (constraints: readonly Constraint[], schema: SchemaNode) => readonly Constraint[];
    readonly validate?: Test;
  };
  /** Changes a document before it is validated, for example to apply defaults or drop unknown fields. */
  readonly prepare?: (document: Value, schema: Value) => Value;
}

/** Each keyword and setting replaces that of an earlier vocabulary. `null` takes a keyword away. */
export interface Vocabulary extends Partial<Settings> {
  readonly keywords?: Readonly<Record<string, KeywordDefinition | null>>;
}

export interface Draft extends Settings {
  /** For messages, such as `draft 7`. */
  readonly name: string;
  readonly keywords: ReadonlyMap<string, KeywordDefinition>;
}

export function extendDraft(base: Draft, name: string, ...vocabularies: readonly Vocabulary[]): Draft {
  const keywords = new Map(base.keywords);
  for (const [keyword, definition] of vocabularies.flatMap((each) => Object.entries(each.keywords ?? {}))) {
    if (definition) keywords.set(keyword, definition);
    else keywords.delete(keyword);
  }
  return { ...vocabularies.reduce<Settings>((all, each) => ({ ...all, ...each }), base), name, keywords };
}

/** The definition of a keyword of this schema, if the keyword has an effect there. */
export function definitionInForce(
  name: string,
  { value, resource: { draft } }: SchemaNode,
): KeywordDefinition | undefined {
  const definition = draft.keywords.get(name);
  const isHidden = definition && name !== '$ref' && childOf(value, '$ref') && draft.keywords.get('$ref')?.hidesSiblings;
  return isHidden ? undefined : definition;
}
