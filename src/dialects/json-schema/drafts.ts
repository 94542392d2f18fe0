import { childOf, textOf, type Value } from '../../model/value.js';

/** A file that names no draft is read as 2020-12, along with the older spellings that do not clash with it. */
export type Draft = 4 | 6 | 7 | 2019 | 2020 | 'any';

const META_SCHEMA = /^https?:\/\/json-schema\.org\/(?:draft-0(\d)\/|draft\/([\w-]+)\/)?(?:hyper-)?schema#?$/;
const DRAFTS = new Map<string, Draft>([
  ['4', 4],
  ['5', 4],
  ['6', 6],
  ['7', 7],
  ['2019-09', 2019],
  ['2020-12', 2020],
]);

/** The draft that a schema's `$schema` names. Nothing if it names none. */
export function declaredDraft(schema: Value): Draft | 'unsupported' | undefined {
  const match = META_SCHEMA.exec(textOf(childOf(schema, '$schema')) ?? '');
  if (!match) return undefined;
  const name = match[1] ?? match[2];
  return name === undefined ? 'any' : (DRAFTS.get(name) ?? 'unsupported');
}

export function draftName(draft: Draft): string {
  if (draft === 2019) return 'draft 2019-09';
  return draft === 2020 || draft === 'any' ? 'draft 2020-12' : `draft ${draft}`;
}

/** Before 2019-09, `$ref` hides the keywords beside it and `format` is an assertion. */
export function isEarly(draft: Draft): boolean {
  return draft !== 'any' && draft < 2019;
}

/** `schemas` is one schema or a list of them; `map` has a schema under each name. */
type Holds = 'data' | 'schemas' | 'map';

interface Keyword {
  readonly holds: Holds;
  readonly since: number;
  readonly until: number;
}

function keywords(holds: Holds, names: string, since = 4, until = 2020): [string, Keyword][] {
  return names.split(' ').map((name) => [name, { holds, since, until }]);
}

/** The keywords that decide whether a document is valid. */
export const ASSERTIONS: ReadonlyMap<string, Keyword> = new Map([
  ...keywords('data', '$ref type enum multipleOf minimum maximum exclusiveMinimum exclusiveMaximum'),
  ...keywords('data', 'minLength maxLength pattern minItems maxItems uniqueItems minProperties maxProperties required'),
  ...keywords('data', 'const', 6),
  ...keywords('data', 'minContains maxContains dependentRequired', 2019),
  ...keywords('data', '$recursiveRef', 2019, 2019),
  ...keywords('data', '$dynamicRef', 2020),
  ...keywords('schemas', 'allOf anyOf oneOf not items additionalProperties'),
  ...keywords('schemas', 'additionalItems', 4, 2019),
  ...keywords('schemas', 'contains propertyNames', 6),
  ...keywords('schemas', 'if then else', 7),
  ...keywords('schemas', 'unevaluatedItems unevaluatedProperties', 2019),
  ...keywords('schemas', 'prefixItems', 2020),
  ...keywords('map', 'properties patternProperties dependencies'),
  ...keywords('map', 'dependentSchemas', 2019),
]);

export const DEFINITION_KEYWORDS = ['definitions', '$defs'];
export const REFERENCE_KEYWORDS = ['$ref', '$dynamicRef', '$recursiveRef'];

export function isInDraft(name: string, draft: Draft): boolean {
  const keyword = ASSERTIONS.get(name);
  return keyword !== undefined && (draft === 'any' || (keyword.since <= draft && draft <= keyword.until));
}

/** Whether a keyword of this schema takes part in validation. */
export function isInForce(name: string, schema: Value, draft: Draft): boolean {
  if (name !== '$ref' && isEarly(draft) && childOf(schema, '$ref')) return false;
  return name === 'format' || isInDraft(name, draft);
}
