import { ownerOf, type Diagnostic } from '../model/diagnostic.js';
import type { Edits } from '../model/edits.js';
import type { EffectiveModel } from '../model/effective.js';
import type { Change, Location } from '../model/finding.js';
import { trailOf, type BothSides } from '../model/origin.js';
import { firstEdited, firstEditIn, locationOf } from './cause.js';
import { deletedAmong, type BrokenLinks } from './links.js';

/** Finds the edit that broke a file which the change did not touch. */
export class Blame {
  private readonly dependencies: Map<string, readonly string[]>;
  private readonly loud: readonly Change[];

  constructor(
    models: BothSides<EffectiveModel>,
    private readonly edits: Edits,
    private readonly links: BrokenLinks,
    changes: readonly Change[],
  ) {
    this.dependencies = new Map();
    for (const { file, dependencies, ownFiles = [] } of [...models.head.configs, ...models.base.configs]) {
      this.dependencies.set(file, [...(this.dependencies.get(file) ?? []), ...dependencies, ...ownFiles]);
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
      this.links.causeAt(origin) ??
      nearby.find(isAboutSubject)?.observation.location ??
      firstEdited(this.edits, 'head', [...suspects, origin].flatMap(trailOf)) ??
      (nearby[0] ?? this.loud.find(isAboutSubject))?.observation.location ??
      firstEditIn(this.edits, files) ??
      deletedAmong(this.edits, files) ??
      locationOf('head', origin)
    );
  }
}
