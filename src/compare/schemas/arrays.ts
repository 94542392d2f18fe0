import type { BothSides } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';
import { counted } from '../../model/wording.js';
import { onBothSides, SIDES, type Walk } from './difference.js';
import { constraintsOf, flatten, type NormalForm } from './normal-form.js';
import { compareChild } from './children.js';

function schemasAt(form: NormalForm, index: number): Schema[] {
  const own = constraintsOf(form, 'items').flatMap(({ prefix, rest }) => prefix[index] ?? rest ?? []);
  if (own.length > 0) return own;
  return constraintsOf(form, 'unevaluated').flatMap(({ of, schema }) => (of === 'items' ? schema : []));
}

export function compareArrays(walk: Walk, forms: BothSides<NormalForm>): void {
  const fixed = Math.max(
    0,
    ...SIDES.flatMap((side) => constraintsOf(forms[side], 'items').map(({ prefix }) => prefix.length)),
  );
  const limitsSize = (form: NormalForm): boolean =>
    constraintsOf(form, 'range').some(
      ({ measure, intervals }) => measure === 'items' && intervals.every(({ max }) => max && max.value <= fixed),
    );
  if (fixed > 0 || SIDES.some((side) => limitsSize(forms[side]))) walk.requestCrossCheck();
  for (let index = 0; index <= fixed; index += 1) {
    const contents = onBothSides((side) => flatten(schemasAt(forms[side], index)));
    const what =
      index < fixed ? `an item at index ${index}` : fixed > 0 ? `more than ${counted(fixed, 'item')}` : 'items';
    compareChild(walk, forms, contents, what, {
      step: index < fixed ? { kind: 'item', index } : { kind: 'other-item', from: fixed },
    });
  }
}
