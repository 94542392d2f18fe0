import type { Diagnostic } from '../../../model/diagnostic.js';
import { stringifyJson } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { Value } from '../../../model/value.js';
import { quote, shorten } from '../../../model/wording.js';

/** The path of a value in the document; `undefined` for the root. */
export type DataPath = { readonly before: DataPath; readonly step: string | number } | undefined;

/** Its message is put together only if it is shown, which most are not. */
export interface Fault {
  readonly trail: DataPath;
  /** The position in the data. */
  readonly origin: Origin;
  /** The constraint that it breaks. */
  readonly rule: Origin;
  /** Completes a sentence that starts with the path. */
  say(): string;
}

export function formatPath(trail: DataPath): string {
  if (!trail) return '';
  const { before, step } = trail;
  if (typeof step === 'number' || !/^[\p{L}\p{N}_$@-]+$/u.test(step))
    return `${formatPath(before)}[${JSON.stringify(step)}]`;
  return before ? `${formatPath(before)}.${step}` : step;
}

export function sentenceOf(fault: Fault): string {
  return `${fault.trail ? quote(formatPath(fault.trail)) : 'The document'} ${fault.say()}`;
}

export function diagnosticOf(fault: Fault): Diagnostic {
  const { trail, origin, rule } = fault;
  const subject = typeof trail?.step === 'string' ? trail.step : undefined;
  return { kind: 'error', message: sentenceOf(fault), origin, suspects: [rule], subject };
}

export function shown(value: Value): string {
  if (value.kind !== 'scalar') return value.kind === 'list' ? 'a list' : 'an object';
  return quote(shorten(value.spelling ?? stringifyJson(value.value), 60));
}
