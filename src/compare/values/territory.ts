import type { Config } from '../../model/effective.js';
import type { Edits } from '../../model/edits.js';
import type { BothSides, Origin, Range, Side } from '../../model/origin.js';

/** The text that is a config itself, as against the templates and variables that it draws on. */
export class Territory {
  readonly isEdited: boolean;
  /** The dialect marks the config's templates, so all else in its files is known to be plain data. */
  readonly isExact: boolean;
  private readonly files: BothSides<ReadonlySet<string>>;

  constructor(
    private readonly config: BothSides<Config>,
    edits: Edits,
  ) {
    const filesOf = ({ file, ownFiles = [] }: Config): Set<string> => new Set([file, ...ownFiles]);
    this.files = { base: filesOf(config.base), head: filesOf(config.head) };
    this.isEdited = (['base', 'head'] as const).some((side) =>
      [...this.files[side]].some((file) => edits.changeOf(side, file)),
    );
    this.isExact = config.head.templateRanges !== undefined;
  }

  /** Whether a place on the trail of `origin` is the config's own. */
  holds(side: Side, place: Range, origin?: Origin): boolean {
    if (!this.files[side].has(place.file)) return false;
    const { templateRanges } = this.config[side];
    if (templateRanges) return !templateRanges.some((range) => contains(range, place));
    const outermost = origin?.via?.at(-1);
    return !outermost || contains(outermost, place);
  }
}

function contains(range: Range, { file, line, column }: Range): boolean {
  const isAfterStart = line > range.line || (line === range.line && column >= range.column);
  const isBeforeEnd = line < range.endLine || (line === range.endLine && column < range.endColumn);
  return file === range.file && isAfterStart && isBeforeEnd;
}
