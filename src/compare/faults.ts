import { groupBy, uniqueBy } from '../model/collections.js';
import { ownerOf, type Diagnostic, type DiagnosticKind } from '../model/diagnostic.js';
import type { EffectiveModel } from '../model/effective.js';
import type { Affected, Change, Location, Observation } from '../model/finding.js';
import { formatPosition, trailOf } from '../model/origin.js';

import type { RuleId } from '../model/rules.js';
import { locationOf } from './cause.js';

const RULE_OF: Record<DiagnosticKind, RuleId> = {
  error: 'resolution-error',
  'dependency-unavailable': 'dependency-unavailable',
  'not-evaluated': 'not-evaluated',
  suspicious: 'suspicious-construct',
  'deprecated-use': 'deprecated-use',
  'unused-definition': 'unused-definition',
};

/** One fault, as each file that fails by it reports it. */
export type Fault = readonly [Diagnostic, ...Diagnostic[]];

export function groupFaults(diagnostics: readonly Diagnostic[]): Fault[] {
  // A missing dependency is one fact, however many files import it.
  const keyOf = ({ kind, message, origin }: Diagnostic): string =>
    `${kind} ${kind === 'dependency-unavailable' ? '' : formatPosition(origin)} ${message}`;
  return [...groupBy(diagnostics, keyOf).values()];
}

export function filesFailing(diagnostics: readonly Diagnostic[]): Affected[] {
  return uniqueBy(diagnostics, ownerOf).map((diagnostic) => ({
    file: ownerOf(diagnostic),
    name: ownerOf(diagnostic),
    path: '',
  }));
}

/** Where the fault is, or for one that a single file provokes in a template, where that file uses the template. */
function placeOf(fault: Fault): Location {
  const [{ origin, owner }] = fault;
  const provoked = fault.every((diagnostic) => diagnostic.owner === owner);
  return locationOf('head', (provoked ? trailOf(origin).find(({ file }) => file === owner) : undefined) ?? origin);
}

export function faultChange(fault: Fault, fields: Partial<Observation> = {}): Change {
  const [{ kind, message, code, subject }] = fault;
  return {
    observation: {
      rule: RULE_OF[kind],
      effect: null,
      impact: null,
      message,
      location: placeOf(fault),
      affected: filesFailing(fault),
      subject,
      code,
      ...fields,
    },
    altered: [],
  };
}

/** Every fault of one commit, for an audit. */
export function faultsOf(model: EffectiveModel): Change[] {
  return groupFaults(model.diagnostics).map((fault) => faultChange(fault));
}
