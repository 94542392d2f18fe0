import { UsageError } from '../model/diagnostic.js';
import type { Impact, Level } from '../model/finding.js';
import { didYouMean } from '../model/near-miss.js';
import { isRuleId, RULE_IDS, RULES, type RuleId } from '../model/rules.js';
import { listed, quote } from '../model/wording.js';
import { code, paragraphs, table, tableRow } from './gfm.js';
import { jsonDocument } from './json.js';

const LEVEL_BY_IMPACT: Readonly<Record<Impact, Level>> = { breaking: 'error', risky: 'warning', safe: 'notice' };

const GROUPS: readonly (readonly [impact: Impact | null, title: string, introduction: string])[] = [
  ['breaking', 'Breaking changes', 'An error, unless a major version bump, a waiver or the approval label covers it.'],
  ['risky', 'Risky changes', 'A warning. It needs a minor version bump.'],
  ['safe', 'Safe changes', 'A notice, shown only in summaries. All but documentation need a minor version bump.'],
  [null, 'Other findings', 'These are not changes, so their `impact` and `effect` are null.'],
];

/** The level of a rule's findings when the policy says nothing. */
export function usualLevel(id: RuleId): Level {
  const { impact, level = 'notice' } = RULES[id];
  return impact === null ? level : LEVEL_BY_IMPACT[impact];
}

/** All rules, or the one named. */
export function renderRules(format: 'text' | 'json' | 'markdown', id?: string): string {
  if (id !== undefined && !isRuleId(id)) {
    const hint = didYouMean(id, RULE_IDS) || ' `schema-warden rules` lists them.';
    throw new UsageError(`There is no rule ${quote(id)}.${hint}`);
  }
  if (format === 'json') return jsonDocument(id === undefined ? RULE_IDS.map(recordOf) : recordOf(id));
  if (format === 'markdown') return `${id === undefined ? rulesPage() : ruleTable([id])}\n`;
  return `${id === undefined ? ruleList() : explanationOf(id)}\n`;
}

function recordOf(id: RuleId): object {
  const { impact, hurts = [], summary, reason, advice } = RULES[id];
  return { id, impact, level: usualLevel(id), hurts, summary, reason, advice };
}

function rulesWith(impact: Impact | null): RuleId[] {
  return RULE_IDS.filter((id) => RULES[id].impact === impact);
}

function ruleList(): string {
  const width = Math.max(...RULE_IDS.map((id) => id.length));
  const lineOf = (id: RuleId): string => `  ${id.padEnd(width)}  ${usualLevel(id).padEnd(7)}  ${RULES[id].summary}`;
  return paragraphs(...GROUPS.map(([impact, title]) => [title, ...rulesWith(impact).map(lineOf)].join('\n')));
}

function explanationOf(id: RuleId): string {
  const { impact, hurts, summary, reason, advice } = RULES[id];
  const traits = [impact, usualLevel(id), hurts && `hurts ${listed(hurts)}`].filter(Boolean).join(', ');
  return paragraphs(`${id} (${traits})`, summary, `Why it matters: ${reason}\nHow to proceed: ${advice}`);
}

function ruleTable(ids: readonly RuleId[]): string {
  const rows = ids.map((id) => {
    const { hurts, summary, reason, advice } = RULES[id];
    const meaning = `${summary} ${reason}${hurts ? ` Hurts ${listed(hurts)}.` : ''}`;
    return tableRow([code(id), usualLevel(id), meaning, advice]);
  });
  return table(['Rule', 'Level', 'Meaning', 'How to proceed'], rows);
}

function rulesPage(): string {
  return paragraphs(
    '# Rules',
    'This page is the output of `schema-warden rules --format markdown`.',
    'Writers produce configs; readers are the code that relies on them. ' +
      'The [policy](policy.md) can protect only one of the two, and can give any rule another level.',
    ...GROUPS.flatMap(([impact, title, introduction]) => [`## ${title}`, introduction, ruleTable(rulesWith(impact))]),
  );
}
