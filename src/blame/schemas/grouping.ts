import { constraintRule, directionsOf, effectOf, typeRule } from '../../compare/schemas/difference.js';
import type { Root } from '../../compare/schemas/roots.js';
import { groupBy } from '../../model/collections.js';
import type { Effect, Impact } from '../../model/finding.js';
import { locationKey, onSameLine, otherSide } from '../../model/origin.js';
import { RULES, type RuleId } from '../../model/rules.js';
import type { Occurrence } from './occurrences.js';

/** Everything that one edit does to one aspect of the schemas. The message describes the first occurrence. */
export interface Group {
  readonly occurrences: readonly [Occurrence, ...Occurrence[]];
  readonly rule: RuleId;
  readonly effect: Effect;
  /** The first occurrence of each edit that repeats this one in another version or copy. */
  readonly repeats?: readonly Occurrence[];
  /** A witness gave the effect, and the other direction is not ruled out. */
  readonly isSettledOneWay?: boolean;
}

export const TYPE_RULES: readonly RuleId[] = ['type-changed', 'type-narrowed', 'type-widened'];
const CONSTRAINT_RULES: readonly RuleId[] = ['constraint-tightened', 'constraint-loosened'];
const IMPACTS: readonly (Impact | null)[] = ['breaking', 'risky', 'safe', null];

const impactOf = ({ difference }: Occurrence): Impact | null => difference.impact ?? RULES[difference.rule].impact;

function keyOf({ difference: { rule, aspect, evidence, say }, location }: Occurrence): string {
  const family =
    aspect === 'default' || TYPE_RULES.includes(rule) ? '' : CONSTRAINT_RULES.includes(rule) ? 'constraint' : rule;
  // One inclusion can change many facts, which are one finding only if they change alike.
  const own = evidence.facts[location.side] ?? [];
  const facts = own.length > 0 ? own : (evidence.facts[otherSide(location.side)] ?? []);
  const wording = facts.some((each) => onSameLine(each, location)) ? '' : say('');
  return `${family} ${aspect} ${locationKey(location)} ${wording}`;
}

/** Sorts first the worst impact, then an occurrence without a condition, then the declaration nearest above the edit. */
function rankOf(occurrence: Occurrence): number[] {
  const { trail, root, location, difference } = occurrence;
  const distanceAbove = ({ file, line }: { file: string; line: number }): number =>
    file !== location.file ? 2e9 : line > location.line ? 1e9 : location.line - line;
  const owner = difference.declaration ?? trail.owner?.declaration ?? root.definitions[location.side];
  return [
    IMPACTS.indexOf(impactOf(occurrence)),
    Number(trail.condition !== undefined),
    distanceAbove(owner.origin),
    trail.path.length,
    distanceAbove(root.definitions[location.side].origin),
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
  // If all differences go one way, the rule keeps to that way, even if the schema as a whole also widens.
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

/** Drops an undecided change to a mixin's check if the schemas that use the mixin, and know its attributes, decide it. */
function withoutDecidedElsewhere(groups: readonly Group[]): Group[] {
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

/** An edit to a shared schema also changes the rules for keys and for `contains` that use it. Those join its group. */
function withSideEffectsJoined(groups: readonly Group[]): Group[] {
  const isSideEffect = ({ occurrences }: Group): boolean =>
    occurrences.every(({ difference }) => difference.aspect === 'keys' || difference.aspect === 'contains');
  const verdictOf = ({ rule, effect, occurrences: [{ location }] }: Group): string =>
    `${RULES[rule].impact} ${effect} ${locationKey(location)}`;
  return Array.from(groupBy(groups, verdictOf).values(), (alike): Group[] => {
    const [source, ...others] = alike.filter((group) => !isSideEffect(group));
    if (!source) return alike;
    const sideEffects = alike.filter(isSideEffect).flatMap(({ occurrences }) => occurrences);
    return [{ ...source, occurrences: [...source.occurrences, ...sideEffects] }, ...others];
  }).flat();
}

/** Joins the edits that do the same thing to several versions or copies of one definition. A draft comes last. */
function withRepeatsJoined(groups: readonly Group[]): Group[] {
  const editOf = (group: Group): unknown => {
    const [{ root, difference, trail }] = group.occurrences;
    const { family } = root.definitions.head;
    if (family === undefined) return group;
    const { aspect, member, say } = difference;
    return [family, group.rule, group.effect, aspect, trail.path, member, trail.condition, say('')].join('\0');
  };
  const isDraft = ({ occurrences: [{ root }] }: Group): boolean => root.definitions.base.state === 'draft';
  return Array.from(groupBy(groups, editOf).values(), (alike): Group => {
    const first = alike.find((group) => !isDraft(group)) ?? alike[0];
    const rest = alike.filter((group) => group !== first).map(({ occurrences }) => occurrences);
    if (rest.length === 0) return first;
    return { ...first, occurrences: [...first.occurrences, ...rest.flat()], repeats: rest.map(([repeat]) => repeat) };
  });
}

export function groupByCause(all: readonly Occurrence[]): Group[] {
  const byAspect = withSideEffectsJoined(withoutDecidedElsewhere(Array.from(groupBy(all, keyOf).values(), groupOf)));
  // One written rule can limit a value in several ways at once.
  const ruleOf = (group: Group): unknown =>
    CONSTRAINT_RULES.includes(group.rule) ? `${group.rule} ${locationKey(group.occurrences[0].location)}` : group;
  const byRule = Array.from(groupBy(byAspect, ruleOf).values(), ([first, ...rest]) =>
    rest.length === 0 ? first : groupOf([...first.occurrences, ...rest.flatMap(({ occurrences }) => occurrences)]),
  );
  return withRepeatsJoined(byRule);
}
