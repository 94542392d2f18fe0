import { groupBy } from '../model/collections.js';
import type { Edits } from '../model/edits.js';
import type { Link } from '../model/effective.js';
import type { Location } from '../model/finding.js';
import { formatPosition, type Range } from '../model/origin.js';
import { counterpartOf, firstEdited, followToHead } from './cause.js';

/** The start of the first of these base files that was deleted or renamed. */
export function deletedAmong(edits: Edits, files: Iterable<string>): Location | undefined {
  for (const file of files) {
    const change = edits.changeOf('base', file);
    if (!change || change.head === file) continue;
    return { file: change.head ?? file, line: 1, column: 1, side: change.head === undefined ? 'base' : 'head' };
  }
  return undefined;
}

/** Traces an unedited reference that no longer resolves to the edit of what it referred to at the base. */
export class BrokenLinks {
  private byPosition: Map<string, Link[]> | undefined;

  constructor(
    private readonly links: Iterable<Link>,
    private readonly edits: Edits,
  ) {}

  causeAt(reference: Range): Location | undefined {
    const { edits } = this;
    const atBase = counterpartOf(edits, 'head', reference);
    if (!atBase) return undefined;
    this.byPosition ??= groupBy(this.links, ({ from }) => formatPosition(from));
    const targets = this.byPosition.get(formatPosition(atBase))?.flatMap(({ to }) => to) ?? [];
    const gone = firstEdited(edits, 'base', targets);
    if (gone && edits.changeOf('base', gone.file)?.head !== undefined) return followToHead(edits, gone);
    return deletedAmong(
      edits,
      targets.map(({ file }) => file),
    );
  }
}
