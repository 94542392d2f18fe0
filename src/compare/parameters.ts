import { groupBy, uniqueBy } from '../model/collections.js';
import type { Edits } from '../model/edits.js';
import type { Definition, Parameter } from '../model/effective.js';
import type { Change, Observation } from '../model/finding.js';
import type { BothSides } from '../model/origin.js';
import { quote } from '../model/wording.js';
import { locateCause, locationKey, locationOf } from './cause.js';
import { definitionChange } from './definitions.js';
import type { BrokenLinks } from './links.js';

type Verdict = Pick<Observation, 'rule' | 'effect' | 'impact' | 'message'>;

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
    const usurper = lists.head.find(({ position }) => position === base.position);
    const isReported = usurper?.required && !lists.base.some(({ name }) => name === usurper.name);
    return isReported ? undefined : { base, head };
  }
  return undefined;
}

function changesOf(definitions: BothSides<Definition>, edits: Edits, links: BrokenLinks): Change[] {
  const lists = { base: definitions.base.parameters ?? [], head: definitions.head.parameters ?? [] };
  const owner = quote(definitions.head.name);
  const report = ({ base, head }: Partial<BothSides<Parameter>>, verdict: Verdict): Change => {
    const facts = { base: base ? [base.origin] : [], head: head ? [head.origin] : [] };
    const holdersAt = (side: 'base' | 'head'): Parameter['origin'][] =>
      [...lists[side], definitions[side]].map(({ origin }) => origin);
    const cause = locateCause(edits, { facts, holders: { base: holdersAt('base'), head: holdersAt('head') } });
    // A placeholder becomes a parameter when the variable that filled it goes.
    const location =
      cause ?? (head && links.causeAt(head.origin)) ?? locationOf('head', head?.origin ?? definitions.head.origin);
    return definitionChange(definitions.head, {
      ...verdict,
      location,
      subject: `${definitions.head.name}(${(head ?? base)?.name ?? ''})`,
    });
  };

  const changes = [...new Set([...lists.base, ...lists.head].map(({ name }) => name))].flatMap((name) => {
    const pair = {
      base: lists.base.find((each) => each.name === name),
      head: lists.head.find((each) => each.name === name),
    };
    const verdict = verdictOf(owner, pair);
    return verdict ? report(pair, verdict) : [];
  });
  const moved = displaced(lists);
  if (!moved) return changes;
  const message = `The parameter ${quote(moved.head.name)} of ${owner} is in another position. Callers that pass it by position now set another one.`;
  return [...changes, report(moved, { rule: 'parameter-moved', effect: 'both', impact: 'breaking', message })];
}

/** Parameters that came, went or moved. Definitions that inherit one share its finding. */
export function compareParameters(pairs: readonly BothSides<Definition>[], edits: Edits, links: BrokenLinks): Change[] {
  // A template that does not resolve has no value, and its parameters are not known.
  const comparable = pairs.filter(
    ({ base, head }) => !base.value === !head.value && (base.parameters?.length || head.parameters?.length),
  );
  const changes = comparable.flatMap((pair) => changesOf(pair, edits, links));
  const causeOf = ({ observation: { rule, location, subject } }: Change): string =>
    `${rule} ${subject?.replace(/^[^(]*/, '')} ${locationKey(location)}`;
  return Array.from(groupBy(changes, causeOf).values(), (group) => ({
    observation: { ...group[0].observation, affected: group.flatMap(({ observation }) => observation.affected) },
    altered: uniqueBy(
      group.flatMap(({ altered }) => altered),
      ({ file }) => file,
    ),
  }));
}
