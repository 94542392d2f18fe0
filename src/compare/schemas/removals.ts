import type { BothSides } from '../../model/origin.js';
import { listed, quote } from '../../model/wording.js';
import type { Difference } from './difference.js';
import { declarationOf, flatten, isNothing } from './normal-form.js';
import type { ObjectView } from './object-view.js';

const MOST_LISTED = 8;
const anyOf = (names: readonly string[]): string => listed(names.map(quote), MOST_LISTED, 'or');

/** What an object that keeps none of its attributes has become, unless it is the same object with other ones. */
function successorOf({ base, head }: BothSides<ObjectView>): string | undefined {
  const name = declarationOf(head.form)?.name;
  if (name !== undefined && name !== declarationOf(base.form)?.name) return quote(name);
  const others = flatten(head.schemasOf());
  if (head.declarations.size > 0 || isNothing(others)) return undefined;
  return others.constraints.length > 0 ? 'a map' : 'a free-form object';
}

/** One message for all the removals, if an object lost every attribute for one reason. */
export function summaryOfRemovals(views: BothSides<ObjectView>): Difference['summary'] {
  const { base, head } = views;
  const names = [...base.declarations.keys()];
  const isDeclared = (name: string): boolean => head.declarations.has(name);
  if (names.every((name) => isDeclared(name) && isNothing(flatten(head.schemasOf(name)))))
    return (subject, members) => `${subject} no longer allows ${anyOf(members)}, although it still declares them.`;
  const successor = names.some(isDeclared) ? undefined : successorOf(views);
  if (successor === undefined) return undefined;
  return (subject, members) => `${subject} is now ${successor}, which does not declare ${anyOf(members)}.`;
}
