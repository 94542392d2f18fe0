import { parseJson } from '../../../../syntax/json.js';
import type { Parsed } from '../../../../syntax/parsed.js';
import { spend } from '../runtime/budget.js';
import { fromData } from '../values/data.js';
import { fail, skipEvaluation } from '../runtime/failure.js';
import type { Place } from '../values/places.js';
import { joinTexts } from '../values/text.js';
import { bool, dictOf, isNothing, list, none, str, undefinedAt, type Val } from '../values/values.js';
import { encodeJson, encodeYaml, type EncodingOptions } from './encoding.js';
import type { Call, Native, Natives } from './native.js';

const JSON_OPTIONS = 'sort_keys indent ignore_private ignore_none';
const YAML_OPTIONS = 'sort_keys ignore_private ignore_none';

function optionsOf(call: Call): EncodingOptions {
  const indent = call.count('indent', 0);
  return {
    sortsKeys: call.flag('sort_keys'),
    hidesPrivate: call.flag('ignore_private'),
    hidesNone: call.flag('ignore_none'),
    indent,
  };
}

const jsonOf = (call: Call): string => encodeJson(call.value('data'), optionsOf(call));
const yamlOf = (call: Call): string => encodeYaml(call.value('data'), optionsOf(call));
const yamlStreamOf = (call: Call): string =>
  joinTexts(
    call.items('data').map((item) => encodeYaml(item, optionsOf(call))),
    '\n---\n',
  );

const encoding = (options: string, encode: (call: Call) => string): Native => [
  `data ${options}`,
  (call) => str(encode(call), call.at),
];
const dumping = (options: string, encode: (call: Call) => string): Native => [
  `data filename ${options}`,
  (call) => {
    call.run.files.write(call.text('filename'), encode(call));
    return undefinedAt(call.at);
  },
];

export const JSON_MODULE: Natives = {
  decode: ['value', (call) => decodeJson(call.text('value'), call.at) ?? fail('value', 'The text is not JSON.')],
  dump_to_file: dumping(JSON_OPTIONS, jsonOf),
  encode: encoding(JSON_OPTIONS, jsonOf),
  merge: ['src patch', (call) => mergePatch(call.value('src'), call.value('patch'), call.at)],
  validate: ['value', (call) => bool(decodeJson(call.text('value'), call.at) !== undefined, call.at)],
};

export const YAML_MODULE: Natives = {
  decode: ['value', decodeYaml],
  decode_all: ['value', (call) => list(decodeYamlStream(call), call.at)],
  dump_all_to_file: dumping(YAML_OPTIONS, yamlStreamOf),
  dump_to_file: dumping(YAML_OPTIONS, yamlOf),
  encode: encoding(YAML_OPTIONS, yamlOf),
  encode_all: encoding(YAML_OPTIONS, yamlStreamOf),
  validate: ['value', (call) => bool(parseYamlText(call).diagnostics.length === 0, call.at)],
};

export const MANIFESTS: Natives = {
  yaml_stream: [
    'values opts',
    (call) => {
      call.run.stream = { documents: call.items('values'), options: call.optional('opts') };
      return undefinedAt(call.at);
    },
  ],
};

/** `undefined` if the text is not strict JSON. */
export function decodeJson(text: string, at: Place): Val | undefined {
  spend(text.length >> 1);
  const { documents, jsonExtensions } = parseJson({ path: '', text });
  return documents[0] && jsonExtensions.length === 0 ? fromData(documents[0], at) : undefined;
}

function parseYamlText(call: Call): Parsed {
  const text = call.text('value');
  spend(200 + text.length * 2);
  return call.run.library.parseYaml?.({ path: '', text }) ?? skipEvaluation('The YAML parser is not loaded.');
}

function decodeYamlStream(call: Call): Val[] {
  const {
    documents,
    diagnostics: [fault],
  } = parseYamlText(call);
  if (fault) fail('value', `The text is not YAML, at its line ${fault.origin.line}: ${fault.message}`);
  return documents.map((document) => fromData(document, call.at));
}

function decodeYaml(call: Call): Val {
  const [first, second] = decodeYamlStream(call);
  return second ? fail('value', 'The text holds several YAML documents. Use `decode_all`.') : (first ?? none(call.at));
}

/** RFC 7396. */
function mergePatch(source: Val | undefined, patch: Val, at: Place): Val {
  spend();
  if (patch.kind !== 'dict') return patch;
  const merged = new Map(source?.kind === 'dict' ? Array.from(source.entries, ([key, { value }]) => [key, value]) : []);
  for (const [key, { value }] of patch.entries) {
    if (isNothing(value)) merged.delete(key);
    else merged.set(key, mergePatch(merged.get(key), value, at));
  }
  return dictOf(merged, at);
}
