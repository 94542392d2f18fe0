// Turns the differences that `compare/` finds into changes: one for each edit, with all that the edit reaches.
// `search.ts` says how the edit is found. The code for schemas and for values is loaded only when one differs.
import { pairConfigs, pairDefinitions, type Pairing } from '../compare/pairing.js';
import { withParametersRenamed } from '../compare/parameters.js';
import { StructuralEquality } from '../compare/schemas/equality.js';
import { rootsOf } from '../compare/schemas/roots.js';
import { groupBy, uniqueBy } from '../model/collections.js';
import type { Edits } from '../model/edits.js';
import type { Definition, EffectiveModel } from '../model/effective.js';
import type { Change } from '../model/finding.js';
import { locationKey, type BothSides } from '../model/origin.js';
import { definitionChanges } from './definition-changes.js';
import { faultChanges } from './new-faults.js';
import type { EditedPlace, SchemaChange } from './schemas/schema-changes.js';
import { CauseSearch } from './search.js';
import { traitChanges } from './trait-changes.js';
import { UnreadParts } from './unread.js';

async function changesInSchemas(
  { pairs, only }: Pairing,
  models: BothSides<EffectiveModel>,
  search: CauseSearch,
): Promise<SchemaChange[]> {
  const equality = new StructuralEquality();
  const roots = pairs
    .map(withParametersRenamed)
    .flatMap(rootsOf)
    .filter(({ schemas }) => !equality.identical(schemas.base, schemas.head));
  if (roots.length === 0) return [];
  const identityOf = ({ schema }: Definition): string | undefined => schema?.nominal?.identity;
  const renamed = pairs.filter(({ base, head }) => identityOf(base) !== identityOf(head)).map(({ base }) => base);
  const retired = new Set([...only.base, ...renamed].map(identityOf));
  const { schemaChanges } = await import('./schemas/schema-changes.js');
  const isRetired = (identity: string): boolean => retired.has(identity);
  const services = { equality, isRetired, definitions: models.head.definitions };
  return schemaChanges(roots, services, search);
}

async function changesInValues(
  models: BothSides<EffectiveModel>,
  pairing: Pairing,
  search: CauseSearch,
): Promise<Change[]> {
  const definitions = pairing.pairs.filter(({ base, head }) => base.value && head.value);
  const configs = pairConfigs(models, search.edits).filter(({ base, head }) => base.value && head.value);
  if (definitions.length + configs.length === 0) return [];
  const { valueChanges } = await import('./values/value-changes.js');
  return valueChanges({ definitions, configs }, search);
}

/** Joining a safe change would hide a value's warning. A new attribute may: its default is meant to reach every config. */
function canHoldValues({ observation: { rule, impact } }: Change): boolean {
  return rule === 'attribute-added' || (impact !== 'safe' && impact !== null && rule !== 'definition-removed');
}

/** Adds the values that a schema edit changes to that edit's change, so that the edit gets one comment. */
function withValuesJoined(inSchemas: readonly SchemaChange[], values: readonly Change[]): Change[] {
  const places = inSchemas
    .filter(canHoldValues)
    .flatMap((change) =>
      (change.places ?? [{ location: change.observation.location }]).map((place) => ({ ...place, change })),
    );
  const candidates = groupBy(places, ({ location }) => location.file);
  const schemaChangeAt = ({ observation: { rule, location } }: Change): Change | undefined => {
    if (rule !== 'value-changed') return undefined;
    const covers = ({ location: own, written }: EditedPlace): boolean =>
      (own.side === location.side && own.line === location.line) ||
      (location.side === 'head' &&
        written?.file === location.file &&
        written.line <= location.line &&
        location.line <= written.endLine);
    const found = (candidates.get(location.file) ?? []).filter(covers).map(({ change }) => change);
    return found.find(({ observation }) => observation.rule === 'default-changed') ?? found[0];
  };
  const joining = groupBy(values, schemaChangeAt);
  const joined = inSchemas.map((change): Change => {
    const { observation, unannounced, usualLevel, parts: summed, stableText } = change;
    const kept = { unannounced, usualLevel, parts: summed, stableText };
    const all = [change, ...(joining.get(change) ?? [])];
    const altered = all.flatMap((each) => each.altered);
    if (all.length === 1) return { ...kept, observation, altered };
    const parts = all.map((each) => each.observation);
    const reached = parts.flatMap((part) => part.affected);
    const affected = uniqueBy(reached, ({ file, name, path }) => `${file}\0${name}\0${path}`);
    const message = parts
      .slice(0, 3)
      .map((part) => part.message)
      .join(' ');
    const moved = parts.flatMap((part) => part.values ?? []);
    return { ...kept, observation: { ...observation, message, affected, values: moved }, altered };
  });
  return [...joined, ...(joining.get(undefined) ?? [])];
}

/** Drops a `not-evaluated` finding if an earlier warning says the same of its line, or a notice of its file. */
function withoutRepeatedGaps(changes: readonly Change[]): Change[] {
  const isWarning = ({ observation, usualLevel }: Change): boolean =>
    observation.rule === 'not-evaluated' && usualLevel === 'warning' && observation.subject !== undefined;
  const lineOf = ({ observation }: Change): string => locationKey({ ...observation.location, column: 0 });
  const kept = new Set(uniqueBy(changes.filter(isWarning), lineOf));
  const said = new Set([...kept].map(({ stableText }) => stableText));
  return changes.filter((change) => (isWarning(change) ? kept.has(change) : !said.has(change.observation.message)));
}

/** Everything that differs between two effective models, one change for each cause. */
export async function compareModels(models: BothSides<EffectiveModel>, edits: Edits): Promise<Change[]> {
  const pairing = pairDefinitions(models, edits);
  const search = new CauseSearch(edits, models.base.links);
  const unread = new UnreadParts(models, edits);
  const isReal = ({ observation: { impact, location } }: Change): boolean => impact === null || !unread.hides(location);
  const inSchemas = (await changesInSchemas(pairing, models, search)).filter(isReal);
  const inValues = (await changesInValues(models, pairing, search)).filter(isReal);
  const inTraits = traitChanges(pairing, search).filter(isReal);
  const contract = [...definitionChanges(pairing, models, search, unread), ...inTraits, ...inSchemas];
  const changes = withValuesJoined(contract, inValues);
  const { faults, newErrors } = faultChanges(models, search, changes);
  return withoutRepeatedGaps([...unread.warnings(newErrors), ...changes, ...faults]);
}
