import type { ConfigItem, Expression, ListItem, Name, NamedType, Statement, TypeNode } from './ast.js';

export type Node = Expression | ListItem | ConfigItem | Statement;

function childrenOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case 'template':
      return node.parts.map((part) => (typeof part === 'string' ? undefined : part.value));
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'comparison':
      return [node.left, ...node.links.map((link) => link.right)];
    case 'cast':
    case 'spread':
    case 'attribute':
    case 'unify':
      return [node.value];
    case 'conditional':
      return [node.whenTrue, node.condition, node.whenFalse];
    case 'member':
      return [node.object];
    case 'index':
      return [node.object, node.index];
    case 'slice':
      return [node.object, node.lower, node.upper, node.step];
    case 'call':
      return [node.callee, ...node.arguments.map((argument) => argument.value)];
    case 'instance':
      return [node.schema, ...node.arguments.map((argument) => argument.value), node.config];
    case 'list':
    case 'config':
      return node.items;
    case 'entry':
      return [node.path ? undefined : node.key, node.value];
    case 'list-comprehension':
      return [...node.loops.flatMap((loop) => [loop.iterable, ...loop.filters]), node.item];
    case 'dict-comprehension':
      return [...node.loops.flatMap((loop) => [loop.iterable, ...loop.filters]), node.entry.key, node.entry.value];
    case 'quantifier':
      return [node.iterable, node.body, node.guard];
    case 'lambda':
      return [...node.parameters.map((parameter) => parameter.defaultValue), ...node.body];
    case 'if':
      return node.branches.flatMap<Node | undefined>(({ condition, body }) => [condition, ...body]);
    case 'assign':
      return [...node.targets, node.value];
    case 'augment':
      return [node.target, node.value];
    case 'assert':
      return [node.test, node.guard, node.message];
    case 'expression':
      return node.values;
    case 'schema':
      return [
        ...node.body.complex,
        node.indexSignature?.value,
        ...node.checks.flatMap(({ test, guard, message }) => [test, guard, message]),
      ];
    default:
      return [];
  }
}

/** Visits what a node evaluates: not types, plain attributes, the names after dots, or keys that are bare names. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  for (const child of childrenOf(node)) if (child) visit(child);
}

/** The variables that a loop or a lambda declares. */
export function variablesOf(node: Node): readonly Name[] {
  if (node.kind === 'quantifier') return node.variables;
  if (node.kind === 'lambda') return node.parameters.map((parameter) => parameter.name);
  const isComprehension = node.kind === 'list-comprehension' || node.kind === 'dict-comprehension';
  return isComprehension ? node.loops.flatMap((loop) => loop.variables) : [];
}

/** The iterable that is evaluated before any of a node's own variables exists. */
export function outerIterableOf(node: Node): Expression | undefined {
  if (node.kind === 'quantifier') return node.iterable;
  return node.kind === 'list-comprehension' || node.kind === 'dict-comprehension' ? node.loops[0]?.iterable : undefined;
}

/** The names that a node uses without declaring them. */
export function freeNames(node: Node): Set<string> {
  const names = new Set<string>();
  const collect = (current: Node, bound: readonly string[]): void => {
    if (current.kind === 'name' && !bound.includes(current.name)) names.add(current.name);
    const variables = variablesOf(current);
    const inner = variables.length > 0 ? [...bound, ...variables.map(({ name }) => name)] : bound;
    const outer = outerIterableOf(current);
    forEachChild(current, (child) => collect(child, child === outer ? bound : inner));
  };
  collect(node, []);
  return names;
}

type Visit = (statement: Statement, conditions: readonly Expression[]) => void;

function negated(operand: Expression): Expression {
  if (operand.kind === 'unary' && operand.operator === 'not') return operand.operand;
  return { kind: 'unary', operator: 'not', operand, start: operand.start, end: operand.end };
}

/** Visits the statements of a body, those inside `if` too, with the conditions under which each runs. */
export function forEachStatement(body: readonly Statement[], visit: Visit, outer: readonly Expression[] = []): void {
  for (const statement of body) {
    if (statement.kind !== 'if') {
      visit(statement, outer);
      continue;
    }
    let passed = outer;
    for (const { condition, body: branch } of statement.branches) {
      forEachStatement(branch, visit, condition ? [...passed, condition] : passed);
      if (condition) passed = [...passed, negated(condition)];
    }
  }
}

/** The type names inside a type. */
export function forEachNamedType(node: TypeNode | undefined, visit: (named: NamedType) => void): void {
  if (node?.kind === 'named') visit(node);
  else if (node?.kind === 'list') forEachNamedType(node.item, visit);
  else if (node?.kind === 'dict') for (const part of [node.key, node.value]) forEachNamedType(part, visit);
  else if (node?.kind === 'union') for (const member of node.members) forEachNamedType(member, visit);
  else if (node?.kind === 'function') {
    for (const part of [...node.parameters, node.result]) forEachNamedType(part, visit);
  }
}
