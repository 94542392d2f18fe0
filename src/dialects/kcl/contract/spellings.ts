import { soleWrite } from '../binder/writes.js';
import type { Argument, Call, Expression, Interpolation } from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import { referentOf, type Scope } from './scope.js';

// Calls that can be written in several ways, each brought to one.

const FIELD = /(\{\{|\}\}|\{\w*\}|[{}])/;

/** `"{}-{zone}".format(a, zone=b)` as `"${a}-${b}"`. Fields with a selector or a specification have no such form. */
export function asTemplate({ callee, arguments: given, start, end }: Call): Expression | undefined {
  if (callee.kind !== 'member' || callee.name.name !== 'format' || callee.object.kind !== 'string') return undefined;
  const positional = given.filter(({ name }) => !name);
  const unused = new Set(given);
  const parts: (string | Interpolation)[] = [];
  let automatic = 0;
  for (const [index, piece] of callee.object.value.split(FIELD).entries()) {
    if (index % 2 === 0) parts.push(piece);
    else if (piece === '{{' || piece === '}}') parts.push(piece.charAt(0));
    else {
      const field = piece.slice(1, -1);
      const argument = /^\d*$/.test(field)
        ? positional[field === '' ? automatic++ : Number(field)]
        : given.find(({ name }) => name?.name === field);
      if (!argument || piece.length === 1) return undefined;
      unused.delete(argument);
      parts.push({ value: argument.value, format: undefined });
    }
  }
  // An argument that no field uses is still evaluated, and may fail.
  return unused.size === 0 ? { kind: 'template', parts, start, end } : undefined;
}

/** The arguments of a call to a known lambda, in the order of its parameters and without their names. */
export function byPosition({ callee, arguments: given }: Call, scope: Scope): Argument[] | undefined {
  const path = given.some(({ name }) => name) ? pathOf(callee) : undefined;
  const referent = path && referentOf(scope, path);
  const lambda = referent?.kind === 'variable' ? soleWrite(referent.writes)?.value : undefined;
  if (lambda?.kind !== 'lambda') return undefined;
  const placed = given.map((argument, index) => {
    const { name } = argument;
    return {
      ...argument,
      position: name ? lambda.parameters.findIndex((each) => each.name.name === name.name) : index,
    };
  });
  if (placed.some(({ position }) => position < 0)) return undefined;
  return placed
    .sort((a, b) => a.position - b.position)
    .map(({ name, value, position }, index) => ({
      name: name && position !== index ? { ...name, name: `#${position + 1}` } : undefined,
      value,
    }));
}
