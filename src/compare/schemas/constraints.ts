import { distance } from 'fastest-levenshtein';
import { getOrAdd, groupBy } from '../../model/collections.js';
import type { Kind } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import { otherSide, type BothSides, type Origin, type Side } from '../../model/origin.js';
import { schemasInPlace, subschemasOf, type Constraint, type Schema } from '../../model/schema.js';
import { fromTo, quote } from '../../model/wording.js';
import { allOf, negation, ofKinds, withConstraints } from '../solver/builders.js';
import {
  changedBranches,
  changedParts,
  isShortened,
  lostAndGained,
  sayTypeChange,
  typeTextsOf,
} from './changed-parts.js';
import { compareConditionals } from './conditionals.js';
import { describeChoices, describeConstraint, PLAIN_NAMES } from './describe.js';
import { constraintRule, effectOf, onBothSides, SIDES, typeRule, type Difference, type Walk } from './difference.js';
import { has, namesIn, originsOf, type NormalForm } from './normal-form.js';
import { RuleQuestions } from './rule-questions.js';
import type { Solution } from '../solver/solver.js';
import { ObjectView } from './object-view.js';
import { hashOf, unshared } from './equality.js';

/** The solver is exact for these, so a violation that it cannot rule out counts as real. */
const DECIDABLE: readonly Constraint['kind'][] = ['range', 'multiple', 'enum', 'unique'];
const COMPOSITE: readonly Constraint['kind'][] = ['not', 'conditional', 'union', 'contains', 'keys'];
const UNDECIDED = { rule: 'constraint-changed', effect: 'unknown' } as const;

/** Whether a side accepts a value that a constraint of the other side rejects. */
type Violation = 'yes' | 'no' | 'maybe';

/** What each kind of constraint limits. Those with one aspect can replace each other. Other files compare the rest. */
const ASPECTS: Partial<Record<Constraint['kind'], string>> = {
  ...{ pattern: 'pattern', format: 'pattern', not: 'rule', conditional: 'rule', union: 'rule', opaque: 'rule' },
  ...{ enum: 'enum', multiple: 'multiple', unique: 'unique', contains: 'contains', keys: 'keys' },
};

const aspectOf = (constraint: Constraint): string | undefined =>
  constraint.kind === 'range' ? constraint.measure : ASPECTS[constraint.kind];

/** Where a constraint and everything inside it is written, outermost first. */
export function originsWithin(constraints: readonly Constraint[]): Origin[] {
  const origins: Origin[] = [];
  const seen = new Set(constraints);
  for (const constraint of seen) {
    if (origins.length > LIMITS.constraintParts) break;
    origins.push(constraint.origin);
    if (constraint.kind === 'opaque') origins.push(...(constraint.uses ?? []));
    if (constraint.kind === 'enum') origins.push(...originsOf(constraint.members.slice(0, LIMITS.constraintParts)));
    if (constraint.kind === 'required') origins.push(...originsOf(constraint.names.values()));
    if (constraint.kind === 'attributes') origins.push(...originsOf(constraint.attributes.values()));
    for (const schema of subschemasOf(constraint)) for (const inner of schema.constraints) seen.add(inner);
  }
  return origins;
}

/** From 0 (alike) to 1 if the head constraint may be an edit of the base one; otherwise infinite. */
function editDistance(base: Constraint, head: Constraint): number {
  if (base.kind === 'range' && head.kind === 'range') {
    const bounds = (end: 'min' | 'max'): boolean =>
      [base, head].every(({ intervals }) => intervals.some((interval) => interval[end]));
    return bounds('min') || bounds('max') ? 0.5 - Number(bounds('min') && bounds('max')) / 2 : Infinity;
  }
  if (base.kind === 'opaque' && head.kind === 'opaque' && base.reads?.length && head.reads?.length) {
    if (!base.reads.some((name) => head.reads?.includes(name))) return Infinity;
  }
  const [before = '', after = ''] = [base, head].map((constraint) =>
    describeConstraint(constraint, PLAIN_NAMES).slice(0, 200),
  );
  return distance(before, after) / Math.max(before.length, after.length, 1);
}

function pairUp(own: BothSides<readonly Constraint[]>): Partial<BothSides<Constraint>>[] {
  const left = onBothSides((side) => new Set(own[side]));
  const pairs: Partial<BothSides<Constraint>>[] = [];
  const take = (base: Constraint, head: Constraint): void => {
    if (!left.base.has(base) || !left.head.has(head)) return;
    left.base.delete(base);
    left.head.delete(head);
    pairs.push({ base, head });
  };
  // A condition that one rule has at each side identifies that rule.
  const conditionOf = (rule: Constraint): unknown => (rule.kind === 'conditional' ? hashOf(rule.when) : rule);
  const atHead = groupBy(own.head, conditionOf);
  for (const [condition, rules] of groupBy(own.base, conditionOf)) {
    const partners = atHead.get(condition);
    if (rules.length === 1 && partners?.length === 1) take(rules[0], partners[0]);
  }
  const rest = onBothSides((side) => [...left[side]].slice(0, LIMITS.editedConstraints));
  const candidates = rest.base.flatMap((base) =>
    rest.head.map((head) => ({ base, head, gap: editDistance(base, head) })),
  );
  for (const { base, head } of candidates.filter(({ gap }) => gap <= 1).sort((a, b) => a.gap - b.gap)) take(base, head);
  return [...pairs, ...SIDES.flatMap((side) => Array.from(left[side], (constraint) => ({ [side]: constraint })))];
}

function violationOf(solution: Solution, isDecidable: boolean): Violation {
  if (solution.status === 'empty') return 'no';
  return isDecidable || (solution.status === 'found' && solution.certain) ? 'yes' : 'maybe';
}

/** The rule and effect for a removed, added or edited constraint; `undefined` if the same values pass. */
function verdictOf(violations: BothSides<Violation>, isType: boolean): Pick<Difference, 'rule' | 'effect'> | undefined {
  const directions = onBothSides((side) => violations[side] !== 'no');
  if (!directions.base && !directions.head) return undefined;
  if (directions.base && directions.head && violations.base === 'maybe') return UNDECIDED;
  if (violations.base === 'yes' && violations.head === 'maybe' && !isType)
    return { rule: 'constraint-tightened', effect: 'unknown' };
  return { rule: isType ? typeRule(directions) : constraintRule(directions), effect: effectOf(directions) };
}

function sayChange(
  walk: Walk,
  subject: string,
  own: BothSides<readonly Constraint[]>,
  { base, head }: Partial<BothSides<string>>,
): string {
  if (base === undefined) return `${subject} must now meet ${quote(head ?? '')}.`;
  if (head === undefined) return `${subject} no longer has to meet ${quote(base)}.`;
  const [[before], [after]] = [own.base, own.head];
  if (before && after && own.base.length + own.head.length === 2 && isShortened({ base, head })) {
    const parts = lostAndGained(changedParts(walk, { base: before, head: after }));
    if (parts) return `The rule ${quote(base)} of ${subject} ${parts}.`;
  }
  return base === head
    ? `The rule ${quote(base)} of ${subject} changed.`
    : `A constraint on ${subject} changed ${fromTo(base, head)}.`;
}

const holders = new WeakMap<NormalForm, Map<string, Origin[]>>();

/** One list serves all the differences of a form, of which there can be thousands. */
function holdersOf(form: NormalForm, aspect: string): Origin[] {
  return getOrAdd(
    getOrAdd(holders, form, () => new Map<string, Origin[]>()),
    aspect,
    () => originsOf([...form.constraints.filter((each) => aspectOf(each) === aspect), ...form.nodes]),
  );
}

function differenceOf(
  walk: Walk,
  forms: BothSides<NormalForm>,
  own: BothSides<readonly Constraint[]>,
  violations: BothSides<Violation>,
  aspect: string,
): Difference | undefined {
  const isType = SIDES.some((side) => own[side].some((constraint) => constraint.kind === 'enum' && constraint.isType));
  const verdict = verdictOf(violations, isType);
  if (!verdict) return undefined;
  const isAdvisory = own.head.length > 0 && own.head.every((each) => each.kind === 'format' && each.isAdvisory);
  const needsWitness = own.head.some((each) => each.needsWitness);
  const types = isType ? typeTextsOf(walk, forms) : undefined;
  const text =
    types ??
    onBothSides((side) => own[side].map((each) => describeConstraint(each, walk.names)).join(', ') || undefined);
  return {
    ...((isAdvisory || needsWitness) && violations.base !== 'no' ? UNDECIDED : verdict),
    readsPrevious: SIDES.some((side) => own[side].some((each) => each.kind === 'opaque' && each.readsPrevious)),
    aspect: isType ? 'type' : aspect,
    evidence: {
      facts: onBothSides((side) => originsWithin(own[side])),
      holders: onBothSides((side) => holdersOf(forms[side], aspect)),
    },
    say: (subject) => (types ? sayTypeChange(walk, subject, forms, types) : sayChange(walk, subject, own, text)),
    view: onBothSides((side) => (text[side] === undefined ? '' : `: ${text[side]}`)),
  };
}

/** The attributes of the value itself that a schema mentions. */
function namesReadBy(schema: Schema): string[] {
  return schemasInPlace([schema], ['reference', 'union', 'conditional', 'not'])
    .flatMap(({ constraints }) => constraints)
    .flatMap((each) => (each.kind === 'opaque' ? (each.reads ?? []) : namesIn(each)));
}

/** Whether a rule of the base is about an attribute that the head no longer declares, and so had to go with it. */
function wentWithAttribute(rule: Constraint, views: BothSides<ObjectView>): boolean {
  const isRemoved = (name: string): boolean =>
    views.base.declarations.has(name) && !views.head.declarations.has(name) && !views.head.declaresInBranch(name);
  if (rule.kind === 'opaque') return rule.reads?.some(isRemoved) ?? false;
  if (rule.kind === 'not' && rule.needsWitness) return namesReadBy(rule.schema).some(isRemoved);
  if (rule.kind !== 'conditional' || !rule.then || rule.otherwise) return false;
  return rule.then.constraints.every(
    (demand) => demand.kind === 'required' && [...demand.names.keys()].every(isRemoved),
  );
}

/**
 * Compares bounds, patterns and rules by meaning: a constraint counts only if the other side
 * accepts a value that it rejects. `unlisted` are the kinds whose enums are not compared value by value.
 */
export function compareConstraints(
  walk: Walk,
  forms: BothSides<NormalForm>,
  kinds: readonly Kind[],
  unlisted: readonly Kind[],
): void {
  const isComparedHere = (constraint: Constraint): boolean =>
    aspectOf(constraint) !== undefined && (constraint.kind !== 'enum' || unlisted.length > 0);
  if (SIDES.some((side) => has(forms[side], ...COMPOSITE))) walk.requestCrossCheck();
  const comparable = onBothSides((side) => forms[side].constraints.filter(isComparedHere));
  const own = compareConditionals(walk, forms, kinds, unshared(walk.equality, comparable));
  // If one opaque test replaces one plain constraint, or the reverse, the two are compared as one edited rule.
  const lone = SIDES.every((side) => own[side].length === 1) ? [...own.base, ...own.head] : [];
  const [replacement] = lone.some(({ kind }) => kind === 'opaque') ? lone.filter(({ kind }) => kind !== 'opaque') : [];
  const byAspect = onBothSides((side) => groupBy(own[side], (constraint) => aspectOf(replacement ?? constraint)));
  const questions = onBothSides((side) => new RuleQuestions(walk.solver, forms[side]));
  let views: BothSides<ObjectView> | undefined;
  const viewsOf = (): BothSides<ObjectView> => (views ??= onBothSides((side) => new ObjectView(forms[side])));

  for (const aspect of new Set([...byAspect.base.keys(), ...byAspect.head.keys()])) {
    const scope = ofKinds(aspect === 'enum' ? unlisted : kinds);
    for (const pair of pairUp(onBothSides((side) => byAspect[side].get(aspect) ?? []))) {
      if (pair.base && !pair.head && wentWithAttribute(pair.base, viewsOf())) {
        walk.requestCrossCheck();
        continue;
      }
      const alone = onBothSides((side) => pair[side] && withConstraints([pair[side]]));
      const violationFrom = (side: Side): Violation => {
        const other = otherSide(side);
        const isDecidable = !replacement && DECIDABLE.includes(pair[other]?.kind ?? 'opaque');
        return alone[other]
          ? violationOf(questions[side].solve([scope], alone[other], pair[side] ? [pair[side]] : []), isDecidable)
          : 'no';
      };
      const constraints = onBothSides((side) => (pair[side] ? [pair[side]] : []));
      const difference = differenceOf(walk, forms, constraints, onBothSides(violationFrom), aspect ?? '');
      const witnessShapes = onBothSides((side) => {
        const rejecting = alone[otherSide(side)];
        // A rule that only this side has cannot make it accept more.
        return rejecting ? allOf([scope, negation(rejecting)]) : ofKinds([]);
      });
      if (difference) walk.report({ ...difference, witnessShapes });
    }
  }
}

/** Compares the union branches for one kind of scalar all together, since they cannot be paired one by one. */
export function compareWhole(
  walk: Walk,
  forms: BothSides<NormalForm>,
  branches: BothSides<readonly NormalForm[]>,
  kinds: readonly Kind[],
): void {
  const scope = ofKinds(kinds);
  const all = onBothSides((side) => [...new Set(branches[side].flatMap(({ constraints }) => constraints))]);
  const own = unshared(
    walk.equality,
    onBothSides((side) => all[side].filter((constraint) => aspectOf(constraint) !== undefined)),
  );
  const violations = onBothSides((side) =>
    violationOf(walk.solver.solve([forms[side].schema, scope], [forms[otherSide(side)].schema]), false),
  );
  const difference = differenceOf(walk, forms, own, violations, 'choices');
  if (!difference) return;
  const facts = onBothSides((side) => originsWithin([...own[side], ...forms[side].constraints]));
  const text = onBothSides((side) => describeChoices(forms[side], branches[side], walk.names));
  const change = (): string => {
    const parts =
      isShortened(text) &&
      lostAndGained(
        changedBranches(
          walk,
          onBothSides((side) => branches[side].map(({ schema }) => schema)),
        ),
      );
    return parts || (text.base === text.head ? 'changed' : `changed ${fromTo(text.base, text.head)}`);
  };
  const say =
    difference.aspect === 'type' || SIDES.every((side) => own[side].length > 0)
      ? difference.say
      : (subject: string): string => `The choices for ${subject} ${change()}.`;
  walk.report({
    ...difference,
    say,
    evidence: { ...difference.evidence, facts },
    witnessShapes: { base: scope, head: scope },
  });
}
