import { getOrAdd } from '../../../model/collections.js';
import { includedVia, inclusionAt, type Inclusion, type Origin } from '../../../model/origin.js';
import { textOf, type Entry, type MapValue, type ScalarValue, type Value } from '../../../model/value.js';
import { innermost, levelsOf } from '../declarations.js';
import type { AppliedRule, Blocks, EffectiveSchema, Field, ObjectShape, Section, Shape, Type } from '../effective.js';
import { uncommented } from '../resolve/entries.js';
import { looksDecimal } from '../resolve/inference.js';
import { hasType } from '../values.js';
import type { PrintedNames } from './names.js';

const BLOCK_ORDER: readonly (keyof Blocks)[] = ['key', 'size', 'entries', 'length', 'values', 'pattern', 'unique'];

const SETTINGS = [
  ['$additionalProperties', 'open'],
  ['$sequence', 'sequence'],
] as const;

type Via = readonly Inclusion[];

/** Types that differ only in where they are written share one entry of `$defs`. */
function identityOf(type: Type): Shape | Type {
  const isBare =
    Object.keys(type.blocks).length === 0 && (type.shape.kind === 'object' || type.shape.kind === 'variants');
  return isBare ? type.shape : type;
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

/** Writes types out as examples. */
export class Printer {
  /** The entries of `$defs`. */
  private readonly named = new Map<string, Type>();
  private readonly names = new Map<Shape | Type, string>();

  constructor(
    private readonly schema: EffectiveSchema,
    private readonly shared: ReadonlySet<Shape>,
    private readonly printed: PrintedNames,
  ) {}

  declare(name: string, type: Type): void {
    this.named.set(name, type);
    getOrAdd(this.names, identityOf(type), () => name);
  }

  /** Adds the type to `$defs` if it is not there yet. */
  nameOf(wanted: string, type: Type): string {
    return getOrAdd(this.names, identityOf(type), () => {
      let name = wanted;
      for (let copy = this.named.size; this.named.has(name); copy++) name = `${wanted}_${copy}`;
      this.named.set(name, type);
      return name;
    });
  }

  definitions(): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    for (const [name, type] of this.named) {
      const isOwn = this.names.get(type.shape) === name;
      entries.set(
        ...this.field({ name, type: isOwn ? { ...type, reference: undefined } : type, via: [] }, [], [], isOwn),
      );
    }
    return entries;
  }

  /** One for each variant or sample. With `isDeclaration`, a shared object is written out instead of named. */
  examples(type: Type, outer: Via, fieldName = '', isDeclaration = false): Value[] {
    const { shape, examples, reference } = type;
    const via = reference
      ? [inclusionAt(reference.origin, 'reference', `&${reference.definition.name}`, '$ref'), ...outer]
      : outer;
    const [first] = examples;
    const origin = includedVia(first.origin, via);
    if (this.shared.has(shape) && !isDeclaration) {
      const wanted = reference?.definition.name ?? `Object_${fieldName.replace(/[^\p{L}\p{N}]/gu, '')}`;
      return [scalar(`&${this.nameOf(wanted, { ...type, blocks: {} })}`, origin)];
    }
    if (shape.kind === 'object') return [this.object(shape, via)];
    if (shape.kind === 'variants') return shape.options.flatMap((option) => this.variant(option, via));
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

  /** A variant has no key of its own, so one with constraints stays a reference. */
  private variant(option: Type, via: Via): Value[] {
    const { shape, blocks, reference } = option;
    if (!reference || (shape.kind === 'object' && !blocks.values && !this.shared.has(shape)))
      return this.examples(option, via, '', true);
    const { name, type } = reference.definition;
    return [scalar(`&${this.nameOf(name, type)}`, includedVia(reference.origin, via))];
  }

  private object(shape: ObjectShape, via: Via): MapValue {
    const body = shape.body();
    const entries = new Map<string, Entry>();
    for (const [key, kind] of SETTINGS) {
      const [inherited, here] = [body.defaults[kind], this.schema.defaults[kind]];
      const value = inherited?.value ?? false;
      const differs = value !== (here?.value ?? false);
      const setting = body[kind] ?? (differs ? { value, origin: inherited?.origin ?? shape.source.origin } : undefined);
      if (setting)
        entries.set(key, { keyOrigin: setting.origin, value: brought(scalar(setting.value, setting.origin), via) });
    }
    for (const { name, source, origin } of body.virtuals) {
      const call = scalar(this.printed.inConstraint(textOf(source) ?? '', origin), source.origin);
      entries.set(`$field ${name}`, { keyOrigin: origin, value: brought(call, via) });
    }
    return this.section(body, new Set(), { kind: 'map', entries, origin: shape.source.origin }, via);
  }

  private section(section: Section, around: ReadonlySet<string>, start: MapValue, via: Via): MapValue {
    const entries = new Map(start.entries);
    for (const field of section.fields.values())
      entries.set(...this.field(field, around.has(field.name) ? ['$override'] : [], via));
    let inScope: ReadonlySet<string> | undefined;
    for (const rule of section.rules) {
      const value =
        rule.kind === 'presence'
          ? brought(rule.source, [...(rule.origin.via ?? []), ...via])
          : this.applied(rule, (inScope ??= new Set([...around, ...section.fields.keys()])), via);
      addDirective(entries, this.printed.inConstraint(rule.key, rule.origin), { keyOrigin: rule.origin, value });
    }
    return { kind: 'map', entries, origin: includedVia(start.origin, via) };
  }

  private applied({ branches, origin }: AppliedRule, around: ReadonlySet<string>, via: Via): MapValue {
    const entries = new Map<string, Entry>();
    for (const branch of branches) {
      const value = this.section(branch, around, { kind: 'map', entries: new Map(), origin: branch.origin }, via);
      if (branch.key !== undefined)
        entries.set(this.printed.inConstraint(branch.key, branch.origin), { keyOrigin: branch.origin, value });
      else for (const member of value.entries) entries.set(...member);
    }
    return { kind: 'map', entries, origin: includedVia(origin, via) };
  }

  private field(field: Field, marks: readonly string[], outer: Via, isDeclaration = false): [string, Entry] {
    const { name, type, plainKey } = field;
    const via = [...field.via, ...outer];
    const items = this.examples(type, via, name, isDeclaration);
    const keyOrigin = includedVia(type.origin, via);
    const value: Value = items[0] && items.length === 1 ? items[0] : { kind: 'list', items, origin: keyOrigin };
    const isReference = this.shared.has(innermost(type).shape) && !isDeclaration;
    const modifiers = [...marks, isReference && '$ref', items.length > 1 && '$obj'].filter((word) => word !== false);
    const isAsWritten = modifiers.length === 0 && plainKey !== undefined && !this.printed.hasImports;
    return [isAsWritten ? plainKey : keyOf(field, modifiers, this.printed), { keyOrigin, value }];
  }
}

function keyOf(
  { name, type, required, isDefault, label }: Field,
  modifiers: readonly string[],
  printed: PrintedNames,
): string {
  const { shape, examples } = innermost(type);
  const isExclusive = shape.kind === 'variants' && shape.exclusive && !modifiers.includes('$ref');
  const isText =
    shape.kind === 'scalar' &&
    shape.scalar === 'String' &&
    (looksDecimal(examples[0]) || examples.some((example) => textOf(example)?.startsWith('&')));
  const levels = levelsOf(type).map(({ blocks }, depth) => {
    const flags = `${depth === 0 && required ? '@' : ''}${blocks.nullable?.text ?? ''}`;
    const own = depth === 0 ? [isDefault && '%', ...modifiers, isExclusive && '$oneOf', isText && '$str'] : [];
    // Without a size, `$oneOf` would make the field a single object.
    const size = depth === 0 && isExclusive && type.shape.kind === 'list' && !blocks.size && '[*]';
    const texts = BLOCK_ORDER.map((kind) => {
      const block = depth > 0 && (kind === 'unique' || kind === 'key') ? undefined : blocks[kind];
      return block && printed.inConstraint(block.text, block.origin);
    });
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
