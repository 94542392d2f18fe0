import type { SchemaComparison } from '../../compare/schemas/compare-schemas.js';
import { directionsOf, effectOf, onBothSides, type Difference } from '../../compare/schemas/difference.js';
import type { Root } from '../../compare/schemas/roots.js';
import { getOrAdd } from '../../model/collections.js';
import type { Pair } from '../../compare/schemas/walker.js';
import type { Edits } from '../../model/edits.js';
import type { Effect, Location } from '../../model/finding.js';
import { locationOf, type Range } from '../../model/origin.js';
import { RULES } from '../../model/rules.js';
import { firstEdited, isReindented } from '../lines.js';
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

/** A key that moves into its sibling keeps its text, so only its indentation shows the edit. */
function uneditedLocation(
  { evidence: { facts, holders } }: Difference,
  { forms }: Pair,
  root: Root,
  edits: Edits,
): Location {
  const [gone] = facts.head?.length ? [] : (facts.base ?? []);
  if (gone && isReindented(edits, 'base', gone)) return locationOf('base', gone);
  const place = facts.head?.[0] ?? holders?.head?.[0] ?? root.definitions.head.origin;
  // A downloaded file is in neither commit, so the finding stands on the reference that leads there.
  const isInCommit = ({ file }: Range): boolean => edits.lineText('head', file, 1) !== undefined;
  if (isInCommit(place)) return locationOf('head', place);
  const references = forms.head.references.filter(isInCommit);
  return firstEdited(edits, 'head', references) ?? locationOf('head', references[0] ?? root.definitions.head.origin);
}

/** A root takes what changed in a dependency because it moved to that dependency's new version. */
function editedRange({ definitions: { base, head } }: Root, { file }: Location): Location | undefined {
  const edited = head.ranges?.find(({ name, text, files }) => {
    const before = base.ranges?.find((range) => range.name === name);
    return before && before.text !== text && (before.files.includes(file) || files.includes(file));
  });
  return edited && locationOf('head', edited.origin);
}

/** Each difference, once for each root that it reaches, with the edit that caused it. */
export function findOccurrences({ pairs, rootsAt }: SchemaComparison, search: CauseSearch): Occurrence[] {
  // Each impact has its own budget, so that harmless edits cannot use up the search for what a break reaches.
  const reaches = new Map<string, Reach>();
  const occurrences: Occurrence[] = [];
  for (const pair of pairs) {
    const known = new Map<string, Trail[]>();
    for (const difference of pair.differences) {
      const own = search.find(difference.evidence);
      const { impact, leavesContract } = RULES[difference.rule];
      const kind = leavesContract ? 'outside the contract' : String(difference.impact ?? impact);
      const reach = getOrAdd(reaches, kind, () => new Reach(search, (each) => rootsAt.has(each)));
      const findCauses = !own || Boolean(difference.retargeted);
      for (const trail of getOrAdd(known, `${kind} ${findCauses}`, () => reach.from(pair, findCauses))) {
        const effect = effectAtRoot(difference, trail);
        if (!effect) continue;
        const cause = trail.cause?.isDirect ? trail.cause.location : (own ?? trail.cause?.location);
        for (const root of rootsAt.get(trail.pair) ?? []) {
          const location = cause ?? uneditedLocation(difference, pair, root, search.edits);
          occurrences.push({ difference, root, trail, effect, location: editedRange(root, location) ?? location });
        }
      }
    }
  }
  return occurrences;
}
