import { groupBy, uniqueBy } from '../../model/collections.js';
import type { Affected, Audience, Change, Effect, Impact } from '../../model/finding.js';
import { formatPosition, otherSide } from '../../model/origin.js';
import { RULES, type RuleId } from '../../model/rules.js';
import { counted, quote } from '../../model/wording.js';
import { locationKey } from '../cause.js';
import { onSameLine } from '../../model/origin.js';
import { displayName, stakeOf } from '../pairing.js';
import { constraintRule, effectOf, directionsOf, typeRule } from './difference.js';
import type { Occurrence, Root } from './occurrences.js';

/** Everything that one edit does to one aspect of the schemas. The first occurrence speaks for all. */
export interface Group {
  readonly occurrences: readonly [Occurrence, ...Occurrence[]];
  readonly rule: RuleId;
  readonly effect: Effect;
  /** A witness gave the effect, and the other direction is not ruled out. */
  readonly isSettledOneWay?: boolean;
}

const MOST_FURTHER_STATEMENTS = 2;
const TYPE_RULES: readonly RuleId[] = ['type-changed', 'type-narrowed', 'type-widened'];
const CONSTRAINT_RULES: readonly RuleId[] = ['constraint-tightened', 'constraint-loosened'];
const IMPACTS: readonly (Impact | null)[] = ['breaking', 'risky', 'safe', null];

const PARTIAL_REACH = 'So much changed that not all it reaches is listed.';

const CONSEQUENCES: Partial<Record<RuleId, string>> = {
  'required-attribute-added': 'Configs that do not set it are rejected.',
  'attribute-made-required': 'Configs that leave it out are rejected.',
  'attribute-made-optional': 'Code that reads it may find it missing.',
  'type-changed': 'Existing values may be rejected, and code that reads it may meet new ones.',
  'type-narrowed': 'Existing values may be rejected.',
  'type-widened': 'Code that reads it may meet values that it does not handle.',
  'enum-value-removed': 'Configs that use such a value are rejected.',
  'enum-value-added': 'Code that reads it may meet a value that it does not know.',
  'constraint-tightened': 'Configs that were valid may be rejected.',
  'constraint-loosened': 'Code that reads it may meet values that were ruled out.',
  'constraint-changed': 'Whether this rejects configs that were valid could not be decided.',
  'default-removed': 'Configs that relied on it are rejected.',
};

const impactOf = ({ difference }: Occurrence): Impact | null => difference.impact ?? RULES[difference.rule].impact;

function keyOf({ difference: { rule, aspect, evidence, say }, location }: Occurrence): string {
  const family =
    aspect === 'default' || TYPE_RULES.includes(rule) ? '' : CONSTRAINT_RULES.includes(rule) ? 'constraint' : rule;
  // One inclusion can change many facts, which are one finding only if they change alike.
  const own = evidence.facts[location.side] ?? [];
  const facts = own.length > 0 ? own : (evidence.facts[otherSide(location.side)] ?? []);
  const manner = facts.some((each) => onSameLine(each, location)) ? '' : say('');
  return `${family} ${aspect} ${locationKey(location)} ${manner}`;
}

/** Lower is better: the worst impact, seen without a condition, from the declaration that holds the edit. */
function rankOf(occurrence: Occurrence): number[] {
  const { trail, root, location, difference } = occurrence;
  const holds = ({ file, line }: { file: string; line: number }): number =>
    file !== location.file ? 2e9 : line > location.line ? 1e9 : location.line - line;
  const owner = difference.declaration ?? trail.owner?.declaration ?? root.definitions[location.side];
  return [
    IMPACTS.indexOf(impactOf(occurrence)),
    Number(trail.condition !== undefined),
    holds(owner.origin),
    trail.path.length,
    holds(root.definitions[location.side].origin),
  ];
}

function ranked(occurrences: Group['occurrences']): Group['occurrences'] {
  const entries = occurrences.map((occurrence) => ({ occurrence, rank: rankOf(occurrence) }));
  entries.sort((a, b) => a.rank.map((value, index) => value - (b.rank[index] ?? 0)).find((gap) => gap !== 0) ?? 0);
  const [first = occurrences[0], ...rest] = entries.map(({ occurrence }) => occurrence);
  return [first, ...rest];
}

function mergedRule(
  { difference: { rule, effect } }: Occurrence,
  merged: Effect,
  occurrences: readonly Occurrence[],
): RuleId {
  if (merged === 'unknown') return rule;
  if (rule === 'required-attribute-added' && merged === 'widens') return 'attribute-added';
  // Widening that only the whole schema shows does not make a narrower type another type.
  const onlyAsWhole = occurrences.every(({ difference }) => difference.effect === effect) && effect !== 'both';
  if (onlyAsWhole) return rule;
  if (TYPE_RULES.includes(rule)) return typeRule(directionsOf(merged));
  return CONSTRAINT_RULES.includes(rule) ? constraintRule(directionsOf(merged)) : rule;
}

function groupOf(members: Group['occurrences']): Group {
  const occurrences = ranked(members);
  const effects = [...new Set(occurrences.map(({ effect }) => effect))];
  const directions = effects.map(directionsOf);
  const effect = effects.includes('unknown')
    ? 'unknown'
    : effectOf({ base: directions.some(({ base }) => base), head: directions.some(({ head }) => head) });
  return { occurrences, effect, rule: mergedRule(occurrences[0], effect, occurrences) };
}

/** A check that a mixin alone cannot decide is decided by the hosts, which know the attributes that it reads. */
function withoutRedundantDoubt(groups: readonly Group[]): Group[] {
  const lineOf = ({ occurrences: [{ location }] }: Group): string => locationKey({ ...location, column: 0 });
  const rootsOf = ({ occurrences }: Group): Root[] => occurrences.map(({ root }) => root);
  const decided = groupBy(
    groups.filter(({ rule }) => CONSTRAINT_RULES.includes(rule) || rule.startsWith('enum-')),
    lineOf,
  );
  return groups.filter((group) => {
    if (group.rule !== 'constraint-changed') return true;
    const judged = decided.get(lineOf(group))?.flatMap(rootsOf);
    return !judged || rootsOf(group).some((root) => judged.includes(root));
  });
}

/** A shared schema that also limits keys or counted items changes those rules too, which is no second finding. */
function withEchoesFolded(groups: readonly Group[]): Group[] {
  const isEcho = ({ occurrences }: Group): boolean =>
    occurrences.every(({ difference }) => difference.aspect === 'keys' || difference.aspect === 'contains');
  const verdictOf = ({ rule, effect, occurrences: [{ location }] }: Group): string =>
    `${RULES[rule].impact} ${effect} ${locationKey(location)}`;
  return Array.from(groupBy(groups, verdictOf).values(), (alike): Group[] => {
    const [source, ...others] = alike.filter((group) => !isEcho(group));
    if (!source) return alike;
    const echoes = alike.filter(isEcho).flatMap(({ occurrences }) => occurrences);
    return [{ ...source, occurrences: [...source.occurrences, ...echoes] }, ...others];
  }).flat();
}

export function groupByCause(all: readonly Occurrence[]): Group[] {
  const byAspect = withEchoesFolded(withoutRedundantDoubt(Array.from(groupBy(all, keyOf).values(), groupOf)));
  // One written rule can limit a value in several ways at once.
  const ruleOf = (group: Group): unknown =>
    CONSTRAINT_RULES.includes(group.rule) ? `${group.rule} ${locationKey(group.occurrences[0].location)}` : group;
  return Array.from(groupBy(byAspect, ruleOf).values(), ([first, ...rest]) =>
    rest.length === 0 ? first : groupOf([...first.occurrences, ...rest.flatMap(({ occurrences }) => occurrences)]),
  );
}

function memberPath({ difference: { member } }: Occurrence): string {
  return member === undefined ? '' : `.${member}`;
}

function subjectOf(occurrence: Occurrence): string {
  const { difference, trail, root } = occurrence;
  if (difference.declaration?.name) return difference.declaration.name;
  const { head } = root.definitions;
  const [name, path] = trail.owner?.declaration.name
    ? [trail.owner.declaration.name, trail.owner.path]
    : [root.parameter === undefined ? head.name : `${head.name}(${root.parameter})`, trail.path];
  const subject = name + path + memberPath(occurrence);
  return subject.startsWith('.') ? subject.slice(1) : name === '' ? displayName(head) + subject : subject;
}

function affectedBy(occurrence: Occurrence): Affected {
  const { root, trail } = occurrence;
  const { head } = root.definitions;
  const path = (root.parameter === undefined ? '' : `(${root.parameter})`) + trail.path + memberPath(occurrence);
  return { file: head.origin.file, name: displayName(head), path: path.replace(/^\./, '') };
}

function hurtBy({ rule, effect, occurrences, isSettledOneWay }: Group): readonly Audience[] | undefined {
  if (isSettledOneWay) return ['writers', 'readers'];
  if (rule === 'attribute-removed' && !directionsOf(effect).base) return ['readers'];
  if (effect === 'both' && (TYPE_RULES.includes(rule) || rule === 'constraint-tightened'))
    return ['writers', 'readers'];
  return occurrences[0].difference.hurts ?? RULES[rule].hurts;
}

/** A sentence for each fact that changed, once however many schemas inherit it. */
function statementsOf({ occurrences }: Group): string[] {
  const factOf = ({
    difference: {
      aspect,
      evidence: { facts },
    },
  }: Occurrence): string => {
    const origin = facts.head?.[0] ?? facts.base?.[0];
    return `${aspect} ${origin && formatPosition(origin)}`;
  };
  const distinct = uniqueBy(
    uniqueBy(occurrences, ({ difference }) => difference),
    factOf,
  );
  const sentences = distinct.map((occurrence) => {
    const fact = occurrence.difference.say(quote(subjectOf(occurrence)));
    return occurrence.trail.condition ? `${fact.slice(0, -1)}, ${occurrence.trail.condition}.` : fact;
  });
  const [first = '', ...rest] = new Set(sentences);
  return [
    first,
    ...(rest.length > MOST_FURTHER_STATEMENTS
      ? [`The same edit makes ${counted(rest.length, 'more change')} like this.`]
      : rest),
  ];
}

export function changeOf(group: Group, remark = ''): Change {
  const { rule, effect, occurrences } = group;
  const [speaker] = occurrences;
  const { difference, root, location } = speaker;
  const subject = subjectOf(speaker);

  const impact = (rule === difference.rule ? difference.impact : undefined) ?? RULES[rule].impact;
  const consequence = impact === RULES[rule].impact ? CONSEQUENCES[rule] : undefined;
  const [before, after] = [difference.view?.base, difference.view?.head].map((view) =>
    view === undefined ? undefined : subject + view,
  );
  const definitions = [...new Set(occurrences.map((each) => each.root.definitions.head))];
  return {
    observation: {
      rule,
      effect,
      impact,
      message: [...statementsOf(group), consequence, remark, speaker.trail.isPartial && PARTIAL_REACH]
        .filter(Boolean)
        .join(' '),
      location,
      affected: uniqueBy(occurrences.map(affectedBy), ({ file, name, path }) => `${file}\0${name}\0${path}`),
      subject,
      dialect: root.definitions.head.dialect,
      hurts: hurtBy(group),
      ...(before !== after && { before, after }),
    },
    altered: uniqueBy(definitions.map(stakeOf), ({ file, versionFile }) => `${file}\0${versionFile}`),
    unannounced: difference.unannounced && root.definitions.base.canDeprecate,
  };
}
