import type { SchemaComparison } from '../../compare/schemas/compare-schemas.js';
import { directionsOf, effectOf, onBothSides, type Difference } from '../../compare/schemas/difference.js';
import type { Root } from '../../compare/schemas/roots.js';
import type { Effect, Location } from '../../model/finding.js';
import { locationOf } from '../../model/origin.js';
import type { CauseSearch } from '../search.js';
import { Reach, type Trail } from './reach.js';

/** One difference in one public schema that uses the differing node. */
export interface Occurrence {
  readonly difference: Difference;
  readonly root: Root;
  readonly trail: Trail;
  readonly effect: Effect;
  readonly location: Location;
}

/** The effect at the root, or `undefined` if the schemas between the two cancel it. */
function effectAtRoot({ effect, byName }: Difference, { possible, alsoWidens }: Trail): Effect | undefined {
  // Types that are compared by name differ even if they accept the same documents.
  if (effect === 'none' || byName) return effect;
  const own = directionsOf(effect);
  const left = onBothSides((side) => own[side] && possible[side]);
  if (!left.base && !left.head) return undefined;
  return effect === 'unknown' ? effect : effectOf({ base: left.base, head: left.head || alsoWidens });
}

function uneditedLocation({ evidence: { facts, holders } }: Difference, root: Root): Location {
  return locationOf('head', facts.head?.[0] ?? holders?.head?.[0] ?? root.definitions.head.origin);
}

/** Each difference, once for each root that it reaches, with the edit that caused it. */
export function findOccurrences({ pairs, rootsAt }: SchemaComparison, search: CauseSearch): Occurrence[] {
  const reach = new Reach(search, (pair) => rootsAt.has(pair));
  const occurrences: Occurrence[] = [];
  for (const pair of pairs) {
    let plainTrails: Trail[] | undefined;
    let causedTrails: Trail[] | undefined;
    for (const difference of pair.differences) {
      const own = search.find(difference.evidence);
      const trails =
        own && !difference.retargeted
          ? (plainTrails ??= reach.from(pair, false))
          : (causedTrails ??= reach.from(pair, true));
      for (const trail of trails) {
        const effect = effectAtRoot(difference, trail);
        if (!effect) continue;
        const cause = trail.cause?.isDirect ? trail.cause.location : (own ?? trail.cause?.location);
        for (const root of rootsAt.get(trail.pair) ?? []) {
          occurrences.push({ difference, root, trail, effect, location: cause ?? uneditedLocation(difference, root) });
        }
      }
    }
  }
  return occurrences;
}
