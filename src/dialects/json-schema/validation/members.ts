// Which subschemas apply to the members of an object or array, for the checks that pick them one at a time.
import { isJsonArray, isJsonObject, type Json } from '../../../model/json.js';
import { childOf, textOf, type Value } from '../../../model/value.js';
import { isInForce, REFERENCE_KEYWORDS } from '../drafts.js';
import { matcherOf } from '../patterns.js';
import type { Site } from '../resolver.js';
import { delegateTo, type Check } from './checks.js';
import type { Run } from './run.js';

export function valueInForce({ value, resource }: Site, keyword: string): Value | undefined {
  const child = childOf(value, keyword);
  return child && isInForce(keyword, value, resource.draft) ? child : undefined;
}

export function itemsOf(value: Value | undefined): readonly Value[] {
  return value?.kind === 'list' ? value.items : [];
}

export function entriesOf(value: Value | undefined): [string, Value][] {
  return value?.kind === 'map' ? Array.from(value.entries, ([key, entry]) => [key, entry.value]) : [];
}

/** The tuple of a schema, and the schema of the items after it, in the spelling of any draft. */
export function tupleOf(site: Site): { prefix: readonly Value[]; rest?: Value } {
  const items = valueInForce(site, 'items');
  if (items?.kind === 'list') return { prefix: items.items, rest: valueInForce(site, 'additionalItems') };
  return { prefix: itemsOf(valueInForce(site, 'prefixItems')), rest: items };
}

export function schemasOfKey(run: Run, site: Site, key: string): Value[] {
  const declared = childOf(valueInForce(site, 'properties'), key);
  const schemas = declared ? [declared] : [];
  for (const [pattern, schema] of entriesOf(valueInForce(site, 'patternProperties'))) {
    if (matcherOf(pattern).test(key)) schemas.push(schema);
  }
  const others = valueInForce(site, 'additionalProperties');
  return schemas.length === 0 && others ? [others] : schemas;
}

/** Stands for `properties`, `patternProperties` and `additionalProperties`, and compiles only what keys are there. */
export function propertiesCheck(site: Site): Check {
  return (run, data) =>
    Object.entries(isJsonObject(data) ? data : {}).flatMap(([key, member]) =>
      schemasOfKey(run, site, key).flatMap((schema) => delegateTo(run, run.resolver.child(site, schema), member, key)),
    );
}

/** The subschemas that apply to the same value, and whose members count as evaluated. */
export function appliedInPlace(run: Run, site: Site, data: Json): Site[] {
  const { resolver } = run;
  const sitesOf = (values: readonly (Value | undefined)[]): Site[] =>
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

function evaluatesItem(run: Run, site: Site, index: number, item: Json): boolean {
  const { prefix, rest } = tupleOf(site);
  if (rest || index < prefix.length) return true;
  const wanted = site.resource.draft === 2019 ? undefined : valueInForce(site, 'contains');
  return wanted !== undefined && run.passes(run.resolver.child(site, wanted), item);
}

/** Ajv tracks evaluated members only within one compiled schema, so this walks across the units. */
export function unevaluatedCheck(site: Site, keyword: string, rest: Site): Check {
  const isForItems = keyword === 'unevaluatedItems';
  return (run, data) => {
    if (!(isForItems ? isJsonArray(data) : isJsonObject(data))) return [];
    let left = Object.entries(data as Record<string, Json>);
    const applied = new Set([site]);
    for (const next of applied) {
      if (left.length === 0 || (next !== site && valueInForce(next, keyword))) return [];
      left = left.filter(([key, member]) =>
        isForItems ? !evaluatesItem(run, next, Number(key), member) : schemasOfKey(run, next, key).length === 0,
      );
      for (const inner of appliedInPlace(run, next, data)) applied.add(inner);
    }
    return left.flatMap(([key, member]) => delegateTo(run, rest, member, key));
  };
}
