import type { Schema, WrittenSchema } from '../../model/schema.js';

interface Deferred {
  readonly translated: () => Schema;
}

/** Own properties, so that a spread copies them. All schemas share the getters, which keeps the objects small. */
const PARTS: PropertyDescriptorMap = Object.fromEntries(
  (['constraints', 'documentation', 'default', 'deprecation', 'examples'] as const).map((part) => {
    function get(this: Deferred): unknown {
      return this.translated()[part];
    }
    return [part, { enumerable: true, get }];
  }),
);

/** A schema that is translated when anything but its name and origin is first read. */
export function deferredSchema(
  known: Pick<Schema, 'name' | 'origin'>,
  written: WrittenSchema,
  translate: () => Schema,
): Schema {
  let schema: Schema | undefined;
  // Neither is enumerable: a copy may get other constraints, and then is no longer what the text says.
  Object.defineProperty(known, 'written', { value: written });
  Object.defineProperty(known, 'translated', { value: () => (schema ??= translate()) });
  return Object.defineProperties(known, PARTS) as Schema;
}
