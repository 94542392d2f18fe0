import { closure } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { subschemasOf, type Schema } from '../../model/schema.js';
import { quote } from '../../model/wording.js';
import { deprecatedUse } from './annotations.js';

const innerSchemas = ({ constraints }: Schema): Schema[] => constraints.flatMap(subschemasOf);

/** The definitions that no public schema reaches. A schema read in several dynamic scopes has one origin. */
export function unusedDefinitions(roots: readonly Schema[], definitions: readonly Schema[]): Diagnostic[] {
  const used = new Set(Array.from(closure(roots, innerSchemas), ({ origin }) => origin));
  return definitions
    .filter(({ origin }) => !used.has(origin))
    .map(({ name = '', origin }) => ({
      kind: 'unused-definition',
      message: `Nothing refers to the definition ${quote(name)}.`,
      origin,
      subject: name,
    }));
}

/** References to a deprecated definition from schemas that are not deprecated themselves. */
export function deprecatedReferences(roots: readonly Schema[]): Diagnostic[] {
  return [...closure(roots, (schema) => (schema.deprecation ? [] : innerSchemas(schema)))]
    .filter(({ deprecation }) => !deprecation)
    .flatMap(({ constraints }) => constraints)
    .flatMap((constraint): Diagnostic[] => {
      if (constraint.kind !== 'reference' || !constraint.target.deprecation) return [];
      const { origin, target } = constraint;
      const subject = target.name ?? (target.origin.file === origin.file ? undefined : target.origin.file);
      if (subject === undefined) return [];
      return [{ ...deprecatedUse(quote(subject), constraint.target.deprecation, origin), subject }];
    });
}
