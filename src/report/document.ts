import { Document, Pair, Scalar, YAMLMap, YAMLSeq, type Node, type ScalarTag } from 'yaml';
import { isNumeric, type Numeric } from '../model/json.js';
import { trailOf, type Origin } from '../model/origin.js';
import type { Value } from '../model/value.js';

interface DocumentOptions {
  readonly format: 'yaml' | 'json';
  /** YAML gets a comment beside each value. JSON becomes `{ value, origins }`, with origins by JSON pointer. */
  readonly origins: boolean;
}

/** YAML separates several documents with `---`; JSON makes an array of them. The text ends with a line break. */
export function renderDocuments(documents: readonly Value[], { format, origins }: DocumentOptions): string {
  if (format === 'yaml') return documents.map((document) => yamlText(document, origins)).join('---\n');
  const print = origins ? jsonWithOrigins : jsonText;
  const [first] = documents;
  if (documents.length <= 1) return `${first ? print(first, '') : 'null'}\n`;
  const members = documents.map((document) => print(document, '  '));
  return `${jsonBlock('[', members, ']', '')}\n`;
}

/** A written fraction or exponent is kept, so that `1.0` stays a float. */
function finiteText(value: Numeric, spelling = ''): string {
  if (/^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i.test(spelling)) return spelling;
  const text = String(value);
  return /^[-+]?\d*[.e]/i.test(spelling) && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function isEmptyOrScalar(value: Value): boolean {
  return value.kind === 'scalar' || (value.kind === 'list' ? value.items.length : value.entries.size) === 0;
}

function jsonBlock(open: string, members: readonly string[], close: string, indent: string): string {
  if (members.length === 0) return open + close;
  return `${open}\n${indent}  ${members.join(`,\n${indent}  `)}\n${indent}${close}`;
}

function jsonText(value: Value, indent: string): string {
  if (value.kind === 'scalar')
    return isNumeric(value.value) ? jsonNumber(value.value, value.spelling) : JSON.stringify(value.value);
  const inner = `${indent}  `;
  if (value.kind === 'list') {
    const items = value.items.map((item) => jsonText(item, inner));
    return jsonBlock('[', items, ']', indent);
  }
  const members = Array.from(
    value.entries,
    ([key, entry]) => `${JSON.stringify(key)}: ${jsonText(entry.value, inner)}`,
  );
  return jsonBlock('{', members, '}', indent);
}

function jsonNumber(value: Numeric, spelling?: string): string {
  if (typeof value === 'bigint' || Number.isFinite(value)) return finiteText(value, spelling);
  // JSON has no word for infinity, but its readers overflow to it.
  return Number.isNaN(value) ? 'null' : `${value < 0 ? '-' : ''}1e999`;
}

function jsonWithOrigins(document: Value, indent: string): string {
  const rows: string[] = [];
  const collect = (value: Value, pointer: string): void => {
    if (isEmptyOrScalar(value)) {
      const { file, line, column } = value.origin;
      const via = value.origin.via?.map(({ label, file, line, column }) => ({ label, file, line, column }));
      rows.push(`${JSON.stringify(pointer)}: ${JSON.stringify({ file, line, column, via })}`);
    } else if (value.kind === 'list') value.items.forEach((item, index) => collect(item, `${pointer}/${index}`));
    else if (value.kind === 'map')
      for (const [key, entry] of value.entries)
        collect(entry.value, `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`);
  };
  collect(document, '');
  const inner = `${indent}  `;
  const members = [`"value": ${jsonText(document, inner)}`, `"origins": ${jsonBlock('{', rows, '}', inner)}`];
  return jsonBlock('{', members, '}', indent);
}

/** Text that the library prints as it stands. */
class Verbatim {
  constructor(readonly text: string) {}
}

const VERBATIM_TAG: ScalarTag = {
  tag: 'verbatim',
  default: true,
  identify: (value) => value instanceof Verbatim,
  resolve: (text) => new Verbatim(text),
  stringify: ({ value }) => (value as Verbatim).text,
};

/** Characters that YAML 1.1 takes as line breaks, or that no YAML may hold unescaped. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

function yamlText(value: Value, origins: boolean): string {
  const document = new Document(undefined, { compat: 'yaml-1.1', customTags: [VERBATIM_TAG] });
  document.contents = yamlNode(value, origins);
  return document.toString({ indentSeq: false, lineWidth: 0, singleQuote: true, blockQuote: 'literal' });
}

function yamlNode(value: Value, origins: boolean): Node {
  let node: Node;
  if (value.kind !== 'scalar' && isEmptyOrScalar(value))
    node = new Scalar(new Verbatim(value.kind === 'list' ? '[]' : '{}'));
  else if (value.kind === 'list') {
    node = new YAMLSeq();
    node.items = value.items.map((item) => yamlNode(item, origins));
  } else if (value.kind === 'map') {
    node = new YAMLMap();
    node.items = Array.from(value.entries, ([key, entry]) => new Pair(yamlString(key), yamlNode(entry.value, origins)));
  } else if (isNumeric(value.value)) node = new Scalar(new Verbatim(yamlNumber(value.value, value.spelling)));
  else node = typeof value.value === 'string' ? yamlString(value.value) : new Scalar(value.value);
  if (origins && isEmptyOrScalar(value)) node.comment = originComment(value.origin);
  return node;
}

function yamlNumber(value: Numeric, spelling?: string): string {
  if (typeof value === 'bigint' || Number.isFinite(value)) {
    // YAML 1.1 reads an exponent only after a dot and with a sign.
    return finiteText(value, spelling)
      .replace(/^(-?\d+)e/i, '$1.0e')
      .replace(/e(\d)/i, 'e+$1');
  }
  return Number.isNaN(value) ? '.nan' : `${value < 0 ? '-' : ''}.inf`;
}

function yamlString(text: string): Scalar {
  // The library's block scalars misplace a first line that is blank or indented, and it escapes too little.
  if (text.search(UNPRINTABLE) >= 0 || (/^\s|[ \t]\n|\n\s*\s$|\n[ \t]$/.test(text) && text.includes('\n'))) {
    const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return new Scalar(new Verbatim(JSON.stringify(text).replace(UNPRINTABLE, escape)));
  }
  const scalar = new Scalar(text);
  if (/^(?:<<|=)$|^[^\n]*\t[^\n]*$/.test(text)) scalar.type = Scalar.QUOTE_SINGLE;
  return scalar;
}

function originComment(origin: Origin): string {
  const [place = '', ...steps] = new Set(trailOf(origin).map(({ file, line }) => `${file}:${line}`));
  return ` ${place}${steps.length > 0 ? ` via ${steps.join(', ')}` : ''}`.replace(/[\r\n]/g, ' ');
}
