import type { Change, Excuse, Impact, Level, Location, Observation } from '../model/finding.js';
import { RULES, type RuleId } from '../model/rules.js';
import type { Policy } from './policy.js';

/** A change with the level that the policy gives it. */
export interface Assessed extends Change {
  readonly level: Level;
  readonly excuse?: Excuse;
  /** The versions whose major bump would cover it. */
  readonly versionFiles?: readonly string[];
}

const LEVEL_OF_IMPACT: Readonly<Record<Impact, Level>> = { breaking: 'error', risky: 'warning', safe: 'notice' };

export function notAChange(rule: RuleId, message: string, location: Location): Observation {
  return { rule, effect: null, impact: null, message, location, affected: [] };
}

export function altersContract({ observation }: Change): boolean {
  return observation.impact !== null && !RULES[observation.rule].leavesContract;
}

function impactUnder({ protect }: Policy, { impact, hurts, rule }: Observation): Impact | null {
  const hurt = hurts?.length ? hurts : RULES[rule].hurts;
  return impact !== null && hurt && !hurt.some((audience) => protect.includes(audience)) ? 'safe' : impact;
}

/** Nothing if the rule is off. `usual` replaces the level that the rule has by default. */
export function assess(policy: Policy, change: Change, usual?: Level): Assessed | undefined {
  const { rule } = change.observation;
  const impact = impactUnder(policy, change.observation);
  const level = policy.levels[rule] ?? usual ?? change.usualLevel ?? (impact ? LEVEL_OF_IMPACT[impact] : RULES[rule].level) ?? 'error';
  if (level === 'off') return undefined;
  const assessed = { ...change, observation: { ...change.observation, impact }, level };
  return change.preexisting ? excused(assessed, { by: 'base', reason: 'The base already had this fault.' }) : assessed;
}

export function excused(assessed: Assessed, excuse: Excuse | undefined): Assessed {
  return excuse ? { ...assessed, level: 'notice', excuse } : assessed;
}
