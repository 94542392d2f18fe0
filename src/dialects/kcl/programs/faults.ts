import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Definition } from '../../../model/effective.js';
import { startOfFile, type Range } from '../../../model/origin.js';
import { directoryOf } from '../../../model/paths.js';
import { counted } from '../../../model/wording.js';
import { checkPackage } from '../checker/checker.js';
import { hiddenLines, linesOf } from '../contract/unread.js';
import type { Fault } from '../fault.js';
import { KCL_LIMITS } from '../limits.js';
import type { Project } from '../project/project.js';
import type { Unit } from './units.js';

// What a check needs to know about the faults of a unit: what they kept from being compared, and whether they are old.

/** The lines of a unit's contract that its first fault, in the unit or in what it imports, keeps out of the model. */
export function linesHiddenBy(fault: Diagnostic, { namespace }: Unit, definitions: readonly Definition[]): Range[] {
  const unknownValues = definitions
    .filter(({ noun, value, incidental }) => noun === 'constant' && !value && !incidental)
    .flatMap(({ name }) => namespace.byName.get(name) ?? []);
  return [...unknownValues.flatMap(linesOf), ...(fault.kind === 'error' ? hiddenLines(namespace) : [])];
}

export function withUnread(diagnostic: Diagnostic, lines: readonly Range[] | undefined): Diagnostic {
  const { kind, origin, unread = kind === 'error' ? [origin] : [] } = diagnostic;
  if (!lines?.length) return diagnostic;
  const own = unread === 'file' ? [{ ...startOfFile(origin.file), endLine: Number.MAX_SAFE_INTEGER }] : unread;
  return { ...diagnostic, unread: [...own, ...lines] };
}

/** Past the limit a new error would go unseen. */
export function errorLimitWarning({ namespace }: Unit): Diagnostic[] {
  const last = checkPackage(namespace)[KCL_LIMITS.errors - 1];
  const message = `The package has the limit of ${counted(KCL_LIMITS.errors, 'error')}, so the rest of it was not checked.`;
  return last ? [{ kind: 'not-evaluated', message, origin: last.origin, usualLevel: 'warning' }] : [];
}

/**
 * Whether an error that shows without a run lies where the change has no effect, so that the base had it too.
 * Whether an import resolves also depends on the dependencies of the module that uses the file.
 */
export function isUnreached({ modules }: Project, error: Fault, reached: ReadonlySet<string>): boolean {
  const { file } = error.origin;
  if (error.kind !== 'error' || reached.has(file)) return false;
  const root = modules.rootOf(directoryOf(file));
  return error.fault !== 'import' || Array.from(reached).every((path) => modules.rootOf(directoryOf(path)) === root);
}
