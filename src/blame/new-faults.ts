import { faultChange, filesFailing, groupFaults, preexistingDiagnostics, type Fault } from '../compare/faults.js';
import { groupBy } from '../model/collections.js';
import { ownerOf, type Diagnostic } from '../model/diagnostic.js';
import type { Config, EffectiveModel } from '../model/effective.js';
import type { Change, Location, Observation } from '../model/finding.js';
import { formatPosition, locationKey, locationOf, trailOf, type BothSides } from '../model/origin.js';
import { counted, quote } from '../model/wording.js';
import { firstEdited } from './lines.js';
import type { Clues, CauseSearch } from './search.js';

/** For an error in a file that the change did not touch. `findings` are the breaking ones, then the risky ones. */
function cluesOf(diagnostic: Diagnostic, configs: readonly Config[], findings: readonly Observation[]): Clues {
  const { origin, suspects = [], subject } = diagnostic;
  const read = configs.flatMap(({ dependencies, ownFiles = [] }) => [...dependencies, ...ownFiles]);
  const files = new Set([...suspects.map(({ file }) => file), ...read]);
  const inFiles = findings.filter(
    ({ location, affected }) => files.has(location.file) || affected.some(({ file }) => files.has(file)),
  );
  const hasSubject = (finding: Observation): boolean =>
    subject !== undefined && finding.subject?.split(/[.()[\]]/).findLast(Boolean) === subject;
  return {
    facts: { head: [...suspects.slice(0, 1), origin] },
    holders: { head: suspects.slice(1) },
    reference: origin,
    sameSubject: inFiles.find(hasSubject)?.location,
    nearby: (inFiles[0] ?? findings.find(hasSubject))?.location,
    files: [...files],
  };
}

function brokenConfigs(broken: Fault, location: Location): Change {
  const [first] = broken;
  const affected = filesFailing(broken);
  const others = affected.length > 1 ? ` and ${counted(affected.length - 1, 'other untouched file')}` : '';
  const place = trailOf(first.origin).find(({ file }) => file === ownerOf(first)) ?? first.origin;
  const where = place.file === ownerOf(first) ? `line ${place.line}` : quote(formatPosition(place));
  const reason = /[.?!]$/.test(first.message) ? first.message : `${first.message}.`;
  const message = `This breaks ${quote(ownerOf(first))}${others || ', which the change does not touch'}. At ${where}: ${reason}`;
  return faultChange(broken, { rule: 'config-broken', message, location, affected });
}

/** Sorts the head's faults into the change's own, those that it causes elsewhere, and those that were there before. */
export function faultChanges(
  models: BothSides<EffectiveModel>,
  search: CauseSearch,
  changes: readonly Change[],
): { faults: Change[]; newErrors: Diagnostic[] } {
  const { edits } = search;
  const ownFiles = new Map(models.head.configs.map(({ file, ownFiles: own }) => [file, own ?? []]));
  const isTouched = (diagnostic: Diagnostic): boolean => {
    const owner = ownerOf(diagnostic);
    const isOwn = ownFiles.get(owner)?.includes(diagnostic.origin.file);
    return edits.changeOf('head', isOwn ? diagnostic.origin.file : owner) !== undefined;
  };
  const old = preexistingDiagnostics(models, edits, isTouched);
  const reached = new Set(changes.flatMap(({ observation }) => observation.affected.map(({ file }) => file)));

  const results: Change[] = [];
  const broken: Diagnostic[] = [];
  for (const fault of groupFaults(models.head.diagnostics)) {
    const [{ kind, origin }] = fault;
    const fresh = fault.filter((diagnostic) => !old.has(diagnostic));
    if (kind !== 'error' && fault.some(({ usualLevel }) => usualLevel)) results.push(faultChange(fault));
    else if (kind === 'error') {
      if (fresh.length === 0) results.push({ ...faultChange(fault), preexisting: true });
      else if (!fresh.some(isTouched)) broken.push(...fresh);
      else {
        const location = firstEdited(edits, 'head', trailOf(origin));
        results.push(faultChange(fault, location && { location }));
      }
    } else if (kind === 'not-evaluated') {
      // A program is reported whenever the change reaches it. A schema is only if the gap is new or on an edited line.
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
  const newErrors = models.head.diagnostics.filter((each) => each.kind === 'error' && !old.has(each));
  if (broken.length === 0) return { faults: results, newErrors };

  const configs = groupBy([...models.head.configs, ...models.base.configs], ({ file }) => file);
  const findings = ['breaking', 'risky'].flatMap((impact) =>
    changes
      .flatMap((change) => change.parts ?? [change])
      .map(({ observation }) => observation)
      .filter((observation) => observation.impact === impact),
  );
  const blamed = broken.map((diagnostic) => {
    const clues = cluesOf(diagnostic, configs.get(ownerOf(diagnostic)) ?? [], findings);
    return { ...diagnostic, cause: search.find(clues) ?? locationOf('head', diagnostic.origin) };
  });
  const byCause = groupBy(blamed, ({ code, cause }) => `${code} ${locationKey(cause)}`);
  const elsewhere = Array.from(byCause.values(), (group) => brokenConfigs(group, group[0].cause));
  return { faults: [...results, ...elsewhere], newErrors };
}
