import { Budget } from '../../model/budget.js';
import { getOrAdd } from '../../model/collections.js';
import type { Location } from '../../model/finding.js';
import { LIMITS } from '../../model/limits.js';
import type { Schema } from '../../model/schema.js';
import { locationKey } from '../../model/origin.js';
import type { CauseSearch } from '../search.js';
import { onBothSides, type Directions, type Step } from '../../compare/schemas/difference.js';
import { carries, type Edge, type Pair } from '../../compare/schemas/walker.js';

/** A route from a pair of schema nodes that differs up to a pair that uses it. */
export interface Trail {
  readonly pair: Pair;
  /** The edge taken to get here, and the rest of the route down. */
  readonly edge?: Edge;
  readonly below?: Trail;
  /** From this pair down to the one that differs, such as `.ports[].name`. */
  readonly path: string;
  /** The nearest named declaration on the way, with the path from it. */
  readonly owner?: { readonly declaration: Schema; readonly path: string };
  readonly condition?: string;
  /** The directions that no pair on the route rules out. */
  readonly possible: Directions;
  readonly alsoWidens: boolean;
  /** The nearest edited reference on the way, and whether it refers to the very value that differs. */
  readonly cause?: { readonly location: Location; readonly isDirect: boolean };
  /** The search was cut short, so other definitions may use the pair too. */
  readonly isPartial?: boolean;
}

function stepText(step: Step | undefined): string {
  if (!step) return '';
  if (step.kind === 'attribute') return `.${step.name}`;
  if (step.kind === 'item') return `[${step.index}]`;
  return step.kind === 'other-key' ? '.*' : '[]';
}

const LONGEST_CONDITION = 120;
const LONGEST_PATH = 200;
/** The steps that each search may still take once the run has used up `LIMITS.reachSteps`. */
const MOST_NEAR_STEPS = 30;

/** A path through a long chain keeps its first step and its end. */
function pathThrough({ step }: Edge, { path }: Trail): string {
  const isLong = step !== undefined && path.length > LONGEST_PATH;
  return stepText(step) + (isLong ? `.…${path.slice(-LONGEST_PATH / 2).replace(/^[^.]*(?=\.)/, '')}` : path);
}

/** Branches inside branches apply under all of their conditions. */
function conditionThrough({ condition: outer }: Edge, { condition: inner }: Trail): string | undefined {
  if (outer === undefined || inner === undefined) return inner ?? outer;
  return inner.length > LONGEST_CONDITION || inner.includes(outer) ? inner : `${outer}, and ${inner}`;
}

/** Finds the definitions that use a pair, by a breadth-first search through its parents. */
export class Reach {
  private readonly edgeCauses = new Map<Edge, Location | null>();
  private readonly firstRoots = new Map<Pair, Pair>();
  /** Thousands of changes in one large cycle would each visit all of it. */
  private readonly budget = new Budget(LIMITS.reachSteps);

  constructor(
    private readonly search: CauseSearch,
    private readonly isRoot: (pair: Pair) => boolean,
  ) {}

  /** With `findCauses`, routes through different edited references are kept apart. */
  from(start: Pair, findCauses: boolean): Trail[] {
    const seen = new Map<Pair, Set<string>>();
    const trails: Trail[] = [];
    const enter = (trail: Trail): void => {
      const { pair, edge, cause } = trail;
      const possible = onBothSides(
        (side) => trail.possible[side] && pair.possible?.[side] !== false && (!edge || carries(edge, side)),
      );
      const alsoWidens = trail.alsoWidens || pair.alsoWidens === true;
      const states = getOrAdd(seen, pair, () => new Set<string>());
      const state = `${possible.base}${possible.head}${alsoWidens}${trail.condition === undefined}${cause ? locationKey(cause.location) : ''}`;
      if (states.has(state)) return;
      states.add(state);
      const owner = trail.owner ?? (pair.declaration && { declaration: pair.declaration, path: trail.path });
      trails.push({ ...trail, possible, owner, alsoWidens });
    };
    enter({ pair: start, path: '', possible: { base: true, head: true }, alsoWidens: false });
    for (const [index, below] of trails.entries()) {
      if (!this.budget.spend() && index > MOST_NEAR_STEPS) return this.nearestOf(trails, below);
      for (const edge of below.pair.parents) {
        const location = findCauses && !below.cause ? this.causeAt(edge) : null;
        enter({
          ...below,
          pair: edge.parent,
          edge,
          below,
          path: pathThrough(edge, below),
          condition: conditionThrough(edge, below),
          cause: below.cause ?? (location ? { location, isDirect: below.path === '' } : undefined),
        });
      }
    }
    return trails.filter(({ pair }) => this.isRoot(pair));
  }

  /** The roots that a search has met so far, or else the first root that uses the pair. */
  private nearestOf(trails: readonly Trail[], last: Trail): Trail[] {
    const found = trails.filter(({ pair }) => this.isRoot(pair));
    const distant = (): Trail => ({ ...last, pair: this.firstRootOf(last.pair), path: `.…${last.path}` });
    return (found.length > 0 ? found : [distant()]).map((trail) => ({ ...trail, isPartial: true }));
  }

  private firstRootOf(start: Pair): Pair {
    const way: Pair[] = [];
    let pair = start;
    while (!this.isRoot(pair) && pair.parents[0]) {
      way.push(pair);
      pair = this.firstRoots.get(pair) ?? pair.parents[0].parent;
    }
    for (const passed of way) this.firstRoots.set(passed, pair);
    return pair;
  }

  private causeAt(edge: Edge): Location | null {
    return getOrAdd(this.edgeCauses, edge, () => (edge.evidence && this.search.find(edge.evidence)) ?? null);
  }
}
