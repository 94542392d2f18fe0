import { groupBy } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import type { Definition } from '../../model/effective.js';
import type { Effect, Location } from '../../model/finding.js';
import type { BothSides } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';
import { locateCause, locationOf } from '../cause.js';
import { crossCheck } from './cross-check.js';
import { effectOf, directionsOf, onBothSides, type Difference } from './difference.js';
import { flatten } from './normal-form.js';
import { Reach, type Trail } from './reach.js';
import { Walker, type WalkerServices } from './walker.js';

/** A public schema at both commits: a definition's own, or that of one of its parameters. */
export interface Root {
  readonly definitions: BothSides<Definition>;
  readonly schemas: BothSides<Schema>;
  readonly parameter?: string;
}

/** One difference as one root sees it. */
export interface Occurrence {
  readonly difference: Difference;
  readonly root: Root;
  readonly trail: Trail;
  readonly effect: Effect;
  readonly location: Location;
}

/** The effect at the root; nothing if the schemas on the way cancel it. */
function effectAtRoot({ effect, byName }: Difference, { possible, alsoWidens }: Trail): Effect | undefined {
  // Types that differ by name differ even where their documents do not.
  if (effect === 'none' || byName) return effect;
  const own = directionsOf(effect);
  const left = onBothSides((side) => own[side] && possible[side]);
  if (!left.base && !left.head) return undefined;
  return effect === 'unknown' ? effect : effectOf({ base: left.base, head: left.head || alsoWidens });
}

function uneditedLocation({ evidence: { facts, holders } }: Difference, root: Root): Location {
  return locationOf('head', facts.head?.[0] ?? holders?.head?.[0] ?? root.definitions.head.origin);
}

export function findOccurrences(roots: readonly Root[], services: WalkerServices, edits: Edits): Occurrence[] {
  const walker = new Walker(services);
  const rootsAt = groupBy(roots, ({ schemas }) => walker.place(onBothSides((side) => flatten([schemas[side]]))));
  walker.finish();
  crossCheck(walker.pairs, services.solver);

  const reach = new Reach(edits, (pair) => rootsAt.has(pair));
  const occurrences: Occurrence[] = [];
  for (const pair of walker.pairs) {
    let plainTrails: Trail[] | undefined;
    let causedTrails: Trail[] | undefined;
    for (const difference of pair.differences) {
      const own = locateCause(edits, difference.evidence);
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
