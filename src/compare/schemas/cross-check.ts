import { groupBy } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import { ANYTHING, ofKinds } from '../solver/builders.js';
import type { Solution, Solver } from '../solver/solver.js';
import { containerWith } from './children.js';
import { originsWithin } from './constraints.js';
import { directionsOf, onBothSides, SIDES, type Difference, type Directions } from './difference.js';
import { originsOf } from './normal-form.js';
import { carries, type Edge, type Pair } from './walker.js';

/** For each side and pair: a difference, in the pair or below it, that explains why that side accepts more. */
type Explanations = BothSides<Map<Pair, Difference>>;

function explainUpwards(explained: Explanations, from: Pair, difference: Difference): void {
  for (const side of SIDES.filter((each) => directionsOf(difference.effect)[each])) {
    const pending = [from];
    for (const pair of pending) {
      if (explained[side].has(pair) || pair.possible?.[side] === false) continue;
      explained[side].set(pair, difference);
      for (const edge of pair.parents) if (carries(edge, side)) pending.push(edge.parent);
    }
  }
}

function unexplained(pair: Pair, side: Side, certain: boolean, sibling: Difference | undefined): Difference {
  const change = side === 'base' ? 'rejects some values that it accepted' : 'accepts some values that it rejected';
  return {
    rule: certain ? (side === 'base' ? 'constraint-tightened' : 'constraint-loosened') : 'constraint-changed',
    effect: certain ? (side === 'base' ? 'narrows' : 'widens') : 'unknown',
    aspect: 'whole',
    evidence: sibling?.evidence ?? {
      facts: onBothSides((each) => originsWithin(pair.forms[each].constraints)),
      holders: onBothSides((each) => originsOf(pair.forms[each].nodes)),
    },
    say: (subject) =>
      certain ? `With all of its rules taken together, ${subject} now ${change}.` : `The rules of ${subject} changed.`,
  };
}

function unfinished(pair: Pair, sibling: Difference | undefined): Difference {
  return {
    ...unexplained(pair, 'base', false, sibling),
    say: (subject) => `The rules of ${subject} changed, and are too complex to compare in full within the limits.`,
  };
}

/** A side cannot accept more through a member or item that none of its documents has. */
function markUnreachable(parent: Pair, edges: readonly Edge[], solver: Solver): void {
  for (const edge of edges.filter(({ step }) => step).slice(0, LIMITS.reachedPlaces)) {
    const holder = edge.step ? containerWith(edge.step, ANYTHING) : ANYTHING;
    edge.possible = onBothSides((side) => solver.solve([parent.forms[side].schema, holder], []).status !== 'empty');
  }
}

/**
 * Where constraints interact, as in a `oneOf`, the differences in the parts need not add up to the difference in the
 * whole. So the solver compares such pairs as wholes. A direction that it rules out is marked as impossible, and one
 * that it finds and no difference explains becomes a new difference.
 */
export function crossCheck(pairs: readonly Pair[], solver: Solver): void {
  const solve = ({ forms }: Pair, kinds: Pair['kinds']): BothSides<Solution> =>
    onBothSides((side) =>
      solver.solve([forms[side].schema, ...(kinds ? [ofKinds(kinds)] : [])], [forms[otherSide(side)].schema]),
    );
  const possibleBy = (found: BothSides<Solution>): Directions => onBothSides((side) => found[side].status !== 'empty');
  const unreadable = new Set(pairs.filter(({ unresolved }) => unresolved));
  for (const pair of unreadable) for (const { parent } of pair.parents) unreadable.add(parent);
  const solutions = new Map<Pair, BothSides<Solution>>();
  // Deepest first, so that a difference is added where it arises and explains the pairs above.
  for (const pair of pairs.filter((each) => each.needsCrossCheck && !unreadable.has(each)).reverse()) {
    const found = solve(pair, pair.kinds);
    solutions.set(pair, found);
    pair.possible = possibleBy(found);
  }
  const edges = pairs.flatMap(({ parents }) => parents).filter(({ parent }) => solutions.has(parent));
  for (const [parent, below] of groupBy(edges, (edge) => edge.parent)) {
    for (const branches of groupBy(below, ({ kinds }) => kinds?.join()).values()) {
      const { kinds } = branches[0];
      const possible = kinds && possibleBy(solve(parent, kinds));
      for (const edge of branches) edge.possible = possible;
    }
    markUnreachable(parent, below, solver);
  }

  const explained: Explanations = onBothSides(() => new Map<Pair, Difference>());
  for (const pair of pairs) for (const difference of pair.differences) explainUpwards(explained, pair, difference);
  for (const [pair, found] of solutions) {
    for (const side of SIDES) {
      const solution = found[side];
      if (solution.status === 'empty' || explained[side].has(pair)) continue;
      if (solution.status === 'unknown') {
        // A narrowing that was found already gets the reader's attention.
        if (!pair.mayMiss || (side === 'head' && explained.base.has(pair))) continue;
        const difference = unfinished(pair, explained[otherSide(side)].get(pair));
        pair.differences.push(difference);
        explainUpwards(explained, pair, difference);
        continue;
      }
      const sibling = explained[otherSide(side)].get(pair);
      if (sibling && side === 'head') {
        pair.alsoWidens = true;
        explainUpwards(explained, pair, { ...sibling, effect: 'widens' });
      } else {
        const difference = unexplained(pair, side, solution.certain, sibling);
        pair.differences.push(difference);
        explainUpwards(explained, pair, difference);
      }
    }
  }
}
