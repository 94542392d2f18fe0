// Which subschemas apply to the members of an object or array, for the checks that pick them one at a time.
import { isJsonArray, isJsonObject, type Json } from '../../../model/json.js';
import { childOf, textOf, type Value } from '../../../model/value.js';
import { itemsOf } from '../../../syntax/values.js';
import { REFERENCE_KEYWORDS } from '../drafts.js';
import { matcherIn } from '../patterns.js';
import type { SchemaNode } from '../resolver.js';
import { definitionInForce } from '../vocabulary.js';
import { delegateTo, type Check } from './checks.js';
import type { Run } from './run.js';

/** The value of a keyword that has an effect and is validated in the standard way. */
export function valueInForce(node: SchemaNode, keyword: string): Value | undefined {
  const child = childOf(node.value, keyword);
  const definition = child && definitionInForce(keyword, node);
  return definition && !definition.validate ? child : undefined;
}

export function entriesOf(value: Value | undefined): [string, Value][] {
  return value?.kind === 'map' ? Array.from(value.entries, ([key, entry]) => [key, entry.value]) : [];
}

/** The tuple of a schema, and the schema of the items after it, in the spelling of any draft. */
export function tupleOf(node: SchemaNode): { prefix: readonly Value[]; rest?: Value } {
  const items = valueInForce(node, 'items');
  if (items?.kind === 'list') return { prefix: items.items, rest: valueInForce(node, 'additionalItems') };
  return { prefix: itemsOf(valueInForce(node, 'prefixItems')), rest: items };
}

export function schemasOfKey(node: SchemaNode, key: string): Value[] {
  const declared = childOf(valueInForce(node, 'properties'), key);
  const schemas = declared ? [declared] : [];
  for (const [pattern, schema] of entriesOf(valueInForce(node, 'patternProperties'))) {
    if (matcherIn(node.resource.draft, pattern).test(key)) schemas.push(schema);
  }
  const others = valueInForce(node, 'additionalProperties');
  return schemas.length === 0 && others ? [others] : schemas;
}

/** Does the work of `properties` and its two companions, and compiles only the schemas of keys that the data has. */
export function propertiesCheck(node: SchemaNode): Check {
  return (run, data) =>
    Object.entries(isJsonObject(data) ? data : {}).flatMap(([key, member]) =>
      schemasOfKey(node, key).flatMap((schema) => delegateTo(run, run.resolver.child(node, schema), member, key)),
    );
}

export function conditionalCheck(node: SchemaNode, test: SchemaNode): Check {
  const [then, otherwise] = [valueInForce(node, 'then'), valueInForce(node, 'else')];
  return (run, data) => {
    const branch = (then ?? otherwise) && (run.passes(test, data) ? then : otherwise);
    return branch ? delegateTo(run, run.resolver.child(node, branch), data) : [];
  };
}

/** The subschemas that apply to the same value, and whose members count as evaluated. */
export function appliedInPlace(run: Run, node: SchemaNode, data: Json): SchemaNode[] {
  const { resolver } = run;
  const nodesOf = (values: readonly (Value | undefined)[]): SchemaNode[] =>
    values.flatMap((value) => (value ? [resolver.child(node, value)] : []));
  const branches = nodesOf(['anyOf', 'oneOf'].flatMap((keyword) => itemsOf(valueInForce(node, keyword))));
  const [test] = nodesOf([valueInForce(node, 'if')]);
  const taken = !test ? [] : run.passes(test, data) ? ['if', 'then'] : ['else'];
  const dependents = ['dependentSchemas', 'dependencies']
    .flatMap((keyword) => entriesOf(valueInForce(node, keyword)))
    .flatMap(([key, schema]) => (isJsonObject(data) && Object.hasOwn(data, key) ? [schema] : []));
  const targets = REFERENCE_KEYWORDS.flatMap((keyword) => {
    const reference = textOf(valueInForce(node, keyword));
    const target = reference === undefined ? undefined : resolver.follow(node, keyword, reference);
    return target?.status === 'found' ? [target.node] : [];
  });
  return [
    ...targets,
    ...nodesOf([...itemsOf(valueInForce(node, 'allOf')), ...dependents]),
    ...nodesOf(taken.map((keyword) => valueInForce(node, keyword))),
    ...branches.filter((branch) => run.passes(branch, data)),
  ];
}

function evaluatesItem(run: Run, node: SchemaNode, index: number, item: Json): boolean {
  const { prefix, rest } = tupleOf(node);
  if (rest || index < prefix.length) return true;
  const wanted = node.resource.draft.containsEvaluates ? valueInForce(node, 'contains') : undefined;
  return wanted !== undefined && run.passes(run.resolver.child(node, wanted), item);
}

/** Ajv tracks evaluated members only within one compiled schema, so this walks across the units. */
export function unevaluatedCheck(node: SchemaNode, keyword: string, rest: SchemaNode): Check {
  const isForItems = keyword === 'unevaluatedItems';
  return (run, data) => {
    if (!(isForItems ? isJsonArray(data) : isJsonObject(data))) return [];
    let left = Object.entries(data as Record<string, Json>);
    const applied = new Set([node]);
    for (const next of applied) {
      if (left.length === 0 || (next !== node && valueInForce(next, keyword))) return [];
      left = left.filter(([key, member]) =>
        isForItems ? !evaluatesItem(run, next, Number(key), member) : schemasOfKey(next, key).length === 0,
      );
      for (const inner of appliedInPlace(run, next, data)) applied.add(inner);
    }
    return left.flatMap(([key, member]) => delegateTo(run, rest, member, key));
  };
}
