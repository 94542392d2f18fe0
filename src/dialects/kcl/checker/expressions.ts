import { quote } from '../../../model/wording.js';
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
import { hasEnough, nested, report, type Context } from './context.js';
import { checkConfig, checkValue, inferList } from './expectations.js';
import { argumentFault, operandMessage } from './faults.js';
import { annotatedType, inferMember, inferName } from './names.js';
import { arithmeticResult, mayCompare } from './operators.js';
import type { SchemaInfo } from './schema-info.js';
import { inferLambda } from './statements.js';
import {
  ANY,
  ANY_DICT,
  ANY_LIST,
  BOOL,
  describeType,
  INT,
  mayAssign,
  NONE,
  numberType,
  STR,
  widened,
  type Type,
  type TypedParameter,
} from './types.js';

/** Reports the faults in an expression, and gives its type as far as that is certain. */
export function infer(context: Context, node: Expression): Type {
  if (hasEnough(context)) return ANY;
  switch (node.kind) {
    case 'name':
      return inferName(context, node);
    case 'member':
      return inferMember(context, node);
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
        infer(context, part.value);
        if (part.format === undefined || /^#(?:json|yaml)$/i.test(part.format)) continue;
        report(context, part.value, 'syntax', `${quote(part.format)} is not a format: write \`#json\` or \`#yaml\`.`);
      }
      return STR;
    case 'unary': {
      const operand = widened(infer(context, node.operand));
      return node.operator !== 'not' && (operand.kind === 'int' || operand.kind === 'float') ? operand : ANY;
    }
    case 'binary': {
      const left = infer(context, node.left);
      const isPatch = node.operator === '|' && left.kind === 'instance' && node.right.kind === 'config';
      const right = checkValue(context, node.right, { type: isPatch ? left : ANY });
      if (node.operator === 'and' || node.operator === 'or') return ANY;
      return inferArithmetic(context, node, node.operator, left, right);
    }
    case 'comparison':
      return inferComparison(context, node);
    case 'cast': {
      const actual = widened(infer(context, node.value));
      const wanted = annotatedType(context, node.type);
      if (!mayAssign(actual, wanted) && !mayAssign(wanted, actual)) {
        report(
          context,
          node,
          'type',
          `A value of ${quote(describeType(actual))} is never ${quote(describeType(wanted))}.`,
        );
      }
      return wanted;
    }
    case 'call':
      return inferCall(context, node);
    case 'instance':
      return inferInstance(context, node);
    case 'list':
      return inferList(context, node.items);
    case 'config':
      checkConfig(context, node, { type: ANY });
      return ANY_DICT;
    case 'list-comprehension':
      infer(enterLoops(context, node.loops), node.item);
      return ANY_LIST;
    case 'dict-comprehension': {
      const inner = enterLoops(context, node.loops);
      infer(inner, node.entry.key);
      infer(inner, node.entry.value);
      return ANY_DICT;
    }
    case 'quantifier': {
      const inner = enterLoop(context, node.variables, node.iterable);
      infer(inner, node.body);
      if (node.guard) infer(inner, node.guard);
      return node.operator === 'all' || node.operator === 'any' ? BOOL : ANY;
    }
    case 'lambda':
      return inferLambda(context, node);
    default:
      forEachChild(node, (child) => infer(context, child as Expression));
      return ANY;
  }
}

export function inferArithmetic(
  context: Context,
  span: Span,
  operator: ArithmeticOperator,
  left: Type,
  right: Type,
): Type {
  const result = arithmeticResult(operator, left, right);
  if (!result) reportOperands(context, span, operator, left, right);
  return result ?? ANY;
}

function reportOperands(context: Context, span: Span, operator: string, ...operands: Type[]): void {
  const names = operands.map((type) => describeType(type.kind === 'none' ? type : widened(type)));
  report(context, span, 'operand', operandMessage(operator, ...names));
}

function inferComparison(context: Context, node: Comparison): Type {
  let left = infer(context, node.left);
  for (const link of node.links) {
    const right = infer(context, link.right);
    if (!mayCompare(link.operator, left, right)) reportOperands(context, node, link.operator, left, right);
    left = right;
  }
  return BOOL;
}

function enterLoop(context: Context, variables: readonly Name[], iterable: Expression): Context {
  const type = infer(context, iterable);
  if (type.kind === 'int' || type.kind === 'float' || type.kind === 'bool') {
    report(context, iterable, 'type', `A loop cannot go through ${quote(type.kind)}.`);
  }
  const inner = nested(context, 'loop');
  for (const [index, { name }] of variables.entries()) {
    const isItem = index === variables.length - 1;
    inner.scope.variables.set(name, type.kind === 'list' ? (isItem ? widened(type.item) : INT) : ANY);
  }
  return inner;
}

export function enterLoops(context: Context, loops: readonly Loop[]): Context {
  let inner = context;
  for (const { variables, iterable, filters } of loops) {
    inner = enterLoop(inner, variables, iterable);
    for (const filter of filters) infer(inner, filter);
  }
  return inner;
}

function inferCall(context: Context, node: Call): Type {
  const callee = infer(context, node.callee);
  if (callee.kind === 'schema') {
    checkSchemaArguments(context, node.callee, callee.schema, node.arguments);
    return callee.schema.instanceType;
  }
  if (callee.kind === 'function' && callee.parameters)
    checkArguments(context, node.callee, callee.parameters, node.arguments);
  else for (const { value } of node.arguments) infer(context, value);
  return callee.kind === 'function' ? callee.result : ANY;
}

function checkSchemaArguments(
  context: Context,
  callee: Expression,
  schema: SchemaInfo,
  values: readonly Argument[],
): void {
  const parameters = schema.node.parameters.map((node) => ({ node, type: schema.typeOf(node.type) }));
  checkArguments(context, callee, parameters, values, schema);
}

function checkArguments(
  context: Context,
  callee: Expression,
  parameters: readonly TypedParameter[],
  values: readonly Argument[],
  schema?: SchemaInfo,
): void {
  if (parameters.length === 0 && values.length === 0) return;
  const suspects = schema && [schema.rangeOf(schema.node.header)];
  const nodes = parameters.map(({ node }) => node);
  const names = values.map(({ name }) => name?.name);
  const fault = argumentFault(schema?.name ?? printExpression(callee), nodes, names);
  if (fault) report(context, callee, 'arguments', fault.message, { subject: fault.subject, suspects });
  for (const [index, { name, value }] of values.entries()) {
    const parameter = name ? parameters.find(({ node }) => node.name.name === name.name) : parameters[index];
    const declaration = schema && parameter && { owner: schema, span: parameter.node };
    checkValue(context, value, { type: parameter?.type ?? ANY, subject: parameter?.node.name.name, declaration });
  }
}

function inferInstance(context: Context, node: Instance): Type {
  const type = infer(context, node.schema);
  if (type.kind === 'schema') checkSchemaArguments(context, node.schema, type.schema, node.arguments);
  else for (const { value } of node.arguments) infer(context, value);
  const result = type.kind === 'schema' || type.kind === 'instance' ? type.schema.instanceType : ANY;
  checkConfig(context, node.config, { type: result });
  return result;
}
