import type { Definition } from '../../model/effective.js';
import type { BothSides } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';

/** A public schema at both commits: a definition's own, or that of one of its parameters. */
export interface Root {
  readonly definitions: BothSides<Definition>;
  readonly schemas: BothSides<Schema>;
  readonly parameter?: string;
}

export function rootsOf(definitions: BothSides<Definition>): Root[] {
  const { base, head } = definitions;
  const own = base.schema && head.schema ? [{ definitions, schemas: { base: base.schema, head: head.schema } }] : [];
  const parameters = (head.parameters ?? []).flatMap(({ name, schema, required }) => {
    const before = base.parameters?.find((parameter) => parameter.name === name);
    if (!schema || !before?.schema) return [];
    // `compareParameters` reports a lost default, so it must not be found here too.
    const earlier = required ? { ...before.schema, default: undefined } : before.schema;
    return [{ definitions, schemas: { base: earlier, head: schema }, parameter: name }];
  });
  return [...own, ...parameters];
}
