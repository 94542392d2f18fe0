import type { Judge } from '../../../model/effective.js';
import type { Validate } from '../../dialect.js';
import type { Resolver, SchemaNode } from '../resolver.js';

export interface Loaders {
  readonly loadJudge: () => Promise<Judge>;
  readonly loadValidate: () => Promise<Validate>;
}

/** Ajv loads only when a document has to be validated. */
export function loadersFor(resolver: Resolver, node: SchemaNode): Loaders {
  return {
    loadJudge: async () => (await import('./validator.js')).createJudge(resolver, node),
    loadValidate: async () => (await import('./validator.js')).createValidate(resolver, node),
  };
}
