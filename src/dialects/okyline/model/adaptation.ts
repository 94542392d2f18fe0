import { includedVia, inclusionAt } from '../../../model/origin.js';
import { branchesOf, pickBlocks } from '../declarations.js';
import type { Blocks, Body, Condition, Field, Section, Shape, Type } from '../effective.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { isScalar } from '../resolve/inference.js';
import { covers } from '../values.js';

const ANY_OBJECT: Omit<Body, 'open'> = {
  fields: new Map(),
  rules: [],
  virtuals: [],
  removed: new Map(),
  inclusions: [],
  defaults: {},
  gaps: [],
  faultyRules: new Set(),
  isBroken: false,
};

/** A field that some branches replace by one that accepts more. */
interface Relaxation {
  /** What holds whichever branch is active. */
  readonly always: Field;
  /** The condition that one of those branches is active. The whole field applies only when it is false. */
  readonly lifted: Condition;
}

interface Adapter {
  readonly field: Field;
  readonly when: readonly Condition[];
}

/** The fields of the branches below a section, each with the conditions that lead there. */
export function adaptersIn(section: Section, leading: readonly Condition[] = []): Adapter[] {
  return branchesOf(section).flatMap((branch) => {
    const when = [...leading, branch.when];
    return [...Array.from(branch.fields.values(), (field) => ({ field, when })), ...adaptersIn(branch, when)];
  });
}

/**
 * The model's branches only add constraints, while Okyline's replace a field. No change is needed where
 * they replace it by a stricter one. Otherwise the constraints that they drop must move out of the object itself.
 */
export function relaxationOf(field: Field, adapters: readonly Adapter[]): Relaxation | undefined {
  const lifting = adapters.filter((adapter) => commonField(field, adapter.field) !== field);
  if (lifting.length === 0) return undefined;
  const common = lifting.reduce((left, adapter) => commonField(left, adapter.field), field);
  const keys = lifting.map((adapter) => inclusionAt(adapter.field.type.origin, 'context', field.name));
  return {
    always: { ...common, type: { ...common.type, origin: includedVia(common.type.origin, keys) } },
    lifted: { kind: 'any', conditions: lifting.map(({ when }) => ({ kind: 'all', conditions: when })) },
  };
}

/** The field with only the constraints that the adapter has too. It is the same object if the adapter has them all. */
function commonField(field: Field, adapter: Field): Field {
  const type = commonType(field.type, adapter.type);
  const required = adapter.required && field.required;
  return type === field.type && required === field.required ? field : { ...field, type, required };
}

function commonType(type: Type, adapter: Type): Type {
  const shape = commonShape(type, adapter.shape);
  // What makes objects unique depends on their fields, which the adapter may have replaced.
  const isKept = (kind: keyof Blocks): boolean =>
    isImplied(kind, type.blocks, adapter.blocks) && (kind !== 'unique' || shape === type.shape);
  const kept = pickBlocks(type.blocks, isKept);
  const nullable = type.blocks.nullable ?? adapter.blocks.nullable;
  const isSame = Object.keys(kept).length === Object.keys(type.blocks).length && nullable === type.blocks.nullable;
  if (isSame && shape === type.shape) return type;
  return { ...type, shape, blocks: nullable ? { ...kept, nullable } : kept, reference: undefined };
}

function commonShape({ shape, origin, examples }: Type, adapter: Shape): Shape {
  if ('element' in shape && 'element' in adapter) {
    const element = commonType(shape.element, adapter.element);
    return element === shape.element ? shape : { ...shape, element };
  }
  if (shape === adapter || (shape.kind !== 'object' && shape.kind !== 'variants')) return shape;
  if (isScalar(shape)) {
    const options = (['String', 'Number', 'Boolean'] as const).map((scalar): Type => ({
      shape: { kind: 'scalar', scalar },
      blocks: {},
      origin,
      examples,
    }));
    return { kind: 'variants', options, exclusive: false };
  }
  const body = { ...ANY_OBJECT, open: { value: true, origin } };
  return { kind: 'object', source: { kind: 'map', entries: new Map(), origin }, body: () => body };
}

function isImplied(kind: keyof Blocks, own: Blocks, adapter: Blocks): boolean {
  if (kind === 'nullable' || kind === 'key') return true;
  // A name may mean something else in another file.
  if (own[kind]?.text === adapter[kind]?.text && own[kind]?.origin.file === adapter[kind]?.origin.file) return true;
  if (kind === 'unique') return adapter.unique !== undefined;
  if (kind === 'length' || kind === 'size') {
    const [wide, narrow] = [own[kind], adapter[kind]];
    return (narrow?.min ?? 0) >= (wide?.min ?? 0) && (narrow?.max ?? Infinity) <= (wide?.max ?? Infinity);
  }
  const [wide, narrow] = [own.values, adapter.values].map((block) =>
    block && 'alternatives' in block ? block.alternatives : undefined,
  );
  if (kind !== 'values' || !wide || !narrow || wide.length * narrow.length > OKYLINE_LIMITS.comparedValuePairs)
    return false;
  return narrow.every((inner) => wide.some((outer) => covers(outer, inner)));
}
