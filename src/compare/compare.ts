import { groupBy, uniqueBy } from '../model/collections.js';
import type { Edits } from '../model/edits.js';
import type { Definition, EffectiveModel } from '../model/effective.js';
import type { Change } from '../model/finding.js';
import type { BothSides } from '../model/origin.js';
import { compareDefinitions } from './definitions.js';
import { BrokenLinks } from './links.js';
import { compareFaults } from './new-faults.js';
import { pairConfigs, pairDefinitions, type Pairing } from './pairing.js';
import { compareParameters } from './parameters.js';
import type { SchemaChange } from './schemas/compare-schemas.js';
import type { Root } from './schemas/occurrences.js';
import { StructuralEquality } from './schemas/equality.js';

function rootsOf(definitions: BothSides<Definition>): Root[] {
  const { base, head } = definitions;
  const own = base.schema && head.schema ? [{ definitions, schemas: { base: base.schema, head: head.schema } }] : [];
  const parameters = (head.parameters ?? []).flatMap(({ name, schema, required }) => {
    const before = base.parameters?.find((parameter) => parameter.name === name);
    if (!schema || !before?.schema) return [];
    // A lost default is the parameter's finding already.
    const earlier = required ? { ...before.schema, default: undefined } : before.schema;
    return [{ definitions, schemas: { base: earlier, head: schema }, parameter: name }];
  });
  return [...own, ...parameters];
}

async function schemaChanges({ pairs, only }: Pairing, edits: Edits): Promise<SchemaChange[]> {
  const equality = new StructuralEquality();
  const roots = pairs.flatMap(rootsOf).filter(({ schemas }) => !equality.identical(schemas.base, schemas.head));
  if (roots.length === 0) return [];
  const identityOf = ({ schema }: Definition): string | undefined => schema?.nominal?.identity;
  const renamed = pairs.filter(({ base, head }) => identityOf(base) !== identityOf(head)).map(({ base }) => base);
  const retired = new Set([...only.base, ...renamed].map(identityOf));
  const { compareSchemas } = await import('./schemas/compare-schemas.js');
  return compareSchemas(roots, { edits, equality, isRetired: (identity) => retired.has(identity) });
}

async function valueChanges(models: BothSides<EffectiveModel>, pairing: Pairing, edits: Edits): Promise<Change[]> {
  const definitions = pairing.pairs.filter(({ base, head }) => base.value && head.value);
  const configs = pairConfigs(models, edits).filter(({ base, head }) => base.value && head.value);
  if (definitions.length + configs.length === 0) return [];
  const { compareValues } = await import('./values/compare-values.js');
  return compareValues({ definitions, configs }, edits);
}

/** A safe finding would hide the warning, but a new attribute's default is meant to reach every config. */
function canHoldValues({ observation: { rule, impact } }: Change): boolean {
  return rule === 'attribute-added' || (impact !== 'safe' && rule !== 'definition-removed');
}

/** One cause, one comment: the values that a schema edit moves join that edit's finding. */
function foldValues(hosts: readonly SchemaChange[], values: readonly Change[]): Change[] {
  const candidates = groupBy(hosts.filter(canHoldValues), ({ observation }) => observation.location.file);
  const hostOf = ({ observation: { rule, location } }: Change): Change | undefined => {
    if (rule !== 'value-changed') return undefined;
    const covers = ({ observation: { location: own }, written }: SchemaChange): boolean =>
      (own.side === location.side && own.line === location.line) ||
      (location.side === 'head' &&
        written?.file === location.file &&
        written.line <= location.line &&
        location.line <= written.endLine);
    const found = candidates.get(location.file)?.filter(covers) ?? [];
    return found.find(({ observation }) => observation.rule === 'default-changed') ?? found[0];
  };
  const guests = groupBy(values, hostOf);
  const folded = hosts.map((host): Change => {
    const { observation, altered, unannounced } = host;
    const moved = guests.get(host)?.map((guest) => guest.observation);
    if (!moved) return { observation, altered, unannounced };
    return {
      observation: {
        ...observation,
        message: [observation, ...moved.slice(0, 2)].map(({ message }) => message).join(' '),
        affected: uniqueBy(
          [observation, ...moved].flatMap(({ affected }) => affected),
          ({ file, name, path }) => `${file}\0${name}\0${path}`,
        ),
        values: moved.flatMap((each) => each.values ?? []),
      },
      altered: [host, ...(guests.get(host) ?? [])].flatMap((change) => change.altered),
      unannounced,
    };
  });
  return [...folded, ...(guests.get(undefined) ?? [])];
}

/** Everything that differs between two effective models, one change for each cause. */
export async function compareModels(models: BothSides<EffectiveModel>, edits: Edits): Promise<Change[]> {
  const pairing = pairDefinitions(models, edits);
  const links = new BrokenLinks(models.base.links, edits);
  const contract = [
    ...compareDefinitions(pairing, models, edits),
    ...compareParameters(pairing.pairs, edits, links),
    ...(await schemaChanges(pairing, edits)),
  ];
  const changes = foldValues(contract, await valueChanges(models, pairing, edits));
  return [...changes, ...compareFaults(models, edits, links, changes)];
}
