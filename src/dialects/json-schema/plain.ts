// Most declarations of a large schema are untouched by a change, and have nothing wrong with them. Reading one with
// positions and translating it costs many times what `JSON.parse` does. So the test here looks at plain JSON, and
// passes a declaration only if its translation could report nothing. Such a declaration is parsed and translated when
// somebody looks inside it. Any other is read at once, so the test may refuse whatever is unusual.
import type { Value } from '../../model/value.js';
import { deferringJsonParser } from '../../syntax/json.js';
import { TYPES } from './assertions.js';
import { assertionOf, DEFAULT_DRAFT, DEFINITION_KEYWORDS } from './drafts.js';
import { readPattern } from './patterns.js';
import type { Draft } from './vocabulary.js';

/** A declaration that has no identifier, no definitions, no reference to another file and no malformed keyword. */
export interface PlainDeclaration {
  readonly text: string;
  /** The assertions that it uses, at any depth. */
  readonly keywords: ReadonlySet<string>;
  /** None applies to the declaration's own value, so it is part of no loop. */
  readonly references: readonly string[];
  readonly assertsBesideReference: boolean;
}

/** Well below the parser's limit on nesting. */
const DEEPEST = 32;
const KEY_END = /"\s*:/g;
/** Keys that give a schema an address or a draft, or that hold definitions or references. */
const SPECIAL_KEY = /^(?:\$(?!comment$)|id$|definitions$)/;

type Members = Readonly<Record<string, unknown>>;

const isObject = (json: unknown): json is Members => typeof json === 'object' && json !== null && !Array.isArray(json);
const isString = (json: unknown): json is string => typeof json === 'string';
const isType = (json: unknown): boolean => isString(json) && TYPES.has(json);
const isPattern = (json: unknown): boolean => isString(json) && readPattern(json) !== undefined;

class Inspection implements PlainDeclaration {
  readonly keywords = new Set<string>();
  readonly references: string[] = [];
  assertsBesideReference = false;
  private keys = 0;

  constructor(readonly text: string) {}

  passes(json: unknown): boolean {
    // `JSON.parse` drops a repeated key, which leaves fewer keys than the text has.
    return this.schema(json, 0, true) && this.keys === (this.text.match(KEY_END)?.length ?? 0);
  }

  /** `inPlace` says that the schema applies to the same value as the declaration does. */
  private schema(json: unknown, depth: number, inPlace = false): boolean {
    if (!isObject(json) || depth > DEEPEST) return typeof json === 'boolean';
    for (const name in json) {
      this.keys++;
      if (!this.keyword(json, name, depth + 1, inPlace)) return false;
    }
    return true;
  }

  private keyword(schema: Members, name: string, depth: number, inPlace: boolean): boolean {
    const operand = schema[name];
    if (name === 'description') return isString(operand);
    if (name === '$ref') {
      if (inPlace || !isString(operand) || !operand.startsWith('#')) return false;
      this.references.push(operand);
      return true;
    }
    if (name === 'format') return isString(operand);
    if (!assertionOf(name, DEFAULT_DRAFT)) return !SPECIAL_KEY.test(name) && this.data(operand, depth);
    this.keywords.add(name);
    this.assertsBesideReference ||= '$ref' in schema;
    switch (name) {
      case 'type':
        return Array.isArray(operand) ? operand.every(isType) : isType(operand);
      case 'properties':
        return this.members(operand, depth);
      case 'patternProperties':
        return this.members(operand, depth) && Object.keys(operand).every(isPattern);
      case 'additionalProperties':
      case 'propertyNames':
      case 'items':
        return this.schema(operand, depth);
      case 'allOf':
      case 'anyOf':
      case 'oneOf':
        return (
          Array.isArray(operand) && operand.length > 0 && operand.every((each) => this.schema(each, depth + 1, inPlace))
        );
      case 'not':
      case 'if':
        return this.schema(operand, depth, inPlace);
      case 'then':
      case 'else':
        return 'if' in schema && this.schema(operand, depth, inPlace);
      case 'required':
        return Array.isArray(operand) && operand.every(isString);
      case 'enum':
        return Array.isArray(operand) && this.data(operand, depth);
      case 'const':
        return this.data(operand, depth);
      case 'pattern':
        return isPattern(operand);
      case 'uniqueItems':
        return typeof operand === 'boolean';
      case 'minimum':
      case 'maximum':
        return Number.isFinite(operand);
      default:
        return (
          /^m(?:in|ax)(?:Length|Items|Properties)$/.test(name) && Number.isInteger(operand) && Number(operand) >= 0
        );
    }
  }

  private members(json: unknown, depth: number): json is Members {
    if (!isObject(json)) return false;
    for (const name in json) {
      this.keys++;
      if (!this.schema(json[name], depth + 1)) return false;
    }
    return true;
  }

  private data(json: unknown, depth: number): boolean {
    if (typeof json !== 'object' || json === null) return true;
    if (depth > DEEPEST) return false;
    if (Array.isArray(json)) return json.every((item) => this.data(item, depth + 1));
    const entries = Object.entries(json);
    this.keys += entries.length;
    return entries.every(([key, item]) => !SPECIAL_KEY.test(key) && this.data(item, depth + 1));
  }
}

const declarations = new WeakMap<Value, PlainDeclaration>();

/** Reads JSON, and leaves the plain members of the top-level definitions and `properties` for later. */
export const parseSchemaJson = deferringJsonParser<PlainDeclaration>({
  holders: [...DEFINITION_KEYWORDS, 'properties'],
  summarise(json, text) {
    const inspection = new Inspection(text);
    return inspection.passes(json) ? inspection : undefined;
  },
  onDeferred: (value, declaration) => declarations.set(value, declaration),
});

export function plainDeclarationAt(value: Value): PlainDeclaration | undefined {
  return declarations.get(value);
}

/** Whether each of its assertions has an effect in this draft. One that has none is reported. */
export function isInForce({ keywords, assertsBesideReference }: PlainDeclaration, draft: Draft): boolean {
  if (assertsBesideReference && draft.keywords.get('$ref')?.hidesSiblings) return false;
  for (const name of keywords) if (!draft.keywords.has(name)) return false;
  return true;
}
