import type { Definition, Parameter } from '../model/effective.js';
import type { BothSides, Origin, Side } from '../model/origin.js';
import { quote } from '../model/wording.js';
import type { DefinitionDifference } from './definitions.js';

type Verdict = Pick<DefinitionDifference, 'rule' | 'effect' | 'impact' | 'message'>;

function verdictOf(owner: string, { base, head }: Partial<BothSides<Parameter>>): Verdict | undefined {
  const name = quote((head ?? base)?.name ?? '');
  if (head && !base) {
    return head.required
      ? {
          rule: 'parameter-added',
          effect: 'narrows',
          impact: 'breaking',
          message: `${owner} has the new parameter ${name}. Callers that do not pass it fail.`,
        }
      : {
          rule: 'parameter-added',
          effect: 'widens',
          impact: 'safe',
          message: `${owner} has the new optional parameter ${name}.`,
        };
  }
  if (!base) return undefined;
  if (!head) {
    return base.position === undefined
      ? {
          rule: 'parameter-removed',
          effect: 'widens',
          impact: 'safe',
          message: `${owner} no longer needs the parameter ${name}.`,
        }
      : {
          rule: 'parameter-removed',
          effect: 'narrows',
          impact: 'breaking',
          message: `${owner} lost the parameter ${name}. Callers that pass it fail.`,
        };
  }
  if (head.required && !base.required) {
    return {
      rule: 'default-removed',
      effect: 'narrows',
      impact: 'breaking',
      message: `The parameter ${name} of ${owner} no longer has a default. Callers that do not pass it fail.`,
    };
  }
  return undefined;
}

/** The first parameter whose position now belongs to another, unless a breaking addition or removal explains that. */
function displaced(lists: BothSides<readonly Parameter[]>): BothSides<Parameter> | undefined {
  for (const base of lists.base) {
    const head = lists.head.find(({ name }) => name === base.name);
    if (!head) return undefined;
    if (base.position === head.position) continue;
    const occupant = lists.head.find(({ position }) => position === base.position);
    const isReported = occupant?.required && !lists.base.some(({ name }) => name === occupant.name);
    return isReported ? undefined : { base, head };
  }
  return undefined;
}

/** The parameters of one definition that were added, removed or moved, or that lost their default. */
export function compareParameters(definitions: BothSides<Definition>): DefinitionDifference[] {
  const lists = { base: definitions.base.parameters ?? [], head: definitions.head.parameters ?? [] };
  // A template that does not resolve has no value, and its parameters are not known.
  if (!definitions.base.value !== !definitions.head.value || lists.base.length + lists.head.length === 0) return [];
  const owner = quote(definitions.head.name);
  const holdersAt = (side: Side): Origin[] => [...lists[side], definitions[side]].map(({ origin }) => origin);
  const holders = { base: holdersAt('base'), head: holdersAt('head') };
  const report = ({ base, head }: Partial<BothSides<Parameter>>, verdict: Verdict): DefinitionDifference => ({
    ...verdict,
    definition: definitions.head,
    parameter: (head ?? base)?.name,
    evidence: { facts: { base: base ? [base.origin] : [], head: head ? [head.origin] : [] }, holders },
  });

  const differences = [...new Set([...lists.base, ...lists.head].map(({ name }) => name))].flatMap((name) => {
    const [base, head] = [lists.base, lists.head].map((list) => list.find((each) => each.name === name));
    const verdict = verdictOf(owner, { base, head });
    return verdict ? report({ base, head }, verdict) : [];
  });
  const moved = displaced(lists);
  if (!moved) return differences;
  const message = `The parameter ${quote(moved.head.name)} of ${owner} is in another position. Callers that pass it by position now set another one.`;
  return [...differences, report(moved, { rule: 'parameter-moved', effect: 'both', impact: 'breaking', message })];
}
