import type { Expression, KclFile, Statement } from '../syntax/ast.js';
import { isPrivate } from '../syntax/names.js';
import { forEachChild, forEachStatement, type Node } from '../syntax/walk.js';
import { isStandardModule } from './imports.js';

function someStatement(file: KclFile, test: (statement: Statement) => boolean): boolean {
  let found = false;
  forEachStatement(file.statements, (statement) => (found ||= test(statement)));
  return found;
}

/** Whether evaluating it builds an instance or reads an option. A lambda that is only defined does neither. */
export function configures(node: Node): boolean {
  if (node.kind === 'instance') return true;
  if (node.kind === 'lambda' || node.kind === 'schema') return false;
  if (node.kind === 'call' && node.callee.kind === 'name' && node.callee.name === 'option') return true;
  let found = false;
  forEachChild(node, (child) => (found ||= configures(child)));
  return found;
}

function doesWork(statement: Statement): boolean {
  if (statement.kind === 'expression')
    return statement.values.some(({ kind }) => kind !== 'string' && kind !== 'template');
  const isTypedDict =
    statement.kind === 'assign' && statement.type?.kind === 'named' && statement.value.kind === 'config';
  return isTypedDict || configures(statement);
}

/** Whether a file is written to be run: at its top level it builds instances, reads options or calls something. */
export function isProgram(file: KclFile): boolean {
  return someStatement(file, doesWork);
}

function isFunction(value: Expression, file: KclFile): boolean {
  const owner = value.kind === 'member' && value.object.kind === 'name' ? value.object.name : undefined;
  return (
    value.kind === 'lambda' || file.imports.some((statement) => statement.name === owner && isStandardModule(statement))
  );
}

/** Whether running a file can print something or fail. */
export function hasOutput(file: KclFile): boolean {
  return someStatement(file, (statement) => {
    if (statement.kind === 'assert' || doesWork(statement)) return true;
    if (statement.kind !== 'assign' || isFunction(statement.value, file)) return false;
    return statement.targets.some((target) => target.kind === 'name' && !isPrivate(target.name));
  });
}
