import type { Range } from '../../../../model/origin.js';
import { quote } from '../../../../model/wording.js';
import { typeOf } from '../../binder/types.js';
import { argumentFault } from '../../checker/messages.js';
import type { Argument, Call, Instance, Lambda, Parameter } from '../../syntax/ast.js';
import { rangeOf } from '../../syntax/positions.js';
import { checkRequired } from '../schemas/checks.js';
import { coerce } from '../schemas/coerce.js';
import { evaluateConfig } from './collections.js';
import { derivedFrom, evaluate } from './expressions.js';
import { addToTrace, fail } from '../runtime/failure.js';
import { instantiate } from '../schemas/instances.js';
import { unite } from '../schemas/merge.js';
import { firstLineOf, type Place } from '../values/places.js';
import { nested, placeIn, type LocalScope, type Scope } from '../runtime/scope.js';
import { executeInOrder } from './statements.js';
import {
  dictOf,
  isNothing,
  kindNameOf,
  NO_ARGUMENTS,
  none,
  undefinedAt,
  type Arguments,
  type Val,
} from '../values/values.js';

function evaluateArguments(scope: Scope, nodes: readonly Argument[]): Arguments {
  if (nodes.length === 0) return NO_ARGUMENTS;
  const positional: Val[] = [];
  const named = new Map<string, Val>();
  for (const { name, value } of nodes) {
    if (name) named.set(name.name, evaluate(scope, value));
    else positional.push(evaluate(scope, value));
  }
  return { positional, named };
}

export function evaluateCall(scope: Scope, node: Call): Val {
  const callee = evaluate(scope, node.callee);
  const given = evaluateArguments(scope, node.arguments);
  const at = placeIn(scope, node);
  if (callee.kind === 'schema') return instantiate(scope.run, callee.schema, dictOf([], at), given, at);
  // This is how `text?.lower()` gets past a missing `text`.
  if (isNothing(callee)) return derivedFrom(undefinedAt(at), [callee]);
  if (callee.kind !== 'function') fail('type', `${quote(kindNameOf(callee))} cannot be called.`);
  if (!callee.parameters)
    return derivedFrom(callee.call(given, at), [callee, ...given.positional, ...given.named.values()]);
  const name =
    node.callee.kind === 'member' ? node.callee.name.name : node.callee.kind === 'name' ? node.callee.name : 'lambda';
  const fault = argumentFault(
    name,
    callee.parameters,
    node.arguments.map((argument) => argument.name?.name),
  );
  // The type checker refuses too many and too few where it knows the lambda. Where it does not, KCL lets them pass.
  if (fault && node.callee.kind === 'member' && scope.namespace.ownImport(scope.file, rootName(node))) {
    fail('arguments', fault.message, { subject: fault.subject, suspects: [firstLineOf(callee.at.site)] });
  }
  try {
    return callee.call(given, at);
  } catch (error) {
    throw addToTrace(error, at);
  }
}

function rootName({ callee }: Call): string {
  return callee.kind === 'member' && callee.object.kind === 'name' ? callee.object.name : '';
}

/** `checksTypes` is false for a base or a mixin, which is handed the arguments of another schema. */
export function bindParameters(
  scope: LocalScope,
  parameters: readonly Parameter[],
  given: Arguments,
  at: Place,
  checksTypes = true,
): void {
  for (const [index, parameter] of parameters.entries()) {
    const { name } = parameter.name;
    const { defaultValue } = parameter;
    const value =
      given.named.get(name) ?? given.positional[index] ?? (defaultValue ? evaluate(scope, defaultValue) : none(at));
    const type = typeOf(checksTypes ? parameter.type : undefined, scope);
    const declaration = (): Range => rangeOf(scope.file, parameter);
    const argument = coerce(scope.run, value, type, { subject: name, at, declaration });
    if (value.kind === 'dict' && value.entries.size === 0) checkRequired(scope.run, argument);
    scope.locals.variables.set(name, argument);
  }
}

export function evaluateLambda(outer: Scope, node: Lambda): Val {
  const { run, namespace } = outer;
  const call = (given: Arguments, at: Place): Val => {
    const scope = nested(outer, 'function');
    const { active } = run;
    run.active = namespace;
    try {
      bindParameters(scope, node.parameters, given, at);
      const result = executeInOrder(scope, node.body) ?? undefinedAt(at);
      return coerce(run, result, typeOf(node.result, outer), { at: placeIn(scope, node.body.at(-1) ?? node) });
    } finally {
      run.active = active;
    }
  };
  return { kind: 'function', at: placeIn(outer, node), call, parameters: node.parameters };
}

/** `earlier` are the instances whose configs this one continues. */
export function evaluateInstance(
  scope: Scope,
  node: Instance,
  earlier: readonly { scope: Scope; node: Instance }[] = [],
): Val {
  const { run } = scope;
  const { nesting } = run;
  const at = placeIn(scope, node);
  nesting.expressions++;
  try {
    const parts = earlier.map((part) => ({ scope: part.scope, node: part.node.config }));
    const config = evaluateConfig(scope, node.config, parts);
    const base = evaluate(scope, node.schema);
    if (base.kind === 'dict') return unite(run, base, config, at);
    if (base.kind !== 'schema')
      fail('type', `${quote(kindNameOf(base))} is not a schema, so it takes no config.`, { at });
    return instantiate(run, base.schema, config, evaluateArguments(scope, node.arguments), {
      ...at,
      via: config.at.via,
    });
  } finally {
    nesting.expressions--;
  }
}
