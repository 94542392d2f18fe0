import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import type { PatternAttribute } from '../../model/schema.js';
import { listed, quote } from '../../model/wording.js';
import { allOf, ANYTHING, build } from '../solver/builders.js';
import { compareAttributes } from './attributes.js';
import { constraintRule, effectOf, mayViolate, onBothSides, SIDES, type Walk } from './difference.js';
import { constraintsOf, flatten, has, originsOf, type NormalForm } from './normal-form.js';
import { ObjectView } from './object-view.js';
import { compareChild } from './children.js';

/** Whether the key patterns let `side` accept more, whichever side's schema for the remaining keys applies. */
function gainsByPatterns(
  walk: Walk,
  views: BothSides<ObjectView>,
  patterns: BothSides<readonly PatternAttribute[]>,
  side: Side,
): boolean {
  // Declared attributes are compared elsewhere, so they accept anything here.
  const declarations = SIDES.flatMap((each) => [...views[each].declarations]);
  const attributes = new Map(declarations.map(([name]) => [name, { schema: ANYTHING, origin: ANYTHING.origin }]));
  return SIDES.every((othersFrom) => {
    const others = allOf(views[othersFrom].schemasOf());
    const objects = onBothSides((each) => build({ kind: 'attributes', attributes, patterns: patterns[each], others }));
    return mayViolate(walk, [objects[side]], objects[otherSide(side)]);
  });
}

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
      step: { kind: 'other-key' },
    });
  }

  const own = onBothSides((side) =>
    patterns[side].filter((each) => like(each, patterns[otherSide(side)]).length === 0),
  );
  if (own.base.length + own.head.length === 0) return;
  const kept = patterns.head.filter((each) => !own.head.includes(each));
  const all = onBothSides((side) => [...kept, ...own[side]]);
  const directions = onBothSides((side) => gainsByPatterns(walk, views, all, side));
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
    say: (subject) => `The key patterns of ${subject} changed from ${text.base} to ${text.head}.`,
    view: onBothSides((side) => `: key patterns ${sources[side].join(', ') || 'none'}`),
  });
}

/** With `partial`, one side's attributes are not all known, so only those on both sides are compared. */
export function compareObjects(walk: Walk, forms: BothSides<NormalForm>, partial: boolean): void {
  const views = onBothSides((side) => new ObjectView(forms[side]));
  compareAttributes(walk, views, partial);
  if (partial) return;
  const countsKeys = (form: NormalForm): boolean =>
    constraintsOf(form, 'range').some(({ measure }) => measure === 'keys');
  if (SIDES.some((side) => views[side].groups.length > 1 || has(forms[side], 'unevaluated') || countsKeys(forms[side])))
    walk.requestCrossCheck();
  comparePatterns(walk, views);
  const contents = onBothSides((side) => flatten(views[side].schemasOf()));
  compareChild(walk, forms, contents, 'attributes that it does not declare', { step: { kind: 'other-key' } });
}
