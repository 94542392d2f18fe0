import type { BothSides, Origin } from '../model/origin.js';

/** The places that can explain one difference, likeliest first. `blame/` searches them for an edit. */
export interface Evidence {
  /** Where the fact that differs is written, on the sides that have it. */
  readonly facts: Partial<BothSides<readonly Origin[]>>;
  /** The declaration or list that holds the fact, or would hold it. It tells a shortened line from a deleted one. */
  readonly holders?: Partial<BothSides<readonly Origin[]>>;
}
