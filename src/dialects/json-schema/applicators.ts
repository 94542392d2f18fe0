// The keywords that apply subschemas.
import { DiagnosticError, errorAt } from '../../model/diagnostic.js';
import { stringifyJson } from '../../model/json.js';
import { schemaOf, type Attribute, type Constraint, type Schema } from '../../model/schema.js';
import { childOf, toJson, type Value } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import { requiredNames, type Translate } from './assertions.js';
import { describeValue, isSchemaValue, type Keyword } from './keyword.js';

/** Keywords that make one constraint together. The first of them that is present stands for all. */
function together(names: readonly string[], translate: Translate): Record<string, Translate> {
  const once: Translate = (keyword) =>
    names.find((name) => keyword.hasSibling(name)) === keyword.name ? translate(keyword) : [];
  return Object.fromEntries(names.map((name) => [name, once]));
}

function attributes(keyword: Keyword): Constraint {
  const declared = new Map<string, Attribute>();
  if (keyword.name === 'properties') {
    keyword
      .entries()
      .forEach(({ keyOrigin: origin, value }, name) => declared.set(name, { schema: keyword.schema(value), origin }));
  }
  const matching = keyword.sibling('patternProperties');
  const patterns =
    matching &&
    Array.from(matching.entries(), ([written, { keyOrigin: origin, value }]) => ({
      pattern: matching.pattern(written, origin),
      schema: matching.schema(value),
      origin,
    }));
  const others = keyword.sibling('additionalProperties')?.schema();
  return { kind: 'attributes', attributes: declared, patterns, others, origin: keyword.origin };
}

function items(keyword: Keyword): Constraint {
  const { name, origin, value, draft } = keyword;
  if (name === 'prefixItems') {
    return { kind: 'items', prefix: keyword.schemas(), rest: keyword.sibling('items')?.schema(), origin };
  }
  if (value.kind !== 'list') return { kind: 'items', prefix: [], rest: keyword.schema(), origin };
  if (draft === 2020) keyword.refuse('one schema in draft 2020-12', value, ' Use `prefixItems` for a tuple.');
  return { kind: 'items', prefix: keyword.schemas(), rest: keyword.sibling('additionalItems')?.schema(), origin };
}

function contains(keyword: Keyword): Constraint[] {
  const [min, max] = [keyword.sibling('minContains'), keyword.sibling('maxContains')];
  const evaluates = keyword.draft === 2020 || keyword.draft === 'any';
  const shared = { kind: 'contains', schema: keyword.schema(), evaluates } as const;
  // Each count is a constraint of its own, so that it keeps its own line.
  const least = { ...shared, min: Number(min?.count() ?? 1), origin: (min ?? keyword).origin, text: min?.text };
  return max ? [least, { ...shared, min: 0, max: Number(max.count()), origin: max.origin, text: max.text }] : [least];
}

function branches(keyword: Keyword): Schema[] {
  const schemas = keyword.schemas();
  if (schemas.length > 0) return schemas;
  throw new DiagnosticError(errorAt(keyword.value.origin, `${quote(keyword.name)} must hold at least one schema.`));
}

/** A member that is a reference goes by the line that names its target. */
function allOf(keyword: Keyword): Constraint[] {
  const members = keyword.list();
  return branches(keyword).map((target, index) => {
    const { origin } = childOf(members[index], '$ref') ?? target;
    return { kind: 'reference', target, origin };
  });
}

function union(exclusive: boolean): Translate {
  return (keyword) => ({ kind: 'union', branches: branches(keyword), exclusive, origin: keyword.origin });
}

function conditional(keyword: Keyword): Constraint {
  return {
    kind: 'conditional',
    when: keyword.schema(),
    then: keyword.sibling('then')?.schema(),
    otherwise: keyword.sibling('else')?.schema(),
    condition: describeCondition(keyword.value),
    origin: keyword.origin,
  };
}

function describeCondition(test: Value): string {
  const properties = childOf(test, 'properties');
  const parts = Array.from(properties?.kind === 'map' ? properties.entries : [], ([name, { value }]) => {
    const [constant, members] = [childOf(value, 'const'), childOf(value, 'enum')];
    const values = constant ? [constant] : members?.kind === 'list' ? members.items : [];
    return values.length > 0 ? `${quote(name)} is ${listed(values.map(describeValue), 5, 'or')}` : undefined;
  });
  const isPlain = parts.length > 0 && parts.every((part) => part !== undefined);
  return isPlain ? listed(parts) : `the value matches ${quote(stringifyJson(toJson(test)))}`;
}

function dependencies(keyword: Keyword): Constraint[] {
  return Array.from(keyword.entries(), ([name, { keyOrigin: origin, value }]) => {
    const isList = keyword.name === 'dependentRequired' || (keyword.name === 'dependencies' && value.kind === 'list');
    const then = isList ? schemaOf(origin, requiredNames(keyword, value, origin)) : keyword.schema(value);
    const when = schemaOf(
      origin,
      { kind: 'type', kinds: ['object'], origin },
      { kind: 'required', names: new Map([[name, { origin }]]), origin },
    );
    return { kind: 'conditional', when, then, condition: `${quote(name)} is present`, origin };
  });
}

function reference(keyword: Keyword): Constraint {
  const { translation, origin, text } = keyword;
  const written = keyword.string();
  const target = translation.resolver.follow(keyword.site, keyword.name, written);
  const fail = (reason: string): never => {
    throw new DiagnosticError(errorAt(origin, `The reference ${quote(written)} does not resolve: ${reason}`));
  };
  switch (target.status) {
    case 'found':
      if (!isSchemaValue(target.site.value)) fail(`it leads to ${describeValue(target.site.value)}, not to a schema.`);
      translation.link({ from: origin, to: target.needs });
      return { kind: 'reference', target: translation.schemaAt(target.site), origin, text };
    case 'external': {
      const message = `${quote(target.name)} is outside the repository, so it is compared by name only. JSON Schema references are never fetched: commit a copy with this \`$id\` to have it compared.`;
      translation.report({ kind: 'dependency-unavailable', message, origin, subject: target.name });
      return { kind: 'external', name: target.name, origin, text };
    }
    case 'undecided': {
      const message = `${quote(text)} has too many possible targets to follow.`;
      translation.report({ kind: 'not-evaluated', message, origin });
      return { kind: 'opaque', fingerprint: text, origin, text };
    }
    case 'unreadable':
      return { kind: 'unresolved', origin };
    case 'dangling':
      return fail(target.reason);
  }
}

function unevaluated(of: 'keys' | 'items'): Translate {
  return (keyword) => ({ kind: 'unevaluated', of, schema: keyword.schema(), origin: keyword.origin });
}

export const APPLICATOR_KEYWORDS: Readonly<Record<string, Translate>> = {
  ...together(['properties', 'patternProperties', 'additionalProperties'], attributes),
  ...together(['prefixItems', 'items'], items),
  contains,
  propertyNames: (keyword) => ({ kind: 'keys', schema: keyword.schema(), origin: keyword.origin }),
  unevaluatedProperties: unevaluated('keys'),
  unevaluatedItems: unevaluated('items'),
  allOf,
  anyOf: union(false),
  oneOf: union(true),
  not: (keyword) => ({ kind: 'not', schema: keyword.schema(), origin: keyword.origin }),
  if: conditional,
  dependencies,
  dependentRequired: dependencies,
  dependentSchemas: dependencies,
  $ref: reference,
  $dynamicRef: reference,
  $recursiveRef: reference,
};
