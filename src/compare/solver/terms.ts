import { getOrAdd } from '../../model/collections.js';

/** A boolean combination of leaves. Equal terms are one object. */
export type Term<Leaf> =
  | { readonly id: number; readonly op: 'leaf'; readonly leaf: Leaf }
  | { readonly id: number; readonly op: 'not'; readonly inner: Term<Leaf> }
  | { readonly id: number; readonly op: 'and' | 'or'; readonly parts: readonly Term<Leaf>[] };

export const YES: Term<never> = { id: 0, op: 'and', parts: [] };
export const NO: Term<never> = { id: 1, op: 'or', parts: [] };

export class Terms<Leaf> {
  private readonly known = new Map<Leaf | string, Term<Leaf>>();

  leaf(leaf: Leaf): Term<Leaf> {
    return getOrAdd(this.known, leaf, () => ({ id: this.nextId(), op: 'leaf', leaf }));
  }

  not(inner: Term<Leaf>): Term<Leaf> {
    if (inner === YES || inner === NO) return inner === YES ? NO : YES;
    if (inner.op === 'not') return inner.inner;
    return getOrAdd(this.known, `not ${inner.id}`, () => ({ id: this.nextId(), op: 'not', inner }));
  }

  join(op: 'and' | 'or', terms: readonly Term<Leaf>[]): Term<Leaf> {
    const [neutral, deciding] = op === 'and' ? [YES, NO] : [NO, YES];
    if (terms.includes(deciding)) return deciding;
    const parts = [...new Set(terms.flatMap((term) => (term.op === op ? term.parts : [term])))];
    if (parts.length <= 1) return parts[0] ?? neutral;
    parts.sort((a, b) => a.id - b.id);
    return getOrAdd(this.known, `${op} ${parts.map(({ id }) => id).join()}`, () => ({ id: this.nextId(), op, parts }));
  }

  substitute(
    term: Term<Leaf>,
    replace: (leaf: Leaf) => Term<Leaf>,
    done = new Map<Term<Leaf>, Term<Leaf>>(),
  ): Term<Leaf> {
    return getOrAdd(done, term, () => {
      if (term.op === 'leaf') return replace(term.leaf);
      if (term.op === 'not') return this.not(this.substitute(term.inner, replace, done));
      return this.join(
        term.op,
        term.parts.map((part) => this.substitute(part, replace, done)),
      );
    });
  }

  private nextId(): number {
    return this.known.size + 2;
  }
}
