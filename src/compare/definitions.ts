import type { Edits } from '../model/edits.js';
import type { Definition, EffectiveModel } from '../model/effective.js';
import type { Effect, Impact, Observation } from '../model/finding.js';
import { otherSide, type BothSides, type Side } from '../model/origin.js';
import { directoryOf } from '../model/paths.js';
import type { RuleId } from '../model/rules.js';
import { quote } from '../model/wording.js';
import type { Evidence } from './evidence.js';
import { displayName, type Pairing } from './pairing.js';
import { successorsOf } from './successors.js';

/** A difference in a definition as a whole, or in one of its parameters. */
export interface DefinitionDifference extends Pick<Observation, 'rule' | 'effect' | 'message'> {
  /** As it is at the head, unless it was removed. */
  readonly definition: Definition;
  /** Set if both commits have it. */
  readonly baseDefinition?: Definition;
  /** For a removed one: the new definition that has its name. */
  readonly movedTo?: Definition;
  readonly parameter?: string;
  readonly evidence: Evidence;
  /** Where it is not the rule's usual one. */
  readonly impact?: Impact;
  readonly unannounced?: boolean;
}

/** Equal for the copies of one definition. */
export function copyKeyOf({ family, scope, name }: Definition): string {
  return `${family}\0${scope}\0${name}`;
}

/** The clause that names what a removed definition may have become, or an empty one. */
function successorClause(removed: Definition, successor: Definition | undefined): string {
  if (!successor) return '';
  const isMoved = displayName(successor) === displayName(removed);
  return isMoved ? `, or moved to ${quote(successor.origin.file)}` : `, or renamed to ${quote(displayName(successor))}`;
}

/** Tells whether a definition may be missing from the other commit only because a file there could not be read. */
function hiddenFinder(
  models: BothSides<EffectiveModel>,
  edits: Edits,
  side: Side,
): (definition: Definition) => boolean {
  const other = otherSide(side);
  const unreadable = new Set(models[other].unreadable);
  const counterpart = (from: Side, file: string): string => edits.changeOf(from, file)?.[otherSide(from)] ?? file;
  const unreadableHere = new Set(models[side].unreadable);
  const onlyThere = [...unreadable].filter((file) => !unreadableHere.has(counterpart(other, file)));
  const scopes = new Set(onlyThere.flatMap((file) => [file, directoryOf(file)]));
  return ({ origin, scope }) => unreadable.has(counterpart(side, origin.file)) || scopes.has(counterpart(side, scope));
}

/** The definitions that were added or removed, or became another kind of thing. */
export function compareDefinitions(
  { pairs, only }: Pairing,
  models: BothSides<EffectiveModel>,
  edits: Edits,
): { differences: DefinitionDifference[]; filesNotCompared: string[] } {
  const successors = successorsOf(only, edits);
  const copies = new Map(models.head.definitions.filter(({ family }) => family).map((each) => [copyKeyOf(each), each]));
  const hiddenAtHead = hiddenFinder(models, edits, 'base');
  const hiddenAtBase = hiddenFinder(models, edits, 'head');
  const title = (definition: Definition): string => `The ${definition.noun} ${quote(displayName(definition))}`;
  const differences: DefinitionDifference[] = [];
  const report = (
    side: Side,
    definition: Definition,
    rule: RuleId,
    effect: Effect,
    message: string,
    baseDefinition?: Definition,
  ): void => {
    const unannounced = side === 'base' ? definition.canDeprecate && !definition.schema?.deprecation : undefined;
    const evidence = { facts: { [side]: [definition.origin] } };
    const successor = side === 'base' ? successors.get(definition) : undefined;
    const movedTo = successor && displayName(successor) === displayName(definition) ? successor : undefined;
    differences.push({ definition, movedTo, baseDefinition, rule, effect, message, evidence, unannounced });
  };

  for (const base of only.base.filter((definition) => !hiddenAtHead(definition))) {
    const copy = base.family === undefined ? undefined : copies.get(copyKeyOf(base));
    if (copy) {
      const message = `This copy of the ${base.noun} ${quote(displayName(base))} was removed. Another is in ${quote(copy.origin.file)}.`;
      const evidence = { facts: { base: [base.origin] } };
      differences.push({
        definition: base,
        rule: 'definition-removed',
        effect: 'narrows',
        impact: 'risky',
        message,
        evidence,
      });
      continue;
    }
    const message = `${title(base)} was removed${successorClause(base, successors.get(base))}. Whatever refers to it stops resolving.`;
    report('base', base, 'definition-removed', 'narrows', message);
  }
  for (const head of only.head)
    if (!hiddenAtBase(head)) report('head', head, 'definition-added', 'widens', `${title(head)} is new.`);
  for (const { base, head } of pairs)
    if (base.noun !== head.noun && !base.schema !== !head.schema)
      report('head', head, 'type-changed', 'both', `${title(base)} is now a ${head.noun}.`, base);
  return {
    differences,
    filesNotCompared: [...new Set(only.head.filter(hiddenAtBase).map(({ origin }) => origin.file))],
  };
}
