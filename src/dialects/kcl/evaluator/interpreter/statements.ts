import { quote } from '../../../../model/wording.js';
import { typeOf } from '../../binder/types.js';
import type { Assertion, Assignment, Statement, Target } from '../../syntax/ast.js';
import { printExpression } from '../../syntax/print.js';
import { positionIn } from '../values/access.js';
import { currentStep } from '../runtime/budget.js';
import { coerce } from '../schemas/coerce.js';
import { chosenBody } from './collections.js';
import { applyOperator, evaluate, evaluateStored, locate, missingOptionSince } from './expressions.js';
import { fail, Failure } from '../runtime/failure.js';
import { reinstantiate } from '../schemas/instances.js';
import { unite } from '../schemas/merge.js';
import { placeIn, type Scope } from '../runtime/scope.js';
import { textOf } from '../values/text.js';
import { dict, isTruthy, kindNameOf, list, str, undefinedAt, type Val } from '../values/values.js';

/** The statements of a lambda. Gives the value of the last. */
export function executeInOrder(scope: Scope, statements: readonly Statement[]): Val | undefined {
  let result: Val | undefined;
  for (const statement of statements) result = execute(scope, statement);
  return result;
}

export function execute(scope: Scope, node: Statement): Val {
  const steps = currentStep();
  try {
    return perform(scope, node) ?? undefinedAt(placeIn(scope, node));
  } catch (error) {
    throw error instanceof Failure && !error.details.at ? locate(scope.run, error, placeIn(scope, node), steps) : error;
  }
}

function perform(scope: Scope, node: Statement): Val | undefined {
  switch (node.kind) {
    case 'assign':
      return assign(scope, node);
    case 'augment': {
      const right = evaluate(scope, node.value);
      const value = applyOperator(scope.run, node.operator, evaluate(scope, node.target), right, placeIn(scope, node));
      return store(scope, node, node.target, value);
    }
    case 'unify': {
      const value = evaluate(scope, node.value);
      const current = isInLambda(scope)
        ? scope.locals?.variables.get(node.name.name)
        : scope.block.peek(node.name.name);
      return store(scope, node, node.name, current ? unite(scope.run, current, value, value.at) : value);
    }
    case 'assert':
      return assert(scope, node);
    case 'expression':
      return node.values.map((value) => evaluate(scope, value)).at(-1);
    case 'if':
      return executeInOrder(scope, chosenBody(scope, node));
    default:
      return undefined;
  }
}

function isInLambda({ locals }: Scope): boolean {
  return locals?.kind === 'function';
}

function assign(scope: Scope, node: Assignment): Val {
  const [first] = node.targets;
  const type = typeOf(node.type, scope);
  const use = { subject: first?.kind === 'name' ? first.name : undefined, at: placeIn(scope, node) };
  const value = coerce(scope.run, evaluateStored(scope, node.value), type, use);
  for (const target of node.targets) store(scope, node, target, value);
  return value;
}

/** Assigning to `a.b` gives `a` a new value with that part replaced. */
function store(scope: Scope, statement: Statement, target: Target, value: Val): Val {
  if (target.kind !== 'name') {
    const key = target.kind === 'member' ? str(target.name.name, value.at) : evaluate(scope, target.index);
    store(
      scope,
      statement,
      target.object as Target,
      replaced(scope, target, evaluate(scope, target.object), key, value),
    );
  } else if (isInLambda(scope)) scope.locals?.variables.set(target.name, value);
  else scope.block.write(target.name, value, scope, statement);
  return value;
}

function replaced(scope: Scope, target: Target, container: Val, key: Val, value: Val): Val {
  if (container.kind === 'list' && key.kind === 'int') {
    return list(container.items.with(positionIn(container.items.length, Number(key.value)), value), container.at);
  }
  if (container.kind !== 'dict' || key.kind !== 'str') {
    fail(
      'type',
      `${quote(printExpression(target))} cannot be assigned to, because it is in ${quote(kindNameOf(container))}.`,
    );
  }
  const operator = container.entries.get(key.value)?.operator ?? ':';
  const entry = { value, operator, at: placeIn(scope, target) };
  const changed = dict(new Map(container.entries).set(key.value, entry), container.at);
  const { instance } = container;
  return instance
    ? reinstantiate(scope.run, changed, { ...instance, configured: [...instance.configured, key.value] })
    : changed;
}

function assert(scope: Scope, node: Assertion): undefined {
  const steps = currentStep();
  if ((node.guard && !isTruthy(evaluate(scope, node.guard))) || isTruthy(evaluate(scope, node.test))) return;
  const missingOption = missingOptionSince(scope.run, steps);
  const customMessage = node.message && textOf(evaluate(scope, node.message));
  const message = `The assertion ${quote(printExpression(node.test))} fails${customMessage ? `: ${customMessage}` : '.'}`;
  fail('assert', message, { at: placeIn(scope, node), customMessage, missingOption });
}
