import type { Diagnostic } from '../../model/diagnostic.js';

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
