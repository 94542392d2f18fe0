import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Codebase } from '../programs/codebase.js';
import type { Unit } from '../programs/units.js';
import { findDeprecatedUses } from './deprecated-uses.js';
import { findUnusedDefinitions } from './unused-definitions.js';

export async function auditNoticesOf(
  codebase: Codebase,
  unit: Unit,
  faults: readonly Diagnostic[],
): Promise<Diagnostic[]> {
  const isRejected = ({ origin: { file, line } }: Diagnostic): boolean =>
    faults.some(({ kind, origin }) => kind === 'error' && origin.file === file && origin.line === line);
  const uses = findDeprecatedUses(unit).filter((use) => !isRejected(use));
  return [...uses, ...(await findUnusedDefinitions(codebase, unit))];
}
