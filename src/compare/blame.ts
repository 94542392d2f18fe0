import { groupBy } from '../model/collections.js';
import { ownerOf, type Diagnostic } from '../model/diagnostic.js';
import type { Edits } from '../model/edits.js';
import type { EffectiveModel, Link } from '../model/effective.js';
import type { Change, Location } from '../model/finding.js';
import { formatPosition, trailOf, type BothSides } from '../model/origin.js';
import { firstEdited, firstEditIn, followToHead, locationOf, onSameLine } from './cause.js';
import { counterpartOf } from './values/counterpart.js';

/** Finds the edit that broke a file which the change did not touch. */
export class Blame {
  private readonly links: Map<string, Link[]>;
  private readonly dependencies: Map<string, readonly string[]>;
  private readonly loud: readonly Change[];

  constructor(
    models: BothSides<EffectiveModel>,
    private readonly edits: Edits,
    changes: readonly Change[],
  ) {
    this.links = groupBy(models.base.links, ({ from }) => formatPosition(from));
    this.dependencies = new Map();
    for (const { file, dependencies } of [...models.head.configs, ...models.base.configs]) {
      this.dependencies.set(file, [...(this.dependencies.get(file) ?? []), ...dependencies]);
    }
    const withImpact = (impact: string): Change[] => changes.filter(({ observation }) => observation.impact === impact);
    this.loud = [...withImpact('breaking'), ...withImpact('risky')];
  }

  causeOf(diagnostic: Diagnostic): Location {
    const { origin, suspects = [], subject } = diagnostic;
    const files = new Set([...suspects.map(({ file }) => file), ...(this.dependencies.get(ownerOf(diagnostic)) ?? [])]);
    const nearby = this.loud.filter(
      ({ observation: { location, affected } }) =>
        files.has(location.file) || affected.some(({ file }) => files.has(file)),
    );
    const isAboutSubject = ({ observation }: Change): boolean =>
      subject !== undefined &&
      observation.subject
        ?.split(/[.()[\]]/)
        .filter(Boolean)
        .at(-1) === subject;
    return (
      firstEdited(this.edits, 'head', [...suspects.slice(0, 1), origin]) ??
      this.throughLinks(diagnostic) ??
      nearby.find(isAboutSubject)?.observation.location ??
      firstEdited(this.edits, 'head', [...suspects, origin].flatMap(trailOf)) ??
      (nearby[0] ?? this.loud.find(isAboutSubject))?.observation.location ??
      firstEditIn(this.edits, files) ??
      this.deletedAmong(files) ??
      locationOf('head', origin)
    );
  }

  private throughLinks({ origin }: Diagnostic): Location | undefined {
    const atBase = counterpartOf(this.edits, 'head', origin);
    const targets = (atBase && this.links.get(formatPosition(atBase))?.flatMap(({ to }) => to)) ?? [];
    const gone = firstEdited(this.edits, 'base', targets);
    if (!gone || this.edits.changeOf('base', gone.file)?.head === undefined)
      return this.deletedAmong(targets.map(({ file }) => file));
    // Stand beside the removal that is reported there, so that both share one comment.
    const isReported = this.loud.some(
      ({ observation: { location } }) => location.side === 'base' && onSameLine(location, gone),
    );
    return isReported ? gone : followToHead(this.edits, gone);
  }

  /** The start of the first of these base files that was deleted or renamed. */
  private deletedAmong(files: Iterable<string>): Location | undefined {
    for (const file of files) {
      const change = this.edits.changeOf('base', file);
      if (change && change.head !== file)
        return { file: change.head ?? file, line: 1, column: 1, side: change.head === undefined ? 'base' : 'head' };
    }
    return undefined;
  }
}
