// Gathers the clues of each difference in a value for the search, and drops the differences that a config's own edit
// explains: its author sees those in the diff.
import {
  factOf,
  isListItem,
  isOneSided,
  keyOf,
  keyOriginOf,
  sideWithValue,
  type ValueDifference,
  type ValuePair,
} from '../../compare/values/differences.js';
import { isEdited, type Edits } from '../../model/edits.js';
import type { Config, Definition } from '../../model/effective.js';
import type { Location } from '../../model/finding.js';
import { locationOf, onSameLine, type Origin, type Side } from '../../model/origin.js';
import { editedCode, firstEdited, followToHead, rangeOf } from '../lines.js';
import { isFactItself, type CauseSearch, type Clues, type Place } from '../search.js';
import { Divergence, membersOf, movedEntries, placeOfFact, reorderedItems } from './divergence.js';
import type { OwnText } from './own-text.js';

/** One difference in one definition or config, with the edit behind it. */
export interface BlamedDifference {
  readonly difference: ValueDifference;
  readonly definition?: Definition;
  readonly config?: Config;
  readonly cause: Location;
  /** No clue led to the edit, and other edits could be the cause as well. */
  readonly isGuess: boolean;
}

/** `files` are those that the value depends on. `ownText` is given for a config, and not for a definition. */
export function locateAll(
  differences: readonly ValueDifference[],
  search: CauseSearch,
  files: readonly string[],
  ownText?: OwnText,
): BlamedDifference[] {
  const divergence = new Divergence(search.edits);
  const causes = new Map(differences.map((each) => [each, causeOf(each, divergence.of(each), search, ownText)]));
  // The new IDs of renumbered items come from the insertion or deletion in their list.
  const shifts = new Map<ValuePair | undefined, ValueDifference>(
    differences.filter((each) => each.isRenumbered && isOneSided(each)).map((each) => [each.parent, each]),
  );
  const shiftOf = (difference: ValueDifference): ValueDifference | undefined =>
    difference.parent?.identityKeys?.includes(keyOf(difference)) ? shifts.get(difference.parent.parent) : undefined;

  // A computed value can change while all of its known lines stay. Its likeliest cause is what changed the others.
  const found = [...causes.values()];
  const code = found.includes(undefined) ? editedCode(search.edits, files, 2) : [];
  const nearby = found.find((cause) => typeof cause === 'object') ?? code[0];
  const guess = nearby ?? (ownText?.isEdited ? 'own' : search.find({ facts: {}, files }));

  return differences.flatMap((difference) => {
    const known = causes.get(shiftOf(difference) ?? difference);
    const side = sideWithValue(difference);
    const cause = known ?? guess ?? locationOf(side, factOf(difference, side) as Origin);
    const isGuess = !known && (ownText?.isEdited === true || code.length > 1);
    return cause === 'own' ? [] : { difference, cause, isGuess };
  });
}

function causeOf(
  difference: ValueDifference,
  divergences: readonly Place[],
  search: CauseSearch,
  ownText: OwnText | undefined,
): Location | 'own' | undefined {
  const { edits } = search;
  const isOwn = ({ side, range, fact }: Place): boolean => ownText?.has(side, range, fact) ?? false;
  const isEditedPlace = ({ side, range }: Place): boolean => isEdited(edits, side, range);
  const [head, base] = (['head', 'base'] as const).map((side) => {
    const fact = factOf(difference, side);
    return fact && placeOfFact(side, fact);
  });

  const own = divergences.filter(isOwn);
  if (own.some(isEditedPlace)) {
    // The config may only follow the renaming of a template or variable whose value was edited too.
    const isInTemplate = head && base && !isOwn(head) && !isOwn(base);
    return (isInTemplate ? editedInPlace(base.range, head.range, edits) : undefined) ?? 'own';
  }
  // The diff can align rewritten entries so that the lines of this one seem untouched.
  const isProbablyOwn = own.length > 0 && ownText?.isExact && ownText.isEdited;
  const candidates = isProbablyOwn
    ? movedEntries(difference)
    : [
        // If the old value is gone and a new one is written, it does not matter what was renamed on the way.
        ...(head && base && isEditedPlace(base) ? [head] : []),
        // A deleted value is left to a later rank, which tells a deleted line from a shortened one.
        ...divergences.filter((place) => place.side === 'head' || !isFactItself(place) || place !== divergences.at(-1)),
        ...movedEntries(difference),
        ...reorderedItems(difference),
      ];
  const divergence = candidates.find(isEditedPlace);
  if (divergence ? isOwn(divergence) : isProbablyOwn) return 'own';

  // Plain data can change with no edit to its lines, when they are indented differently or others move around them.
  const moved = ownText?.isExact !== false && [head, base].find((it) => it && edits.changeOf(it.side, it.range.file));
  const nearby = moved ? locationOf(moved.side, moved.range) : undefined;
  const cause = search.find({ ...evidenceOf(difference, edits), divergence, nearby });
  return cause && !divergence && ownText?.has(cause.side, rangeOf(cause), factOf(difference, cause.side))
    ? 'own'
    : cause;
}

/** The head line, if it is an edited version of the base line. */
function editedInPlace(base: Origin, head: Origin, edits: Edits): Location | undefined {
  const written = firstEdited(edits, 'head', [head]);
  const successor = followToHead(edits, locationOf('base', base));
  return written && successor.side === 'head' && onSameLine(successor, written) ? written : undefined;
}

function evidenceOf(difference: ValueDifference, edits: Edits): Clues {
  const factsOn = (side: Side): Origin[] => {
    const [fact, value] = [factOf(difference, side), difference[side]];
    // In a renumbered list, the diff gives the line with an entry's ID to the next entry.
    const members = value && difference.isRenumbered ? membersOf(value) : [];
    return fact ? [fact, ...members] : [];
  };
  const holderOn = (side: Side): Origin[] => [difference.parent?.[side]?.origin ?? []].flat();
  return {
    facts: { base: factsOn('base'), head: factsOn('head') },
    holders: isCutOutOfLine(difference, edits) ? { base: holderOn('base'), head: holderOn('head') } : undefined,
  };
}

/** Whether the base value stood in brackets on an edited line. A YAML block also starts on its first member's line. */
function isCutOutOfLine(difference: ValueDifference, edits: Edits): boolean {
  const [fact, holder] = [factOf(difference, 'base'), difference.parent?.base?.origin];
  if (!fact || !holder || !onSameLine(fact, holder) || !isEdited(edits, 'base', fact)) return false;
  return isListItem(difference)
    ? edits.lineText('base', holder.file, holder.line)?.[holder.column - 1] !== '-'
    : holder.column !== keyOriginOf(difference, 'base')?.column;
}
