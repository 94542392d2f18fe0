import { listed, quote } from '../../model/wording.js';
import type { AppliedRule, Branch, Condition, PresenceRule } from './effective.js';
import { pathText } from './syntax/path.js';
import { alternativeText } from './values.js';

const oneLine = (key: string): string => key.trim().replace(/\s+/g, ' ');

/** Completes "when ...". */
export function describeCondition(condition: Condition, isNegated = false): string {
  switch (condition.kind) {
    case 'present':
      return `${quote(pathText(condition.path))} is ${isNegated ? 'absent' : 'present'}`;
    case 'matches': {
      const { subject, alternatives } = condition;
      const name = 'path' in subject ? pathText(subject.path) : subject.virtual.name;
      const values = listed(
        alternatives.map((one) => quote(alternativeText(one))),
        5,
        'or',
      );
      return `${quote(name)} is ${isNegated ? 'not ' : ''}${values}`;
    }
    case 'not':
      return describeCondition(condition.condition, !isNegated);
    default: {
      const parts = condition.conditions.map((part) => describeCondition(part, isNegated)).filter(Boolean);
      return parts.join((condition.kind === 'all') === isNegated ? ' or ' : ' and ');
    }
  }
}

export function ruleText({ key, targets }: PresenceRule): string {
  return `${oneLine(key)}: [${targets.map(({ path }) => pathText(path)).join(', ')}]`;
}

export function branchText(rule: AppliedRule, branch: Branch): string {
  return oneLine(`${rule.key} ${branch.key ?? ''}`);
}
