// Refuses files that expand too far. Each function throws `DiagnosticError` past its limit.
import type { Budget } from '../../model/budget.js';
import { DiagnosticError, errorAt } from '../../model/diagnostic.js';
import { LIMITS } from '../../model/limits.js';
import type { Origin } from '../../model/origin.js';
import { counted } from '../../model/wording.js';

/** `what` starts the message, such as "The file". */
export function spendValues(budget: Budget, count: number, origin: Origin, what = 'The file'): void {
  if (!budget.spend(count)) refuse(origin, `${what} expands to more than ${counted(budget.limit, 'key')} and values`);
}

export function checkDepth(depth: number, origin: Origin): void {
  if (depth > LIMITS.nesting) refuse(origin, `Values or references are nested more than ${LIMITS.nesting} levels deep`);
}

function refuse({ file, line, column, endLine, endColumn }: Origin, excess: string): never {
  throw new DiagnosticError(errorAt({ file, line, column, endLine, endColumn }, `${excess}, which is the limit.`));
}
