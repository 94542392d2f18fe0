import { groupBy } from '../model/collections.js';
import { ownerOf, type Diagnostic } from '../model/diagnostic.js';
import type { Edits } from '../model/edits.js';
import type { EffectiveModel } from '../model/effective.js';
import type { Change, Location } from '../model/finding.js';
import { formatPosition, trailOf, type BothSides } from '../model/origin.js';
import { counted, quote } from '../model/wording.js';
import { Blame } from './blame.js';
import { firstEdited, locationKey } from './cause.js';
import { faultChange, filesFailing, groupFaults, type Fault } from './faults.js';
import type { BrokenLinks } from './links.js';
import { headPathOf } from './pairing.js';

/** The head's diagnostics that the base had too, allowing for moved lines and renamed files. */
function inherited(
  models: BothSides<EffectiveModel>,
  edits: Edits,
  isTouched: (diagnostic: Diagnostic) => boolean,
): Set<Diagnostic> {
  const keyOf = ({ kind, message }: Diagnostic, owner: string): string => `${kind}\0${owner}\0${message}`;
  const atBase = groupBy(models.base.diagnostics, (diagnostic) =>
    keyOf(diagnostic, headPathOf(edits, ownerOf(diagnostic))),
  );
  const brokenAtBase = new Set(models.base.diagnostics.filter(({ kind }) => kind === 'error').map(ownerOf));
  const isOnEditedLine = ({ origin }: Diagnostic): number => Number(firstEdited(edits, 'head', [origin]) !== undefined);
  const old = new Set<Diagnostic>();
  for (const [key, alike] of groupBy(models.head.diagnostics, (diagnostic) => keyOf(diagnostic, ownerOf(diagnostic)))) {
    const count = atBase.get(key)?.length ?? 0;
    if (count > 0 && count < alike.length) alike.sort((a, b) => isOnEditedLine(a) - isOnEditedLine(b));
    alike.forEach((diagnostic, index) => {
      const wasBroken = diagnostic.kind === 'error' && !isTouched(diagnostic) && brokenAtBase.has(ownerOf(diagnostic));
      if (index < count || wasBroken) old.add(diagnostic);
    });
  }
  return old;
}

function brokenConfigs(broken: Fault, location: Location): Change {
  const [first] = broken;
  const affected = filesFailing(broken);
  const others = affected.length > 1 ? ` and ${counted(affected.length - 1, 'other untouched file')}` : '';
  const place = trailOf(first.origin).find(({ file }) => file === ownerOf(first)) ?? first.origin;
  const message = `This breaks ${quote(ownerOf(first))}${others || ', which the change does not touch'}. At ${quote(formatPosition(place))}: ${first.message}`;
  return faultChange(broken, { rule: 'config-broken', message, location, affected });
}

/** Sorts the head's faults into the change's own, those that it causes elsewhere, and those that were there before. */
export function compareFaults(
  models: BothSides<EffectiveModel>,
  edits: Edits,
  links: BrokenLinks,
  changes: readonly Change[],
): Change[] {
  const ownFiles = new Map(models.head.configs.map(({ file, ownFiles: own }) => [file, own ?? []]));
  const isTouched = (diagnostic: Diagnostic): boolean => {
    const owner = ownerOf(diagnostic);
    const isOwn = ownFiles.get(owner)?.includes(diagnostic.origin.file);
    return edits.changeOf('head', isOwn ? diagnostic.origin.file : owner) !== undefined;
  };
  const old = inherited(models, edits, isTouched);
  const reached = new Set(changes.flatMap(({ observation }) => observation.affected.map(({ file }) => file)));

  const results: Change[] = [];
  const broken: Diagnostic[] = [];
  for (const fault of groupFaults(models.head.diagnostics)) {
    const [{ kind, origin }] = fault;
    const fresh = fault.filter((diagnostic) => !old.has(diagnostic));
    if (kind === 'error') {
      if (fresh.length === 0) results.push({ ...faultChange(fault), preexisting: true });
      else if (!fresh.some(isTouched)) broken.push(...fresh);
      else {
        const location = firstEdited(edits, 'head', trailOf(origin));
        results.push(faultChange(fault, location && { location }));
      }
    } else if (kind === 'not-evaluated') {
      // A program that the change reaches is in doubt anew; an old remark on a schema is not.
      const matters = fresh.length > 0 || ownFiles.has(ownerOf(fault[0])) || firstEdited(edits, 'head', [origin]);
      if (matters) results.push(faultChange(fault));
    } else if (kind === 'suspicious' && fresh.length > 0) results.push(faultChange(fault));
    else if (kind === 'dependency-unavailable') {
      const [first, ...rest] = fault.filter(
        (diagnostic) => !old.has(diagnostic) || isTouched(diagnostic) || reached.has(ownerOf(diagnostic)),
      );
      if (first) results.push(faultChange([first, ...rest]));
    }
  }
  if (broken.length === 0) return results;

  const blame = new Blame(models, edits, links, changes);
  const blamed = broken.map((diagnostic) => ({ diagnostic, location: blame.causeOf(diagnostic) }));
  for (const [first, ...rest] of groupBy(
    blamed,
    ({ diagnostic, location }) => `${diagnostic.code} ${locationKey(location)}`,
  ).values()) {
    results.push(brokenConfigs([first.diagnostic, ...rest.map(({ diagnostic }) => diagnostic)], first.location));
  }
  return results;
}
