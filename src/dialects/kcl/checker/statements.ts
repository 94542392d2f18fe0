import { quote } from '../../../model/wording.js';
import type { Assignment, Check, Decorator, Lambda, Name, Parameter, Statement, Target } from '../syntax/ast.js';
import { nested, report, type Context, type Scope } from './context.js';
import { checkType, checkValue, type Expectation } from './expectations.js';
import { infer, inferArithmetic } from './expressions.js';
import { annotatedType, ownAttributeType } from './names.js';
import type { SchemaInfo } from './schema-info.js';
import { ANY, describeType, mayAssign, STR, widened, type Type, type TypedParameter } from './types.js';

export function checkStatement(context: Context, node: Statement): void {
  switch (node.kind) {
    case 'assign':
      return checkAssignment(context, node);
    case 'augment':
      inferArithmetic(context, node, node.operator, infer(context, node.target), infer(context, node.value));
      return;
    case 'unify':
      return remember(context, node.name, checkValue(context, node.value, expectationAt(context, node.name)));
    case 'assert':
      return checkCondition(context, node);
    case 'expression':
      for (const value of node.values) infer(context, value);
      return;
    case 'if':
      for (const { condition, body } of node.branches) {
        if (condition) infer(context, condition);
        for (const statement of body) checkStatement(context, statement);
      }
      return;
    case 'attribute': {
      checkDecorators(context, node.decorators);
      if (!node.value) return;
      const type = context.symbols.typeOf(node.type, context.file);
      const declaration = context.schema && { owner: context.schema, span: node.type };
      checkValue(context, node.value, { type, subject: node.name.name, declaration });
      return;
    }
    case 'schema': {
      const schema = context.symbols.schemas.get(node.name.name);
      if (schema?.node === node) checkSchema(context, schema);
      return;
    }
    case 'alias':
      if (['bool', 'int', 'float', 'str', 'any'].includes(node.name.name)) {
        report(context, node.name, 'type', `${quote(node.name.name)} is a built-in type, so it cannot name an alias.`);
      }
      return;
    case 'import':
      return;
  }
}

function variablesAt(context: Context): Map<string, Type> {
  return context.scope?.variables ?? context.globals;
}

function attributeAt(context: Context, name: string): Type | undefined {
  const type = context.schema && context.scope?.kind === 'schema' ? ownAttributeType(context.schema, name) : undefined;
  return type?.kind === 'any' ? undefined : type;
}

function expectationAt(context: Context, target: Target): Expectation {
  if (target.kind !== 'name') return { type: infer(context, target) };
  const { name } = target;
  const declared = attributeAt(context, name);
  const declaration = declared && context.schema?.layout.attributes.get(name);
  return { type: declared ?? variablesAt(context).get(name) ?? ANY, subject: name, declaration };
}

/** A variable keeps the type of its first value. */
function remember(context: Context, { name }: Name, type: Type): void {
  const variables = variablesAt(context);
  if (attributeAt(context, name) || (variables.get(name) ?? ANY).kind !== 'any') return;
  variables.set(name, type);
}

/** An annotated `any`, which no later value narrows. */
const DECLARED_ANY: Type = { kind: 'union', members: [ANY] };

function checkAssignment(context: Context, node: Assignment): void {
  const annotated = node.type && annotatedType(context, node.type);
  const expectations = node.targets.map((target) => expectationAt(context, target));
  const [first = { type: ANY }, ...others] = expectations;
  if (annotated && first.subject && !mayAssign(annotated, first.type) && !mayAssign(first.type, annotated)) {
    const types = `${quote(describeType(first.type))} to ${quote(describeType(annotated))}`;
    report(context, node, 'type', `The type of ${quote(first.subject)} cannot change from ${types}.`);
  }
  // A lambda may call itself.
  if (node.value.kind === 'lambda')
    for (const target of node.targets) if (target.kind === 'name') remember(context, target, ANY);
  const actual = checkValue(context, node.value, annotated ? { ...first, type: annotated } : first);
  for (const expected of others) checkType(context, node.value, actual, expected);
  const type = annotated?.kind === 'any' ? DECLARED_ANY : (annotated ?? widened(actual));
  for (const target of node.targets) if (target.kind === 'name') remember(context, target, type);
}

function checkCondition(context: Context, { test, guard, message }: Check): void {
  infer(context, test);
  if (guard) infer(context, guard);
  if (message) checkValue(context, message, { type: STR, subject: 'message' });
}

function declareParameters(context: Context & { scope: Scope }, nodes: readonly Parameter[]): TypedParameter[] {
  return nodes.map((node) => {
    // The types of a schema's parameters are checked with its declaration.
    const isLambda = context.scope.kind === 'function';
    const type = isLambda ? annotatedType(context, node.type) : context.symbols.typeOf(node.type, context.file);
    if (node.defaultValue) checkValue(context, node.defaultValue, { type, subject: node.name.name });
    context.scope.variables.set(node.name.name, type);
    return { node, type };
  });
}

export function inferLambda(outer: Context, node: Lambda): Type {
  const context = nested(outer, 'function');
  const parameters = declareParameters(context, node.parameters);
  const result = annotatedType(context, node.result);
  const last = node.body.at(-1);
  for (const statement of node.body) {
    if (statement !== last || statement.kind !== 'expression') checkStatement(context, statement);
    else for (const value of statement.values) checkValue(context, value, { type: result });
  }
  return { kind: 'function', parameters, result };
}

const DEPRECATION_ARGUMENTS = ['version', 'reason', 'strict'];

function checkDecorators(context: Context, decorators: readonly Decorator[]): void {
  for (const decorator of decorators) {
    if (decorator.name === 'info') continue;
    if (decorator.name !== 'deprecated') {
      const message = `${quote(decorator.name)} is not a decorator: there are \`deprecated\` and \`info\`.`;
      report(context, decorator, 'decorator', message);
      continue;
    }
    for (const [index, { name, value }] of decorator.arguments.entries()) {
      const subject = name?.name ?? DEPRECATION_ARGUMENTS[index];
      if (subject !== undefined && DEPRECATION_ARGUMENTS.includes(subject)) {
        checkValue(context, value, { type: { kind: subject === 'strict' ? 'bool' : 'str' }, subject });
      } else report(context, name ?? value, 'arguments', '`deprecated` takes only `version`, `reason` and `strict`.');
    }
  }
}

function checkSchema(outer: Context, schema: SchemaInfo): void {
  const { node } = schema;
  const context = nested({ ...outer, schema }, 'schema');
  checkDecorators(outer, node.decorators);
  declareParameters(context, node.parameters);
  const signature = node.indexSignature;
  if (signature?.alias) context.scope.variables.set(signature.alias.name, ANY);
  if (signature?.value) checkValue(context, signature.value, { type: schema.typeOf(signature.type) });
  for (const statement of node.body) checkStatement(context, statement);
  for (const check of node.checks) checkCondition(context, check);
}
