import { otherSide, type BothSides } from '../../model/origin.js';
import type { PatternAttribute, Schema } from '../../model/schema.js';
import { listed, quote } from '../../model/wording.js';
import { allOf, ANYTHING, build, negation } from '../solver/builders.js';
import { compareAttributes } from './attributes.js';
import { constraintRule, effectOf, mayViolate, onBothSides, SIDES, type Walk } from './difference.js';
import { constraintsOf, flatten, has, isForbidden, originsOf, type NormalForm } from './normal-form.js';
import { ObjectView } from './object-view.js';
import { lostAndGained, onlyOnOneSide } from './changed-parts.js';
import { compareChild } from './children.js';
import { mayHide } from './unread.js';

const MOST_LISTED_PATTERNS = 4;

/** The objects that each side's key patterns allow: once with the base's schema for the remaining keys, once with the head's. */
function objectsByPatterns(
  views: BothSides<ObjectView>,
  patterns: BothSides<readonly PatternAttribute[]>,
): BothSides<Schema>[] {
  // Declared attributes are compared elsewhere, so they accept anything here.
  const attributes = new Map(declaredNames(views).map((name) => [name, { schema: ANYTHING, origin: ANYTHING.origin }]));
  return SIDES.map((othersFrom) => {
    const others = allOf(views[othersFrom].schemasOf());
    return onBothSides((side) => build({ kind: 'attributes', attributes, patterns: patterns[side], others }));
  });
}

const declaredNames = (views: BothSides<ObjectView>): string[] =>
  SIDES.flatMap((side) => [...views[side].declarations.keys()]);

function comparePatterns(walk: Walk, views: BothSides<ObjectView>): void {
  const patterns = onBothSides((side) => views[side].groups.flatMap((group) => group.patterns ?? []));
  if (patterns.base.length + patterns.head.length === 0) return;
  walk.requestCrossCheck();
  const like = (own: PatternAttribute, all: readonly PatternAttribute[]): PatternAttribute[] =>
    all.filter(({ pattern }) => pattern.source === own.pattern.source);
  for (const own of patterns.head) {
    const peers = onBothSides((side) => like(own, patterns[side]));
    if (peers.base.length === 0 || peers.head[0] !== own) continue;
    const contents = onBothSides((side) => flatten(peers[side].map(({ schema }) => schema)));
    const containers = onBothSides((side) => views[side].form);
    compareChild(walk, containers, contents, `keys that match ${quote(own.pattern.source)}`, {
      step: { kind: 'other-key', matching: own.pattern },
    });
  }

  const own = onBothSides((side) =>
    patterns[side].filter((each) => like(each, patterns[otherSide(side)]).length === 0),
  );
  if (SIDES.every((side) => own[side].length === 0 || mayHide(views[otherSide(side)].form.unread, 'attributes')))
    return;
  const kept = patterns.head.filter((each) => !own.head.includes(each));
  const all = onBothSides((side) => [...kept, ...own[side]]);
  const objects = objectsByPatterns(views, all);
  const directions = onBothSides((side) =>
    objects.every((each) => mayViolate(walk, [each[side]], each[otherSide(side)])),
  );
  if (!directions.base && !directions.head) return;
  const sources = onBothSides((side) => patterns[side].map(({ pattern }) => pattern.source));
  const text = onBothSides((side) => listed(sources[side].map(quote)) || 'none');
  walk.report({
    rule: constraintRule(directions),
    effect: effectOf(directions),
    aspect: 'key patterns',
    evidence: {
      facts: onBothSides((side) => originsOf(own[side])),
      holders: onBothSides((side) => originsOf(views[side].groups)),
    },
    say: (subject) =>
      sources.base.length + sources.head.length > MOST_LISTED_PATTERNS
        ? `The key patterns of ${subject} ${lostAndGained(onlyOnOneSide(sources))}.`
        : `The key patterns of ${subject} changed from ${text.base} to ${text.head}.`,
    witnessShapes: onBothSides((side) => allOf(objects.map((each) => negation(each[otherSide(side)])))),
    view: onBothSides((side) => `: key patterns ${sources[side].join(', ') || 'none'}`),
  });
}

/** With `partial`, one side's attributes are not all known, so only those on both sides are compared. */
export function compareObjects(walk: Walk, forms: BothSides<NormalForm>, partial: boolean): void {
  const views = onBothSides((side) => new ObjectView(forms[side]));
  compareAttributes(walk, views, partial);
  if (partial) return;
  if (SIDES.some((side) => keysInteract(views[side]))) walk.requestCrossCheck();
  if (SIDES.some((side) => has(forms[side], 'unevaluated') && has(forms[side], 'union', 'conditional')))
    walk.requestCrossCheck(true);
  comparePatterns(walk, views);
  if (SIDES.some((side) => views[side].hasUndecidedKey)) walk.requestCrossCheck(true);
  const contents = onBothSides((side) => flatten(views[side].schemasOf()));
  if (SIDES.some((side) => contents[side].nodes.length === 0 && mayHide(forms[side].unread, 'attributes'))) return;
  const patterns = SIDES.flatMap((side) => views[side].openEnded.flatMap((group) => group.patterns ?? []));
  const except = { names: declaredNames(views), patterns: patterns.map(({ pattern }) => pattern) };
  compareChild(walk, forms, contents, 'attributes that it does not declare', { step: { kind: 'other-key', except } });
}

/** Whether a rule about one key can limit what the object does with another. */
function keysInteract(view: ObjectView): boolean {
  const { form, groups, openEnded, requirements } = view;
  return (
    (groups.length > 1 && openEnded.length > 0) ||
    has(form, 'unevaluated') ||
    constraintsOf(form, 'range').some(({ measure }) => measure === 'keys') ||
    [...requirements.keys()].some((name) => view.schemasOf(name).some(isForbidden))
  );
}
