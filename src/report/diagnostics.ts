import type { Diagnostic, DiagnosticKind } from '../model/diagnostic.js';
import type { Level } from '../model/finding.js';
import { formatPosition } from '../model/origin.js';
import { printable } from './printable.js';

const LEVELS: Readonly<Record<DiagnosticKind, Level>> = {
  error: 'error',
  suspicious: 'warning',
  'deprecated-use': 'warning',
  'dependency-unavailable': 'notice',
  'not-evaluated': 'notice',
  'unused-definition': 'notice',
};

/** Begins `file:line:column`, and has no final newline. */
export function renderDiagnostic({ kind, message, origin, code, suspects = [] }: Diagnostic): string {
  const position = formatPosition(origin);
  const declaration = suspects.map(formatPosition).find((suspect) => suspect !== position);
  return [
    `${position}: ${LEVELS[kind]}${code === undefined ? '' : ` ${code}`}: ${message}`,
    ...(origin.via ?? []).map((step) => `  via ${step.label} at ${formatPosition(step)}`),
    ...(declaration === undefined ? [] : [`  see ${declaration}`]),
  ]
    .map(printable)
    .join('\n');
}
