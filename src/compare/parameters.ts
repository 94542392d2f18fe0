import type { Definition, Parameter } from '../model/effective.js';
import type { BothSides, Origin, Side } from '../model/origin.js';
import type { RuleId } from '../model/rules.js';
import { quote } from '../model/wording.js';
import type { DefinitionDifference } from './definitions.js';

type Verdict = Pick<DefinitionDifference, 'rule' | 'effect' | 'impact' | 'message'>;

const breaking = (rule: RuleId, message: string): Verdict => ({ rule, effect: 'narrows', impact: 'breaking', message });
const safe = (rule: RuleId, message: string): Verdict => ({ rule, effect: 'widens', impact: 'safe', message });

function verdictOf(owner: string, name: string, { base, head }: Partial<BothSides<Parameter>>): Verdict | undefined {
  const mustPass = 'Callers that do not pass it fail.';
  if (!base && head?.required)
    return breaking('parameter-added', `${owner} has the new parameter ${name}. ${mustPass}`);
  if (!base) return safe('parameter-added', `${owner} has the new optional parameter ${name}.`);
  if (!head && base.position === undefined)
    return safe('parameter-removed', `${owner} no longer needs the parameter ${name}.`);
  if (!head) return breaking('parameter-removed', `${owner} lost the parameter ${name}. Callers that pass it fail.`);
  if (base.required || !head.required) return undefined;
  return breaking('default-removed', `The parameter ${name} of ${owner} no longer has a default. ${mustPass}`);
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

/** The base's parameters whose name is gone and whose position has a new name, each with that successor. */
function renamedIn({
  base: { parameters: before = [] },
  head: { parameters: after = [] },
}: BothSides<Definition>): Map<Parameter, Parameter> {
  const lacks = (list: readonly Parameter[], { name }: Parameter): boolean => !list.some((each) => each.name === name);
  const renamed = new Map<Parameter, Parameter>();
  for (const base of before) {
    const head = base.position === undefined ? undefined : after.find(({ position }) => position === base.position);
    if (head && lacks(after, base) && lacks(before, head)) renamed.set(base, head);
  }
  return renamed;
}

/** Gives the base's renamed parameters their new names, so that their types and defaults are still compared. */
export function withParametersRenamed(definitions: BothSides<Definition>): BothSides<Definition> {
  const { base, head } = definitions;
  const renamed = base.parameters && renamedIn(definitions);
  if (!renamed?.size) return definitions;
  const parameters = base.parameters?.map((each) => ({ ...each, name: (renamed.get(each) ?? each).name }));
  return { base: { ...base, parameters }, head };
}

/** The parameters of one definition that were added, removed or moved, or that lost their default. */
export function compareParameters(definitions: BothSides<Definition>): DefinitionDifference[] {
  const lists = {
    base: withParametersRenamed(definitions).base.parameters ?? [],
    head: definitions.head.parameters ?? [],
  };
  // A template that does not resolve has no value, and its parameters are not known.
  if (!definitions.base.value !== !definitions.head.value || lists.base.length + lists.head.length === 0) return [];
  const owner = quote(definitions.head.name);
  const holdersAt = (side: Side): Origin[] => [...lists[side], definitions[side]].map(({ origin }) => origin);
  const holders = { base: holdersAt('base'), head: holdersAt('head') };
  const report = ({ base, head }: Partial<BothSides<Parameter>>, verdict: Verdict): DefinitionDifference => ({
    ...verdict,
    definition: definitions.head,
    baseDefinition: definitions.base,
    parameter: (head ?? base)?.name,
    evidence: { facts: { base: base ? [base.origin] : [], head: head ? [head.origin] : [] }, holders },
  });

  const differences = [...new Set([...lists.base, ...lists.head].map(({ name }) => name))].flatMap((name) => {
    const [base, head] = [lists.base, lists.head].map((list) => list.find((each) => each.name === name));
    const verdict = verdictOf(owner, quote(name), { base, head });
    return verdict ? report({ base, head }, verdict) : [];
  });
  for (const [base, head] of renamedIn(definitions)) {
    const message = `The parameter ${quote(base.name)} of ${owner} was renamed to ${quote(head.name)}. Callers that pass it by name fail.`;
    differences.push({ ...report({ base, head }, breaking('parameter-removed', message)), parameter: base.name });
  }
  const moved = displaced(lists);
  if (!moved) return differences;
  const message = `The parameter ${quote(moved.head.name)} of ${owner} is in another position. Callers that pass it by position now set another one.`;
  return [...differences, report(moved, { rule: 'parameter-moved', effect: 'both', impact: 'breaking', message })];
}
