import type { DiagnosticKind } from '../../../../model/diagnostic.js';
import type { Origin } from '../../../../model/origin.js';
import type { FaultCode } from '../../fault.js';
import type { Place } from '../values/places.js';

interface Details {
  /** Operations on values leave it out, and the enclosing expression fills it in. */
  at?: Place;
  kind?: DiagnosticKind;
  subject?: string;
  suspects?: readonly Origin[];
  /** The message of a check or an `assert`, which `runtime.catch` returns. */
  customMessage?: string;
  missingOption?: string;
}

/** Stops a program. */
export class Failure extends Error {
  /** The instances and calls that it passed through, innermost first. */
  readonly trace: Place[] = [];

  constructor(
    readonly code: FaultCode,
    message: string,
    readonly details: Details = {},
  ) {
    super(message);
  }

  get isWarning(): boolean {
    return this.details.kind === 'deprecated-use' || this.details.kind === 'suspicious';
  }

  /** Whether it is the program's own fault, and not that it cannot be run here. */
  get isCatchable(): boolean {
    return this.code !== 'limit' && this.details.kind === undefined;
  }
}

export function fail(code: FaultCode, message: string, details?: Details): never {
  throw new Failure(code, message, details);
}

/** Stops a program that needs something which is not there. It is then neither passed nor broken. */
export function skipEvaluation(message: string, details?: Details): never {
  throw new Failure('value', message, { kind: 'not-evaluated', ...details });
}

const LONGEST_TRACE = 20;

/** Adds a place to the trace of an error, and returns the error to be rethrown. */
export function addToTrace(error: unknown, place: Place): unknown {
  if (!(error instanceof Failure)) return error;
  if (!error.details.at) error.details.at = place;
  else if (error.trace.push(place) > LONGEST_TRACE) error.trace.splice(LONGEST_TRACE / 2, 1);
  return error;
}
