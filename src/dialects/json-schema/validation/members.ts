// Which subschemas apply to the members of an object or array, for the checks that pick them one at a time.
import { isJsonArray, isJsonObject, type Json } from '../../../model/json.js';
import { childOf, textOf, type Value } from '../../../model/value.js';
import { REFERENCE_KEYWORDS } from '../drafts.js';
import { matcherIn } from '../patterns.js';
import type { Subschema } from '../resolver.js';
import { definitionInForce } from '../vocabulary.js';
import { delegateTo, type Check } from './checks.js';
import type { Run } from './run.js';

/** The value of a keyword that has an effect and is validated in the standard way. */
export function valueInForce(site: Subschema, keyword: string): Value | undefined {
  const child = childOf(site.value, keyword);
  const definition = child && definitionInForce(keyword, site);
  return definition && !definition.validate ? child : undefined;
}

export function itemsOf(value: Value | undefined): readonly Value[] {
  return value?.kind === 'list' ? value.items : [];
}

export function entriesOf(value: Value | undefined): [string, Value][] {
  return value?.kind === 'map' ? Array.from(value.entries, ([key, entry]) => [key, entry.value]) : [];
}

/** The tuple of a schema, and the schema of the items after it, in the spelling of any draft. */
export function tupleOf(site: Subschema): { prefix: readonly Value[]; rest?: Value } {
  const items = valueInForce(site, 'items');
  if (items?.kind === 'list') return { prefix: items.items, rest: valueInForce(site, 'additionalItems') };
  return { prefix: itemsOf(valueInForce(site, 'prefixItems')), rest: items };
}

export function schemasOfKey(site: Subschema, key: string): Value[] {
  const declared = childOf(valueInForce(site, 'properties'), key);
  const schemas = declared ? [declared] : [];
  for (const [pattern, schema] of entriesOf(valueInForce(site, 'patternProperties'))) {
    if (matcherIn(site.resource.draft, pattern).test(key)) schemas.push(schema);
  }
  const others = valueInForce(site, 'additionalProperties');
  return schemas.length === 0 && others ? [others] : schemas;
}

/** Does the work of `properties` and its two companions, and compiles only the schemas of keys that the data has. */
export function propertiesCheck(site: Subschema): Check {
  return (run, data) =>
    Object.entries(isJsonObject(data) ? data : {}).flatMap(([key, member]) =>
      schemasOfKey(site, key).flatMap((schema) => delegateTo(run, run.resolver.child(site, schema), member, key)),
    );
}

/** The subschemas that apply to the same value, and whose members count as evaluated. */
export function appliedInPlace(run: Run, site: Subschema, data: Json): Subschema[] {
  const { resolver } = run;
  const sitesOf = (values: readonly (Value | undefined)[]): Subschema[] =>
    values.flatMap((value) => (value ? [resolver.child(site, value)] : []));
  const branches = sitesOf(['anyOf', 'oneOf'].flatMap((keyword) => itemsOf(valueInForce(site, keyword))));
  const [test] = sitesOf([valueInForce(site, 'if')]);
  const taken = !test ? [] : run.passes(test, data) ? ['if', 'then'] : ['else'];
  const dependents = ['dependentSchemas', 'dependencies']
    .flatMap((keyword) => entriesOf(valueInForce(site, keyword)))
    .flatMap(([key, schema]) => (isJsonObject(data) && Object.hasOwn(data, key) ? [schema] : []));
  const targets = REFERENCE_KEYWORDS.flatMap((keyword) => {
    const reference = textOf(valueInForce(site, keyword));
    const target = reference === undefined ? undefined : resolver.follow(site, keyword, reference);
    return target?.status === 'found' ? [target.site] : [];
  });
  return [
    ...targets,
    ...sitesOf([...itemsOf(valueInForce(site, 'allOf')), ...dependents]),
    ...sitesOf(taken.map((keyword) => valueInForce(site, keyword))),
    ...branches.filter((branch) => run.passes(branch, data)),
  ];
}

function evaluatesItem(run: Run, site: Subschema, index: number, item: Json): boolean {
  const { prefix, rest } = tupleOf(site);
  if (rest || index < prefix.length) return true;
  const wanted = site.resource.draft.containsEvaluates ? valueInForce(site, 'contains') : undefined;
  return wanted !== undefined && run.passes(run.resolver.child(site, wanted), item);
}

/** Ajv tracks evaluated members only within one compiled schema, so this walks across the units. */
export function unevaluatedCheck(site: Subschema, keyword: string, rest: Subschema): Check {
  const isForItems = keyword === 'unevaluatedItems';
  return (run, data) => {
    if (!(isForItems ? isJsonArray(data) : isJsonObject(data))) return [];
    let left = Object.entries(data as Record<string, Json>);
    const applied = new Set([site]);
    for (const next of applied) {
      if (left.length === 0 || (next !== site && valueInForce(next, keyword))) return [];
      left = left.filter(([key, member]) =>
        isForItems ? !evaluatesItem(run, next, Number(key), member) : schemasOfKey(next, key).length === 0,
      );
      for (const inner of appliedInPlace(run, next, data)) applied.add(inner);
    }
    return left.flatMap(([key, member]) => delegateTo(run, rest, member, key));
  };
}
