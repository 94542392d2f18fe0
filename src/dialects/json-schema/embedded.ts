// The interface for dialects that hold JSON Schemas in their own files. `docs/json-schema.md` has an example.
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Schema } from '../../model/schema.js';
import type { Value } from '../../model/value.js';
import { SchemaDocument } from './document.js';
import { Resolver } from './resolver.js';
import { Translator } from './translator.js';
import { loadersFor, type Loaders } from './validation/loaders.js';
import type { Draft } from './vocabulary.js';

export { DEFAULT_DRAFT, DRAFT_2019, DRAFT_2020, DRAFT_4, DRAFT_6, DRAFT_7 } from './drafts.js';
export type { Keyword } from './keyword.js';
export type { SchemaNode } from './resolver.js';
export { extendDraft, type Draft, type KeywordDefinition, type Violation, type Vocabulary } from './vocabulary.js';

export interface EmbeddedSchema extends Loaders {
  readonly schema: Schema;
  readonly diagnostics: readonly Diagnostic[];
}

/** A `$ref` can lead only within the value. `draft` holds for all of it, whatever a `$schema` in it names. */
export function compileEmbedded(value: Value, draft?: Draft): EmbeddedSchema {
  const document = new SchemaDocument(value.origin.file, value, draft);
  const resolver = new Resolver((_, name) => ({ status: 'external', name }));
  const translator = new Translator(resolver);
  const schema = translator.translateDocument(document);
  return { schema, diagnostics: translator.finish(), ...loadersFor(resolver, resolver.rootOf(document)) };
}
