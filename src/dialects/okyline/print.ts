import { getOrAdd } from '../../model/collections.js';
import { includedVia, inclusionAt, type Inclusion, type Origin } from '../../model/origin.js';
import type { Entry, MapValue, ScalarValue, Value } from '../../model/value.js';
import { levelsOf, objectsOf, sectionsIn } from './declarations.js';
import type { AppliedRule, Blocks, EffectiveSchema, Field, ObjectShape, Section, Shape, Type } from './effective.js';
import { OKYLINE_LIMITS } from './limits.js';
import { uncommented } from './resolve/entries.js';
import { looksDecimal } from './resolve/inference.js';
import { hasType } from './values.js';

const BLOCK_ORDER: readonly (keyof Blocks)[] = ['key', 'size', 'entries', 'length', 'values', 'pattern', 'unique'];

type Via = readonly Inclusion[];

const innermost = (type: Type): Type => levelsOf(type).at(-1) ?? type;
const fieldsOf = (type: Type): Field[] =>
  objectsOf(type).flatMap((shape) => sectionsIn(shape.body()).flatMap(({ fields }) => [...fields.values()]));

/** The schema as Okyline without inclusions. Only what cannot be written out stays in `$defs`. */
export function printSchema(schema: EffectiveSchema): Value {
  const printer = new Printer(sharedObjects(schema.root));
  const entries = new Map(uncommented(schema.source).filter(([key]) => key !== '$defs'));
  const { origin } = schema.root;
  for (const [key, { keyOrigin, value }] of entries)
    if (value.kind === 'map')
      entries.set(key, { keyOrigin, value: { ...value, entries: new Map(uncommented(value)) } });
  entries.set('$oky', { keyOrigin: origin, value: printer.examples(schema.root, [])[0] ?? schema.source });
  const definitions = printer.definitions();
  if (definitions.size > 0)
    entries.set('$defs', { keyOrigin: origin, value: { kind: 'map', entries: definitions, origin } });
  return { ...schema.source, entries };
}

/** The objects that hold themselves; in a schema too large to write out, all that a reference leads to. */
function sharedObjects(root: Type): Set<Shape> {
  const recursive = new Set<Shape>();
  const sizes = new Map<Shape, { fields: number; depth: number } | 'open'>();
  const measure = (type: Type, above: number): { fields: number; depth: number } => {
    const known = sizes.get(type.shape);
    if (known === 'open') recursive.add(type.shape);
    if (known === 'open' || objectsOf(type).length === 0) return { fields: 0, depth: 0 };
    if (known || above > OKYLINE_LIMITS.inlinedNesting) return known ?? { fields: Infinity, depth: Infinity };
    sizes.set(type.shape, 'open');
    const size = { fields: 0, depth: 1 };
    for (const field of fieldsOf(type)) {
      const inner = measure(innermost(field.type), above + 1);
      size.fields += 1 + inner.fields;
      size.depth = Math.max(size.depth, inner.depth + 1);
    }
    sizes.set(type.shape, size);
    return size;
  };
  const { fields, depth } = measure(root, 0);
  return fields <= OKYLINE_LIMITS.inlinedFields && depth <= OKYLINE_LIMITS.inlinedNesting
    ? recursive
    : referencedObjects(root);
}

function referencedObjects(root: Type): Set<Shape> {
  const shared = new Set<Shape>();
  const reached = new Map([[root.shape, root]]);
  for (const holder of reached.values()) {
    for (const field of fieldsOf(holder)) {
      const type = innermost(field.type);
      if (objectsOf(type).length === 0) continue;
      if (field.via.length > 0 || levelsOf(field.type).some(({ reference }) => reference)) shared.add(type.shape);
      if (!reached.has(type.shape)) reached.set(type.shape, type);
    }
  }
  return shared;
}

/** Two templates may hold the same directive, and an object can have each key only once. */
function addDirective(entries: Map<string, Entry>, key: string, entry: Entry): void {
  let free = key;
  const isGroup = !key.includes('If');
  for (let copy = 2; entries.has(free); copy++) free = isGroup ? `${key.trim()}_${copy}` : `${free} `;
  entries.set(free, entry);
}

function scalar(value: ScalarValue['value'], origin: Origin): Value {
  return { kind: 'scalar', value, origin };
}

function brought(value: Value, via: Via): Value {
  if (via.length === 0) return value;
  const origin = includedVia(value.origin, via);
  return value.kind === 'list'
    ? { ...value, origin, items: value.items.map((item) => brought(item, via)) }
    : { ...value, origin };
}

class Printer {
  private readonly named = new Map<Shape, { readonly name: string; readonly type: Type }>();
  private readonly names = new Set<string>();

  constructor(private readonly shared: ReadonlySet<Shape>) {}

  definitions(): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    for (const [shape, { name, type }] of this.named) {
      const { origin } = type;
      const items = objectsOf(type).map((option) => this.object(option, []));
      const key = shape.kind === 'variants' ? `${name}|${shape.exclusive ? '$oneOf' : '$anyOf'} $obj` : name;
      entries.set(key, {
        keyOrigin: origin,
        value: shape.kind === 'object' && items[0] ? items[0] : { kind: 'list', items, origin },
      });
    }
    return entries;
  }

  /** One for each variant or sample. */
  examples(type: Type, outer: Via, fieldName = ''): Value[] {
    const { shape, examples, reference } = type;
    const via = reference
      ? [inclusionAt(reference.origin, 'reference', `&${reference.definition.name}`, '$ref'), ...outer]
      : outer;
    const [first] = examples;
    const origin = includedVia(first.origin, via);
    if (this.shared.has(shape)) return [scalar(`&${this.nameOf(type, fieldName)}`, origin)];
    if (shape.kind === 'object' || shape.kind === 'variants')
      return objectsOf(type).map((option) => this.object(option, via));
    if (!('element' in shape))
      return examples.filter((example) => !hasType(example, 'Null')).map((example) => brought(example, via));
    const items = this.examples(shape.element, via, fieldName);
    if (first.kind !== 'map') return [{ kind: 'list', items, origin }];
    const keys = uncommented(first).map(([key]) => key);
    return [
      {
        kind: 'map',
        entries: new Map(
          items.map((value, index) => [keys[index] ?? `${keys[0]}${index}`, { keyOrigin: origin, value }]),
        ),
        origin,
      },
    ];
  }

  private nameOf(type: Type, fieldName: string): string {
    return getOrAdd(this.named, type.shape, () => {
      const wanted = type.reference?.definition.name ?? `Object_${fieldName.replace(/[^\p{L}\p{N}]/gu, '')}`;
      let name = wanted;
      for (let copy = this.names.size; this.names.has(name); copy++) name = `${wanted}_${copy}`;
      this.names.add(name);
      return { name, type };
    }).name;
  }

  private object(shape: ObjectShape, via: Via): MapValue {
    const body = shape.body();
    const entries = new Map<string, Entry>();
    const { open } = body;
    if (open)
      entries.set('$additionalProperties', {
        keyOrigin: open.origin,
        value: brought(scalar(open.value, open.origin), via),
      });
    for (const { name, source, origin } of body.virtuals)
      entries.set(`$field ${name}`, { keyOrigin: origin, value: brought(source, via) });
    return this.section(body, new Set(), { kind: 'map', entries, origin: shape.source.origin }, via);
  }

  private section(section: Section, around: ReadonlySet<string>, start: MapValue, via: Via): MapValue {
    const entries = new Map(start.entries);
    for (const field of section.fields.values()) entries.set(...this.field(field, around.has(field.name), via));
    let inScope: ReadonlySet<string> | undefined;
    for (const rule of section.rules) {
      const value =
        rule.kind === 'presence'
          ? brought(rule.source, [...(rule.origin.via ?? []), ...via])
          : this.applied(rule, (inScope ??= new Set([...around, ...section.fields.keys()])), via);
      addDirective(entries, rule.key, { keyOrigin: rule.origin, value });
    }
    return { kind: 'map', entries, origin: includedVia(start.origin, via) };
  }

  private applied({ branches, origin }: AppliedRule, around: ReadonlySet<string>, via: Via): MapValue {
    const entries = new Map<string, Entry>();
    for (const branch of branches) {
      const value = this.section(branch, around, { kind: 'map', entries: new Map(), origin: branch.origin }, via);
      if (branch.key !== undefined) entries.set(branch.key, { keyOrigin: branch.origin, value });
      else for (const member of value.entries) entries.set(...member);
    }
    return { kind: 'map', entries, origin: includedVia(origin, via) };
  }

  private field(field: Field, isAdapter: boolean, outer: Via): [string, Entry] {
    const { name, type, plainKey } = field;
    const via = [...field.via, ...outer];
    const items = this.examples(type, via, name);
    const keyOrigin = includedVia(type.origin, via);
    const value: Value = items[0] && items.length === 1 ? items[0] : { kind: 'list', items, origin: keyOrigin };
    const isReference = this.shared.has(innermost(type).shape);
    const modifiers = [isAdapter && '$override', isReference && '$ref', items.length > 1 && '$obj'].filter(
      (word) => word !== false,
    );
    return [
      modifiers.length === 0 && plainKey !== undefined ? plainKey : keyOf(field, modifiers),
      { keyOrigin, value },
    ];
  }
}

function keyOf({ name, type, required, isDefault, label }: Field, modifiers: readonly string[]): string {
  const { shape, examples } = innermost(type);
  const isExclusive = shape.kind === 'variants' && shape.exclusive && !modifiers.includes('$ref');
  const isText = shape.kind === 'scalar' && shape.scalar === 'String' && looksDecimal(examples[0]);
  const levels = levelsOf(type).map(({ blocks }, depth) => {
    const flags = `${depth === 0 && required ? '@' : ''}${blocks.nullable?.text ?? ''}`;
    const own = depth === 0 ? [isDefault && '%', ...modifiers, isExclusive && '$oneOf', isText && '$str'] : [];
    // Without a size, `$oneOf` would make the field a single object.
    const size = depth === 0 && isExclusive && type.shape.kind === 'list' && !blocks.size && '[*]';
    const texts = BLOCK_ORDER.map((kind) =>
      depth > 0 && (kind === 'unique' || kind === 'key') ? '' : blocks[kind]?.text,
    );
    const holder = depth > 1 ? levelsOf(type)[depth - 1] : undefined;
    return [flags, ...own, size, ...texts, holder?.blocks.unique?.text].filter(Boolean).join(' ');
  });
  const constraints = levels
    .slice(0, levels.findLastIndex(Boolean) + 1)
    .join(' -> ')
    .trim();
  if (label) return `${name}|${constraints}|${label.text}`;
  return constraints === '' && !name.startsWith('$') ? name : `${name}|${constraints}`;
}
