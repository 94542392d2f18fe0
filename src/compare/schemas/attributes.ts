import { LIMITS } from '../../model/limits.js';
import { nearMiss } from '../../model/near-miss.js';
import { onSameLine, otherSide, type BothSides, type Origin, type Side } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';
import { quote } from '../../model/wording.js';
import type { Evidence } from '../evidence.js';
import { allOf, negation, objectWith, ofKinds } from '../solver/builders.js';
import { becameConstant, defaultDifference } from './annotations.js';
import { describeType } from './describe.js';
import { effectOf, mayViolate, onBothSides, SIDES, typeRule, type Difference, type Walk } from './difference.js';
import { constraintsOf, flatten, isNothing, originsOf, type NormalForm } from './normal-form.js';
import type { ObjectView, Presence } from './object-view.js';
import { compareChild } from './children.js';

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
const summaryOf = ({ contents, presence }: AttributePair, side: Side): string =>
  `${presence[side] === 'optional' ? '?' : ''}: ${describeType(contents[side])}`;
const without = (name: string): Schema => allOf([ofKinds(['object']), negation(objectWith([name]))]);
const withNull = (name: string): Schema => objectWith([name], [[name, ofKinds(['null'])]]);

function attributePairOf(name: string, views: BothSides<ObjectView>): AttributePair {
  const contents = onBothSides((side) => flatten(views[side].schemasOf(name)));
  const declared = onBothSides((side) => views[side].declarations.has(name) && !isNothing(contents[side]));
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
    view: { [side]: summaryOf(member, side) },
    witnessShapes: onBothSides((each) =>
      omits[each] ? without(name) : objectWith([name], [[name, negation(contents[otherSide(each)].schema)]]),
    ),
  };
}

function likelyRename(walk: Walk, gone: AttributePair, added: readonly AttributePair[]): string | undefined {
  if (added.length > LIMITS.renameCandidates) return undefined;
  const type = describeType(gone.contents.base);
  const alike = added.filter(
    ({ contents }) =>
      walk.equality.same(gone.contents.base.schema, contents.head.schema) || describeType(contents.head) === type,
  );
  const names = added.map(({ name }) => name);
  return nearMiss(gone.name, names) ?? (alike.length === 1 ? alike[0]?.name : undefined);
}

function reportRemoved(walk: Walk, member: AttributePair, added: readonly AttributePair[]): void {
  const rename = likelyRename(walk, member, added);
  walk.report({
    ...oneSided(walk, member, 'base'),
    rule: 'attribute-removed',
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
  const caveat =
    wasFree && presence.base === 'optional' && !isRequired && common.effect === 'narrows'
      ? ' (any value used to pass under that key)'
      : '';
  walk.report({
    ...common,
    rule: isRequired ? 'required-attribute-added' : 'attribute-added',
    say: (subject) => `${subject} is new, and ${manner}${caveat}.`,
  });
  if (presence.base === 'required' && presence.head !== 'required') comparePresence(walk, member);
  // Documents could already use the key, since it was required or had a type as a map's entry. Its type may narrow.
  const wasInUse = (!wasFree || presence.base === 'required') && !isNothing(contents.base);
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
    view: onBothSides((side) => summaryOf(member, side)),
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
  const added = members.filter(({ declared }) => declared.head && !declared.base);
  for (const member of members) {
    const { name, declared, contents } = member;
    if (partial && !(declared.base && declared.head)) continue;
    const inBranch = SIDES.find(
      (side) => declared[otherSide(side)] && !declared[side] && views[side].declaresInBranch(name),
    );
    if (inBranch) reportMovedToBranch(walk, member, inBranch);
    else if (declared.base && !declared.head) reportRemoved(walk, member, added);
    else if (declared.head && !declared.base) reportAdded(walk, member);
    else {
      comparePresence(walk, member);
      compareNullAsAbsent(walk, member);
      const evidence = { facts: onBothSides((side) => declarationOrigins(member, side)) };
      const containers = onBothSides((side) => views[side].form);
      const step = { kind: 'attribute', name } as const;
      compareChild(walk, containers, contents, `the attribute ${quote(name)}`, { step, evidence });
    }
  }
}
