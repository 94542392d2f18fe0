import type { Judge } from '../../../model/effective.js';
import type { Validate } from '../../dialect.js';
import type { Resolver, Subschema } from '../resolver.js';

export interface Loaders {
  readonly loadJudge: () => Promise<Judge>;
  readonly loadValidate: () => Promise<Validate>;
}

/** Ajv loads only when a document has to be validated. */
export function loadersFor(resolver: Resolver, site: Subschema): Loaders {
  return {
    loadJudge: async () => (await import('./validator.js')).createJudge(resolver, site),
    loadValidate: async () => (await import('./validator.js')).createValidate(resolver, site),
  };
}
