import { KINDS } from '../../model/json.js';
import { onSameLine, otherSide, type BothSides, type Origin, type Side } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';
import { quote } from '../../model/wording.js';
import type { Evidence } from '../evidence.js';
import { allOf, negation, objectWith, ofKinds } from '../solver/builders.js';
import { becameConstant, defaultDifference } from './annotations.js';
import { describeType } from './describe.js';
import {
  constraintRule,
  directionsOf,
  effectOf,
  mayViolate,
  onBothSides,
  SIDES,
  typeRule,
  type Difference,
  type Walk,
} from './difference.js';
import { constraintsOf, flatten, isForbidden, isNothing, originsOf, type NormalForm } from './normal-form.js';
import { unshared } from './equality.js';
import type { ObjectView, Presence } from './object-view.js';
import { compareChild } from './children.js';
import { summaryOfRemovals } from './removals.js';
import { likelyRenames } from './renames.js';
import { mayHide } from './unread.js';

/** One attribute at the base and at the head. */
interface AttributePair {
  readonly name: string;
  readonly views: BothSides<ObjectView>;
  readonly contents: BothSides<NormalForm>;
  readonly presence: BothSides<Presence>;
  readonly declared: BothSides<boolean>;
}

const declarationOrigins = ({ name, views }: AttributePair, side: Side): Origin[] =>
  originsOf(views[side].declarations.get(name) ?? []);
const summaryOf = ({ names }: Walk, { contents, presence }: AttributePair, side: Side): string =>
  `${presence[side] === 'optional' ? '?' : ''}: ${describeType(contents[side], names)}`;
const without = (name: string): Schema => allOf([ofKinds(['object']), negation(objectWith([name]))]);
const withNull = (name: string): Schema => objectWith([name], [[name, ofKinds(['null'])]]);

/** Whether the attribute's rules leave no value, although it may still be given as null. */
function isOnlyNull(name: string, view: ObjectView, content: NormalForm): boolean {
  const isNullable = view.declarations.get(name)?.every(({ nullIsAbsent }) => nullIsAbsent) ?? false;
  return isNullable && isNothing(content) && !content.nodes.some(isForbidden);
}

function reportOnlyNull(walk: Walk, { name, contents }: AttributePair, side: Side): void {
  const allows = onBothSides((each) => each !== side);
  const shape = objectWith([name], [[name, negation(ofKinds(['null']))]]);
  const rules = unshared(
    walk.equality,
    onBothSides((each) => contents[each].constraints),
  );
  const { null: none } = walk.names;
  walk.report({
    rule: constraintRule(allows),
    effect: effectOf(allows),
    aspect: 'enum',
    member: name,
    evidence: { facts: onBothSides((each) => originsOf([...rules[each], ...contents[each].nodes])) },
    say: (subject) => `${subject} ${side === 'head' ? 'can now only be' : 'is no longer limited to'} ${quote(none)}.`,
    witnessShapes: { base: shape, head: shape },
  });
}

function attributePairOf(name: string, views: BothSides<ObjectView>): AttributePair {
  const contents = onBothSides((side) => flatten(views[side].schemasOf(name)));
  const declared = onBothSides(
    (side) =>
      views[side].declarations.has(name) &&
      (!isNothing(contents[side]) || isOnlyNull(name, views[side], contents[side])),
  );
  return { name, views, contents, declared, presence: onBothSides((side) => views[side].presenceOf(name)) };
}

/** The fields of a difference for an attribute that only `side` declares. */
function oneSided(walk: Walk, member: AttributePair, side: Side): Omit<Difference, 'rule' | 'say'> {
  const { name, views, contents, presence } = member;
  const omits = onBothSides((each) => presence[each] !== 'required' && presence[otherSide(each)] === 'required');
  const directions = onBothSides(
    (each) => omits[each] || mayViolate(walk, [contents[each].schema], contents[otherSide(each)].schema),
  );
  const facts = onBothSides((each) => [
    // An attribute that is still declared is gone because of what forbids it.
    ...(views[each].declarations.has(name) && each !== side ? originsOf(contents[each].nodes.filter(isForbidden)) : []),
    ...declarationOrigins(member, each),
    ...views[each].removalOf(name),
    ...(each === side ? [] : originsOf(contents[each].nodes.filter(() => views[each].declarations.has(name)))),
  ]);
  // An edit to the object's line at the head can have removed the attribute only if both were on one line.
  const isInline = views.base.groups.some(({ origin }) => facts.base.some((fact) => onSameLine(fact, origin)));
  return {
    effect: effectOf(directions),
    aspect: `presence of ${name}`,
    member: name,
    evidence: {
      facts,
      holders:
        isInline || side === 'head'
          ? onBothSides((each) => originsOf(views[each].groups))
          : { base: originsOf(views.base.groups) },
    },
    view: { [side]: summaryOf(walk, member, side) },
    witnessShapes: onBothSides((each) =>
      omits[each] ? without(name) : objectWith([name], [[name, negation(contents[otherSide(each)].schema)]]),
    ),
  };
}

function reportRemoved(
  walk: Walk,
  member: AttributePair,
  rename: string | undefined,
  summary: Difference['summary'],
): void {
  walk.report({
    ...oneSided(walk, member, 'base'),
    rule: 'attribute-removed',
    summary: rename === undefined ? summary : undefined,
    say: (subject) => `${subject} was removed${rename === undefined ? '' : `, or renamed to ${quote(rename)}`}.`,
    unannounced: !member.contents.base.nodes.some(({ deprecation }) => deprecation),
  });
}

function reportAdded(walk: Walk, member: AttributePair): void {
  const { presence, contents, name } = member;
  const isRequired = presence.head === 'required' && presence.base !== 'required';
  const manner = { optional: 'optional', filled: 'filled in by its default', required: 'required' }[presence.head];
  const common = oneSided(walk, member, 'head');
  const wasFree = contents.base.constraints.length === 0;
  const wasExtra = wasFree || member.views.base.isUnnamedExtra(name);
  const earlier = wasFree ? 'any value' : `any ${quote(describeType(contents.base, walk.names))}`;
  const caveat =
    wasExtra && presence.base === 'optional' && !isRequired && directionsOf(common.effect).base
      ? `Before, the key was undeclared and took ${earlier}.`
      : undefined;
  walk.report({
    ...common,
    rule: isRequired ? 'required-attribute-added' : 'attribute-added',
    say: (subject) => `${subject} is new, and ${manner}.`,
    note: caveat,
  });
  if (presence.base === 'required' && presence.head !== 'required') comparePresence(walk, member);
  // Documents could already use the key, since it was required or had a type as a map's entry. Its type may narrow.
  const wasInUse = (!wasExtra || presence.base === 'required') && !isNothing(contents.base);
  if (wasInUse && mayViolate(walk, [contents.base.schema], contents.head.schema)) {
    walk.descend(contents, {
      step: { kind: 'attribute', name },
      evidence: { facts: { head: declarationOrigins(member, 'head') } },
    });
  }
}

function comparePresence(walk: Walk, member: AttributePair): void {
  const { name, views, presence, contents } = member;
  if (presence.base === presence.head) return;
  if (SIDES.some((side) => presence[side] === 'optional' && mayHide(views[side].form.unread, 'required'))) return;
  const isMergedIn = (side: Side): boolean =>
    presence[side] === 'filled' && (views[side].requirements.get(name)?.every((need) => need.isMergedIn) ?? false);
  if (SIDES.some((side) => isMergedIn(side) && presence[otherSide(side)] === 'optional')) return;
  const evidence: Evidence = {
    facts: onBothSides((side) => originsOf(views[side].requirements.get(name) ?? [])),
    holders: onBothSides((side) => [
      ...declarationOrigins(member, side),
      ...originsOf(constraintsOf(views[side].form, 'required')),
    ]),
  };
  const common = {
    aspect: `presence of ${name}`,
    member: name,
    evidence,
    view: onBothSides((side) => summaryOf(walk, member, side)),
    witnessShapes: onBothSides(() => without(name)),
  };
  if (presence.head === 'optional') {
    const witnessShapes = presence.base === 'filled' ? { head: withNull(name) } : common.witnessShapes;
    walk.report({
      ...common,
      witnessShapes,
      rule: 'attribute-made-optional',
      effect: 'widens',
      say: (subject) => `${subject} was required and is now optional.`,
    });
  } else if (presence.base === 'optional') {
    const say = (subject: string): string =>
      `${subject} was optional and is now required${presence.head === 'filled' ? ', with a default' : ''}.`;
    const softened =
      presence.head === 'filled' &&
      ({
        impact: 'risky',
        aspect: 'default',
        witnessShapes: { base: withNull(name) },
      } as const);
    walk.report({ ...common, rule: 'attribute-made-required', effect: 'narrows', say, ...softened });
  } else {
    const lost = presence.head === 'required';
    if (!lost && becameConstant(contents)) return;
    const say = (subject: string): string => `${subject} ${lost ? 'no longer has' : 'now has'} a default.`;
    walk.report({
      ...common,
      say,
      aspect: 'default',
      ...defaultDifference(contents),
      declaration: undefined,
      rule: lost ? 'default-removed' : 'default-changed',
      effect: lost ? 'narrows' : 'widens',
    });
  }
}

function compareNullAsAbsent(walk: Walk, member: AttributePair): void {
  const { name, views, contents, presence } = member;
  const flagged = onBothSides(
    (side) => views[side].declarations.get(name)?.every(({ nullIsAbsent }) => nullIsAbsent) ?? false,
  );
  if (flagged.base === flagged.head || presence.base !== presence.head) return;
  if (!mayViolate(walk, [ofKinds(['null'])], contents[flagged.base ? 'head' : 'base'].schema)) return;
  const shape = withNull(name);
  walk.report({
    rule: typeRule(flagged),
    effect: effectOf(flagged),
    aspect: 'type',
    member: name,
    evidence: { facts: onBothSides((side) => [...declarationOrigins(member, side), ...originsOf(views[side].groups)]) },
    say: (subject) => `${subject} ${flagged.head ? 'may now' : 'may no longer'} be null, as a way to leave it out.`,
    witnessShapes: { base: shape, head: shape },
  });
}

/** Where null now deletes a default, the base's type has not lost it. */
function withoutDeletingNull({ solver }: Walk, { name, views, contents }: AttributePair): BothSides<NormalForm> {
  if (!views.head.declarations.get(name)?.some(({ nullDeletes }) => nullDeletes)) return contents;
  const acceptsNull = onBothSides((side) => solver.accepts(contents[side].schema, null) !== false);
  if (!acceptsNull.base || acceptsNull.head) return contents;
  const present = ofKinds(KINDS.filter((kind) => kind !== 'null'));
  const constraints = [...contents.base.constraints, ...present.constraints];
  const base = { ...contents.base, constraints, schema: allOf([contents.base.schema, present]) };
  return isNothing(base) ? contents : { base, head: contents.head };
}

function reportMovedToBranch(walk: Walk, member: AttributePair, side: Side): void {
  walk.requestCrossCheck();
  const common = oneSided(walk, member, otherSide(side));
  const inBranch = originsOf(member.views[side].branchDeclarationsOf(member.name));
  walk.report({
    ...common,
    evidence: { ...common.evidence, facts: { ...common.evidence.facts, [side]: inBranch } },
    rule: 'constraint-changed',
    effect: 'unknown',
    witnessShapes: undefined,
    say: (subject) => `${subject} ${side === 'head' ? 'now depends' : 'no longer depends'} on a condition.`,
  });
}

/** A shortcut for most attributes of most objects: one declaration, the same on both sides. */
function isUntouched({ equality }: Walk, name: string, { base, head }: BothSides<ObjectView>): boolean {
  const before = base.soleDeclarationOf(name);
  const after = head.soleDeclarationOf(name);
  if (!before || !after || before.nullIsAbsent !== after.nullIsAbsent) return false;
  return base.presenceOf(name) === head.presenceOf(name) && equality.identical(before.schema, after.schema);
}

export function compareAttributes(walk: Walk, views: BothSides<ObjectView>, partial: boolean): void {
  const names = new Set(
    SIDES.flatMap((side) => [...views[side].declarations.keys(), ...views[side].requirements.keys()]),
  );
  const members = [...names]
    .filter((name) => !isUntouched(walk, name, views))
    .map((name) => attributePairOf(name, views));
  const renames = likelyRenames(
    walk,
    onBothSides((side) =>
      members
        .filter(({ declared }) => declared[side] && !declared[otherSide(side)])
        .map(({ name, contents }) => ({ name, form: contents[side] })),
    ),
  );
  const summary = summaryOfRemovals(views);
  for (const member of members) {
    const { name, declared, contents } = member;
    if (partial && !(declared.base && declared.head)) continue;
    const isUnread = (side: Side): boolean =>
      !declared[side] && declared[otherSide(side)] && mayHide(views[side].form.unread, 'attributes');
    if (SIDES.some(isUnread)) continue;
    const inBranch = SIDES.find(
      (side) => declared[otherSide(side)] && !declared[side] && views[side].declaresInBranch(name),
    );
    if (inBranch) reportMovedToBranch(walk, member, inBranch);
    else if (declared.base && !declared.head) reportRemoved(walk, member, renames.get(name), summary);
    else if (declared.head && !declared.base) reportAdded(walk, member);
    else {
      comparePresence(walk, member);
      compareNullAsAbsent(walk, member);
      const onlyNull = SIDES.filter((side) => isOnlyNull(name, views[side], contents[side]));
      if (onlyNull[0] && !isNothing(contents[otherSide(onlyNull[0])])) {
        reportOnlyNull(walk, member, onlyNull[0]);
        continue;
      }
      const evidence = { facts: onBothSides((side) => declarationOrigins(member, side)) };
      const containers = onBothSides((side) => views[side].form);
      const step = { kind: 'attribute', name } as const;
      compareChild(walk, containers, withoutDeletingNull(walk, member), `the attribute ${quote(name)}`, {
        step,
        evidence,
      });
    }
  }
}
