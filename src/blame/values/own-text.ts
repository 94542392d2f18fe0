import type { Edits } from '../../model/edits.js';
import type { Config } from '../../model/effective.js';
import type { BothSides, Origin, Range, Side } from '../../model/origin.js';

/** The text of a config itself, without the templates and variables that it uses. An edit there is no finding. */
export class OwnText {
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

  /** Where templates are not marked, a place that `fact` is included from counts as a template. */
  has(side: Side, place: Range, fact: Origin | undefined): boolean {
    if (!this.files[side].has(place.file)) return false;
    const { templateRanges } = this.config[side];
    if (templateRanges) return !templateRanges.some((range) => contains(range, place));
    const outermost = fact?.via?.at(-1);
    return !outermost || contains(outermost, place);
  }
}

function contains(range: Range, { file, line, column }: Range): boolean {
  const isAfterStart = line > range.line || (line === range.line && column >= range.column);
  const isBeforeEnd = line < range.endLine || (line === range.endLine && column < range.endColumn);
  return file === range.file && isAfterStart && isBeforeEnd;
}
