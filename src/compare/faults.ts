import { groupBy } from '../model/collections.js';
import { ownerOf, type Diagnostic, type DiagnosticKind } from '../model/diagnostic.js';
import { headPathOf, isEdited, type Edits } from '../model/edits.js';
import type { EffectiveModel } from '../model/effective.js';
import type { Affected, Change, Location, Observation } from '../model/finding.js';
import { formatPosition, locationOf, trailOf, type BothSides } from '../model/origin.js';
import type { RuleId } from '../model/rules.js';

const RULE_OF: Record<DiagnosticKind, RuleId> = {
  error: 'resolution-error',
  'dependency-unavailable': 'dependency-unavailable',
  'not-evaluated': 'not-evaluated',
  suspicious: 'suspicious-construct',
  'deprecated-use': 'deprecated-use',
  'unused-definition': 'unused-definition',
};

/** The diagnostics of one fault: one for each file that fails because of it. */
export type Fault = readonly [Diagnostic, ...Diagnostic[]];

export function groupFaults(diagnostics: readonly Diagnostic[]): Fault[] {
  // A missing dependency is one fact, however many files import it.
  const keyOf = ({ kind, message, origin }: Diagnostic): string =>
    `${kind} ${kind === 'dependency-unavailable' ? '' : formatPosition(origin)} ${message}`;
  return [...groupBy(diagnostics, keyOf).values()];
}

export function filesFailing(diagnostics: readonly Diagnostic[]): Affected[] {
  return [...new Set(diagnostics.map(ownerOf))].map((file) => ({ file, name: file, path: '' }));
}

/** Where the fault is written. If it is in a template and only one file fails, where that file uses the template. */
function placeOf(fault: Fault): Location {
  const [{ origin, owner }] = fault;
  const hasOneOwner = fault.every((diagnostic) => diagnostic.owner === owner);
  return locationOf('head', (hasOneOwner ? trailOf(origin).find(({ file }) => file === owner) : undefined) ?? origin);
}

export function faultChange(fault: Fault, fields: Partial<Observation> = {}): Change {
  const [{ kind, message, code, subject, stableText, policyFix }] = fault;
  const details = { message, location: placeOf(fault), affected: filesFailing(fault), subject, code, policyFix };
  return {
    observation: { rule: RULE_OF[kind], effect: null, impact: null, ...details, ...fields },
    altered: [],
    stableText,
    usualLevel: fault.find((diagnostic) => diagnostic.usualLevel)?.usualLevel,
  };
}

/** Every fault of one commit, for an audit. */
export function faultsOf(model: EffectiveModel): Change[] {
  return groupFaults(model.diagnostics).map((fault) => faultChange(fault));
}

/** The head's diagnostics that the base had too, allowing for moved lines and renamed files. */
export function preexistingDiagnostics(
  models: BothSides<EffectiveModel>,
  edits: Edits,
  isTouched: (diagnostic: Diagnostic) => boolean,
): Set<Diagnostic> {
  const keyOf = ({ kind, message }: Diagnostic, owner: string): string => `${kind}\0${owner}\0${message}`;
  const atBase = groupBy(models.base.diagnostics, (diagnostic) =>
    keyOf(diagnostic, headPathOf(edits, ownerOf(diagnostic))),
  );
  const brokenAtBase = new Set(models.base.diagnostics.filter(({ kind }) => kind === 'error').map(ownerOf));
  const isOnEditedLine = ({ origin }: Diagnostic): number => Number(isEdited(edits, 'head', origin));
  const old = new Set<Diagnostic>();
  for (const [key, alike] of groupBy(models.head.diagnostics, (diagnostic) => keyOf(diagnostic, ownerOf(diagnostic)))) {
    const count = atBase.get(key)?.length ?? 0;
    if (count > 0 && count < alike.length) alike.sort((a, b) => isOnEditedLine(a) - isOnEditedLine(b));
    alike.forEach((diagnostic, index) => {
      const wasBroken = diagnostic.kind === 'error' && !isTouched(diagnostic) && brokenAtBase.has(ownerOf(diagnostic));
      const isUnreached = diagnostic.isUnreached && !edits.changeOf('head', diagnostic.origin.file);
      if (index < count || wasBroken || isUnreached) old.add(diagnostic);
    });
  }
  return old;
}
