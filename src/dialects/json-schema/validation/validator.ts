import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { Judge } from '../../../model/effective.js';
import { PatternTimeout } from '../../../model/regex.js';
import { fromJson, toJson } from '../../../model/value.js';
import type { Validate } from '../../dialect.js';
import type { Resolver, SchemaNode } from '../resolver.js';
import { deprecatedUses } from './deprecations.js';
import { faultsOf } from './faults.js';
import type { Leniency } from './leniency.js';
import { Run } from './run.js';

/** Gives no verdict where validators would differ, so that nobody's validator refutes a witness. */
export function createJudge(resolver: Resolver, node: SchemaNode): Judge {
  const { prepare } = node.resource.draft;
  return (document) => {
    const run = new Run(resolver);
    try {
      const isValid = run.passes(
        node,
        prepare ? toJson(prepare(fromJson(document, node.value.origin), node.value)) : document,
      );
      return run.dependsOnRounding || run.skipped.size > 0 ? undefined : isValid;
    } catch (error) {
      if (error instanceof PatternTimeout) return undefined;
      throw error;
    }
  };
}

/** `path` leads to the data from the top of its document. */
export function createValidate(resolver: Resolver, node: SchemaNode, leniency: Leniency = {}, path = ''): Validate {
  return (data) => {
    const run = new Run(resolver);
    try {
      const value = node.resource.draft.prepare?.(data, node.value) ?? data;
      const top = { node, place: { value, json: toJson(value), path } };
      const faults = [...faultsOf(run, top, leniency), ...deprecatedUses(run, top)];
      const gaps = Array.from(run.skipped, ([suspect, reason]): Diagnostic => {
        const message = `Part of the document was not validated: ${reason}.`;
        return { kind: 'not-evaluated', message, origin: data.origin, suspects: [suspect] };
      });
      return [...faults, ...gaps];
    } catch (error) {
      if (error instanceof PatternTimeout) return [errorAt(data.origin, error.message)];
      throw error;
    }
  };
}
