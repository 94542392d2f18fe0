// Reports the edits that could not be compared, because a fault kept their lines out of a model.
//
// Each commit has some unread parts: the ranges that its diagnostics name, and its unreadable files. An edit gets a
// warning if it changes code in such a part at either commit, or refers to one. A part that only one commit reads
// would also show as added or removed. Such a difference is no change, and gets the same warning instead.
import { groupBy, uniqueBy } from '../model/collections.js';
import { ownerOf, type Diagnostic } from '../model/diagnostic.js';
import { counterpartOf, headPathOf, hunkTouching, type Edits } from '../model/edits.js';
import type { EffectiveModel } from '../model/effective.js';
import type { Change, Location } from '../model/finding.js';
import { locationKey, onSameLine, otherSide, startOfFile } from '../model/origin.js';
import type { BothSides, Range, Side } from '../model/origin.js';
import { quote } from '../model/wording.js';
import { codeEditIn } from './code-edits.js';
import { firstEdited, followToHead, rangeOf } from './lines.js';

interface UnreadPart {
  readonly side: Side;
  readonly range: Range;
  readonly isWholeFile?: boolean;
  /** Missing when the fault is in another file. */
  readonly fault?: Diagnostic;
}

function wholeFile(side: Side, file: string, fault: Diagnostic | undefined): UnreadPart {
  return { side, range: { ...startOfFile(file), endLine: Infinity }, isWholeFile: true, fault };
}

function unreadPartsOf({ diagnostics, unreadable, definitions, configs }: EffectiveModel, side: Side): UnreadPart[] {
  const faults = diagnostics.filter(({ kind, unread }) => kind === 'error' || unread);
  if (faults.length + unreadable.length === 0) return [];
  const byFile = groupBy(faults, ({ origin }) => origin.file);
  const files = [...new Set(unreadable)].filter((file) => !byFile.get(file)?.every(({ unread }) => unread));
  const schemaFiles = new Set(definitions.flatMap(({ origin, incidental }) => (incidental ? [] : origin.file)));
  const configFiles = new Set(configs.map(({ file }) => file));
  const parts = faults.flatMap((fault): UnreadPart[] => {
    const { unread, origin } = fault;
    if (unread === 'file') return [wholeFile(side, origin.file, fault)];
    // A config that fails has been read.
    const isInSchema = schemaFiles.has(origin.file) && !configFiles.has(ownerOf(fault));
    return (unread ?? (isInSchema ? [origin] : [])).map((range) => ({ side, range, fault }));
  });
  const all = [...files.map((file) => wholeFile(side, file, byFile.get(file)?.[0])), ...parts];
  return uniqueBy(all, ({ range: { file, line, column, endLine } }) => `${line} ${column} ${endLine} ${file}`);
}

/** The dialect named these lines, so they are known to be missing from the model. */
function isMarked({ fault, isWholeFile }: UnreadPart): boolean {
  return fault?.unread !== undefined && !isWholeFile;
}

function overlaps(a: Range, b: Range): boolean {
  const endsBefore = (first: Range, second: Range): boolean =>
    first.endLine < second.line || (first.endLine === second.line && first.endColumn < second.column);
  return a.file === b.file && !endsBefore(a, b) && !endsBefore(b, a);
}

/** A finding about something that was neither passed nor broken. */
export function notEvaluated(message: string, location: Location, subject?: string): Change {
  return {
    observation: { rule: 'not-evaluated', effect: null, impact: null, message, location, affected: [], subject },
    altered: [],
    usualLevel: 'warning',
  };
}

export class UnreadParts {
  private readonly byFile: BothSides<ReadonlyMap<string, readonly UnreadPart[]>>;
  /** Where a difference was dropped because only one commit reads the part. */
  private readonly dropped = new Map<UnreadPart, Location>();

  constructor(
    private readonly models: BothSides<EffectiveModel>,
    private readonly edits: Edits,
  ) {
    const index = (side: Side): Map<string, UnreadPart[]> =>
      groupBy(unreadPartsOf(models[side], side), ({ range }) => range.file);
    this.byFile = { base: index('base'), head: index('head') };
  }

  /** Whether only one commit read what is written here, so that a difference is not real. A finding then says so. */
  hides(location: Location): boolean {
    const other = otherSide(location.side);
    const file = this.edits.changeOf(location.side, location.file)?.[other] ?? location.file;
    const there = this.byFile[other].get(file) ?? [];
    const own = this.partAt(location.side, rangeOf(location));
    const isNewlySkipped = ({ side, fault }: UnreadPart): boolean =>
      side === 'head' && fault?.kind === 'error' && !there.some((each) => each.fault?.message === fault.message);
    const part = own
      ? [own].filter(isMarked).find(isNewlySkipped)
      : there.filter(isMarked).find((each) => this.holdsCounterpart(each, location));
    if (part && !this.dropped.has(part)) this.dropped.set(part, location);
    return part !== undefined;
  }

  /** One warning for each unread part that is edited. A part behind one of the `newErrors` is reported by that error. */
  warnings(newErrors: readonly Diagnostic[]): Change[] {
    if (this.byFile.base.size + this.byFile.head.size === 0) return [];
    const isNew = new Set(newErrors);
    const newlyBroken = new Set(newErrors.map(({ origin }) => origin.file));
    // A deleted file with other definitions is reported for those, and a deleted config breaks nobody.
    const { definitions, configs } = this.models.base;
    const read = [...definitions.map(({ origin }) => origin.file), ...configs.map(({ file }) => file)];
    const removedFiles = new Set(
      read.filter((file) => this.edits.changeOf('base', file) && !this.edits.changeOf('base', file)?.head),
    );
    const isReported = ({ side, range, fault, isWholeFile }: UnreadPart): boolean => {
      if (side === 'base')
        return isWholeFile ? newlyBroken.has(headPathOf(this.edits, range.file)) : removedFiles.has(range.file);
      return fault ? isNew.has(fault) || (isWholeFile === true && newlyBroken.has(range.file)) : isNew.size > 0;
    };
    const parts = [...this.byFile.head.values(), ...this.byFile.base.values()].flat();
    const open = new Set(parts.filter((part) => !isReported(part)));
    const edited = [...open].flatMap((part) => {
      const location = codeEditIn(this.edits, part.side, part.range) ?? this.dropped.get(part);
      return location ? [{ part, location }] : [];
    });
    const placeOf = ({ part, location }: (typeof edited)[number]): string =>
      part.isWholeFile ? headPathOf(this.edits, part.range.file, part.side) : locationKey({ ...location, column: 0 });
    const wholeFiles = new Set(edited.filter(({ part }) => part.isWholeFile).map(placeOf));
    const distinct = uniqueBy([...edited, ...this.editedReferences(open)], placeOf).filter(
      ({ part, location }) => part.isWholeFile || !wholeFiles.has(headPathOf(this.edits, location.file, location.side)),
    );
    return distinct.map(({ part, location }) => this.warning(part, location));
  }

  private partAt(side: Side, range: Range): UnreadPart | undefined {
    return this.byFile[side].get(range.file)?.find((part) => overlaps(part.range, range));
  }

  /** Whether the line of `location` is, or is an edited version of, a line of the part. */
  private holdsCounterpart({ side, range }: UnreadPart, location: Location): boolean {
    const { edits } = this;
    const holds = ({ file, line }: Pick<Range, 'file' | 'line'>): boolean => {
      const { column, endLine, endColumn } = rangeOf(location);
      return overlaps(range, { file, line, column, endLine: line + endLine - location.line, endColumn });
    };
    const unedited = counterpartOf(edits, location.side, location);
    if (unedited) return holds(unedited);
    if (side === 'head') {
      const successor = followToHead(edits, location);
      return successor.side === 'head' && holds(successor);
    }
    const { start = 0, end = 0 } = hunkTouching(edits, 'head', rangeOf(location))?.base ?? {};
    for (let line = Math.max(start, range.line); line < end && line <= range.endLine; line += 1) {
      const before = { file: range.file, line, column: 1, side };
      const successor = followToHead(edits, before);
      if (successor.side === 'head' && onSameLine(successor, location) && holds(before)) return true;
    }
    return false;
  }

  /** The edited references, in files that the base had, that lead to an unread part. */
  private editedReferences(open: ReadonlySet<UnreadPart>): { part: UnreadPart; location: Location }[] {
    if (![...open].some((part) => part.side === 'head' && isMarked(part))) return [];
    return [...this.models.head.links].flatMap(({ from, to: [target] }) => {
      const part = target && this.edits.changeOf('head', from.file)?.base && this.partAt('head', target);
      const location = part && open.has(part) && isMarked(part) && firstEdited(this.edits, 'head', [from]);
      return location ? [{ part, location }] : [];
    });
  }

  private warning({ side, range, isWholeFile, fault }: UnreadPart, location: Location): Change {
    const file = headPathOf(this.edits, location.file, location.side);
    const what = isWholeFile ? quote(range.file) : 'the part that it changes or refers to';
    const cause = fault ? ` At line ${fault.origin.line} of ${quote(fault.origin.file)}: ${fault.message}` : '';
    const message = `This edit was not compared, because ${what} could not be read at the ${side}.${cause}`;
    const { observation, ...change } = notEvaluated(message, location, file);
    const affected = [{ file, name: file, path: '' }];
    return {
      ...change,
      observation: { ...observation, affected, policyFix: fault?.policyFix },
      stableText: unreadAtBase(file),
    };
  }
}

export function unreadAtBase(file: string): string {
  return `${quote(file)} could not be read at the base, so its definitions were not compared.`;
}
