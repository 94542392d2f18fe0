import { quote } from '../../../../model/wording.js';
import { missingOptionMessage } from '../runtime/diagnostics.js';
import { fail, skipEvaluation } from '../runtime/failure.js';
import type { Place } from '../values/places.js';
import { textOf } from '../values/text.js';
import { bool, float, int, isNothing, isTruthy, none, str, type Val } from '../values/values.js';
import { parseFloatText } from './conversions.js';
import { decodeJson } from './documents.js';
import type { Call } from './native.js';

export function option(call: Call): Val {
  const key = call.text('key');
  const written = call.run.program.options.get(key);
  const value = written === undefined ? call.written('default') : parseOption(written, call.at);
  if (value) return isNothing(value) ? value : converted(value, call.text('type', ''), call);
  if (call.flag('required')) skipEvaluation(missingOptionMessage(key));
  return none({ ...call.at, missingOption: key });
}

/** JSON, with KCL's spelling of its constants, or else text. `12e1` is text, because it may be part of a hash. */
function parseOption(written: string, at: Place): Val {
  if (written === 'True' || written === 'False') return bool(written === 'True', at);
  if (written === 'None') return none(at);
  return (/^-?[\d.]+e/i.test(written) ? undefined : decodeJson(written, at)) ?? str(written, at);
}

function converted(value: Val, type: string, { at }: Call): Val {
  if (type === '' || type === value.kind) return value;
  if (!['bool', 'int', 'float', 'str', 'list', 'dict'].includes(type))
    fail('value', `${quote(type)} is not a type of option.`);
  if (value.kind === 'str') {
    if (type === 'bool') return bool(value.value === 'True' || value.value === 'true', at);
    if (type === 'int' && /^[-+]?\d{1,19}$/.test(value.value)) return int(BigInt(value.value), at);
    if (type === 'float') return float(parseFloatText(value.value) ?? 0, at);
  } else if (value.kind === 'bool' || value.kind === 'int' || value.kind === 'float') {
    if (type === 'bool') return bool(isTruthy(value), at);
    if (type === 'int') return int(Number(value.value), at);
    if (type === 'float') return float(Number(value.value), at);
    if (type === 'str') return str(String(value.value), at);
  }
  return fail('type', `The option's value ${quote(textOf(value))} is not a ${quote(type)}.`);
}
