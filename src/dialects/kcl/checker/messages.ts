import { didYouMean } from '../../../model/near-miss.js';
import { counted, quote } from '../../../model/wording.js';
import type { SchemaDeclaration } from '../binder/names.js';
import type { Parameter } from '../syntax/ast.js';

// Messages for the errors that both the checker and the evaluator find, so that they read the same from either.

export function unknownAttributeMessage(schema: SchemaDeclaration, name: string): string {
  return `${quote(schema.name)} has no attribute ${quote(name)}.${didYouMean(name, schema.shape.members.keys())}`;
}

export function mismatchMessage(subject: string | undefined, expected: string, actual: string): string {
  return `${subject === undefined ? 'The value' : quote(subject)} must be ${quote(expected)}, not ${quote(actual)}.`;
}

export function operandMessage(operator: string, ...operands: readonly string[]): string {
  return `${quote(operator)} does not apply to ${operands.map(quote).join(' and ')}.`;
}

/** Why a call does not fit the parameters, if it does not. `names` has the name of each argument that has one. */
export function argumentFault(
  callee: string,
  parameters: readonly Parameter[],
  names: readonly (string | undefined)[],
): { message: string; subject?: string } | undefined {
  const known = parameters.map(({ name }) => name.name);
  const positional = names.filter((name) => name === undefined).length;
  if (positional > known.length) {
    return { message: `${quote(callee)} takes ${counted(known.length, 'argument')}, but is given ${positional}.` };
  }
  for (const [index, name] of names.entries()) {
    if (name === undefined) continue;
    if (names.indexOf(name) < index) return { message: `The argument ${quote(name)} is given twice.`, subject: name };
    if (known.includes(name)) continue;
    return { message: `${quote(callee)} has no parameter ${quote(name)}.${didYouMean(name, known)}`, subject: name };
  }
  const missing = parameters
    .slice(positional)
    .find(({ name, defaultValue }) => !defaultValue && !names.includes(name.name));
  return (
    missing && {
      message: `${quote(callee)} needs the argument ${quote(missing.name.name)}.`,
      subject: missing.name.name,
    }
  );
}
