// Gathers the clues of each difference in a value for the search, and drops the differences that a config's own edit
// explains: its author sees those in the diff.
import type { ValueDifference } from '../../compare/values/differences.js';
import { isEdited, type Edits } from '../../model/edits.js';
import type { Config, Definition } from '../../model/effective.js';
import type { Location } from '../../model/finding.js';
import { locationOf, onSameLine, type Origin, type Side } from '../../model/origin.js';
import { editedCode, firstEdited, followToHead, rangeOf } from '../lines.js';
import { isFactItself, type CauseSearch, type Clues, type Place } from '../search.js';
import { Divergence, membersOf, movedEntries, placeOfFact, reorderedItems } from './divergence.js';
import type { OwnText } from './own-text.js';

/** One difference in one definition or config, with the edit behind it. */
export interface Blamed extends ValueDifference {
  readonly definition?: Definition;
  readonly baseDefinition?: Definition;
  readonly config?: Config;
  readonly cause: Location;
  /** No clue led to the edit, and other edits could be the cause as well. */
  readonly isGuess: boolean;
  /** It is the new ID of an item that comes after an inserted or deleted one. That item's edit is its cause. */
  readonly isRenumbering: boolean;
}

/** `files` are those that the value depends on. `ownText` is given for a config, and not for a definition. */
export function locateAll(
  differences: readonly ValueDifference[],
  search: CauseSearch,
  files: readonly string[],
  ownText?: OwnText,
): Blamed[] {
  const divergence = new Divergence(search.edits);
  const causes = new Map(differences.map((each) => [each, causeOf(each, divergence.of(each), search, ownText)]));
  const shifting = new Map(differences.filter(({ item }) => item?.isRenumbered).map((each) => [each.parent, each]));

  // A computed value can change while all of its known lines stay. Its likeliest cause is what changed the others.
  const found = [...causes.values()];
  const suspects = found.includes(undefined) ? files : [];
  const [written, another] = editedCode(search.edits, 'head', suspects);
  const [deleted] = editedCode(search.edits, 'base', suspects);
  const nearby = found.find((cause) => typeof cause === 'object') ?? written ?? deleted;
  const guess = !nearby && ownText?.isEdited ? 'own' : search.find({ facts: {}, nearby, files: suspects });

  return differences.flatMap((difference) => {
    const { parent, key, side, facts } = difference;
    const shifted = parent?.item?.identityKeys?.includes(key) ? shifting.get(parent.parent) : undefined;
    const known = causes.get(shifted ?? difference);
    const cause = known ?? guess ?? locationOf(side, facts[side] as Origin);
    const isGuess = !known && (ownText?.isEdited === true || another !== undefined);
    return cause === 'own' ? [] : { ...difference, cause, isGuess, isRenumbering: shifted !== undefined };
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
  const { facts } = difference;
  const [head, base] = (['head', 'base'] as const).map((side) => facts[side] && placeOfFact(side, facts[side]));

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
  return cause && !divergence && ownText?.has(cause.side, rangeOf(cause), facts[cause.side]) ? 'own' : cause;
}

/** The head line, if it is an edited version of the base line. */
function editedInPlace(base: Origin, head: Origin, edits: Edits): Location | undefined {
  const written = firstEdited(edits, 'head', [head]);
  const successor = followToHead(edits, locationOf('base', base));
  return written && successor.side === 'head' && onSameLine(successor, written) ? written : undefined;
}

function evidenceOf(difference: ValueDifference, edits: Edits): Clues {
  const { facts, item, parent } = difference;
  // In a renumbered list, the diff gives the line with an entry's ID to the next entry, so its members count too.
  const factsOn = (side: Side): Origin[] =>
    facts[side] ? [facts[side], ...(item?.isRenumbered ? membersOf(difference[side]) : [])] : [];
  const holderOn = (side: Side): Origin[] => [parent?.[side]?.origin ?? []].flat();
  return {
    facts: { base: factsOn('base'), head: factsOn('head') },
    holders: isCutOutOfLine(difference, edits) ? { base: holderOn('base'), head: holderOn('head') } : undefined,
  };
}

/** Whether the base value stood in brackets on an edited line. A YAML block also starts on its first member's line. */
function isCutOutOfLine({ facts: { base: fact }, parent, key }: ValueDifference, edits: Edits): boolean {
  const holder = parent?.base;
  if (!fact || !holder || !onSameLine(fact, holder.origin) || !isEdited(edits, 'base', fact)) return false;
  const { file, line, column } = holder.origin;
  if (holder.kind === 'map') return holder.entries.get(key)?.keyOrigin.column !== column;
  return edits.lineText('base', file, line)?.[column - 1] !== '-';
}
