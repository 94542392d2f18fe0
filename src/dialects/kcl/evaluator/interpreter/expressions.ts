import { quote } from '../../../../model/wording.js';
import { typeOf } from '../../binder/types.js';
import type { ArithmeticOperator, Binary, Comparison, Expression, NumberLiteral, Template } from '../../syntax/ast.js';
import { itemAt, slice } from '../values/access.js';
import { applyArithmetic, applyUnary } from '../values/arithmetic.js';
import { budgets, currentStep, descend } from '../runtime/budget.js';
import { evaluateCall, evaluateInstance, evaluateLambda } from './calls.js';
import { cast } from '../schemas/coerce.js';
import { evaluateConfig, evaluateList } from './collections.js';
import { compare } from '../values/comparison.js';
import { failureOf } from '../runtime/diagnostics.js';
import { Failure } from '../runtime/failure.js';
import { encodeJson, encodeYaml } from '../library/encoding.js';
import { evaluateDictComprehension, evaluateListComprehension, evaluateQuantifier } from './loops.js';
import { unite } from '../schemas/merge.js';
import { evaluateMember, evaluateName } from './names.js';
import { derivedPlace, reachedPlace, type Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import { placeIn, type Scope } from '../runtime/scope.js';
import { joinTexts, textOf } from '../values/text.js';
import { bool, float, int, isTruthy, none, str, undefinedAt, type Val } from '../values/values.js';

// Evaluates syntax, with one function for each kind of node. An error is thrown as a `Failure`, and the innermost
// expression that it passes through gives it a place.

export function evaluate(scope: Scope, node: Expression): Val {
  const depth = budgets.depth.spent;
  const steps = currentStep();
  try {
    descend();
    const value = compute(scope, node);
    const { missingOption } = value.at;
    if (missingOption !== undefined) scope.run.missingOption = { name: missingOption, step: currentStep() };
    return value;
  } catch (error) {
    const failure = failureOf(error);
    throw failure.details.at ? failure : locate(scope.run, failure, placeIn(scope, node), steps);
  } finally {
    budgets.depth.spent = depth;
  }
}

/** The option that was found missing after a step, if any. */
export function missingOptionSince({ missingOption }: Run, step: number): string | undefined {
  return missingOption && missingOption.step > step ? missingOption.name : undefined;
}

/** Puts the failure of an operation at its expression, which began at `step`, and looks for a cause behind it. */
export function locate(run: Run, failure: Failure, at: Place, step: number): Failure {
  if (run.cycle && run.cycle.step > step && failure.isCatchable) return cycleFailure(run.cycle.name, at);
  failure.details.at = at;
  failure.details.missingOption ??= missingOptionSince(run, step);
  return failure;
}

export function cycleFailure(name: string, at: Place): Failure {
  return new Failure('cycle', `${quote(name)} depends on its own value, in a cycle.`, { at, subject: name });
}

/** Evaluates what is to be stored. A value that is written elsewhere remembers the reference that fetched it. */
export function evaluateStored(scope: Scope, node: Expression): Val {
  const value = evaluate(scope, node);
  const name = node.kind === 'name' ? node.name : node.kind === 'member' ? node.name.name : 'reference';
  const at = reachedPlace(value.at, { file: scope.file, span: node }, name);
  return at === value.at ? value : { ...value, at };
}

/** Records the inputs of a result. An empty result inherits the missing option of an input. */
export function derivedFrom(value: Val, inputs: readonly Val[]): Val {
  const missingOption = isTruthy(value)
    ? undefined
    : inputs.find(({ at }) => at.missingOption !== undefined)?.at.missingOption;
  const at = derivedPlace(missingOption === undefined ? value.at : { ...value.at, missingOption }, inputs);
  return at === value.at ? value : { ...value, at };
}

function compute(scope: Scope, node: Expression): Val {
  switch (node.kind) {
    case 'name':
      return evaluateName(scope, node);
    case 'member':
      return evaluateMember(scope, node);
    case 'string':
      return { kind: 'str', at: placeIn(scope, node), value: node.value };
    case 'number':
      return numberValue(node, placeIn(scope, node));
    case 'boolean':
      return bool(node.value, placeIn(scope, node));
    case 'nothing':
      return (node.name === 'None' ? none : undefinedAt)(placeIn(scope, node));
    case 'template':
      return evaluateTemplate(scope, node);
    case 'unary':
    case 'conditional':
    case 'index':
    case 'slice':
      return computeFromOperands(scope, node);
    case 'binary':
      return evaluateBinary(scope, node);
    case 'comparison':
      return evaluateComparison(scope, node);
    case 'cast':
      return cast(scope.run, evaluate(scope, node.value), typeOf(node.type, scope));
    case 'call':
      return evaluateCall(scope, node);
    case 'instance':
      return evaluateInstance(scope, node);
    case 'list':
      return evaluateList(scope, node);
    case 'config':
      return evaluateConfig(scope, node);
    case 'list-comprehension':
      return evaluateListComprehension(scope, node);
    case 'dict-comprehension':
      return evaluateDictComprehension(scope, node);
    case 'quantifier':
      return evaluateQuantifier(scope, node);
    case 'lambda':
      return evaluateLambda(scope, node);
  }
}

function computeFromOperands(
  scope: Scope,
  node: Expression & { kind: 'unary' | 'conditional' | 'index' | 'slice' },
): Val {
  const at = placeIn(scope, node);
  if (node.kind === 'conditional') {
    const condition = evaluate(scope, node.condition);
    return derivedFrom(evaluate(scope, isTruthy(condition) ? node.whenTrue : node.whenFalse), [condition]);
  }
  if (node.kind === 'unary') {
    const operand = evaluate(scope, node.operand);
    return derivedFrom(applyUnary(node.operator, operand, at), [operand]);
  }
  const object = evaluate(scope, node.object);
  if (node.optional && !isTruthy(object)) return derivedFrom(none(at), [object]);
  if (node.kind === 'index') {
    const index = evaluate(scope, node.index);
    const item = itemAt(object, index, at);
    return derivedFrom(item, item.at === at ? [object, index] : [index]);
  }
  const bounds = [node.lower, node.upper, node.step].map((bound) => bound && evaluate(scope, bound));
  return derivedFrom(slice(object, bounds, at), [object]);
}

function numberValue({ value, isFloat, unit }: NumberLiteral, at: Place): Val {
  if (unit) return { kind: 'unit', at, value: Number(value), spelling: `${unit.count}${unit.suffix}` };
  return isFloat ? float(Number(value), at) : int(value, at);
}

function evaluateTemplate(scope: Scope, node: Template): Val {
  const inputs: Val[] = [];
  const texts = node.parts.map((part) => {
    if (typeof part === 'string') return part;
    const value = evaluate(scope, part.value);
    inputs.push(value);
    const format = part.format?.toLowerCase();
    return format === undefined ? textOf(value) : format === '#json' ? encodeJson(value) : encodeYaml(value);
  });
  return derivedFrom(str(joinTexts(texts, ''), placeIn(scope, node)), inputs);
}

export function applyOperator(run: Run, operator: ArithmeticOperator, left: Val, right: Val, at: Place): Val {
  if (operator === '|' && left.kind !== 'int') return unite(run, left, right, at);
  return derivedFrom(operator === '|' ? unite(run, left, right, at) : applyArithmetic(operator, left, right, at), [
    left,
    right,
  ]);
}

function evaluateBinary(scope: Scope, node: Binary): Val {
  const left = evaluate(scope, node.left);
  if (node.operator !== 'and' && node.operator !== 'or') {
    return applyOperator(scope.run, node.operator, left, evaluate(scope, node.right), placeIn(scope, node));
  }
  return isTruthy(left) === (node.operator === 'or') ? left : derivedFrom(evaluate(scope, node.right), [left]);
}

function evaluateComparison(scope: Scope, node: Comparison): Val {
  let left = evaluate(scope, node.left);
  const inputs = [left];
  const holds = node.links.every((link) => {
    const right = evaluate(scope, link.right);
    const previous = left;
    inputs.push((left = right));
    return compare(link.operator, previous, right);
  });
  return derivedFrom(bool(holds, placeIn(scope, node)), inputs);
}
