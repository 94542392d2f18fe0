import { isNumeric } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import type { Allowed, Block, Blocks, ScalarKind, Type } from '../effective.js';
import type { FieldKey, Level } from '../syntax/key.js';
import type { FileResolver } from './file-resolver.js';
import { describeShape, looksDecimal } from './inference.js';

/** The constraints that belong to a place of use, and that a definition does not pass on. */
const STRUCTURAL: readonly string[] = ['nullable', 'size', 'unique'] satisfies (keyof Blocks)[];

export function pickBlocks(blocks: Blocks, isWanted: (kind: keyof Blocks) => boolean): Blocks {
  return Object.fromEntries(Object.entries(blocks).filter(([kind]) => isWanted(kind as keyof Blocks)));
}

export function isStructural(kind: string): boolean {
  return STRUCTURAL.includes(kind);
}

function suits(alternative: Allowed, scalar: ScalarKind): boolean {
  const isNumber = scalar === 'Integer' || scalar === 'Number';
  if (alternative.kind !== 'literal') return alternative.kind === 'numbers' ? isNumber : scalar === 'String';
  return isNumeric(alternative.value) ? isNumber : typeof alternative.value === scalar.toLowerCase();
}

/** Puts the constraints of one key on a type and its elements. */
export class ConstraintApplier {
  constructor(
    private readonly resolver: FileResolver,
    private readonly key: FieldKey,
    private readonly origin: Origin,
  ) {}

  apply(type: Type, depth = 0): Type {
    const { levels, marks, name } = this.key;
    const level = levels[depth];
    if (!level) return type;
    const own = {
      ...(depth === 0 && marks.has('#') && { key: { text: '#', origin: this.origin } }),
      ...this.blocksOf(level, type),
    };
    if (type.reference && !marks.has('$override') && !marks.has('$amend')) this.checkIncluded(own, type);
    const goesDeeper = levels.slice(depth + 1).some((deeper) => Object.keys(deeper).length > 0);
    let { shape } = type;
    if (goesDeeper && !('element' in shape))
      refuse(
        this.origin,
        `\`->\` constrains the elements of a list or map, but ${quote(name)} has ${describeShape(shape)} there.`,
      );
    if (goesDeeper && 'element' in shape) shape = { ...shape, element: this.apply(shape.element, depth + 1) };
    const addsValues = goesDeeper || Object.keys(own).some((kind) => !isStructural(kind) && kind !== 'key');
    const reference = type.reference && addsValues ? { ...type.reference, isPlain: false } : type.reference;
    return { ...type, shape, reference, blocks: { ...type.blocks, ...own } };
  }

  private checkIncluded(own: Blocks, { blocks, reference }: Type): void {
    for (const kind of ['entries', 'length', 'values', 'pattern'] as const) {
      const [mine, included] = [own[kind], blocks[kind]];
      if (!mine || !included) continue;
      const source = `${quote(`&${reference?.definition.name}`)} already brings ${quote(included.text)}`;
      const problem = `${quote(this.key.name)} cannot take ${quote(mine.text)}: ${source}.`;
      refuse(this.origin, `${problem} Only \`$override\` or \`$amend\` of a template's field can replace that.`);
    }
  }

  private blocksOf(level: Level, type: Type): Blocks {
    const { origin } = this;
    const { catalog } = this.resolver;
    const { nullable, size, entries, unique, length, values, pattern } = level;
    const { shape } = type;
    const isString = shape.kind === 'scalar' && shape.scalar === 'String';
    const blocks: { -readonly [K in keyof Blocks]: Blocks[K] } = {};
    for (const block of [size, unique]) if (block && shape.kind !== 'list') this.misfit(block, 'lists', type);
    for (const block of [length, pattern]) if (block && !isString) this.misfit(block, 'strings', type);
    if (entries && shape.kind !== 'map') this.misfit(entries, 'maps', type);
    if (nullable) blocks.nullable = { ...nullable, origin };
    if (size) blocks.size = { ...size, origin };
    if (unique) blocks.unique = { ...unique, origin };
    if (length) blocks.length = { ...length, origin };
    if (entries) {
      const keys = entries.keys === undefined ? undefined : catalog.matcher(entries.keys, origin);
      blocks.entries = { ...entries, keys, origin };
    }
    if (pattern) blocks.pattern = { text: pattern.text, matcher: catalog.matcher(pattern.source, origin), origin };
    if (values) blocks.values = this.valuesOf(values, type);
    return blocks;
  }

  private valuesOf(values: NonNullable<Level['values']>, type: Type): Blocks['values'] {
    const { origin } = this;
    const { catalog } = this.resolver;
    if ('call' in values) {
      catalog.checkCall(values.call, origin);
      return { ...values, origin };
    }
    const { shape } = type;
    const expanded = catalog.expand(values.alternatives, origin);
    const alternatives = expanded.filter((alternative) => shape.kind === 'scalar' && suits(alternative, shape.scalar));
    if (alternatives.length > 0) return { text: values.text, alternatives, origin };
    const [kind] = (['String', 'Number', 'Boolean'] as const).filter((scalar) =>
      expanded.some((one) => suits(one, scalar)),
    );
    return this.misfit(values, `${kind?.toLowerCase()}s`, type);
  }

  private misfit({ text }: Pick<Block, 'text'>, kinds: string, { shape, examples }: Type): never {
    const isForElements = 'element' in shape && kinds !== 'lists' && kinds !== 'maps';
    let advice = isForElements ? ' Constraints on its elements stand after `->`.' : '';
    if (kinds === 'strings' && looksDecimal(examples[0])) advice = ' Add `$str` to keep it a String.';
    const problem = `${quote(text)} applies to ${kinds}, but the example makes ${quote(this.key.name)} ${describeShape(shape)}.`;
    return refuse(this.origin, problem + advice);
  }
}
