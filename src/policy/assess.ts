import type { Change, Excuse, Impact, Level, Location, Observation } from '../model/finding.js';
import { RULES, type RuleId } from '../model/rules.js';
import { contractOf, type Contract } from './contracts.js';
import type { Policy } from './policy.js';

/** A change with the level that the policy gives it. */
export interface Assessed extends Change {
  readonly level: Level;
  readonly excuse?: Excuse;
  /** The versions whose major bump would cover it. */
  readonly versionFiles?: readonly string[];
  readonly acceptBy?: string;
}

const LEVEL_OF_IMPACT: Readonly<Record<Impact, Level>> = { breaking: 'error', risky: 'warning', safe: 'notice' };

export function notAChange(rule: RuleId, message: string, location: Location): Observation {
  return { rule, effect: null, impact: null, message, location, affected: [] };
}

export function altersContract({ observation }: Change): boolean {
  return observation.impact !== null && !RULES[observation.rule].leavesContract;
}

function impactUnder({ protect }: Contract, { impact, hurts, rule }: Observation): Impact | null {
  const hurt = hurts?.length ? hurts : RULES[rule].hurts;
  return impact !== null && hurt && protect && !hurt.some((audience) => protect.includes(audience)) ? 'safe' : impact;
}

/** `undefined` if the rule is off. `usual` replaces the level that the rule has by default. */
export function assess(
  policy: Policy,
  change: Change,
  usual?: Level,
  contract = contractOf(policy, change.altered[0] ?? change.observation.location),
): Assessed | undefined {
  const { rule, values = [] } = change.observation;
  const impact = impactUnder(contract, change.observation);
  const own = contract.entry?.levels[rule];
  const byDefault = usual ?? change.usualLevel ?? (impact ? LEVEL_OF_IMPACT[impact] : RULES[rule].level) ?? 'error';
  const level = own ?? policy.levels[rule] ?? byDefault;
  if (level === 'off') return undefined;
  const assessed = { ...change, observation: { ...change.observation, impact }, level };
  if (change.preexisting) return excused(assessed, { by: 'base', reason: 'The base already had this fault.' });
  if (contract.kind !== 'internal' || impact === null || own || (level === 'notice' && impact === 'safe'))
    return assessed;
  // Values that move in a config matter whoever the schema is for.
  if (values.length > 0)
    return impact === 'breaking' && level === 'error' ? { ...assessed, level: 'warning' } : assessed;
  if (contract.isExample) {
    const harmless = { ...assessed, observation: { ...assessed.observation, impact: 'safe' } } as const;
    return excused(harmless, { by: 'internal', reason: 'Allowed, because the file is an example or a test.' });
  }
  return excused(assessed, { by: 'internal', reason: 'Allowed, because the file is internal.' });
}

export function excused(assessed: Assessed, excuse: Excuse | undefined): Assessed {
  return excuse ? { ...assessed, level: 'notice', excuse } : assessed;
}
