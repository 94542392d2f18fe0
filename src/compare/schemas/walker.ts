import { getOrAdd } from '../../model/collections.js';
import type { Kind } from '../../model/json.js';
import type { BothSides, Side } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';
import type { Solver } from '../solver/solver.js';
import { compareAnnotations } from './annotations.js';
import { onBothSides, SIDES, type Descent, type Difference, type Directions, type Walk } from './difference.js';
import { declarationOf, kindsOf, originsOf, type NormalForm } from './normal-form.js';
import type { StructuralEquality } from './equality.js';
import { compareForms } from './types.js';

/** Cycles of unequal length can pair every node with every other. */
const MOST_PAIRS = 500_000;

/** Two nodes that describe the same place at the base and the head. */
export interface Pair {
  readonly forms: BothSides<NormalForm>;
  /** The named declaration that the pair is, for messages. */
  readonly declaration?: Schema;
  readonly kinds?: readonly Kind[];
  readonly differences: Difference[];
  readonly parents: Edge[];
  needsCrossCheck: boolean;
  /** An error keeps part of it from being read. */
  unresolved?: boolean;
  /** The directions that the solver did not rule out for this pair as a whole. */
  possible?: Directions;
  /** The differences below also let in documents that none of them does alone. */
  alsoWidens?: boolean;
}

export interface Edge extends Descent {
  readonly parent: Pair;
  /** For a branch: the directions that the solver did not rule out in the parent, for the branch's kinds. */
  possible?: Directions;
}

/** Whether what differs below the edge can make that side of the parent accept more than the other. */
export function carries({ possible, isNewCase }: Edge, side: Side): boolean {
  return possible?.[side] !== false && !(isNewCase && side === 'base');
}

export interface WalkerServices {
  readonly solver: Solver;
  readonly equality: StructuralEquality;
  readonly isRetired: (identity: string) => boolean;
}

/** Builds the graph of pairs that differ. Each pair is compared once, however often and deeply it is used. */
export class Walker {
  readonly pairs: Pair[] = [];
  private readonly known = new Map<string, Pair>();
  private readonly ids = new Map<object, number>();
  private readonly pending: (() => void)[] = [];

  constructor(private readonly services: WalkerServices) {}

  /** The pair for a place that uses these forms. Its annotations are its own; its constraints may be shared. */
  place(forms: BothSides<NormalForm>, kinds?: readonly Kind[]): Pair {
    const key = `place ${this.keyOf(forms, 'nodes')} ${this.keyOf(forms, 'constraints')} ${kinds?.join()}`;
    return this.pairFor(key, { forms, kinds }, (walk, place) => {
      if (!kinds || SIDES.every((side) => forms[side].nodes.length > 0)) compareAnnotations(walk, forms);
      const evidence = {
        facts: onBothSides((side) => forms[side].references),
        holders: onBothSides((side) => originsOf(forms[side].nodes.slice(0, 1))),
      };
      this.constraintPair(forms, kinds).parents.push({ parent: place, evidence });
    });
  }

  finish(): void {
    for (const compare of this.pending) compare();
    this.pending.length = 0;
  }

  private constraintPair(forms: BothSides<NormalForm>, kinds: readonly Kind[] | undefined): Pair {
    const relevant = kinds?.filter((kind) => SIDES.some((side) => kindsOf(forms[side]).includes(kind)));
    const key = `constraintPair ${this.keyOf(forms, 'constraints')} ${relevant?.join()}`;
    const { base, head } = onBothSides((side) => declarationOf(forms[side]));
    const declaration = base?.name === head?.name ? head : undefined;
    return this.pairFor(key, { forms, kinds, declaration }, (walk) => {
      if (this.pairs.length <= MOST_PAIRS) return compareForms(walk, forms, kinds);
      walk.report({
        rule: 'constraint-changed',
        effect: 'unknown',
        aspect: 'size',
        evidence: { facts: {} },
        say: (subject) => `${subject} changed, in a schema that is too entangled to compare in full.`,
      });
    });
  }

  private pairFor(
    key: string,
    fields: Pick<Pair, 'forms' | 'kinds' | 'declaration'>,
    compare: (walk: Walk, pair: Pair) => void,
  ): Pair {
    return getOrAdd(this.known, key, () => {
      const pair: Pair = { ...fields, differences: [], parents: [], needsCrossCheck: false };
      this.pairs.push(pair);
      this.pending.push(() => compare(this.walkOf(pair), pair));
      return pair;
    });
  }

  private walkOf(pair: Pair): Walk {
    const { solver, equality, isRetired } = this.services;
    return {
      solver,
      equality,
      isRetired,
      report: (difference) => pair.differences.push(difference),
      requestCrossCheck: () => (pair.needsCrossCheck = true),
      markUnresolved: () => (pair.unresolved = true),
      descend: (forms, descent) => {
        if (this.services.equality.identical(forms.base.schema, forms.head.schema)) return;
        this.place(forms, descent.kinds).parents.push({ ...descent, parent: pair });
      },
    };
  }

  private keyOf(forms: BothSides<NormalForm>, part: 'nodes' | 'constraints'): string {
    const idOf = (item: object): number => getOrAdd(this.ids, item, () => this.ids.size);
    return SIDES.map((side) => forms[side][part].map(idOf).join()).join('|');
  }
}
