import { startOfFile } from '../../../../model/origin.js';
import { PatternTimeout } from '../../../../model/regex.js';
import { quote, shorten } from '../../../../model/wording.js';
import type { Fault } from '../../fault.js';
import { TOO_DEEP } from './budget.js';
import { Failure } from './failure.js';
import { firstLineOf, originOf, type Location } from '../values/places.js';

const LONGEST_MESSAGE = 1000;
const OVERFLOWS = ['Maximum call stack', 'Stack overflow'];

/** The failure that an error amounts to. Any other error is thrown on. */
export function failureOf(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof PatternTimeout) return new Failure('limit', error.message);
  // Little stack may be left here, and compiling a pattern without enough throws a SyntaxError.
  const isOverflow = error instanceof Error && OVERFLOWS.some((words) => error.message.includes(words));
  if (isOverflow) return new Failure('limit', TOO_DEEP);
  if (error instanceof RangeError) return new Failure('limit', 'A value grows too large.');
  throw error;
}

/**
 * A failure is shown at the innermost place that is the user's own: in the program, or in the data.
 * The places in between become suspects.
 */
export function diagnosticOf(failure: Failure, isOwn: (site: Location) => boolean, fallbackFile: string): Fault {
  const { at, kind = 'error', subject, suspects = [], missingOption } = failure.details;
  const sites = [...(at ? [at] : []), ...failure.trace].map(({ site }) => site);
  const ownIndex = Math.max(0, sites.findIndex(isOwn));
  const site = sites[ownIndex];
  const origin = site ? firstLineOf(site) : startOfFile(fallbackFile);
  if (missingOption !== undefined && failure.isCatchable) {
    return { kind: 'not-evaluated', message: missingOptionMessage(missingOption), origin };
  }
  const path = site && 'path' in site && site.path !== '' ? `At ${quote(site.path)}: ` : '';
  const passed = sites
    .filter((_, index) => index !== ownIndex)
    .map((other, index) => (index === 0 && ownIndex > 0 ? originOf : firstLineOf)(other));
  return {
    kind,
    message: path + shorten(failure.message, LONGEST_MESSAGE),
    origin,
    fault: kind === 'error' ? failure.code : undefined,
    subject,
    suspects: [...suspects, ...passed],
    // A failed run takes nothing from the schemas. After a limit, nothing is known of the rest of the program.
    unread: failure.code === 'limit' ? 'file' : [],
  };
}

export function missingOptionMessage(name: string): string {
  return `It needs the option ${quote(name)}, which has no value. Give it one with \`-D\` or in \`kcl.yaml\`.`;
}
