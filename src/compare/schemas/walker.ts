// The walker descends the base's and the head's schema together, and records where they differ.
//
// Each step compares one pair of normal forms: first the types (`types.ts`), then the constraints, attributes and
// items. A constraint counts as changed only if the solver cannot rule out a value that one side accepts and the other
// rejects, so rewriting it in equivalent terms is silent. Subschemas that are not identical become new pairs.
//
// Schemas share nodes and have cycles, so each pair is compared once and remembers its parents. The result is a graph
// of pairs. `cross-check.ts` corrects it where constraints interact, and `blame/` follows it up to the definitions.
import { getOrAdd } from '../../model/collections.js';
import type { Definition } from '../../model/effective.js';
import type { Kind } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import type { BothSides, Side } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';
import { compareWithAbsent } from './absent.js';
import { compareAnnotations } from './annotations.js';
import { compareBases } from './bases.js';
import { onBothSides, SIDES, type Descent, type Difference, type Directions, type Walk } from './difference.js';
import { declarationOf, kindsOf, originsOf, type NormalForm } from './normal-form.js';
import { compareForms } from './types.js';

/** The schemas for the same value at the base and at the head. */
export interface Pair {
  readonly forms: BothSides<NormalForm>;
  /** The named declaration that both sides refer to, for messages. */
  readonly declaration?: Schema;
  readonly kinds?: readonly Kind[];
  readonly differences: Difference[];
  readonly parents: Edge[];
  needsCrossCheck: boolean;
  /** Only the cross-check can show some changes in it. */
  mayMiss?: boolean;
  /** An error keeps part of it from being read. */
  unresolved?: boolean;
  /** The directions that the solver did not rule out for this pair as a whole. */
  possible?: Directions;
  /** The pair as a whole accepts new documents, although the differences in it only narrow. */
  alsoWidens?: boolean;
}

export interface Edge extends Descent {
  readonly parent: Pair;
  /** The directions that the solver did not rule out in the parent, for a branch's kinds or for a step's place. */
  possible?: Directions;
}

/** Whether a difference below the edge can make `side` of the parent accept more than the other side. */
export function carries({ possible, isNewCase }: Edge, side: Side): boolean {
  return possible?.[side] !== false && !(isNewCase && side === 'base');
}

export interface WalkerServices extends Pick<Walk, 'solver' | 'equality' | 'isRetired'> {
  /** All definitions of the head, changed or not. */
  readonly definitions: readonly Definition[];
}

export class Walker {
  readonly pairs: Pair[] = [];
  private readonly known = new Map<string, Pair>();
  private readonly ids = new Map<object, number>();
  private readonly pending: (() => void)[] = [];

  constructor(private readonly services: Pick<Walk, 'solver' | 'equality' | 'isRetired' | 'names' | 'namedTypes'>) {}

  /**
   * The pair for one use of these forms. It compares the annotations. Its one child compares the constraints, and is
   * shared by all uses of the same declaration.
   */
  place(forms: BothSides<NormalForm>, kinds?: readonly Kind[]): Pair {
    const key = `place ${this.keyOf(forms, 'nodes')} ${this.keyOf(forms, 'constraints')} ${kinds?.join()} ${SIDES.map((side) => forms[side].siblings?.length).join()}`;
    return this.pairFor(key, { forms, kinds }, (walk, place) => {
      const absent = SIDES.find((side) => forms[side].nodes.some(({ isAbsent }) => isAbsent));
      if (absent) return compareWithAbsent(walk, forms, absent);
      if (!kinds || SIDES.every((side) => forms[side].nodes.length > 0)) compareAnnotations(walk, forms);
      // No document holds a value here, so a change below affects nobody.
      if (SIDES.every((side) => forms[side].nodes.some(({ deprecation }) => deprecation?.rejectsUse))) return;
      const evidence = {
        facts: onBothSides((side) => forms[side].references),
        holders: onBothSides((side) => originsOf(forms[side].nodes.slice(0, 1))),
      };
      this.constraintPair(forms, kinds).parents.push({ parent: place, evidence });
    });
  }

  /** Compares the queued pairs, and those that they add. */
  finish(): void {
    for (const compare of this.pending) compare();
    this.pending.length = 0;
  }

  private constraintPair(forms: BothSides<NormalForm>, kinds: readonly Kind[] | undefined): Pair {
    const relevant = kinds?.filter((kind) => SIDES.some((side) => kindsOf(forms[side]).includes(kind)));
    const key = `constraintPair ${this.keyOf(forms, 'constraints')} ${relevant?.join()} ${SIDES.map((side) => forms[side].siblings?.length).join()}`;
    const { base, head } = onBothSides((side) => declarationOf(forms[side]));
    const declaration = base?.name === head?.name ? head : undefined;
    return this.pairFor(key, { forms, kinds, declaration }, (walk) => {
      compareBases(walk, forms);
      if (this.pairs.length <= LIMITS.schemaPairs) return compareForms(walk, forms, kinds);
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
    return {
      ...this.services,
      report: (difference) => pair.differences.push(difference),
      requestCrossCheck: (mayMiss) => {
        pair.needsCrossCheck = true;
        pair.mayMiss ||= mayMiss;
      },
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
