// The keywords that apply subschemas.
import { stringifyJson } from '../../model/json.js';
import { schemaOf, type Attribute, type Constraint, type Schema } from '../../model/schema.js';
import { childOf, toJson, type Entry, type Value } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import { refuse } from '../../syntax/parsed.js';
import { requiredNames } from './assertions.js';
import { unresolved } from './unresolved.js';
import { describeValue, isSchemaValue, type Keyword } from './keyword.js';
import type { Translate, Vocabulary } from './vocabulary.js';

const ANNOTATION = /^(?:title|description|default|examples|\$comment)$/;

/** For keywords that make one constraint together. It is built for the first of them that is present. */
function together(names: readonly string[], translate: Translate): Translate {
  return (keyword) => (names.find((name) => keyword.hasSibling(name)) === keyword.name ? translate(keyword) : []);
}

const attributes = together(['properties', 'patternProperties', 'additionalProperties'], (keyword) => {
  const { translation, draft } = keyword;
  const unread: Constraint[] = [];
  const entriesOf = (holder?: Keyword): ReadonlyMap<string, Entry> => {
    const entries = holder ? translation.attempt(holder, () => holder.entries()) : new Map<string, Entry>();
    if (!('kind' in entries)) return entries;
    unread.push(entries);
    return new Map();
  };
  const declared = new Map<string, Attribute>();
  entriesOf(keyword.name === 'properties' ? keyword : undefined).forEach(({ keyOrigin: origin, value }, name) => {
    const schema = keyword.schema(value);
    // A keyword that slipped into `properties` is no attribute, so moving it out removes none.
    const isMisplaced = !isSchemaValue(value) && (draft.keywords.has(name) || ANNOTATION.test(name));
    if (!isMisplaced) declared.set(name, { schema, origin });
    else if (name === 'required') unread.push(unresolved(origin, value, name));
  });
  let others = keyword.sibling('additionalProperties')?.schema();
  const matching = keyword.sibling('patternProperties');
  const patterns =
    matching &&
    [...entriesOf(matching)].flatMap(([written, { keyOrigin: origin, value }]) => {
      const pattern = translation.attempt(matching, () => matching.pattern(written, origin), value);
      if (!('kind' in pattern)) return [{ pattern, schema: matching.schema(value), origin }];
      // Any key that is not declared may be one that the pattern was meant for.
      others = schemaOf(origin, pattern, ...(others ? [{ kind: 'reference', target: others, origin } as const] : []));
      return [];
    });
  return [{ kind: 'attributes', attributes: declared, patterns, others, origin: keyword.origin }, ...unread];
});

const items = together(['prefixItems', 'items'], (keyword) => {
  const { name, origin, value } = keyword;
  if (name === 'prefixItems') {
    return { kind: 'items', prefix: keyword.schemas(), rest: keyword.sibling('items')?.schema(), origin };
  }
  if (value.kind !== 'list') return { kind: 'items', prefix: [], rest: keyword.schema(), origin };
  return { kind: 'items', prefix: keyword.schemas(), rest: keyword.sibling('additionalItems')?.schema(), origin };
});

function itemsWithoutTuple(keyword: Keyword): ReturnType<Translate> {
  const { value, draft } = keyword;
  if (value.kind === 'list' && !keyword.hasSibling('prefixItems'))
    keyword.refuse(`one schema in ${draft.name}`, value, ' Use `prefixItems` for a tuple.');
  return items(keyword);
}

function contains(keyword: Keyword): Constraint[] {
  const [min, max] = [keyword.sibling('minContains'), keyword.sibling('maxContains')];
  const shared = { kind: 'contains', schema: keyword.schema(), evaluates: keyword.draft.containsEvaluates } as const;
  // Each count is a constraint of its own, so that it keeps its own line.
  const least = { ...shared, min: Number(min?.count() ?? 1), origin: (min ?? keyword).origin, text: min?.text };
  return max ? [least, { ...shared, min: 0, max: Number(max.count()), origin: max.origin, text: max.text }] : [least];
}

function branches(keyword: Keyword): Schema[] {
  const schemas = keyword.schemas();
  return schemas.length > 0
    ? schemas
    : refuse(keyword.value.origin, `${quote(keyword.name)} must hold at least one schema.`);
}

/** The origin of a member that is a reference is the line that names its target. */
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
  const target = translation.resolver.follow(keyword.node, keyword.name, written);
  const fail = (reason: string): never => refuse(origin, `The reference ${quote(written)} does not resolve: ${reason}`);
  switch (target.status) {
    case 'found':
      if (!isSchemaValue(target.node.value)) fail(`it leads to ${describeValue(target.node.value)}, not to a schema.`);
      translation.link({ from: origin, to: target.needs });
      return { kind: 'reference', target: translation.schemaAt(target.node), origin, text };
    case 'external': {
      const { name, reason, policyFix, hasFailed } = target;
      const outside = `${quote(name)} is outside the repository, so it is compared by name only.`;
      const copy = 'a copy with this `$id` to have it compared.';
      translation.report({
        kind: 'dependency-unavailable',
        message: `${outside} ${reason === undefined ? 'Commit' : `It was not fetched, because ${reason}. You can also commit`} ${copy}`,
        stableText: `${outside} JSON Schema references are never fetched: commit ${copy}`,
        origin,
        subject: name,
        policyFix,
        usualLevel: hasFailed ? 'warning' : undefined,
      });
      return { kind: 'external', name: target.name, isAddress: true, origin, text };
    }
    case 'undecided': {
      const message = `${quote(text)} has too many possible targets to follow.`;
      translation.report({ kind: 'not-evaluated', message, origin, usualLevel: 'warning' });
      return { kind: 'opaque', fingerprint: text, origin, text };
    }
    case 'unreadable':
      return unresolved(origin, keyword.value, keyword.name);
    case 'dangling':
      return fail(target.reason);
  }
}

function single(kind: 'not' | 'keys'): Translate {
  return (keyword) => ({ kind, schema: keyword.schema(), origin: keyword.origin });
}

function unevaluated(of: 'keys' | 'items'): Translate {
  return (keyword) => ({ kind: 'unevaluated', of, schema: keyword.schema(), origin: keyword.origin });
}

/** The keywords that each draft adds or changes. */
export const APPLICATORS = {
  draft4: {
    keywords: {
      $ref: { translate: reference, hidesSiblings: true },
      properties: { holds: 'map', translate: attributes },
      patternProperties: { holds: 'map', translate: attributes },
      additionalProperties: { holds: 'schemas', translate: attributes },
      dependencies: { holds: 'map', translate: dependencies },
      items: { holds: 'schemas', translate: items },
      additionalItems: { holds: 'schemas' },
      allOf: { holds: 'schemas', translate: allOf },
      anyOf: { holds: 'schemas', translate: union(false) },
      oneOf: { holds: 'schemas', translate: union(true) },
      not: { holds: 'schemas', translate: single('not') },
    },
  },
  draft6: {
    keywords: {
      contains: { holds: 'schemas', translate: contains },
      propertyNames: { holds: 'schemas', translate: single('keys') },
    },
  },
  draft7: {
    keywords: {
      if: { holds: 'schemas', translate: conditional },
      then: { holds: 'schemas' },
      else: { holds: 'schemas' },
    },
  },
  draft2019: {
    keywords: {
      $ref: { translate: reference },
      $recursiveRef: { translate: reference },
      minContains: {},
      maxContains: {},
      dependentRequired: { translate: dependencies },
      dependentSchemas: { holds: 'map', translate: dependencies },
      unevaluatedProperties: { holds: 'schemas', translate: unevaluated('keys') },
      unevaluatedItems: { holds: 'schemas', translate: unevaluated('items') },
    },
  },
  draft2020: {
    containsEvaluates: true,
    keywords: {
      $recursiveRef: null,
      $dynamicRef: { translate: reference },
      prefixItems: { holds: 'schemas', translate: items },
      items: { holds: 'schemas', translate: itemsWithoutTuple },
      additionalItems: null,
    },
  },
  lenient: {
    keywords: {
      $recursiveRef: { translate: reference },
      items: { holds: 'schemas', translate: items },
      additionalItems: { holds: 'schemas' },
    },
  },
} satisfies Record<string, Vocabulary>;
