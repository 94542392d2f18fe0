import { schemaOf, type Constraint, type Schema } from '../../model/schema.js';
import type { Step } from './difference.js';
import { allOf, negation, NOWHERE as origin, ofKinds, requiring } from './form.js';

function holding(step: Step, inner: Schema): Constraint[] {
  switch (step.kind) {
    case 'attribute':
      return [
        ...requiring(step.name).constraints,
        { kind: 'attributes', attributes: new Map([[step.name, { schema: inner, origin }]]), origin },
      ];
    case 'other-key':
      return [
        {
          kind: 'not',
          schema: schemaOf(origin, { kind: 'attributes', attributes: new Map(), others: negation(inner), origin }),
          origin,
        },
      ];
    case 'item':
      return [
        { kind: 'items', prefix: [...Array.from({ length: step.index }, () => allOf([])), inner], origin },
        { kind: 'range', measure: 'items', intervals: [{ min: { value: step.index, exclusive: true } }], origin },
      ];
    case 'other-item':
      return [{ kind: 'contains', schema: inner, min: 1, origin }];
  }
}

/** The containers that hold, one step down, a value that meets `inner`. */
export function aimThrough(step: Step, inner: Schema): Schema {
  const kind = step.kind === 'attribute' || step.kind === 'other-key' ? 'object' : 'array';
  return schemaOf(origin, ...ofKinds([kind]).constraints, ...holding(step, inner));
}
