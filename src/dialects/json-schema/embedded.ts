import type { Diagnostic } from '../../model/diagnostic.js';
import type { Schema } from '../../model/schema.js';
import type { Value } from '../../model/value.js';
import { SchemaDocument } from './document.js';
import { Resolver } from './resolver.js';
import { Translator } from './translator.js';
import { loadersFor, type Loaders } from './validation/loaders.js';

interface EmbeddedSchema extends Loaders {
  readonly schema: Schema;
  readonly diagnostics: readonly Diagnostic[];
}

/** A schema inside another dialect's file. A `$ref` that is left in it can lead only within the value. */
export function compileEmbedded(value: Value): EmbeddedSchema {
  const document = new SchemaDocument(value.origin.file, value);
  const resolver = new Resolver((_, name) => ({ status: 'external', name }));
  const translator = new Translator(resolver);
  const schema = translator.translateDocument(document);
  return { schema, diagnostics: translator.finish(), ...loadersFor(resolver, resolver.rootOf(document)) };
}
