import { Budget } from '../../../model/budget.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { canonicalJson } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import { childOf, toJson, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { itemsOf } from '../../../syntax/values.js';
import { isNull, textAt, textsAt } from '../fields.js';
import { KUBERNETES_LIMITS } from '../limits.js';
import { pathTo } from '../schema/admission.js';
import { LIST_KEYS, LIST_TYPE, memberOf } from '../schema/structure.js';
import { celValueOf, evaluate, type RuleResult } from './evaluate.js';
import type { CelInput } from './library.js';
import { HAS_OLD_SELF } from './parse.js';
import { rulesOf, type Rule } from './rules.js';

interface Place {
  readonly path: string;
  readonly origin: Origin;
  readonly value: Value;
  readonly schema: Value;
  /** The same place in the stored object. */
  readonly previous?: Value;
}

/** An item has a stored counterpart only in a list of type `map`. */
function counterpartFinder({ schema, previous }: Place): (item: Value) => Value | undefined {
  if (!previous || textAt(schema, LIST_TYPE) !== 'map') return () => undefined;
  const keys = textsAt(schema, LIST_KEYS);
  const identityOf = (item: Value): string =>
    canonicalJson(keys.flatMap((key) => childOf(item, key) ?? []).map(toJson));
  const stored = new Map(itemsOf(previous).map((item) => [identityOf(item), item]));
  return (item) => stored.get(identityOf(item));
}

function placesIn(place: Place): Place[] {
  const { path, value, schema, previous } = place;
  if (value.kind === 'map') {
    return [...value.entries].flatMap(([key, { keyOrigin: origin, value: member }]) => {
      const inner = memberOf(schema, key);
      return inner
        ? { path: pathTo(path, key), origin, value: member, schema: inner, previous: childOf(previous, key) }
        : [];
    });
  }
  const inner = childOf(schema, 'items');
  if (value.kind !== 'list' || !inner) return [];
  const counterpartOf = counterpartFinder(place);
  return value.items.map((item, index) => ({
    path: `${path}[${index}]`,
    origin: item.origin,
    value: item,
    schema: inner,
    previous: counterpartOf(item),
  }));
}

function diagnosticOf(rule: Rule, result: RuleResult, { path, origin }: Place): Diagnostic {
  const subject = path ? quote(path) : 'The object';
  const common = { origin, code: 'CEL', suspects: [rule.origin] };
  if (result === 'undecided')
    return {
      ...common,
      kind: 'not-evaluated',
      message: `${subject} was not tested against the rule ${quote(rule.text)}, which could not be run.`,
    };
  const reason =
    result === 'fails' ? ', which cannot be computed for it' : rule.message ? ` (${quote(rule.message)})` : '';
  return { ...common, kind: 'error', message: `${subject} fails the rule ${quote(rule.text)}${reason}.` };
}

/** Runs every rule on an object that has its defaults. With `previous`, it is an update of that stored object. */
export function validateRules(object: Value, root: Value, previous?: Value): Diagnostic[] {
  const budget = new Budget(KUBERNETES_LIMITS.ruleSteps);
  const known = new Map<Value, CelInput>();
  const diagnostics: Diagnostic[] = [];
  const places: Place[] = [{ path: '', origin: object.origin, value: object, schema: root, previous }];
  for (const place of places) {
    if (isNull(place.value)) continue;
    const stored = isNull(place.previous) ? undefined : place.previous;
    for (const rule of rulesOf(place.schema)) {
      if (rule.isTransition && !stored && !rule.optionalOldSelf) continue;
      const bindings = {
        self: celValueOf(place.value, place.schema, known),
        oldSelf: stored ? celValueOf(stored, place.schema, known) : null,
        [HAS_OLD_SELF]: stored !== undefined,
      };
      const { expression } = rule.parsed;
      const result = expression ? evaluate(expression, bindings, budget) : 'undecided';
      if (result !== true) diagnostics.push(diagnosticOf(rule, result, place));
      if (budget.isSpent && result === 'undecided') return diagnostics;
    }
    for (const inner of placesIn(place)) places.push(inner);
  }
  return diagnostics;
}
