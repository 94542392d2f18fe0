import { fromJson, type Entry, type Value } from '../../../model/value.js';
import type { EffectiveSchema } from '../effective.js';
import { uncommented } from '../resolve/entries.js';
import type { Export } from '../resolve/table.js';
import { PrintedNames } from './names.js';
import { Printer } from './printer.js';
import { sharedObjects } from './shared-objects.js';

/** The schema as Okyline without inclusions or imports. `$defs` keeps what is public, and what cannot be written out. */
export function printSchema(schema: EffectiveSchema): Value {
  const { source, root, exports, entryPoints, incomplete } = schema;
  const { origin } = root;
  const exported = exports.definitions.filter(({ value }) => value && !incomplete.has(value.type));
  const roots = [root, ...[...exported, ...entryPoints].flatMap(({ value }) => value?.type ?? [])];
  const names = new PrintedNames(schema);
  const printer = new Printer(schema, sharedObjects(roots), names);
  const entries = new Map(uncommented(source).filter(([key]) => key !== '$defs' && key !== '$deps'));
  for (const [key, { keyOrigin, value }] of entries)
    if (value.kind === 'map')
      entries.set(key, { keyOrigin, value: { ...value, entries: new Map(uncommented(value)) } });
  const setBlock = (key: string, rows: Map<string, Entry>, publicRows?: readonly Export<unknown>[]): void => {
    const isPublished = source.entries.has('$id') && source.entries.has('$version');
    if (publicRows && isPublished && publicRows.length < rows.size) {
      const value = fromJson(
        publicRows.map(({ name }) => name),
        origin,
      );
      rows.set('$public', { keyOrigin: origin, value });
    }
    if (rows.size === 0) entries.delete(key);
    else entries.set(key, { keyOrigin: origin, value: { kind: 'map', entries: rows, origin } });
  };

  for (const { name, value } of exported) if (value) printer.declare(name, value.type);
  const targets = entryPoints.flatMap(({ name, entry: { keyOrigin }, value }) =>
    value
      ? [[name, { keyOrigin, value: fromJson(`&${printer.nameOf(value.name, value.type)}`, keyOrigin) }] as const]
      : [],
  );
  setBlock('$entries', new Map(targets));
  entries.set('$oky', { keyOrigin: origin, value: printer.examples(root, [])[0] ?? source });
  const definitions = printer.definitions();
  const publicIn = new Map<string, readonly Export<unknown>[]>([
    ['$format', exports.formats],
    ['$nomenclature', exports.nomenclatures],
    ['$compute', exports.formulas],
  ]);
  if (names.hasImports) for (const [key, rows] of names.blocks()) setBlock(key, rows, publicIn.get(key));
  setBlock('$defs', definitions, exported);
  return { ...source, entries };
}
