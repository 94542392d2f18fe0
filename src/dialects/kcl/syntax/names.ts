import type { Expression, Name, Statement, Target } from './ast.js';

export function isPrivate(name: string): boolean {
  return name.startsWith('_');
}

/** `a` or `a.b.c` as a list of names. */
export function pathOf(expression: Expression): string[] | undefined {
  if (expression.kind === 'name') return [expression.name];
  const start = expression.kind === 'member' ? pathOf(expression.object) : undefined;
  return start && expression.kind === 'member' ? [...start, expression.name.name] : undefined;
}

/** The `a` of `a.b[0]`. */
export function rootOf(target: Target): Name {
  let root = target;
  while (root.kind !== 'name') root = root.object as Target;
  return root;
}

/** The names that a statement sets, without those in nested statements. */
export function namesSetBy(statement: Statement): readonly Name[] {
  if (statement.kind === 'attribute' || statement.kind === 'unify') return [statement.name];
  if (statement.kind === 'augment') return [rootOf(statement.target)];
  return statement.kind === 'assign' ? statement.targets.map(rootOf) : [];
}
