import { UNIT_FACTORS } from '../../syntax/units.js';
import { unite } from '../schemas/merge.js';
import type { Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import { Failure } from '../runtime/failure.js';
import { dictOf, float, int, isTruthy, NO_ARGUMENTS, str, undefinedAt, type Val } from '../values/values.js';
import { BUILTINS } from './builtins.js';
import { BASE32, BASE64, CRYPTO } from './crypto.js';
import { DATETIME } from './datetime.js';
import { JSON_MODULE, MANIFESTS, YAML_MODULE } from './documents.js';
import { FILE } from './file.js';
import { MATH } from './math.js';
import { nativeFunction, nativeNamed, type Call, type Native, type Natives } from './native.js';
import { NET } from './net.js';
import { REGEX } from './regex.js';
import { TEMPLATE } from './template.js';

const UNITS: Natives = Object.fromEntries(
  Array.from(UNIT_FACTORS, ([suffix, factor]): [string, Native] => [
    `to_${suffix}`,
    ['num', (call) => str(`${int(call.number('num') / factor, call.at).value}${suffix}`, call.at)],
  ]),
);

function unionAll(call: Call): Val {
  const values = call.value('num');
  if (values.kind !== 'list' || !isTruthy(values)) return dictOf([], call.at);
  return values.items.reduce((sofar, value) => unite(call.run, sofar, value, call.at));
}

function catchFailure(call: Call): Val {
  const work = call.value('func');
  if (work.kind !== 'function') call.refuse('func', 'a function');
  try {
    call.run.withoutCollecting(() => work.call(NO_ARGUMENTS, call.at));
    return undefinedAt(call.at);
  } catch (error) {
    if (!(error instanceof Failure) || !error.isCatchable) throw error;
    return str(error.details.customMessage ?? error.message, call.at);
  }
}

/** A function, because the modules and the evaluator import each other. */
function nativesOf(name: string): Natives | undefined {
  const modules: Record<string, Natives> = {
    base32: BASE32,
    base64: BASE64,
    collection: { union_all: ['num', unionAll] },
    crypto: CRYPTO,
    datetime: DATETIME,
    file: FILE,
    json: JSON_MODULE,
    manifests: MANIFESTS,
    math: MATH,
    net: NET,
    regex: REGEX,
    runtime: { catch: ['func', catchFailure] },
    template: TEMPLATE,
    units: UNITS,
    yaml: YAML_MODULE,
  };
  return modules[name];
}

/** `undefined` for a plugin. */
export function standardModule(run: Run, name: string, at: Place): Val | undefined {
  const natives = nativesOf(name);
  if (!natives) return undefined;
  const member = (key: string, place: Place): Val | undefined => {
    const factor = name === 'units' ? UNIT_FACTORS.get(key) : undefined;
    if (factor !== undefined) return factor < 1 ? float(factor, place) : int(factor, place);
    const native = nativeNamed(natives, key);
    return native && nativeFunction(run, `${name}.${key}`, native, place);
  };
  return { kind: 'module', at, name, member };
}

export function builtinNamed(run: Run, name: string, at: Place): Val | undefined {
  const native = nativeNamed(BUILTINS, name);
  return native && nativeFunction(run, name, native, at);
}
