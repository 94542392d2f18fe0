import type { DiagnosticKind } from '../../../model/diagnostic.js';
import type { Origin } from '../../../model/origin.js';
import type { FaultCode } from '../checker/faults.js';
import type { Place } from './places.js';

interface Details {
  /** Left out by operations on values; the expression that they serve fills it in. */
  at?: Place;
  kind?: DiagnosticKind;
  subject?: string;
  suspects?: readonly Origin[];
  /** What `runtime.catch` gives, if not the message: the program's own words. */
  ownWords?: string;
  missingOption?: string;
}

/** Stops a program. */
export class Failure extends Error {
  /** The instances and calls that it passed through, innermost first. */
  readonly trail: Place[] = [];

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
export function giveUp(message: string, details?: Details): never {
  throw new Failure('value', message, { kind: 'not-evaluated', ...details });
}

const LONGEST_TRAIL = 20;

/** Notes that an error is passing through a place, and gives it back to be thrown on. */
export function passing(error: unknown, place: Place): unknown {
  if (!(error instanceof Failure)) return error;
  if (!error.details.at) error.details.at = place;
  else if (error.trail.push(place) > LONGEST_TRAIL) error.trail.splice(LONGEST_TRAIL / 2, 1);
  return error;
}
