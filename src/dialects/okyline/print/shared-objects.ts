import { innermost, levelsOf, namesDefinition, objectsOf, sectionsIn } from '../declarations.js';
import type { Field, Shape, Type } from '../effective.js';
import { OKYLINE_LIMITS } from '../limits.js';

const fieldsOf = (type: Type): Field[] =>
  objectsOf(type).flatMap((shape) => sectionsIn(shape.body()).flatMap(({ fields }) => [...fields.values()]));

/** The objects that hold themselves; in a schema too large to write out, all that a reference leads to. */
export function sharedObjects(roots: readonly Type[]): Set<Shape> {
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
  const measured = roots.map((root) => measure(innermost(root), 0));
  const fields = measured.reduce((sum, size) => sum + size.fields, 0);
  const depth = measured.reduce((most, size) => Math.max(most, size.depth), 0);
  return fields <= OKYLINE_LIMITS.inlinedFields && depth <= OKYLINE_LIMITS.inlinedNesting
    ? recursive
    : referencedObjects(roots);
}

function referencedObjects(roots: readonly Type[]): Set<Shape> {
  const shared = new Set<Shape>();
  const reached = new Map(roots.map(innermost).map((root) => [root.shape, root]));
  for (const holder of reached.values()) {
    for (const field of fieldsOf(holder)) {
      const type = innermost(field.type);
      if (objectsOf(type).length === 0) continue;
      if (field.via.length > 0 || levelsOf(field.type).some(namesDefinition)) shared.add(type.shape);
      if (!reached.has(type.shape)) reached.set(type.shape, type);
    }
  }
  return shared;
}
