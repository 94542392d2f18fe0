// What a chart accepts from its users, in the model: its schema, with what `values.yaml` fills in marked as filled.
import { getOrAdd } from '../../model/collections.js';
import type { Definition, Judge } from '../../model/effective.js';
import { includedVia, inclusionAt, startOfFile } from '../../model/origin.js';
import { schemaOf, type Constraint, type Schema } from '../../model/schema.js';
import { fromJson, toJson, type MapValue } from '../../model/value.js';
import type { OpenSchema } from './annotations.js';
import { valuesSeenBy, type Chart } from './helm.js';

/** `unknown` if `values.yaml` does not parse. It may then fill anything. */
type Defaults = MapValue | 'unknown';

/** Copies the schemas that apply to an object of the defaults. All others are shared with the original. */
function withDefaults(root: Schema, top: Defaults): Schema {
  const copies = new Map<Defaults, Map<Schema, OpenSchema>>();
  const waiting: { schema: Schema; copy: OpenSchema; defaults: Defaults }[] = [];
  const copyOf = (schema: Schema, defaults: Defaults): Schema =>
    getOrAdd(
      getOrAdd(copies, defaults, () => new Map<Schema, OpenSchema>()),
      schema,
      () => {
        const copy = { ...schema, constraints: [] };
        waiting.push({ schema, copy, defaults });
        return copy;
      },
    );

  const fill = (constraint: Constraint, defaults: Defaults): Constraint => {
    const here = (schema: Schema): Schema => copyOf(schema, defaults);
    const entries = defaults === 'unknown' ? undefined : defaults.entries;
    switch (constraint.kind) {
      case 'required': {
        const names = new Map(constraint.names);
        for (const [name, { origin }] of names) {
          const entry = entries?.get(name);
          if (entries && !entry) continue;
          const via = entry ? [inclusionAt(entry.keyOrigin, 'context', name, 'default of')] : [];
          names.set(name, { origin: includedVia(origin, via), filledByDefault: true, isMergedIn: true });
        }
        return { ...constraint, names };
      }
      case 'attributes': {
        const attributes = new Map(constraint.attributes);
        for (const [name, attribute] of attributes) {
          const value = entries ? entries.get(name)?.value : 'unknown';
          if (!value) continue;
          const schema =
            value === 'unknown' || value.kind === 'map' ? copyOf(attribute.schema, value) : attribute.schema;
          attributes.set(name, { ...attribute, schema, nullDeletes: true });
        }
        return { ...constraint, attributes };
      }
      case 'reference':
        return { ...constraint, target: here(constraint.target) };
      case 'union':
        return { ...constraint, branches: constraint.branches.map(here) };
      case 'conditional': {
        const { then, otherwise } = constraint;
        return { ...constraint, then: then && here(then), otherwise: otherwise && here(otherwise) };
      }
      default:
        return constraint;
    }
  };

  const result = copyOf(root, top);
  for (const { schema, copy, defaults } of waiting) {
    for (const constraint of schema.constraints) copy.constraints.push(fill(constraint, defaults));
  }
  return result;
}

/** Values are always an object, whether or not the schema says so. */
function asObject(schema: Schema): Schema {
  if (schema.constraints.some(({ kind }) => kind === 'type')) return schema;
  return {
    ...schema,
    constraints: [...schema.constraints, { kind: 'type', kinds: ['object'], origin: schema.origin }],
  };
}

/** Stands for the schema of a chart that has none, so that its first schema is compared with something. */
export function absentSchema(file: string, versionFile?: string): Definition {
  const origin = startOfFile(file);
  const schema = { ...schemaOf(origin), isAbsent: true };
  return { dialect: 'json-schema', scope: file, name: '', noun: 'schema', origin, versionFile, included: true, schema };
}

/** `loadJudges` gives the judge of the schema of the chart, and of each subchart that has one. */
export function chartContract(
  definition: Definition,
  chart: Chart,
  loadJudges: () => Promise<(chart: Chart) => Judge | undefined>,
): Definition {
  const [{ values }] = valuesSeenBy(chart);
  const defaults = chart.faults.length === 0 && values.kind === 'map' ? values : 'unknown';
  const loadJudge = async (): Promise<Judge> => {
    const judgeOf = await loadJudges();
    return (document) => {
      const given = fromJson(document, definition.origin);
      if (defaults === 'unknown' || given.kind !== 'map') return undefined;
      const verdicts = valuesSeenBy(chart, given).map((seen) =>
        (judgeOf(seen.chart) ?? (() => true))(toJson(seen.values)),
      );
      return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
    };
  };
  return { ...definition, schema: definition.schema && asObject(withDefaults(definition.schema, defaults)), loadJudge };
}
