import type { Range } from '../../../../model/origin.js';
import { quote } from '../../../../model/wording.js';
import type { SchemaDeclaration } from '../../binder/names.js';
import { rangeOfMember } from '../../binder/shapes.js';
import type { Check, Decorator } from '../../syntax/ast.js';
import { printExpression } from '../../syntax/print.js';
import { freeNames } from '../../syntax/walk.js';
import { currentStep, spend } from '../runtime/budget.js';
import { evaluate, missingOptionSince } from '../interpreter/expressions.js';
import { fail, Failure } from '../runtime/failure.js';
import type { InstanceState } from './instance-state.js';
import { originOf, type Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import type { Scope } from '../runtime/scope.js';
import { textOf } from '../values/text.js';
import { isNothing, isTruthy, str, type Dict, type Val } from '../values/values.js';

/** Values whose instances are known to be complete, at any depth. */
const complete = new WeakSet<object>();

/** Refuses a required attribute without a value, here or in any instance further in. */
export function checkRequired(run: Run, value: Val, failed?: ReadonlySet<string>): void {
  if (value.kind !== 'list' && value.kind !== 'dict') return;
  const contents = value.kind === 'list' ? value.items : value.entries;
  if (complete.has(contents)) return;
  spend();
  if (value.kind === 'list') for (const item of value.items) checkRequired(run, item);
  else {
    checkOwnRequired(run, value, failed);
    for (const entry of value.entries.values()) checkRequired(run, entry.value);
  }
  complete.add(contents);
}

function missingAttributes({ instance, entries }: Dict): string[] {
  const missing: string[] = [];
  for (const { name, required } of instance?.schema.shape.members.values() ?? []) {
    const value = entries.get(name)?.value;
    if (required && (!value || isNothing(value))) missing.push(name);
  }
  return missing;
}

/** While faults are collected, the attributes of each instance that already have one. */
const failedAttributes = new WeakMap<object, ReadonlySet<string>>();

function checkOwnRequired(run: Run, value: Dict, failed = failedAttributes.get(value.entries)): void {
  for (const name of missingAttributes(value)) if (!failed?.has(name)) run.attempt(() => refuseMissing(value, name));
}

function refuseMissing({ instance, entries, at }: Dict, name: string): never {
  const attribute = instance?.schema.shape.members.get(name);
  const entry = entries.get(name);
  const isConfigured = instance?.configured.includes(name) ?? false;
  const state = entry?.value.kind === 'none' ? 'is None' : 'has no value';
  fail('required', `${quote(`${instance?.schema.name}.${name}`)} is required, but ${state}.`, {
    at: isConfigured && entry ? entry.at : at,
    subject: name,
    suspects: attribute &&
      instance && [rangeOfMember(attribute), originOf((entry?.value.at ?? at).site), headerOf(instance.schema)],
    missingOption: entry?.value.at.missingOption,
  });
}

function headerOf(schema: SchemaDeclaration): Range {
  return schema.rangeOf(schema.node.header);
}

export function runChecks(state: InstanceState, value: Dict): void {
  const { schema, config, scopes, broken } = state;
  if (broken.size > 0) failedAttributes.set(value.entries, broken);
  const alias = schema.shape.signature?.node.alias?.name;
  if (alias === undefined) return runEachCheck(state, value);
  // With an alias, the checks run once for each key that the index signature admits.
  for (const [key, { at }] of config) {
    if (schema.shape.members.has(key)) continue;
    for (const scope of scopes) scope.locals.variables.set(alias, str(key, at));
    runEachCheck(state, value, at);
  }
}

function runEachCheck(state: InstanceState, value: Dict, keyPlace?: Place): void {
  const { run, scopes, broken } = state;
  for (const scope of scopes) {
    for (const check of scope.schema?.node.checks ?? []) {
      const failed = run.isCollecting ? [...broken, ...missingAttributes(value)] : [];
      if (failed.length > 0 && namesIn(check).some((name) => failed.includes(name))) continue;
      run.attempt(() => {
        try {
          runCheck(state, scope, check, keyPlace);
        } catch (error) {
          // When a check fails on a missing attribute, that attribute is the error to report.
          const missing =
            error instanceof Failure &&
            error.isCatchable &&
            missingAttributes(value).find((name) => namesIn(check).includes(name));
          if (missing) refuseMissing(value, missing);
          throw error;
        }
      });
    }
  }
}

function namesIn({ test, guard }: Check): string[] {
  return [...freeNames(test), ...(guard ? freeNames(guard) : [])];
}

function runCheck(state: InstanceState, scope: Scope, check: Check, keyPlace: Place | undefined): void {
  const steps = currentStep();
  if (check.guard && !isTruthy(evaluate(scope, check.guard))) return;
  const result = evaluate(scope, check.test);
  // A rule that is named in a check has passed once it has an instance.
  if (isTruthy(result) || (result.kind === 'dict' && result.instance)) return;
  const { schema, config, run } = state;
  const missingOption = missingOptionSince(run, steps);
  const attributes = namesIn(check).flatMap((name) => schema.shape.members.get(name) ?? []);
  const [first, second] = [...freeNames(check.test)].flatMap((name) => config.get(name) ?? []);
  const customMessage = check.message && textOf(evaluate(scope, check.message));
  const owner = scope.schema ?? schema;
  fail(
    'check',
    `The check ${quote(printExpression(check.test))} of ${quote(owner.name)} fails${customMessage ? `: ${customMessage}` : '.'}`,
    {
      at: first && !second ? first.at : (keyPlace ?? state.at),
      subject: attributes[0]?.name,
      suspects: [
        owner.rangeOf(check),
        ...result.at.via.map(({ site }) => originOf(site)),
        ...attributes.map(rangeOfMember),
        headerOf(schema),
      ],
      customMessage,
      missingOption,
    },
  );
}

export function checkDeprecations({ run, scopes, config, at }: InstanceState): void {
  for (const scope of scopes) {
    if (!scope.schema) continue;
    const { decorators, body, name } = scope.schema.node;
    for (const decorator of decorators) run.attempt(() => applyDecorator(scope, decorator, name.name, at));
    for (const statement of body.complex) {
      if (statement.kind !== 'attribute' || statement.decorators.length === 0) continue;
      const entry = config.get(statement.name.name);
      if (!entry) continue;
      for (const decorator of statement.decorators)
        run.attempt(() => applyDecorator(scope, decorator, statement.name.name, entry.at));
    }
  }
}

function applyDecorator(scope: Scope, decorator: Decorator, subject: string, at: Place): void {
  if (decorator.name !== 'deprecated') return;
  const [version, reason, strict] = ['version', 'reason', 'strict'].map((name) => {
    const argument = decorator.arguments.find((each) => each.name?.name === name);
    return argument && evaluate(scope, argument.value);
  });
  const since = version && isTruthy(version) ? ` since version ${textOf(version)}` : '';
  const message = `${quote(subject)} is deprecated${since}${reason && isTruthy(reason) ? `: ${textOf(reason)}` : '.'}`;
  const details = { at, subject, suspects: scope.schema && [scope.schema.rangeOf(decorator)] };
  if (!strict || isTruthy(strict)) fail('deprecated', message, details);
  scope.run.warn(new Failure('deprecated', message, { ...details, kind: 'deprecated-use' }));
}
