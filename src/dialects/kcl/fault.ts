import { uniqueBy } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { formatPosition } from '../../model/origin.js';

export type FaultCode =
  | 'arguments'
  | 'assert'
  | 'check'
  | 'conflict'
  | 'cycle'
  | 'decorator'
  | 'deprecated'
  | 'file'
  | 'immutable'
  | 'import'
  | 'index'
  | 'limit'
  | 'operand'
  | 'required'
  | 'syntax'
  | 'type'
  | 'undefined-name'
  | 'unknown-attribute'
  | 'value';

/** The class of the error is kept apart from `code`, which users see and would take for one of KCL's own. */
export interface Fault extends Diagnostic {
  readonly fault?: FaultCode;
}

export function withoutRepeats<T extends Diagnostic>(diagnostics: readonly T[]): T[] {
  return uniqueBy(diagnostics, ({ origin, message }) => formatPosition(origin) + message);
}
