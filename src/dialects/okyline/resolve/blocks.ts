import { isNumeric } from '../../../model/json.js';
import { includedVia, inclusionAt, type Origin } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { isStructural } from '../declarations.js';
import type { Allowed, Block, Blocks, Gap, ScalarKind, Type } from '../effective.js';
import type { FieldKey, Level } from '../syntax/key.js';
import type { FileResolver } from './file-resolver.js';
import { describeShape, looksDecimal } from './inference.js';

/** What the model may lack when a constraint cannot be read. */
const HIDDEN: Readonly<Record<keyof Level, Gap['hides']>> = {
  nullable: [],
  size: ['range'],
  unique: ['unique', 'range', 'contains', 'opaque'],
  length: ['range'],
  entries: ['range', 'keys'],
  pattern: ['pattern', 'format'],
  values: ['enum', 'range', 'pattern', 'union', 'opaque'],
};

const ANY_CONSTRAINT = [...new Set(Object.values(HIDDEN).flatMap((kinds) => kinds ?? []))];

/** An unread key may constrain the elements too. */
function withGap(type: Type, gap: Gap): Type {
  const { shape, reference } = type;
  const gaps = [...(type.gaps ?? []), gap];
  if (!('element' in shape)) return { ...type, gaps };
  const inner = { ...shape, element: withGap(shape.element, gap) };
  return { ...type, gaps, shape: inner, reference: reference && { ...reference, isPlain: false } };
}

function suits(alternative: Allowed, scalar: ScalarKind): boolean {
  const isNumber = scalar === 'Integer' || scalar === 'Number';
  if (alternative.kind !== 'literal') return alternative.kind === 'numbers' ? isNumber : scalar === 'String';
  return isNumeric(alternative.value) ? isNumber : typeof alternative.value === scalar.toLowerCase();
}

/** Puts the constraints of one key on a type and its elements. One with a fault leaves a gap. */
export class ConstraintApplier {
  constructor(
    private readonly resolver: FileResolver,
    private readonly key: FieldKey,
    private readonly origin: Origin,
  ) {}

  apply(type: Type): Type {
    const { unread } = this.key;
    const constrained = this.applyLevel(type, 0);
    return unread === undefined
      ? constrained
      : withGap(constrained, { origin: this.origin, fingerprint: unread, hides: ANY_CONSTRAINT });
  }

  private applyLevel(type: Type, depth: number): Type {
    const { levels, marks, name } = this.key;
    const level = levels[depth];
    if (!level) return type;
    const own: Blocks = depth === 0 && marks.has('#') ? { key: { text: '#', origin: this.origin } } : {};
    const gaps = [...(type.gaps ?? [])];
    const attempt = (work: () => unknown, fingerprint: string, hides?: Gap['hides']): void => {
      if (!this.resolver.log.attempt(work, this.origin)) gaps.push({ origin: this.origin, fingerprint, hides });
    };
    for (const kind of Object.keys(HIDDEN) as (keyof Level)[]) {
      const written = level[kind];
      if (written)
        attempt(
          () => Object.assign(own, this.joined(this.blocksOf({ [kind]: written }, type), type)),
          written.text,
          HIDDEN[kind],
        );
    }
    const deeper = levels.slice(depth + 1);
    const goesDeeper = deeper.some((each) => Object.keys(each).length > 0);
    let { shape } = type;
    if (goesDeeper && 'element' in shape) shape = { ...shape, element: this.applyLevel(shape.element, depth + 1) };
    else if (goesDeeper) {
      const problem = `\`->\` constrains the elements of a list or map, but ${quote(name)} has ${describeShape(shape)} there.`;
      attempt(
        () => refuse(this.origin, problem),
        JSON.stringify(deeper.map((each) => Object.values(each).map(({ text }) => text))),
        ANY_CONSTRAINT,
      );
    }
    const addsValues = goesDeeper || Object.keys(own).some((kind) => !isStructural(kind) && kind !== 'key');
    const reference = type.reference && addsValues ? { ...type.reference, isPlain: false } : type.reference;
    return { ...type, shape, reference, blocks: { ...type.blocks, ...own }, ...(gaps.length > 0 && { gaps }) };
  }

  /** The key's constraint beside those of the definition that it names. Two sizes both apply. */
  private joined(own: Blocks, type: Type): Blocks {
    const { marks, name } = this.key;
    if (!type.reference || marks.has('$override') || marks.has('$amend')) return own;
    this.checkIncluded(own, type);
    const [mine, included] = [own.size, type.blocks.size];
    if (!mine || !included) return own;
    const [min, max] = [Math.max(mine.min, included.min), Math.min(mine.max ?? Infinity, included.max ?? Infinity)];
    if (min > max)
      refuse(
        this.origin,
        `No list fits both ${quote(mine.text)} of ${quote(name)} and ${quote(included.text)} of its definition.`,
      );
    const origin = includedVia(mine.origin, [
      inclusionAt(included.origin, 'reference', included.text),
      ...(included.origin.via ?? []),
    ]);
    const isOpen = max === Infinity;
    return { size: { min, max: isOpen ? undefined : max, text: `[${min},${isOpen ? '*' : max}]`, origin } };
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
      return { text: values.text, call: { ...values.call, library: catalog.library }, origin };
    }
    const { shape } = type;
    const expanded = catalog.expand(values.alternatives, origin);
    const alternatives = expanded.filter((alternative) => shape.kind === 'scalar' && suits(alternative, shape.scalar));
    // Rounding cannot move an Integer, so its ranges stay as they are written.
    const isWhole = shape.kind === 'scalar' && shape.scalar === 'Integer';
    const exact = isWhole
      ? alternatives.map((one) => (one.precision ? { ...one, precision: undefined } : one))
      : alternatives;
    if (alternatives.length > 0) return { text: values.text, alternatives: exact, origin };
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
