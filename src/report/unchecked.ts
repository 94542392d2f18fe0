// What a run could not evaluate or compare, grouped by cause.
import { groupBy } from '../model/collections.js';
import type { Finding } from '../model/finding.js';
import { counted, listed, quote } from '../model/wording.js';

interface UncheckedCause {
  /** How many files, which, and why. */
  readonly description: string;
  readonly policyFix?: string;
}

/** A gap that the base had too is still a gap. One that is waived is not mentioned again. */
export function isUnchecked({ rule, excuse }: Finding): boolean {
  return (rule === 'not-evaluated' || rule === 'dependency-unavailable') && excuse?.by !== 'waiver';
}

function filesOf(findings: readonly Finding[]): string[] {
  const files = findings.flatMap(({ affected, location }) =>
    (affected.length > 0 ? affected : [location]).map(({ file }) => file),
  );
  return [...new Set(files)];
}

export function countUncheckedFiles(findings: readonly Finding[]): number {
  return filesOf(findings.filter(isUnchecked)).length;
}

/** The cause with most files first. Findings share a cause if one policy line mends them, or only names tell them apart. */
export function uncheckedByCause(findings: readonly Finding[]): UncheckedCause[] {
  const causeOf = ({ policyFix, message }: Finding): string => policyFix ?? message.replace(/`[^`]*`|\d+/g, '');
  return Array.from(groupBy(findings.filter(isUnchecked), causeOf).values(), (group) => ({
    group,
    files: filesOf(group),
  }))
    .sort((a, b) => b.files.length - a.files.length)
    .map(({ group, files }) => {
      // An unavailable dependency is the cause, and a program that it stops is only the effect.
      const { message, policyFix } = group.find(({ rule }) => rule === 'dependency-unavailable') ?? group[0];
      const lead = group.some((other) => other.message !== message) ? '. For example:' : ':';
      const which = `${counted(files.length, 'file')} (${listed(files.map(quote), 3)})`;
      return { description: `${which}${lead} ${message}`, policyFix };
    });
}
