// The search from a difference to the edit that caused it.
//
// Every fact in a model knows where it is written, and the inclusions (imports, references, inheritance) that brought
// it to where it applies. The diff says which lines are edited. So the cause of a difference is an edited line among
// those places, and the only question is which. A caller lists the places that it knows of as `Clues`, and the search
// takes the first of these that it finds:
//
//  1. The point at which the inclusions of the two commits part, if it is edited. Behind a reference that now leads
//     elsewhere, everything differs, whether it is edited or not.
//  2. The fact's own line at the head, if it is edited.
//  3. The fact's line at the base, if it was deleted, or the head line that it was cut out of.
//  4. For a reference that no longer resolves, the edit to what it referred to.
//  5. Another finding about the same name.
//  6. An edited inclusion that brought the fact.
//  7. An edit to the declaration or list that holds the fact.
//  8. A place nearby that the caller offers, such as another finding in the same files.
//  9. The first edit in the files that the fact depends on.
//
// Schemas, values, definitions and broken configs all use this one ranking. They differ only in their clues.
import type { Evidence } from '../compare/evidence.js';
import { groupBy } from '../model/collections.js';
import { counterpartOf, hunkTouching, type Edits } from '../model/edits.js';
import type { Link } from '../model/effective.js';
import type { Location } from '../model/finding.js';
import { formatPosition, onSameLine, trailOf, type Origin, type Range, type Side } from '../model/origin.js';
import { deletedAmong, firstEdited, firstEditIn, followToHead, rangeOf } from './lines.js';

/** Where a fact is written, or one of the inclusions that brought it. */
export interface Place {
  readonly side: Side;
  readonly range: Range;
  readonly fact: Origin;
}

/** What is known of one difference. Each field is used at the rank that its comment gives; `Evidence` at the others. */
export interface Clues extends Evidence {
  /** 1. Where the two commits part. */
  readonly divergence?: Place;
  /** 4. A head reference that may have lost its target. */
  readonly reference?: Range;
  /** 5. A finding about the same name. */
  readonly sameSubject?: Location;
  /** 8. The caller's best guess. */
  readonly nearby?: Location;
  /** 9. By their paths at the head, or at the base if they are gone. */
  readonly files?: readonly string[];
}

export function isFactItself({ range, fact }: Place): boolean {
  return range === fact;
}

export class CauseSearch {
  private linksByPosition: Map<string, Link[]> | undefined;

  constructor(
    readonly edits: Edits,
    private readonly baseLinks: Iterable<Link>,
  ) {}

  /** `undefined` when no clue leads to an edit. */
  find(clues: Clues): Location | undefined {
    const { edits } = this;
    return (
      this.atDivergence(clues) ??
      firstEdited(edits, 'head', clues.facts.head ?? []) ??
      this.deletedFact(clues) ??
      this.lostTarget(clues) ??
      clues.sameSubject ??
      this.editedInclusion(clues) ??
      firstEdited(edits, 'head', clues.holders?.head ?? []) ??
      clues.nearby ??
      firstEditIn(edits, clues.files ?? []) ??
      deletedAmong(edits, clues.files ?? [])
    );
  }

  private atDivergence({ divergence: place }: Clues): Location | undefined {
    const location = place && firstEdited(this.edits, place.side, [place.range]);
    return location && !isFactItself(place) ? followToHead(this.edits, location) : location;
  }

  private deletedFact({ facts, holders = {} }: Clues): Location | undefined {
    const { edits } = this;
    const deleted = firstEdited(edits, 'base', facts.base ?? []);
    if (!deleted || this.hasOnlyMoved(deleted, facts.head?.[0])) return undefined;
    const shortened = this.shortenedHolder(deleted, holders);
    if (shortened) return shortened;
    // If a reference was pointed elsewhere and its old target deleted, the reference is the cause.
    const isRetargeted =
      (facts.head?.length || firstEdited(edits, 'base', holders.base ?? [])) &&
      !firstEdited(edits, 'head', holders.head ?? []) &&
      this.firstEditedStep('base', facts, holders);
    return (isRetargeted ? this.firstEditedStep('head', facts, holders) : undefined) ?? deleted;
  }

  /** Where equal lines repeat, the diff can call a line deleted that the head still has. */
  private hasOnlyMoved(deleted: Location, atHead: Range | undefined): boolean {
    const { edits } = this;
    if (atHead === undefined || atHead.file !== edits.changeOf('base', deleted.file)?.head) return false;
    const text = edits.lineText('head', atHead.file, atHead.line)?.trim();
    return text === edits.lineText('base', deleted.file, deleted.line)?.trim();
  }

  /** The edited head line that something was cut out of; `undefined` if its whole line was deleted. */
  private shortenedHolder(deleted: Location, { base = [], head = [] }: Evidence['facts']): Location | undefined {
    const { edits } = this;
    const headFile = edits.changeOf('base', deleted.file)?.head;
    const span = hunkTouching(edits, 'base', { ...rangeOf(deleted), endLine: deleted.line })?.head;
    const inHunk = head
      .flatMap(trailOf)
      .filter(({ file, line }) => span && file === headFile && line >= span.start && line < span.end);
    const sharedItsLine = base.some((holder) => onSameLine(holder, deleted));
    return firstEdited(edits, 'head', sharedItsLine ? [...inHunk, ...head] : inHunk);
  }

  private lostTarget({ reference }: Clues): Location | undefined {
    const { edits } = this;
    const atBase = reference && counterpartOf(edits, 'head', reference);
    if (!atBase) return undefined;
    this.linksByPosition ??= groupBy(this.baseLinks, ({ from }) => formatPosition(from));
    const targets = this.linksByPosition.get(formatPosition(atBase))?.flatMap(({ to }) => to) ?? [];
    const edited = firstEdited(edits, 'base', targets);
    if (edited && edits.changeOf('base', edited.file)?.head !== undefined) return followToHead(edits, edited);
    const files = targets.map(({ file }) => file);
    return deletedAmong(edits, files);
  }

  private editedInclusion({ facts, holders = {} }: Clues): Location | undefined {
    const step =
      this.firstEditedStep('head', facts) ??
      this.firstEditedStep('base', facts) ??
      this.firstEditedStep('head', holders) ??
      this.firstEditedStep('base', holders);
    return step?.side === 'base' ? (this.shortenedHolder(step, holders) ?? followToHead(this.edits, step)) : step;
  }

  private firstEditedStep(side: Side, ...origins: readonly Evidence['facts'][]): Location | undefined {
    const steps = origins.flatMap((each) => each[side] ?? []).flatMap(({ via }) => via ?? []);
    return firstEdited(this.edits, side, steps);
  }
}
