import { getOrAdd, groupBy } from '../../model/collections.js';
import type { Block, Blocks, Body, Branch, Field, ObjectShape, Section, Type } from './effective.js';

const indexes = new WeakMap<Section, ReadonlyMap<string, readonly Field[]>>();

/** The constraints that are not part of a definition's node in the model, as each use may add its own. */
const STRUCTURAL: readonly string[] = ['nullable', 'size', 'unique'] satisfies (keyof Blocks)[];

export function pickBlocks(blocks: Blocks, isWanted: (kind: keyof Blocks) => boolean): Blocks {
  return Object.fromEntries(Object.entries(blocks).filter(([kind]) => isWanted(kind as keyof Blocks)));
}

export function isStructural(kind: string): boolean {
  return STRUCTURAL.includes(kind);
}

export function branchesOf(section: Section): Branch[] {
  return section.rules.flatMap((rule) => (rule.kind === 'applied' ? rule.branches : []));
}

/** The section, and the branches at any depth below it. */
export function sectionsIn(section: Section): Section[] {
  const sections = [section];
  for (const next of sections) for (const branch of branchesOf(next)) sections.push(branch);
  return sections;
}

/** Every declaration of each name, in the object itself or in a branch. */
export function declarationsOf(section: Section): ReadonlyMap<string, readonly Field[]> {
  const fields = (): Field[] => sectionsIn(section).flatMap(({ fields }) => [...fields.values()]);
  return getOrAdd(indexes, section, () => groupBy(fields(), ({ name }) => name));
}

/** The objects that a value of this type may be. */
export function objectsOf({ shape }: Type): readonly ObjectShape[] {
  return shape.kind === 'object' ? [shape] : shape.kind === 'variants' ? shape.options.flatMap(objectsOf) : [];
}

/** The type itself, then its elements', and so on. */
export function levelsOf(type: Type): Type[] {
  return 'element' in type.shape ? [type, ...levelsOf(type.shape.element)] : [type];
}

export function innermost(type: Type): Type {
  return levelsOf(type).at(-1) ?? type;
}

/** Whether it is a reference, or has one among its variants. */
export function namesDefinition({ reference, shape }: Type): boolean {
  return reference !== undefined || (shape.kind === 'variants' && shape.options.some(namesDefinition));
}

/** The first compute on the type or on its elements. */
export function computeIn(type: Type): Block | undefined {
  const { shape, blocks } = type;
  if (blocks.values && 'call' in blocks.values) return blocks.values;
  if (shape.kind === 'variants') return shape.options.map(computeIn).find(Boolean);
  return 'element' in shape ? computeIn(shape.element) : undefined;
}

/** Every type that is declared for the end of a path. */
export function typesAt(body: Body, [first = '', ...rest]: readonly string[]): Type[] {
  const declared = (holder: Body, name: string): Type[] =>
    (declarationsOf(holder).get(name) ?? []).map(({ type }) => type);
  const step = (type: Type, name: string): Type[] =>
    type.shape.kind === 'map' ? [type.shape.element] : objectsOf(type).flatMap((shape) => declared(shape.body(), name));
  return rest.reduce((types, name) => [...new Set(types.flatMap((type) => step(type, name)))], declared(body, first));
}

/** Whether null counts as a value there, under `$nullAsAbsentIfUndeclared`. */
export function declaresNull(body: Body, names: readonly string[]): boolean {
  return typesAt(body, names).some(({ blocks }) => blocks.nullable);
}

/** The scalar fields marked `#`, in order. `undefined` if the type is no object, and so is compared as a whole. */
export function keyFieldsOf(type: Type): Field[] | undefined {
  const objects = objectsOf(type);
  if (objects.length === 0) return undefined;
  const fields = objects.flatMap((shape) => [...declarationsOf(shape.body()).values()].flat());
  return fields.filter((field) => field.type.blocks.key && field.type.shape.kind === 'scalar');
}
