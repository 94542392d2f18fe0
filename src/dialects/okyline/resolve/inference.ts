import { uniqueBy } from '../../../model/collections.js';
import { isNumeric, stringifyJson } from '../../../model/json.js';
import { includedVia, inclusionAt, type Origin } from '../../../model/origin.js';
import { textOf, toJson, type ScalarValue, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { isStructural, pickBlocks } from '../declarations.js';
import type { Blocks, NamedType, ScalarKind, Shape, Type } from '../effective.js';
import { isInteger } from '../expression/datum.js';
import { OKYLINE_LIMITS } from '../limits.js';
import type { FieldKey } from '../syntax/key.js';
import { isIdentifier } from '../syntax/path.js';
import { hasType } from '../values.js';
import type { FileResolver } from './file-resolver.js';
import { uncommented } from './entries.js';
import { isStrict } from './language.js';

type Examples = readonly [Value, ...Value[]];

/** Without `$str`, such a string stands for a number. */
export function looksDecimal(example: Value): boolean {
  return /^-?\d+\.\d+$/.test(textOf(example) ?? '');
}

/** A scalar, or variants of scalars. */
export function isScalar(shape: Shape): boolean {
  return shape.kind === 'variants'
    ? shape.options.slice(0, 1).some((one) => isScalar(one.shape))
    : shape.kind === 'scalar';
}

function variantCount({ shape }: Type): number {
  return shape.kind === 'variants' ? shape.options.reduce((sum, option) => sum + variantCount(option), 1) : 1;
}

export function describeShape(shape: Shape): string {
  if (shape.kind === 'scalar') return `${shape.scalar === 'Integer' ? 'an' : 'a'} ${shape.scalar}`;
  if (isScalar(shape)) return 'a choice of scalars';
  return shape.kind === 'list' || shape.kind === 'map' ? `a ${shape.kind}` : 'an object';
}

/** The definition that `"&Name"` refers to. */
export function definitionOf(resolver: FileResolver, reference: Value, problem: string): NamedType {
  const text = textOf(reference)?.trim().normalize() ?? refuse(reference.origin, problem);
  if (text.startsWith('&')) return resolver.definitions.get(text.slice(1).trim(), reference.origin);
  const isName = resolver.definitions.has(text);
  return refuse(reference.origin, isName ? `${problem} Did you mean ${quote(`&${text}`)}?` : problem);
}

/** The type of a field that is only `$ref`. */
export function referenceTo(definition: NamedType, key: Origin, reference: Origin): Type {
  const { via = [] } = definition;
  const step = [...via, inclusionAt(reference, 'reference', `&${definition.name}`, '$ref')];
  const blocks = Object.entries<Blocks[keyof Blocks]>({ ...definition.type.blocks }).flatMap(([kind, block]) =>
    block ? [[kind, { ...block, origin: includedVia(block.origin, step) }]] : [],
  );
  return {
    ...definition.type,
    blocks: Object.fromEntries(blocks) as Blocks,
    origin: key,
    reference: { definition, origin: includedVia(reference, via), isPlain: true },
  };
}

/** Reads a field's type off its example, before the key's constraints apply. */
export class Inference {
  private readonly name: string;

  constructor(
    private readonly resolver: FileResolver,
    private readonly key: FieldKey,
    private readonly origin: Origin,
  ) {
    this.name = quote(key.name);
  }

  /** `base` is the type that the field adapts. */
  infer(example: Value, base?: Type): Type {
    const { marks, levels } = this.key;
    const isCollection = levels.length > 1 || levels[0]?.size !== undefined || levels[0]?.unique !== undefined;
    const hasVariants = marks.has('$oneOf') || marks.has('$anyOf') || this.kept(base)?.shape.kind === 'variants';
    const isSingle = marks.has('$obj') || (hasVariants && !isCollection && base?.shape.kind !== 'list');
    return this.typeOf(
      isSingle && example.kind === 'list' ? this.nonEmpty(example.items, example) : [example],
      0,
      base,
    );
  }

  /** `$amend` need not restate the modifiers that shaped its base. */
  private kept(base?: Type): Type | undefined {
    return this.key.marks.has('$amend') ? base : undefined;
  }

  private nonEmpty([first, ...rest]: readonly Value[], holder: Value): Examples {
    if (first) return [first, ...rest];
    return refuse(holder.origin, `The example of ${this.name} is empty, so the type of its elements is unknown.`);
  }

  private typeOf(examples: Examples, depth: number, base?: Type, isInMap = false): Type {
    const [first] = examples;
    const { marks, levels } = this.key;
    const isMap = levels[depth]?.entries !== undefined || this.kept(base)?.shape.kind === 'map';
    const isMarked = marks.has('$ref') || (base?.reference && textOf(first)?.startsWith('&'));
    const references = examples.filter((example) => this.isReference(example, isInMap));
    if (references.length > 0 && examples.length > 1) return this.variants(examples, references, depth, base);
    if (references.length > 0 || (isMarked && first.kind !== 'list' && !(first.kind === 'map' && isMap)))
      return this.reference(examples);
    const shape = this.shapeOf(examples, depth, isMap, base);
    for (const other of examples.slice(1)) this.checkConforms(other, shape);
    return { shape, blocks: {}, origin: this.origin, examples };
  }

  private shapeOf(examples: Examples, depth: number, isMap: boolean, base?: Type): Shape {
    const [first] = examples;
    if (first.kind === 'scalar') return { kind: 'scalar', scalar: this.scalarOf(first, base) };
    if (first.kind === 'map' && !isMap) return this.objects(examples, base);
    const members = first.kind === 'list' ? first.items : uncommented(first).map(([, entry]) => entry.value);
    const element = base && 'element' in base.shape ? base.shape.element : undefined;
    return {
      kind: first.kind,
      element: this.typeOf(this.nonEmpty(members, first), depth + 1, element, first.kind === 'map'),
    };
  }

  /** Annex D.4.6. Unless the file declares 1.7, text such as `&nbsp;` stays a string if it names no definition. */
  private isReference(example: Value, isInMap: boolean): boolean {
    const { definitions, imports, log, metadata } = this.resolver;
    const { marks } = this.key;
    const text = textOf(example)?.normalize();
    if (!text?.startsWith('&')) return false;
    if (marks.has('$ref')) return metadata.language !== 'older';
    if (marks.has('$str') && !isInMap) return false;
    if (isStrict(metadata.language)) return true;
    const name = text.slice(1).trim();
    const isDefined = definitions.has(name) || imports.isExternal(name);
    const isAdapter = marks.has('$amend') || marks.has('$override');
    if (metadata.language === 'older' && isDefined && !isAdapter && !marks.has('$str'))
      log.suspect(
        example.origin,
        `Before Okyline 1.7, ${quote(text)} is a plain string here. Add \`$ref\` to the key to make it a reference, or \`$str\` to keep it.`,
      );
    if (metadata.language === 'older') return false;
    const hasDefinitions = metadata.source.entries.has('$defs');
    if (!isDefined && hasDefinitions && isIdentifier(name) && !marks.has('$str'))
      log.suspect(
        example.origin,
        `${quote(text)} names no definition, so it is a plain string. Add \`$str\` to the key if that is meant.`,
      );
    return isDefined;
  }

  /** Annex D.4.7: several references, or references among other examples. */
  private variants(examples: Examples, references: readonly Value[], depth: number, base?: Type): Type {
    const named = new Set(references);
    const exclusive = this.isExclusive(base);
    const options = uniqueBy(examples, (example) =>
      exclusive && !named.has(example) ? example : outlineOf(example),
    ).map((example) => (named.has(example) ? this.reference([example]) : this.typeOf([example], depth)));
    const [first, second] = options;
    if (first && !second) return first;
    const kindOf = ({ shape }: Type): string => ('element' in shape ? 'collection' : String(isScalar(shape)));
    const odd = options.find(
      (option) => kindOf(option) === 'collection' || kindOf(option) !== kindOf(options[0] ?? option),
    );
    if (odd)
      refuse(
        odd.reference?.origin ?? odd.examples[0].origin,
        `The variants of ${this.name} must be all scalars or all objects, but this one is ${describeShape(odd.shape)}.`,
      );
    const type: Type = { shape: { kind: 'variants', options, exclusive }, blocks: {}, origin: this.origin, examples };
    if (variantCount(type) > OKYLINE_LIMITS.variants)
      refuse(this.origin, `${this.name} has over ${OKYLINE_LIMITS.variants} variants, which is the limit.`);
    return type;
  }

  private reference([first, second]: Examples): Type {
    const problem = `The \`$ref\` of ${this.name} must be a single reference such as \`"&Name"\`, or a list of one.`;
    if (second && (textOf(second) !== textOf(first) || this.key.levels.every((level) => !level.entries)))
      refuse(second.origin, problem);
    const definition = definitionOf(this.resolver, first, problem);
    const type = referenceTo(definition, this.origin, first.origin);
    // Before 1.7, the size and uniqueness of a named list do not reach its users.
    const { language } = this.resolver.metadata;
    const isOldForm = language === 'older' || (language === 'undeclared' && this.key.marks.has('$ref'));
    return isOldForm && !definition.via
      ? { ...type, blocks: pickBlocks(type.blocks, (kind) => !isStructural(kind)) }
      : type;
  }

  private scalarOf(example: ScalarValue, base?: Type): ScalarKind {
    const { value } = example;
    if (value === null)
      refuse(
        example.origin,
        `The example of ${this.name} is null, which has no type. Give a real one, and \`?\` to allow null.`,
      );
    if (isNumeric(value)) return isInteger(example) ? 'Integer' : 'Number';
    if (typeof value === 'boolean') return 'Boolean';
    const kept = this.kept(base)?.shape;
    const isText = this.key.marks.has('$str') || (kept?.kind === 'scalar' && kept.scalar === 'String');
    return looksDecimal(example) && !isText ? 'Number' : 'String';
  }

  private isExclusive(base?: Type): boolean {
    const { marks } = this.key;
    const kept = this.kept(base)?.shape;
    return marks.has('$oneOf') || (kept?.kind === 'variants' && kept.exclusive && !marks.has('$anyOf'));
  }

  private objects(examples: Examples, base?: Type): Shape {
    const exclusive = this.isExclusive(base);
    const sources = examples.filter((example) => example.kind === 'map');
    const distinct = exclusive || sources.length === 1 ? sources : uniqueBy(sources, outlineOf);
    const options = distinct.map((source): Type => ({
      shape: this.resolver.objectAt(source),
      blocks: {},
      origin: source.origin,
      examples: [source],
    }));
    return options[0] && options.length === 1 ? options[0].shape : { kind: 'variants', options, exclusive };
  }

  private checkConforms(example: Value, shape: Shape): void {
    if (hasType(example, 'Null') && this.key.levels.some((level) => level.nullable)) return;
    const conforms =
      shape.kind === 'scalar'
        ? hasType(example, shape.scalar) || (shape.scalar === 'Number' && looksDecimal(example))
        : example.kind === (shape.kind === 'list' ? 'list' : 'map');
    if (!conforms)
      refuse(example.origin, `This example of ${this.name} is not ${describeShape(shape)}, as the first one is.`);
  }
}

/** Equal for examples that declare the same, so that a further sample of one object is no new variant. */
function outlineOf(example: Value): string {
  if (textOf(example)?.startsWith('&')) return JSON.stringify(textOf(example));
  if (example.kind === 'scalar')
    return isNumeric(example.value) ? String(isInteger(example)) : `${typeof example.value}${looksDecimal(example)}`;
  if (example.kind === 'list') return `[${[...new Set(example.items.map(outlineOf))].join()}]`;
  const members = uncommented(example).map(([key, { value }]) => {
    const valueMatters = /^\s*\$|\$ref|\$oneOf|\$override|\$amend|%(?!\w)/.test(key);
    return `${JSON.stringify(key)}:${outlineOf(value)}${valueMatters ? stringifyJson(toJson(value)) : ''}`;
  });
  return `{${members.sort().join()}}`;
}
