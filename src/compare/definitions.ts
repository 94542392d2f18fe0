import { groupBy } from '../model/collections.js';
import type { Edits } from '../model/edits.js';
import type { Definition, EffectiveModel } from '../model/effective.js';
import type { Change, Location, Observation } from '../model/finding.js';
import { canonicalJson } from '../model/json.js';
import { nearMiss } from '../model/near-miss.js';
import { otherSide, startOfFile, type BothSides, type Side } from '../model/origin.js';
import { directoryOf } from '../model/paths.js';
import { RULES } from '../model/rules.js';
import { toJson } from '../model/value.js';
import { quote } from '../model/wording.js';
import { firstEdited, firstEditIn, followToHead, locationOf } from './cause.js';
import { displayName, headPathOf, stakeOf, type Pairing } from './pairing.js';

/** A change to a definition as a whole. */
export function definitionChange(
  definition: Definition,
  fields: Pick<Observation, 'rule' | 'effect' | 'message' | 'location'> & Partial<Observation>,
): Change {
  const name = displayName(definition);
  const { impact, hurts } = RULES[fields.rule];
  const affected = [{ file: definition.origin.file, name, path: '' }];
  return {
    observation: { impact, hurts, affected, subject: name, dialect: definition.dialect, ...fields },
    altered: [stakeOf(definition)],
  };
}

function causeOf(edits: Edits, side: Side, { origin }: Definition): Location {
  const inclusion = firstEdited(edits, side, origin.via ?? []);
  const isRenamed = edits.changeOf(side, origin.file)?.[otherSide(side)] !== origin.file;
  return (
    firstEdited(edits, side, [origin]) ??
    (inclusion && followToHead(edits, inclusion)) ??
    (isRenamed ? undefined : firstEditIn(edits, [origin.file])) ??
    locationOf(side, origin)
  );
}

/** Equal for definitions with the same attribute names or the same value. */
function silhouetteOf({ schema, value }: Definition): string {
  if (value) return canonicalJson(toJson(value));
  const names = schema?.constraints.flatMap((constraint) =>
    constraint.kind === 'attributes' ? [...constraint.attributes.keys()] : [],
  );
  return names?.sort().join() ?? '';
}

function successorFinder(added: readonly Definition[], edits: Edits): (removed: Definition) => string {
  const byName = groupBy(added, displayName);
  const byScope = groupBy(added, ({ scope }) => scope);
  const bySilhouette = groupBy(added, (definition) => `${definition.scope}\0${silhouetteOf(definition)}`);
  return (removed) => {
    const moved = byName.get(displayName(removed));
    if (moved?.length === 1) return `, or moved to ${quote(moved[0].origin.file)}`;
    const scope = headPathOf(edits, removed.scope);
    const silhouette = silhouetteOf(removed);
    const twins = silhouette ? bySilhouette.get(`${scope}\0${silhouette}`)?.map(displayName) : undefined;
    const name =
      twins?.length === 1
        ? twins[0]
        : nearMiss(displayName(removed), twins ?? byScope.get(scope)?.map(displayName) ?? []);
    return name === undefined ? '' : `, or renamed to ${quote(name)}`;
  };
}

/** Whether an error on the other side, not an edit, may be why a definition is missing there. */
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

function notCompared(file: string): Change {
  const message = `${quote(file)} could not be read at the base, so its definitions were not compared.`;
  const location = locationOf('head', startOfFile(file));
  return {
    observation: { rule: 'not-evaluated', effect: null, impact: null, message, location, affected: [], subject: file },
    altered: [],
  };
}

/** The definitions that came, went or became another sort of thing. */
export function compareDefinitions(
  { pairs, only }: Pairing,
  models: BothSides<EffectiveModel>,
  edits: Edits,
): Change[] {
  const successorOf = only.base.length > 0 ? successorFinder(only.head, edits) : () => '';
  const hiddenAtHead = hiddenFinder(models, edits, 'base');
  const hiddenAtBase = hiddenFinder(models, edits, 'head');
  const title = (definition: Definition): string => `The ${definition.noun} ${quote(displayName(definition))}`;

  const removed = only.base
    .filter((definition) => !hiddenAtHead(definition))
    .map((definition) => ({
      ...definitionChange(definition, {
        rule: 'definition-removed',
        effect: 'narrows',
        message: `${title(definition)} was removed${successorOf(definition)}. Whatever refers to it stops resolving.`,
        location: causeOf(edits, 'base', definition),
      }),
      unannounced: definition.canDeprecate && !definition.schema?.deprecation,
    }));
  const added = only.head
    .filter((definition) => !hiddenAtBase(definition))
    .map((definition) =>
      definitionChange(definition, {
        rule: 'definition-added',
        effect: 'widens',
        message: `${title(definition)} is new.`,
        location: causeOf(edits, 'head', definition),
      }),
    );
  const recast = pairs
    .filter(({ base, head }) => base.noun !== head.noun && !base.schema !== !head.schema)
    .map(({ base, head }) =>
      definitionChange(head, {
        rule: 'type-changed',
        effect: 'both',
        message: `${title(base)} is now a ${head.noun}.`,
        location: causeOf(edits, 'head', head),
      }),
    );
  const repaired = new Set(only.head.filter(hiddenAtBase).map(({ origin }) => origin.file));
  return [...removed, ...added, ...recast, ...Array.from(repaired, notCompared)];
}
