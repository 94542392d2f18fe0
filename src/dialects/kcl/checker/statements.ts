import { quote } from '../../../model/wording.js';
import { lookUp, type SchemaDeclaration } from '../binder/names.js';
import { BUILT_IN_TYPES } from '../binder/schema-faults.js';
import { ANY, describeType, STR, typeOf, type Type, type TypedParameter } from '../binder/types.js';
import type { Assignment, Check, Decorator, Lambda, Name, Parameter, Statement, Target } from '../syntax/ast.js';
import { mayAssign, widened } from './assignability.js';
import { checkType, checkValue, declarationOf, type Expectation } from './expectations.js';
import { infer, inferArithmetic } from './expressions.js';
import { annotatedType, ownAttributeType } from './names.js';
import { nested, report, type LocalScope, type Scope } from './scope.js';

export function checkStatement(scope: Scope, node: Statement): void {
  switch (node.kind) {
    case 'assign':
      return checkAssignment(scope, node);
    case 'augment':
      inferArithmetic(scope, node, node.operator, infer(scope, node.target), infer(scope, node.value));
      return;
    case 'unify':
      return remember(scope, node.name, checkValue(scope, node.value, expectationAt(scope, node.name)));
    case 'assert':
      return checkCondition(scope, node);
    case 'expression':
      for (const value of node.values) infer(scope, value);
      return;
    case 'if':
      for (const { condition, body } of node.branches) {
        if (condition) infer(scope, condition);
        for (const statement of body) checkStatement(scope, statement);
      }
      return;
    case 'attribute': {
      checkDecorators(scope, node.decorators);
      if (!node.value) return;
      const type = typeOf(node.type, scope);
      const declaration = { file: scope.file, span: node.type };
      checkValue(scope, node.value, { type, subject: node.name.name, declaration });
      return;
    }
    case 'schema': {
      const binding = lookUp(scope, [node.name.name]);
      const schema = binding.kind === 'declared' ? binding.declaration : undefined;
      if (schema?.kind === 'schema' && schema.node === node) checkSchema(scope, schema);
      return;
    }
    case 'alias':
      if (BUILT_IN_TYPES.has(node.name.name)) {
        report(scope, node.name, 'type', `${quote(node.name.name)} is a built-in type, so it cannot name an alias.`);
      }
      return;
    case 'import':
      return;
  }
}

function variablesAt(scope: Scope): Map<string, Type> {
  return scope.locals?.variables ?? scope.globals;
}

function attributeAt(scope: Scope, name: string): Type | undefined {
  const type = scope.schema && scope.locals?.kind === 'schema' ? ownAttributeType(scope.schema, name) : undefined;
  return type?.kind === 'any' ? undefined : type;
}

function expectationAt(scope: Scope, target: Target): Expectation {
  if (target.kind !== 'name') return { type: infer(scope, target) };
  const { name } = target;
  const declared = attributeAt(scope, name);
  const member = declared && scope.schema?.shape.members.get(name);
  const declaration = member && declarationOf(member);
  return { type: declared ?? variablesAt(scope).get(name) ?? ANY, subject: name, declaration };
}

/** A variable keeps the type of its first value. */
function remember(scope: Scope, { name }: Name, type: Type): void {
  const variables = variablesAt(scope);
  if (attributeAt(scope, name) || (variables.get(name) ?? ANY).kind !== 'any') return;
  variables.set(name, type);
}

/** An annotated `any`, which no later value narrows. */
const DECLARED_ANY: Type = { kind: 'union', members: [ANY] };

function checkAssignment(scope: Scope, node: Assignment): void {
  const annotated = node.type && annotatedType(scope, node.type);
  const expectations = node.targets.map((target) => expectationAt(scope, target));
  const [first = { type: ANY }, ...others] = expectations;
  if (annotated && first.subject && !mayAssign(annotated, first.type) && !mayAssign(first.type, annotated)) {
    const types = `${quote(describeType(first.type))} to ${quote(describeType(annotated))}`;
    report(scope, node, 'type', `The type of ${quote(first.subject)} cannot change from ${types}.`);
  }
  // A lambda may call itself.
  if (node.value.kind === 'lambda')
    for (const target of node.targets) if (target.kind === 'name') remember(scope, target, ANY);
  const actual = checkValue(scope, node.value, annotated ? { ...first, type: annotated } : first);
  for (const expected of others) checkType(scope, node.value, actual, expected);
  const type = annotated?.kind === 'any' ? DECLARED_ANY : (annotated ?? widened(actual));
  for (const target of node.targets) if (target.kind === 'name') remember(scope, target, type);
}

function checkCondition(scope: Scope, { test, guard, message }: Check): void {
  infer(scope, test);
  if (guard) infer(scope, guard);
  if (message) checkValue(scope, message, { type: STR, subject: 'message' });
}

function declareParameters(scope: LocalScope, nodes: readonly Parameter[]): TypedParameter[] {
  return nodes.map((node) => {
    // The types of a schema's parameters are checked with its declaration.
    const isLambda = scope.locals.kind === 'function';
    const type = isLambda ? annotatedType(scope, node.type) : typeOf(node.type, scope);
    if (node.defaultValue) checkValue(scope, node.defaultValue, { type, subject: node.name.name });
    scope.locals.variables.set(node.name.name, type);
    return { node, type };
  });
}

export function inferLambda(outer: Scope, node: Lambda): Type {
  const scope = nested(outer, 'function');
  const parameters = declareParameters(scope, node.parameters);
  const result = annotatedType(scope, node.result);
  const last = node.body.at(-1);
  for (const statement of node.body) {
    if (statement !== last || statement.kind !== 'expression') checkStatement(scope, statement);
    else for (const value of statement.values) checkValue(scope, value, { type: result });
  }
  return { kind: 'function', parameters, result };
}

const DEPRECATION_ARGUMENTS = ['version', 'reason', 'strict'];

function checkDecorators(scope: Scope, decorators: readonly Decorator[]): void {
  for (const decorator of decorators) {
    if (decorator.name === 'info') continue;
    if (decorator.name !== 'deprecated') {
      const message = `${quote(decorator.name)} is not a decorator: there are \`deprecated\` and \`info\`.`;
      report(scope, decorator, 'decorator', message);
      continue;
    }
    for (const [index, { name, value }] of decorator.arguments.entries()) {
      const subject = name?.name ?? DEPRECATION_ARGUMENTS[index];
      if (subject !== undefined && DEPRECATION_ARGUMENTS.includes(subject)) {
        checkValue(scope, value, { type: { kind: subject === 'strict' ? 'bool' : 'str' }, subject });
      } else report(scope, name ?? value, 'arguments', '`deprecated` takes only `version`, `reason` and `strict`.');
    }
  }
}

function checkSchema(outer: Scope, schema: SchemaDeclaration): void {
  const { node } = schema;
  const scope = nested({ ...outer, schema }, 'schema');
  checkDecorators(outer, node.decorators);
  declareParameters(scope, node.parameters);
  const signature = node.indexSignature;
  if (signature?.alias) scope.locals.variables.set(signature.alias.name, ANY);
  if (signature?.value) checkValue(scope, signature.value, { type: typeOf(signature.type, schema.site) });
  for (const statement of node.body.complex) checkStatement(scope, statement);
  for (const check of node.checks) checkCondition(scope, check);
}
