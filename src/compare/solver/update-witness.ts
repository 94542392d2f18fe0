import { canonicalJson, type Json } from '../../model/json.js';
import type { Solver } from './solver.js';
import { searchWitness, type WitnessRequest } from './witness.js';

/** Each new document is tried as an update of this many earlier ones, in both directions. */
const MOST_PARTNERS = 8;

export interface Update {
  readonly value: Json;
  readonly previous: Json;
}

/** Two documents that both sides accept, where only the valid side lets one replace the other. */
export function searchUpdateWitness(solver: Solver, request: WitnessRequest): Update | undefined {
  const [valid, invalid] = [request.valid.judge, request.invalid.judge];
  const partners: Json[] = [];
  const updates = new Map<string, Update>();
  const isRefused = ({ value, previous }: Update): boolean =>
    invalid(value, previous) === false && valid(value, previous) === true;
  const judge = (document: Json): boolean => {
    if (invalid(document) !== true) return true;
    const update = partners
      .flatMap((other) => [
        { value: document, previous: other },
        { value: other, previous: document },
      ])
      .find(isRefused);
    if (update) updates.set(canonicalJson(document), update);
    else if (partners.length < MOST_PARTNERS) partners.push(document);
    return !update;
  };
  const found = searchWitness(solver, { ...request, invalid: { ...request.invalid, judge } });
  return found === undefined ? undefined : updates.get(canonicalJson(found));
}
