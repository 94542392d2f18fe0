import { quote } from '../../../../model/wording.js';
import type { Import } from '../../binder/names.js';
import { unknownAttributeMessage } from '../../checker/messages.js';
import type { Member, Name } from '../../syntax/ast.js';
import { currentStep } from '../runtime/budget.js';
import { evaluate } from './expressions.js';
import { fail, Failure, skipEvaluation } from '../runtime/failure.js';
import { builtinNamed, standardModule } from '../library/modules.js';
import { stringMethod } from '../library/strings.js';
import { derivedPlace, type Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import { isLocal, placeIn, type Scope } from '../runtime/scope.js';
import { isTruthy, kindNameOf, list, none, undefinedAt, type Arguments, type Val } from '../values/values.js';

export function evaluateName(scope: Scope, node: Name): Val {
  const { name } = node;
  const value = localOrAttribute(scope, name);
  if (value) return value;
  const at = placeIn(scope, node);
  const { block, run, schema } = scope;
  if (schema && block.has(name)) {
    if (!block.isBusy(name)) return undefinedAt(at);
    // `name: str = name` means the package's variable, if there is one.
    if (block.isSetting(name)) return scope.package.member(name, at) ?? undefinedAt(at);
    run.cycle = { name, step: currentStep() };
    return undefinedAt(at);
  }
  if (scope.package.isBusy(name) && !scope.package.peek(name)) run.cycle = { name, step: currentStep() };
  const found = scope.package.member(name, at) ?? builtinNamed(run, name, at);
  if (found) return found;
  const { namespace } = scope;
  const imported = namespace.visibleImport(scope.file, name);
  if (imported && namespace !== run.program.main && !namespace.ownImport(scope.file, name)) {
    fail('undefined-name', `${quote(name)} is not defined. Each file of a package needs its own import.`, {
      subject: name,
    });
  }
  if (imported) return moduleOf(scope, imported, at);
  warnIfHostLacks(scope, name, at);
  return undefinedAt(at);
}

/** KCL lets a mixin read a name that its host lacks, although its specification forbids it. */
function warnIfHostLacks({ run, schema: mixin, block, package: own }: Scope, name: string, at: Place): void {
  const host = block.schema;
  if (!mixin || !host || host === mixin || host.takesOtherKeys || own.has(name)) return;
  if (host.shape.members.has(name)) return;
  const message = `${quote(mixin.name)} reads ${quote(name)}, which ${quote(host.name)} does not have. It is \`Undefined\`.`;
  run.warn(new Failure('undefined-name', message, { kind: 'suspicious', at, subject: name }));
}

function localOrAttribute({ locals: innermost, block, schema }: Scope, name: string): Val | undefined {
  const isAttribute = schema !== undefined && block.has(name);
  let isInLambda = false;
  for (let locals = innermost; locals; locals = locals.parent) isInLambda ||= locals.kind === 'function';
  for (let locals = innermost; locals; locals = locals.parent) {
    const value = locals.variables.get(name);
    if (!value) continue;
    const yields = locals.kind === 'schema' ? !block.isBusy(name) : locals.kind === 'config' && !isInLambda;
    if (!isAttribute || !yields) return value;
  }
  return schema && block.read(name);
}

function moduleOf(scope: Scope, { statement, target }: Import, at: Place): Val {
  const name = statement.path.join('.');
  if (target.kind === 'unavailable') fail('import', target.message, { kind: 'dependency-unavailable' });
  if (target.kind === 'missing') fail('import', target.message);
  if (target.kind === 'standard') return standardModule(scope.run, name, at) ?? skipEvaluation(pluginMessage(name));
  const state = scope.run.stateOf(scope.namespace.binder.namespaceOf(target.package));
  return { kind: 'module', at, name, member: (member, place) => state.member(member, place) };
}

export function pluginMessage(name: string): string {
  return `It needs the plugin ${quote(name)}, and plugins are not run.`;
}

/** Before a dot, an import wins over an attribute or a config key of the same name. */
function importBeforeDot(scope: Scope, { object, name }: Member): Val | undefined {
  if (object.kind !== 'name') return undefined;
  const imported = scope.namespace.ownImport(scope.file, object.name);
  if (!imported || isLocal(scope, object.name, 'loop') || isLocal(scope, object.name, 'function')) return undefined;
  const module = moduleOf(scope, imported, placeIn(scope, object));
  const isShadowed = scope.package.has(object.name) && module.kind === 'module' && !module.member(name.name, module.at);
  return isShadowed ? undefined : module;
}

export function evaluateMember(scope: Scope, node: Member): Val {
  const object = importBeforeDot(scope, node) ?? evaluate(scope, node.object);
  const at = placeIn(scope, node);
  if (node.optional && !isTruthy(object)) return none({ ...at, missingOption: object.at.missingOption });
  return memberOf(scope.run, object, node.name.name, at);
}

function memberOf(run: Run, object: Val, name: string, at: Place): Val {
  let found: Val | undefined;
  if (object.kind === 'dict') {
    found = object.entries.get(name)?.value;
    if (found || !object.instance) return found ?? undefinedAt({ ...at, missingOption: object.at.missingOption });
    const { schema } = object.instance;
    if (schema.takesOtherKeys) return undefinedAt(at);
    fail('unknown-attribute', unknownAttributeMessage(schema, name), {
      subject: name,
      suspects: [schema.rangeOf(schema.node.header)],
    });
  }
  if (object.kind === 'str') found = stringMethod(run, object, name, derivedPlace(at, [object]));
  else if (object.kind === 'module') found = object.member(name, at);
  else if (object.kind === 'schema' && name === 'instances') {
    const call = ({ positional, named }: Arguments, place: Place): Val => {
      const everywhere = positional[0] ?? named.get('full_pkg');
      run.hasListedInstances = true;
      const known = run.instances.get(object.schema) ?? [];
      return list(
        known.filter(({ isInMain }) => isInMain || (everywhere && isTruthy(everywhere))).map(({ value }) => value),
        place,
      );
    };
    found = { kind: 'function', at, call };
  }
  const owner = object.kind === 'module' ? object.name : kindNameOf(object);
  return found ?? fail('unknown-attribute', `${quote(owner)} has no attribute ${quote(name)}.`, { subject: name });
}
