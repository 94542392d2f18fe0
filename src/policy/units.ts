import type { Edits } from '../model/edits.js';
import type { DeclaredVersion, EffectiveModel } from '../model/effective.js';
import type { BothSides, Side } from '../model/origin.js';
import { compareVersions, readVersion } from './version.js';

/** What one version governs, followed from the base to the head. */
export interface Unit extends Partial<BothSides<DeclaredVersion>> {
  /** The version is gone, while definitions that it governed remain. */
  readonly lostVersion?: boolean;
  /** At the last release, where the policy compares with that. Null if the unit is newer. */
  readonly released?: DeclaredVersion | null;
  /** At the tip of the target branch, if that has moved on. */
  readonly target?: DeclaredVersion;
}

export type UnitsByFile = ReadonlyMap<string | undefined, Unit>;

/** By the version's file at either commit. The head's comes first, since an old version may be a new one's base. */
export function unitsByFile(units: readonly Unit[]): UnitsByFile {
  const entries = (side: Side): [string, Unit][] =>
    units.flatMap((unit) => (unit[side] ? [[unit[side].origin.file, unit]] : []));
  return new Map([...entries('base'), ...entries('head')]);
}

export function versionsByFile({ versions }: Pick<EffectiveModel, 'versions'>): Map<string, DeclaredVersion> {
  return new Map(versions.map((version) => [version.origin.file, version]));
}

/** A version in an untouched file holds at both commits, though only one of them may have had a use for it. */
function versionsAt(side: Side, models: BothSides<EffectiveModel>, edits: Edits): Map<string, DeclaredVersion> {
  const other = side === 'base' ? 'head' : 'base';
  const untouched = models[other].versions.filter(({ origin }) => !edits.changeOf(other, origin.file));
  return versionsByFile({ versions: [...untouched, ...models[side].versions] });
}

/**
 * Pairs versions by their file, or else by the definitions that they govern. A rename of the version file
 * alone proves nothing: git pairs the manifests of unrelated modules, which look alike.
 */
export function pairUnits(models: BothSides<EffectiveModel>, edits: Edits): Unit[] {
  const [before, after] = [versionsAt('base', models, edits), versionsAt('head', models, edits)];
  const governors = new Map(models.head.definitions.map(({ origin, versionFile }) => [origin.file, versionFile]));
  const successors = new Map<string, string | undefined>();
  for (const { origin, versionFile } of models.base.definitions) {
    const file = edits.changeOf('base', origin.file)?.head ?? origin.file;
    if (versionFile !== undefined && governors.has(file) && successors.get(versionFile) === undefined) {
      successors.set(versionFile, governors.get(file));
    }
  }
  const faulty = new Set(
    models.head.diagnostics.flatMap(({ kind, origin }) => (kind === 'error' ? [origin.file] : [])),
  );
  const unpaired = new Map([...after].filter(([file]) => !before.has(file)));
  const units = Array.from(before, ([file, base]): Unit => {
    const successor = successors.get(file);
    const head = after.get(file) ?? (successor === undefined ? undefined : unpaired.get(successor));
    if (head) unpaired.delete(head.origin.file);
    // A version in a name cannot be compared with a declared one.
    if (head && !base.inName !== !head.inName) return base.inName ? { head } : { base, lostVersion: true };
    return { base, head, lostVersion: !head && successors.has(file) && successor === undefined && !faulty.has(file) };
  });
  return [...units, ...Array.from(unpaired.values(), (head) => ({ head }))];
}

/** A version in a name is judged only when it rises. Nobody is asked to rename a file for an addition. */
export function isJudged({ base, head }: Unit): boolean {
  if (!(head ?? base)?.inName) return true;
  const [from, to] = [readVersion(base), readVersion(head)];
  return from !== undefined && from.scheme === to?.scheme && to !== undefined && compareVersions(from, to) < 0;
}
