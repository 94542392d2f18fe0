// A pattern as an automaton that is made deterministic as it is walked. `refa` reads the pattern and its
// character classes; its own automata have no assertions, and nearly every pattern in a schema has some.
import { JS, type CharSet, type Element, type NoParent, type Parent } from 'refa';
import { Budget } from '../../model/budget.js';
import { getOrAdd } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import type { Pattern } from '../../model/schema.js';
import { NO, Terms, YES, type Term } from './terms.js';

/** The share of the solver's budget that looking at one node takes. */
const STEP = 0.15;
const SURROGATES = [
  { min: 0xd800, max: 0xdbff },
  { min: 0xdc00, max: 0xdfff },
];

interface CharacterNode {
  readonly type: 'character';
  readonly set: CharSet;
  readonly next: Node;
}

type Node =
  | CharacterNode
  | { readonly type: 'fork'; readonly targets: Node[] }
  | { readonly type: 'ahead'; readonly inner: Node; readonly negate: boolean; readonly next: Node }
  | { readonly type: 'behind'; readonly set: CharSet; readonly negate: boolean; readonly next: Node }
  | { readonly type: 'match' };

/** What the rest of the string must be. */
export type State = Term<CharacterNode>;

export class Automaton {
  /** False when it accepts a different set of strings than the pattern, and so only proposes candidates. */
  isExact = true;
  readonly sets = new Set<CharSet>();
  private readonly terms = new Terms<CharacterNode>();
  private readonly steps = new Map<State, Map<number, State>>();
  private readonly entry: Node;
  private readonly everything: CharSet;
  private readonly nodes = new Budget(LIMITS.patternParts, () => {
    throw new RangeError('The pattern is too large.');
  });

  /** `undefined` if the pattern is too large, or `refa` cannot read it. */
  static of(pattern: Pattern): Automaton | undefined {
    try {
      return new Automaton(pattern);
    } catch {
      return undefined;
    }
  }

  private constructor({ source, flags }: Pattern) {
    const parser = JS.Parser.fromLiteral({ source, flags });
    const options = { backreferences: 'unknown', maxNodes: LIMITS.patternParts } as const;
    const { expression, maxCharacter } = parser.parse(options);
    this.everything = JS.createCharSet([{ min: 0, max: maxCharacter }], { unicode: maxCharacter > 0xffff });
    this.isExact = !/\\[1-9k]/.test(source.replaceAll('\\\\', ''));
    this.entry = this.anyText(this.alternatives(expression, { type: 'match' }));
  }

  start(budget: Budget): State {
    return this.closure(this.entry, undefined, budget);
  }

  step(state: State, code: number, budget: Budget): State {
    if (code > this.everything.maximum) {
      const pair = String.fromCodePoint(code);
      return this.step(this.step(state, pair.charCodeAt(0), budget), pair.charCodeAt(1), budget);
    }
    const known = getOrAdd(this.steps, state, () => new Map<number, State>());
    return getOrAdd(known, code, () =>
      this.terms.substitute(state, (node) => {
        budget.spend(STEP);
        return node.set.has(code) ? this.closure(node.next, code, budget) : NO;
      }),
    );
  }

  /** Whether the string may end here. */
  accepts(state: State): boolean {
    return this.terms.substitute(state, () => NO) === YES;
  }

  /** The characters that can come next from a node, once the assertions on the way are applied. */
  private closure(start: Node, previous: number | undefined, budget: Budget, open: readonly Node[] = []): State {
    const options: State[] = [];
    const reached = new Set([start]);
    for (const node of reached) {
      budget.spend(STEP);
      if (node.type === 'match') return YES;
      if (node.type === 'character') options.push(this.terms.leaf(node));
      else if (node.type === 'fork') for (const target of node.targets) reached.add(target);
      else if (node.type === 'behind') {
        if ((previous !== undefined && node.set.has(previous)) !== node.negate) reached.add(node.next);
      } else if (!open.includes(node)) {
        if (open.length > LIMITS.patternLookaheads || !budget.spend(STEP)) {
          this.isExact = false;
          return YES;
        }
        const [inner, next] = [node.inner, node.next].map((to) => this.closure(to, previous, budget, [...open, node]));
        options.push(this.terms.join('and', [node.negate ? this.terms.not(inner ?? NO) : (inner ?? NO), next ?? NO]));
      }
    }
    return this.terms.join('or', options);
  }

  private alternatives({ alternatives }: NoParent<Exclude<Parent, { type: 'Concatenation' }>>, next: Node): Node {
    const targets = alternatives.map(({ elements }) =>
      elements.reduceRight((rest: Node, e) => this.element(e, rest), next),
    );
    return { type: 'fork', targets };
  }

  private element(element: NoParent<Element>, next: Node): Node {
    this.nodes.spend();
    switch (element.type) {
      case 'CharacterClass':
        return { type: 'character', set: this.record(element.characters), next };
      case 'Alternation':
        return this.alternatives(element, next);
      case 'Quantifier':
        return this.repeat((rest) => this.alternatives(element, rest), element.min, element.max, next);
      case 'Assertion': {
        const { negate } = element;
        if (element.kind === 'ahead')
          return { type: 'ahead', inner: this.alternatives(element, { type: 'match' }), negate, next };
        const [only, another] = element.alternatives.flatMap(({ elements }) => elements);
        if (only?.type === 'CharacterClass' && !another && element.alternatives.length === 1) {
          return { type: 'behind', set: this.record(only.characters), negate, next };
        }
        // A longer lookbehind is ignored. Building it records its character sets, which guessed strings then use.
        this.alternatives(element, next);
        this.isExact = false;
        return next;
      }
      case 'Unknown':
        this.isExact = false;
        return this.anyText(next);
    }
  }

  private repeat(body: (next: Node) => Node, min: number, max: number, next: Node): Node {
    let node = next;
    if (max === Infinity) {
      const targets = [next];
      node = { type: 'fork', targets };
      targets.push(body(node));
    }
    for (let copies = max === Infinity ? min : max; copies > 0; copies -= 1) {
      this.nodes.spend();
      node = copies > min ? { type: 'fork', targets: [next, body(node)] } : body(node);
    }
    return node;
  }

  private anyText(next: Node): Node {
    return this.repeat((rest) => ({ type: 'character', set: this.everything, next: rest }), 0, Infinity, next);
  }

  /**
   * Without the `u` flag, a set that holds only some surrogates tells characters above U+FFFF apart. The search treats
   * those all alike, so the automaton is then not exact.
   */
  private record(set: CharSet): CharSet {
    const splits = SURROGATES.some((range) => !set.isSupersetOf(range) && !set.isDisjointWith(range));
    if (splits && set.maximum <= 0xffff) this.isExact = false;
    this.sets.add(set);
    return set;
  }
}
