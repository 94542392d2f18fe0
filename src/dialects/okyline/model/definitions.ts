// What a file makes public: `$oky`, the names in `$entries`, and all that other schemas can import by its `$id`.
import type { Definition } from '../../../model/effective.js';
import type { Json } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { Schema, TypeNames } from '../../../model/schema.js';
import { fromJson } from '../../../model/value.js';
import type { Blocks, EffectiveSchema, NamedType, Type } from '../effective.js';
import type { Formula, Nomenclature } from '../expression/library.js';
import type { Expression } from '../expression/parser.js';
import type { Matcher } from '../formats.js';
import { gapOf } from '../resolve/entries.js';
import { referenceTo } from '../resolve/inference.js';
import type { Export } from '../resolve/table.js';
import { judge } from '../validate/validator.js';
import { documentationOf } from './annotations.js';
import { allOf, unresolved } from './building.js';
import { Translator } from './translate.js';

type Shared = Pick<Definition, 'dialect' | 'scope' | 'versionFile' | 'state' | 'ranges'>;

const TYPE_NAMES: TypeNames = {
  null: 'null',
  boolean: 'Boolean',
  integer: 'Integer',
  number: 'Number',
  string: 'String',
  object: 'Object',
  anyButNull: 'any value but null',
  list: (item) => (item === undefined ? 'Array' : `Array[${item}]`),
  map: (value) => `Map[${value}]`,
};

function stringWith(origin: Origin, blocks: Blocks): Type {
  return { shape: { kind: 'scalar', scalar: 'String' }, blocks, origin, examples: [fromJson('', origin)] };
}

function typeOfFormat(matcher: Matcher, { name, origin }: Export<Matcher>): Type {
  return stringWith(origin, { pattern: { matcher, text: `~$${name}~`, origin } });
}

function typeOfNomenclature({ entries, origin: written }: Nomenclature, { name, origin }: Export<Nomenclature>): Type {
  const alternatives = Array.from(entries.keys(), (value) => ({ kind: 'literal' as const, value, origin: written }));
  return stringWith(origin, { values: { alternatives, text: `($${name})`, origin } });
}

/** Only its users give a compute a type and fields to read, so it is compared as an opaque test. */
function schemaOfFormula(formula: Formula, { name, origin }: Export<Formula>, translator: Translator): Schema {
  const operands = formula.parameters.map((_, index): Expression => ({ kind: 'number', digits: String(index) }));
  const library = { ...formula.library, formulas: new Map([[name, formula]]) };
  const call = { kind: 'formula' as const, name, operands, library };
  return allOf(origin, [translator.testOf({ call, text: `%${name}`, origin })]);
}

/** Without `isSound`, the file has faults, and its validator cannot confirm witnesses. */
export function definitionsOf(schema: EffectiveSchema, shared: Shared, id: string, isSound: boolean): Definition[] {
  const translator = new Translator(schema);
  const named = (node: Schema): Schema => ({ ...node, typeNames: TYPE_NAMES });
  const contractOf = (type: Type): Pick<Definition, 'loadJudge'> & { schema: Schema } => ({
    schema: translator.nodeOf(type),
    loadJudge: isSound ? () => Promise.resolve((document: Json) => judge(schema, type, document)) : undefined,
  });
  const define = <T>(
    noun: string,
    prefix: string,
    exports: readonly Export<T>[],
    read: (value: T, exported: Export<T>) => ReturnType<typeof contractOf>,
  ): Definition[] =>
    exports.map((exported) => {
      const { name, origin, entry, value } = exported;
      const contract = value ? read(value, exported) : { schema: allOf(origin, unresolved([gapOf(name, entry)])) };
      return { ...shared, ...contract, name: prefix + name, noun, origin, schema: named(contract.schema) };
    });
  const ofDefinition = (definition: NamedType, { entry }: Export<NamedType>): ReturnType<typeof contractOf> => {
    // The value of a local definition is its example, and not a reference that could be pointed elsewhere.
    const written = entry.keyOrigin === definition.type.origin ? entry.keyOrigin : entry.value.origin;
    return contractOf(referenceTo(definition, entry.keyOrigin, written));
  };
  const { root, entryPoints, exports } = schema;
  const own = contractOf(root);
  const documented = named({ ...own.schema, documentation: documentationOf(schema.source) });
  const definitions = [
    { ...shared, ...own, name: '', noun: 'schema', origin: root.origin, schema: documented },
    ...define('entry', '', entryPoints, ofDefinition),
    ...define('definition', `&${id}.`, exports.definitions, ofDefinition),
    ...define('format', `~${id}.`, exports.formats, (...each) => contractOf(typeOfFormat(...each))),
    ...define('nomenclature', `$${id}.`, exports.nomenclatures, (...each) => contractOf(typeOfNomenclature(...each))),
    ...define('compute', `%${id}.`, exports.formulas, (...each) => ({ schema: schemaOfFormula(...each, translator) })),
  ];
  translator.finish();
  return definitions;
}
