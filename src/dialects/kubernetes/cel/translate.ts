import { errorAt } from '../../../model/diagnostic.js';
import { schemaOf, type Constraint } from '../../../model/schema.js';
import { quote } from '../../../model/wording.js';
import type { Keyword } from '../../json-schema/embedded.js';
import { ConditionBuilder } from './conditions.js';
import { opaqueTest } from './opaque.js';
import { rulesOf, type Rule } from './rules.js';

function constraintOf(rule: Rule, { node, translation }: Keyword): Constraint {
  const { origin, parsed, isTransition, optionalOldSelf } = rule;
  const text = rule.text.trim().replace(/\s+/g, ' ');
  const common = { origin, text, needsWitness: true };
  if (!parsed.expression) {
    if (parsed.isMalformed) {
      translation.report(
        errorAt(origin, text ? `The rule ${quote(text)} is not valid CEL.` : 'A validation needs a `rule`.'),
      );
      return { kind: 'unresolved', origin, fingerprint: text, hides: ['opaque', 'not'] };
    }
    const message = `The rule ${quote(text)} could not be read, so it is compared by its text and is not run.`;
    translation.report({ kind: 'not-evaluated', message, origin });
    return { ...common, kind: 'opaque', fingerprint: text };
  }
  const subject = { name: 'self', schema: node.value };
  const test = { ...opaqueTest(parsed.expression, subject, origin), ...common };
  if (isTransition) {
    const update = { ...test, readsPrevious: true, run: undefined };
    return optionalOldSelf
      ? { ...update, fingerprint: `optional ${test.fingerprint}`, uses: [optionalOldSelf] }
      : update;
  }
  const { holds } = new ConditionBuilder(origin).build(parsed.expression, subject);
  const [only] = holds.constraints;
  if (only?.kind === 'opaque') return { ...only, ...common };
  // The double negation keeps the rule one constraint, with its own text and line, whatever it is made of.
  return { ...common, kind: 'not', schema: schemaOf(origin, { kind: 'not', schema: holds, origin }) };
}

/** One constraint for each rule of `x-kubernetes-validations`. */
export function translateRules(keyword: Keyword): Constraint[] {
  keyword.list();
  return rulesOf(keyword.node.value).map((rule) => constraintOf(rule, keyword));
}
