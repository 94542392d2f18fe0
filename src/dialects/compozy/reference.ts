import { didYouMean } from '../../model/near-miss.js';
import { childOf, textOf, type MapValue, type Value } from '../../model/value.js';
import { counted, quote } from '../../model/wording.js';
import { findOutside } from './gjson/brackets.js';
import { describe } from './gjson/explain.js';
import { isLiteralWord } from './gjson/parse.js';
import { COMPOZY_LIMITS } from './limits.js';
import type { MergeOptions } from './merge.js';
import { malformed, parseScoped, parseUse, SCOPE } from './scoped-reference.js';

const TYPES = ['property', 'file', 'global'] as const;
const MODES = ['merge', 'replace', 'append'] as const;

type Mode = (typeof MODES)[number];

export interface ResourceName {
  /** Such as `schema` or `tool`. */
  readonly kind: string;
  readonly id: string;
}

export interface Reference {
  /** `local::` is a `property`. An `id` is plain text, and a `merge` holds its own sources. */
  readonly type: (typeof TYPES)[number] | 'resource' | 'id' | 'merge';
  /** A path or URL for the type `file`, and otherwise empty. */
  readonly file: string;
  /** In GJSON; empty for the whole document. */
  readonly path: string;
  readonly mode: Mode;
  /** For the types `resource` and `id`. */
  readonly resource?: ResourceName;
  /** Set for every reference with a scope. */
  readonly options?: MergeOptions;
  /** The key under which a `$use` puts its target. */
  readonly component?: string;
  readonly warning?: string;
}

export interface Malformed {
  readonly type: 'malformed';
  readonly message: string;
}

const FILE_PREFIX = /^(?:\.{0,2}\/|https?:\/\/)/i;
const GLOBAL = '$global';

export function isLaterSyntax({ type, options }: Reference): boolean {
  return type === 'id' || options !== undefined;
}

export function isUrl(name: string): boolean {
  return /^https?:\/\//i.test(name);
}

export function isReferenceType(text: string | undefined): boolean {
  return TYPES.some((type) => type === text);
}

/** `#/$defs/a`, `other.json#/a`, `#anchor`, `urn:x`: JSON Schema's own references, which Compozy leaves in place. */
export function isSchemaReference(text: string): boolean {
  if (/^urn:/i.test(text)) return true;
  if (text.includes('::')) return false;
  return /^[^#]*#\//.test(text) ? !text.includes('#(') : /^(?:[^#|\s]*[^#.|\s\\])?#[\w-]*$/.test(text);
}

export function parseReference(value: Value, key: string): Reference | Malformed {
  const parts = [value, childOf(value, 'path'), childOf(value, 'file')];
  if (parts.some((part) => (textOf(part)?.length ?? 0) > COMPOZY_LIMITS.referenceLength))
    return malformed(
      `This \`${key}\` is longer than the limit of ${counted(COMPOZY_LIMITS.referenceLength, 'character')}.`,
    );
  if (key === '$use') return parseUse(textOf(value)?.trim() ?? '');
  if (value.kind === 'map') return parseObjectForm(value);
  const text = textOf(value);
  if (text !== undefined) return parseStringForm(text.trim());
  const hint =
    value.kind === 'scalar' && value.value === null ? ' In YAML, one that starts with `#` or `!` needs quotes.' : '';
  return malformed(`A \`$ref\` must be text or a map, but this one is ${describe(value)}.${hint}`);
}

/** The string form without the mode, which is the same however the reference is written. */
export function formatReference({ type, file, path, resource }: Reference): string {
  if (resource) return type === 'id' ? resource.id : `resource::${resource.kind}::${resource.id}${path && `.${path}`}`;
  if (type === 'property') return path;
  const source = type === 'global' ? GLOBAL : file;
  return path === '' ? source : `${source}::${path}`;
}

function parseStringForm(text: string): Reference | Malformed {
  if (SCOPE.test(text)) return parseScoped(text);
  const isGlobal = /^\$global(?:$|::|!)/.test(text);
  const hasSource = isGlobal || FILE_PREFIX.test(text);
  // The colons of an IPv6 host are not the separator.
  const separator = hasSource ? text.indexOf('::', /^https?:\/\/\[[^\]]*\]/i.exec(text)?.[0].length) : -1;
  const pathStart = separator < 0 ? 0 : separator + 2;
  const bang = pathStart + modeStart(text.slice(pathStart));
  const suffix = text.slice(bang + 1);
  if (suffix.startsWith('merge:<'))
    return malformed(
      '`!merge:<…>` can only follow a reference that starts with `local::`, `global::` or `resource::`.',
    );
  const mode = bang < text.length ? parseMode(suffix) : 'merge';
  if (typeof mode !== 'string') return mode;
  const body = text.slice(0, bang).trimEnd();
  if (!hasSource) return { type: 'property', file: '', path: body, mode };
  const path = separator < 0 ? '' : body.slice(pathStart).trim();
  if (isGlobal) return { type: 'global', file: '', path, mode };
  return { type: 'file', file: separator < 0 ? body : body.slice(0, separator).trim(), path, mode };
}

/** The index of the `!` of a final word outside quotes and brackets, or else the length of the text. */
function modeStart(text: string): number {
  const suffix = /(?:[a-z][\w-]*|merge:<[^>]*>)$/iy;
  for (let at = findOutside(text, '!'); at < text.length; at = findOutside(text, '!', at + 1)) {
    suffix.lastIndex = at + 1;
    const word = suffix.exec(text)?.[0];
    if (word === undefined) continue;
    const isLiteral = isLiteralWord(word) && (at === 0 || '.|'.includes(text.charAt(at - 1)));
    if (!isLiteral) return at;
  }
  return text.length;
}

function parseMode(text: string): Mode | Malformed {
  return (
    MODES.find((mode) => mode === text) ??
    malformed(
      `Invalid merge mode ${quote(text)}: it must be \`merge\`, \`replace\` or \`append\`.${didYouMean(text, MODES)}`,
    )
  );
}

function parseObjectForm(map: MapValue): Reference | Malformed {
  const written = fieldOf(map, 'type');
  if (!written) return malformed('The object form of `$ref` needs a `type`: `property`, `file` or `global`.');
  const type = TYPES.find((candidate) => candidate === written);
  if (!type) {
    const name = quote(`unknown ref type ${JSON.stringify(written)}`);
    return malformed(`Invalid \`$ref\`: ${name}. The types are \`property\`, \`file\` and \`global\`.`);
  }
  const allowed = ['type', 'path', 'mode', ...(type === 'file' ? ['file'] : [])];
  for (const [key, { value }] of map.entries) {
    if (!allowed.includes(key))
      return malformed(
        `The field ${quote(key)} is not allowed for the ref type \`${type}\`.${didYouMean(key, allowed)}`,
      );
    if (value.kind !== 'scalar') return malformed(`The \`${key}\` of a \`$ref\` must be text, not ${describe(value)}.`);
  }
  const file = fieldOf(map, 'file');
  if (type === 'file' && file === '') return malformed('A `$ref` of the type `file` needs a `file`.');
  if (type === 'file' && !FILE_PREFIX.test(file))
    return malformed(
      `The \`file\` of a \`$ref\` must start with \`./\`, \`../\`, \`/\` or a URL scheme: write ${quote(`./${file}`)}.`,
    );
  const mode = parseMode(fieldOf(map, 'mode') || 'merge');
  return typeof mode === 'string' ? { type, file, path: fieldOf(map, 'path'), mode } : mode;
}

/** As written, since YAML reads a path such as `0.10` as a number. Empty when it is missing. */
function fieldOf(map: MapValue, key: string): string {
  const value = childOf(map, key);
  return value?.kind === 'scalar' ? (value.spelling ?? String(value.value ?? '')).trim() : '';
}
