import { listed, quote } from '../../../model/wording.js';
import { ruleText } from '../describe.js';
import type { PresenceRule, Target } from '../effective.js';
import { pathText } from '../syntax/path.js';
import type { Fault, DataPath } from './faults.js';
import type { Scope } from './scope.js';

export function checkPresence(rule: PresenceRule, scope: Scope, trail: DataPath, faults: Fault[]): void {
  if (rule.when && !scope.holds(rule.when)) return;
  const { group, targets } = rule;
  const { origin } = scope.place.object;
  const present = targets.filter(({ path }) => scope.find(path));
  const breaks = (): string => `which breaks ${quote(ruleText(rule))}.`;
  if (group === '$required' || group === '$forbidden') {
    for (const { path } of targets) {
      const value = scope.find(path);
      if ((value === undefined) === (group === '$forbidden')) continue;
      const steps = path.from === 0 ? path.names : pathText(path).split('.');
      const say = (): string => `is ${value ? 'present' : 'missing'}, ${breaks()}`;
      faults.push({
        trail: steps.reduce<DataPath>((before, step) => ({ before, step }), trail),
        origin: value?.origin ?? origin,
        rule: rule.origin,
        say,
      });
    }
    return;
  }
  const holds = {
    $atLeastOne: present.length >= 1,
    $mutuallyExclusive: present.length <= 1,
    $exactlyOne: present.length === 1,
    $allOrNone: present.length === 0 || present.length === targets.length,
  }[group];
  if (holds) return;
  const names = (some: readonly Target[]): string => listed(some.map(({ path }) => quote(pathText(path))));
  const found = (): string =>
    present.length === 0 ? `none of ${names(targets)}` : `${group === '$allOrNone' ? 'only ' : ''}${names(present)}`;
  faults.push({ trail, origin, rule: rule.origin, say: () => `has ${found()}, ${breaks()}` });
}
