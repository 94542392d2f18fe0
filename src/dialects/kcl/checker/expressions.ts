import { quote } from '../../../model/wording.js';
import type { SchemaDeclaration } from '../binder/names.js';
import {
  ANY,
  ANY_DICT,
  ANY_LIST,
  BOOL,
  describeType,
  INT,
  NONE,
  numberType,
  STR,
  typeOf,
  type Type,
  type TypedParameter,
} from '../binder/types.js';
import type {
  Argument,
  ArithmeticOperator,
  Call,
  Comparison,
  Expression,
  Instance,
  Loop,
  Name,
  Span,
} from '../syntax/ast.js';
import { printExpression } from '../syntax/print.js';
import { forEachChild } from '../syntax/walk.js';
import { mayAssign, widened } from './assignability.js';
import { checkConfig, checkValue, inferList } from './expectations.js';
import { argumentFault, operandMessage } from './messages.js';
import { annotatedType, inferMember, inferName } from './names.js';
import { arithmeticResult, mayCompare } from './operators.js';
import { isAtErrorLimit, nested, report, type Scope } from './scope.js';
import { inferLambda } from './statements.js';

/** Reports the faults in an expression, and gives its type as far as that is certain. */
export function infer(scope: Scope, node: Expression, expected = ANY): Type {
  if (isAtErrorLimit(scope)) return ANY;
  switch (node.kind) {
    case 'name':
      return inferName(scope, node);
    case 'member':
      return inferMember(scope, node);
    case 'string':
      return { kind: 'str', literal: node.value };
    case 'number':
      return numberType(node);
    case 'boolean':
      return { kind: 'bool', literal: node.value ? 'True' : 'False' };
    case 'nothing':
      return NONE;
    case 'template':
      for (const part of node.parts) {
        if (typeof part === 'string') continue;
        infer(scope, part.value);
        if (part.format === undefined || /^#(?:json|yaml)$/i.test(part.format)) continue;
        report(scope, part.value, 'syntax', `${quote(part.format)} is not a format: write \`#json\` or \`#yaml\`.`);
      }
      return STR;
    case 'unary': {
      const operand = widened(infer(scope, node.operand));
      return node.operator !== 'not' && (operand.kind === 'int' || operand.kind === 'float') ? operand : ANY;
    }
    case 'binary': {
      const left = infer(scope, node.left);
      // KCL checks the keys of a patch only where a schema is expected, as in `_pod = _pod | {...}`.
      const isPatch = node.operator === '|' && left.kind === 'instance' && node.right.kind === 'config';
      const right = checkValue(scope, node.right, { type: isPatch && expected.kind === 'instance' ? left : ANY });
      if (node.operator === 'and' || node.operator === 'or') return ANY;
      return inferArithmetic(scope, node, node.operator, left, right);
    }
    case 'comparison':
      return inferComparison(scope, node);
    case 'cast': {
      const actual = widened(infer(scope, node.value));
      const wanted = annotatedType(scope, node.type);
      if (!mayAssign(actual, wanted) && !mayAssign(wanted, actual)) {
        report(
          scope,
          node,
          'type',
          `A value of ${quote(describeType(actual))} is never ${quote(describeType(wanted))}.`,
        );
      }
      return wanted;
    }
    case 'call':
      return inferCall(scope, node);
    case 'instance':
      return inferInstance(scope, node);
    case 'list':
      return inferList(scope, node.items);
    case 'config':
      checkConfig(scope, node, { type: ANY });
      return ANY_DICT;
    case 'list-comprehension':
      infer(enterLoops(scope, node.loops), node.item);
      return ANY_LIST;
    case 'dict-comprehension': {
      const inner = enterLoops(scope, node.loops);
      infer(inner, node.entry.key);
      infer(inner, node.entry.value);
      return ANY_DICT;
    }
    case 'quantifier': {
      const inner = enterLoop(scope, node.variables, node.iterable);
      infer(inner, node.body);
      if (node.guard) infer(inner, node.guard);
      return node.operator === 'all' || node.operator === 'any' ? BOOL : ANY;
    }
    case 'lambda':
      return inferLambda(scope, node);
    default:
      forEachChild(node, (child) => infer(scope, child as Expression));
      return ANY;
  }
}

export function inferArithmetic(scope: Scope, span: Span, operator: ArithmeticOperator, left: Type, right: Type): Type {
  const result = arithmeticResult(operator, left, right);
  if (!result) reportOperands(scope, span, operator, left, right);
  return result ?? ANY;
}

function reportOperands(scope: Scope, span: Span, operator: string, ...operands: Type[]): void {
  const names = operands.map((type) => describeType(type.kind === 'none' ? type : widened(type)));
  report(scope, span, 'operand', operandMessage(operator, ...names));
}

function inferComparison(scope: Scope, node: Comparison): Type {
  let left = infer(scope, node.left);
  for (const link of node.links) {
    const right = infer(scope, link.right);
    if (!mayCompare(link.operator, left, right)) reportOperands(scope, node, link.operator, left, right);
    left = right;
  }
  return BOOL;
}

function enterLoop(scope: Scope, variables: readonly Name[], iterable: Expression): Scope {
  const type = infer(scope, iterable);
  if (type.kind === 'int' || type.kind === 'float' || type.kind === 'bool') {
    report(scope, iterable, 'type', `A loop cannot go through ${quote(type.kind)}.`);
  }
  const inner = nested(scope, 'loop');
  for (const [index, { name }] of variables.entries()) {
    const isItem = index === variables.length - 1;
    inner.locals.variables.set(name, type.kind === 'list' ? (isItem ? widened(type.item) : INT) : ANY);
  }
  return inner;
}

export function enterLoops(scope: Scope, loops: readonly Loop[]): Scope {
  let inner = scope;
  for (const { variables, iterable, filters } of loops) {
    inner = enterLoop(inner, variables, iterable);
    for (const filter of filters) infer(inner, filter);
  }
  return inner;
}

function inferCall(scope: Scope, node: Call): Type {
  const callee = infer(scope, node.callee);
  if (callee.kind === 'schema') {
    checkSchemaArguments(scope, node.callee, callee.schema, node.arguments);
    return callee.schema.instanceType;
  }
  if (callee.kind === 'function' && callee.parameters)
    checkArguments(scope, node.callee, callee.parameters, node.arguments);
  else for (const { value } of node.arguments) infer(scope, value);
  return callee.kind === 'function' ? callee.result : ANY;
}

function checkSchemaArguments(
  scope: Scope,
  callee: Expression,
  schema: SchemaDeclaration,
  values: readonly Argument[],
): void {
  const parameters = schema.node.parameters.map((node) => ({ node, type: typeOf(node.type, schema.site) }));
  checkArguments(scope, callee, parameters, values, schema);
}

function checkArguments(
  scope: Scope,
  callee: Expression,
  parameters: readonly TypedParameter[],
  values: readonly Argument[],
  schema?: SchemaDeclaration,
): void {
  if (parameters.length === 0 && values.length === 0) return;
  const suspects = schema && [schema.rangeOf(schema.node.header)];
  const nodes = parameters.map(({ node }) => node);
  const names = values.map(({ name }) => name?.name);
  const fault = argumentFault(schema?.name ?? printExpression(callee), nodes, names);
  if (fault) report(scope, callee, 'arguments', fault.message, { subject: fault.subject, suspects });
  for (const [index, { name, value }] of values.entries()) {
    const parameter = name ? parameters.find(({ node }) => node.name.name === name.name) : parameters[index];
    const declaration = schema && parameter && { file: schema.site.file, span: parameter.node };
    checkValue(scope, value, { type: parameter?.type ?? ANY, subject: parameter?.node.name.name, declaration });
  }
}

function inferInstance(scope: Scope, node: Instance): Type {
  const type = infer(scope, node.schema);
  if (type.kind === 'schema') checkSchemaArguments(scope, node.schema, type.schema, node.arguments);
  else for (const { value } of node.arguments) infer(scope, value);
  const result = type.kind === 'schema' || type.kind === 'instance' ? type.schema.instanceType : ANY;
  checkConfig(scope, node.config, { type: result });
  return result;
}
