import { getOrAdd } from '../../../../model/collections.js';
import { quote } from '../../../../model/wording.js';
import type { SchemaDeclaration } from '../../binder/names.js';
import { typeOf } from '../../binder/types.js';
import { mayBeKey } from '../../checker/assignability.js';
import { KCL_LIMITS } from '../../limits.js';
import { rangeOf } from '../../syntax/positions.js';
import { budgets, currentStep, descend } from '../runtime/budget.js';
import { checkDeprecations, checkRequired, runChecks } from './checks.js';
import { coerce, refuseKey, refuseUnreadable } from './coerce.js';
import { cycleFailure, evaluateStored } from '../interpreter/expressions.js';
import { addToTrace, fail, Failure } from '../runtime/failure.js';
import { InstanceState } from './instance-state.js';
import { applyEntry } from './merge.js';
import type { Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import {
  dict,
  str,
  undefinedAt,
  type Arguments,
  type Dict,
  type Entry,
  type InstanceInfo,
  type Val,
} from '../values/values.js';

// An instance is made by running the bodies of a schema, its bases and its mixins against a config
// (`instance-state.ts`). Each value is checked against its type (`coerce.ts`), and then the checks run (`checks.ts`).

export function instantiate(run: Run, schema: SchemaDeclaration, config: Dict, given: Arguments, at: Place): Dict {
  const { nesting, active } = run;
  const depth = budgets.depth.spent;
  const steps = currentStep();
  const collected = run.collected?.length ?? 0;
  nesting.bodies++;
  run.active = schema.site.namespace;
  try {
    descend();
    requireWholeShape(schema);
    const state = new InstanceState(run, schema, config.entries, at);
    const value = build(state, given);
    for (const body of schema.shape.lineage)
      getOrAdd(run.instances, body, () => []).push({ value, isInMain: active === run.program.main });
    // An inner instance may still be merged with more, so only the outermost asks for what is required.
    if (nesting.bodies <= 1 && nesting.expressions <= 1) checkRequired(run, value, state.broken);
    runChecks(state, value);
    if (run.cycle && run.cycle.step > steps) warnIfLeftUnset(state, value, run.cycle.name);
    return value;
  } catch (error) {
    const cycle = run.cycle && run.cycle.step > steps ? run.cycle.name : undefined;
    const isCycle =
      cycle !== undefined && error instanceof Failure && error.code === 'required' && error.details.subject === cycle;
    throw isCycle ? cycleFailure(cycle, at) : addToTrace(error, at);
  } finally {
    for (const failure of run.collected?.slice(collected) ?? []) addToTrace(failure, at);
    nesting.bodies--;
    run.active = active;
    budgets.depth.spent = depth;
  }
}

/** KCL lets optional attributes in a cycle stay unset, although its specification forbids the cycle. */
function warnIfLeftUnset({ run, schema }: InstanceState, { entries }: Dict, name: string): void {
  const entry = entries.get(name);
  if (entry?.value.kind !== 'undefined' || schema.shape.members.get(name)?.required !== false) return;
  const message = `${quote(`${schema.name}.${name}`)} depends on its own value, in a cycle, and so stays unset.`;
  run.warn(new Failure('cycle', message, { kind: 'suspicious', at: entry.at, subject: name }));
}

/** Evaluates an instance again after some of its entries changed. */
export function reinstantiate(run: Run, changed: Dict, { schema, configured, given }: InstanceInfo): Dict {
  const entries = new Map<string, Entry>();
  for (const key of configured) {
    const entry = changed.entries.get(key);
    if (entry) entries.set(key, entry.index === undefined ? { ...entry, operator: '=' } : entry);
  }
  return instantiate(run, schema, dict(entries, changed.at), given, changed.at);
}

function requireWholeShape({ shape: { unreadable } }: SchemaDeclaration): void {
  if (!unreadable) return;
  const { node, site } = unreadable;
  const type = typeOf(node, site);
  refuseUnreadable(type);
  if (type.kind === 'instance')
    fail('limit', `The schema has more than the limit of ${KCL_LIMITS.ancestors} bases and mixins.`);
  fail('undefined-name', `${quote(node.path.join('.'))} is not a schema.`, { suspects: [rangeOf(site.file, node)] });
}

function build(state: InstanceState, given: Arguments): Dict {
  const { run, schema, config, at } = state;
  const others = [...config].filter(([key]) => !schema.shape.members.has(key));
  if (!schema.takesOtherKeys)
    for (const [key, entry] of others) run.attempt(() => refuseKey(schema, key, { at: entry.at }));
  checkDeprecations(state);
  const entries = state.evaluate(given);
  for (const [key, entry] of schema.takesOtherKeys ? others : []) {
    run.attempt(() => {
      const value = valueOfOther(state, key, entry);
      state.addOther(key, value);
      entries.set(key, { value, operator: entry.operator, at: entry.at });
    });
  }
  return { ...dict(entries, at), instance: { schema, configured: [...config.keys()], given } };
}

/** The value of a key that is no attribute, by the index signature. */
function valueOfOther({ run, schema, scopes }: InstanceState, key: string, entry: Entry): Val {
  const signature = schema.shape.signature;
  const scope = scopes.find((each) => each.schema === signature?.owner);
  if (!signature || !scope) return entry.value;
  const { node, owner } = signature;
  if (!node.othersOnly && !mayBeKey(key, typeOf(node.key, owner.site)))
    refuseKey(schema, key, { at: entry.at, suspects: [owner.rangeOf(node)] });
  if (node.alias) scope.locals.variables.set(node.alias.name, str(key, entry.at));
  const initial = node.value ? evaluateStored(scope, node.value) : undefinedAt(entry.at);
  const value = applyEntry({ run, isStrict: false, reevaluates: true }, initial, key, entry);
  return coerce(run, value, typeOf(node.type, owner.site), {
    subject: key,
    at: entry.at,
    declaration: () => owner.rangeOf(node),
  });
}
