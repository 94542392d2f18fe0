import type { ImportWalk } from '../../binder/import-walk.js';
import { UNIT_FACTORS } from '../../syntax/units.js';
import { unite } from '../schemas/merge.js';
import type { Place } from '../values/places.js';
import type { Library, Run } from '../runtime/run.js';
import { Failure } from '../runtime/failure.js';
import { dictOf, float, int, isTruthy, NO_ARGUMENTS, str, undefinedAt, type Val } from '../values/values.js';
import { BUILTINS } from './builtins.js';
import { JSON_MODULE, MANIFESTS, YAML_MODULE } from './documents.js';
import { nativeFunction, nativeNamed, type Call, type Native, type Natives } from './native.js';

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

/** Most programs import few of them, and some bring a library of their own. */
const LOADERS: Readonly<Record<string, () => Natives | Promise<Natives>>> = {
  base32: async () => (await import('./crypto.js')).BASE32,
  base64: async () => (await import('./crypto.js')).BASE64,
  collection: () => ({ union_all: ['num', unionAll] }),
  crypto: async () => (await import('./crypto.js')).CRYPTO,
  datetime: async () => (await import('./datetime.js')).DATETIME,
  file: async () => (await import('./file.js')).FILE,
  json: () => JSON_MODULE,
  manifests: () => MANIFESTS,
  math: async () => (await import('./math.js')).MATH,
  net: async () => (await import('./net.js')).NET,
  regex: async () => (await import('./regex.js')).REGEX,
  runtime: () => ({ catch: ['func', catchFailure] }),
  template: async () => (await import('./template.js')).TEMPLATE,
  units: () => UNITS,
  yaml: () => YAML_MODULE,
};

/** Loads the standard modules that a program imports, because a run cannot wait for one. */
export async function loadLibrary({ outsideImports }: ImportWalk): Promise<Library> {
  const names = new Set(outsideImports.map(({ statement }) => statement.path.join('.')));
  const modules = new Map<string, Natives>();
  for (const [name, load] of Object.entries(LOADERS)) if (names.has(name)) modules.set(name, await load());
  return { modules, parseYaml: names.has('yaml') ? (await import('../../../../syntax/yaml.js')).parseYaml : undefined };
}

/** `undefined` for a plugin. */
export function standardModule(run: Run, name: string, at: Place): Val | undefined {
  const natives = run.library.modules.get(name);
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
