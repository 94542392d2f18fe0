import type { Diagnostic } from '../../../model/diagnostic.js';
import { includedVia, type Inclusion, type Range } from '../../../model/origin.js';

/**
 * An error that several places make together, such as a cycle. It is given to each of their files,
 * so that it can be reported at whichever place was edited.
 */
export function sharedFault(message: string, place: Range, others: readonly Inclusion[]): Diagnostic[] {
  const origin = includedVia(place, others);
  const owners = new Set([place, ...others].map(({ file }) => file));
  return Array.from(owners, (owner) => ({ kind: 'error', message, origin, owner, unread: [] }));
}
