import { getOrAdd } from '../../../model/collections.js';
import { LIMITS } from '../../../model/limits.js';
import { membersOf, type Type } from './types.js';

/**
 * Whether every value of `inner` is one of `outer`, which is KCL's rule for redeclaring an attribute.
 * What cannot be known is taken to fit.
 */
export function isSubtype(inner: Type, outer: Type, known = new Map<Type, Map<Type, boolean>>(), depth = 0): boolean {
  if (inner === outer || depth >= LIMITS.nesting) return true;
  const verdicts = getOrAdd(known, inner, () => new Map<Type, boolean>());
  return getOrAdd(verdicts, outer, () => {
    // A recursive alias meets this pair again, and must find an answer.
    verdicts.set(outer, true);
    const fits = (part: Type, allowed: Type): boolean => isSubtype(part, allowed, known, depth + 1);
    return membersOf(inner).every((one) => membersOf(outer).some((other) => isWithin(one, other, fits)));
  });
}

function isWithin(inner: Type, outer: Type, fits: (part: Type, allowed: Type) => boolean): boolean {
  if (outer.kind === 'any' || inner.kind === 'none' || inner.kind === 'unit' || outer.kind === 'unit') return true;
  switch (inner.kind) {
    case 'any':
      return inner.isUnknown === true;
    case 'instance':
      return outer.kind === 'instance' && inner.schema.mayDescendFrom(outer.schema);
    case 'list':
      return outer.kind === 'list' && fits(inner.item, outer.item);
    case 'dict':
      return outer.kind === 'dict' && fits(inner.key, outer.key) && fits(inner.value, outer.value);
    default: {
      const isOfKind = inner.kind === outer.kind || (inner.kind === 'int' && outer.kind === 'float');
      return isOfKind && (!('literal' in outer) || ('literal' in inner && inner.literal === outer.literal));
    }
  }
}
