import { getOrAdd } from '../../../model/collections.js';
import type { Origin } from '../../../model/origin.js';
import { childOf, type Value } from '../../../model/value.js';
import { itemsOf } from '../../../syntax/values.js';
import { isSet, originOf, textAt } from '../fields.js';
import { RULES } from '../schema/structure.js';
import { freeNamesOf } from './expression.js';
import { parseRule, type ParsedRule } from './parse.js';

export interface Rule {
  readonly text: string;
  readonly origin: Origin;
  readonly message?: string;
  readonly parsed: ParsedRule;
  /** It compares the value with the stored one. */
  readonly isTransition: boolean;
  /** A transition rule that also runs when there is no stored value. */
  readonly optionalOldSelf?: Origin;
}

function ruleOf(item: Value): Rule {
  const text = textAt(item, 'rule') ?? '';
  const optionalOldSelf = isSet(item, 'optionalOldSelf') ? originOf(item, 'optionalOldSelf') : undefined;
  const parsed = parseRule(text, optionalOldSelf !== undefined);
  const names = parsed.expression ? freeNamesOf(parsed.expression).join() : text;
  const origin = originOf(item, 'rule') ?? item.origin;
  return {
    text,
    origin,
    message: textAt(item, 'message'),
    parsed,
    isTransition: /\boldSelf\b|__hasOldSelf/.test(names),
    optionalOldSelf,
  };
}

const rules = new WeakMap<Value, readonly Rule[]>();

export function rulesOf(schema: Value): readonly Rule[] {
  const list = childOf(schema, RULES);
  return list ? getOrAdd(rules, list, () => itemsOf(list).map(ruleOf)) : [];
}
