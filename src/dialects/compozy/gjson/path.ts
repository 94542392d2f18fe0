import type { Json } from '../../../model/json.js';

/** A parsed GJSON path. */
export type Path = readonly Step[];

export type Step = Action & {
  /** As written. */
  readonly text: string;
  /** Where it starts in the text of its path. */
  readonly start: number;
  /** It follows a `|`, and so takes the whole result so far instead of each item. */
  readonly piped: boolean;
};

export type Action = Key | Count | Query | Modifier | Multipath | Literal | Lines;

/** A key of a map or an index of a list. */
export interface Key {
  readonly kind: 'key';
  readonly name: string;
  /** The key with its escapes, if it has wildcards. */
  readonly pattern?: string;
}

/** `#`: the length of a list or, before a `.`, each of its items. */
export interface Count {
  readonly kind: 'count';
}

export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=' | '%' | '!%';

export interface Query {
  readonly kind: 'query';
  /** What is tested in each item; empty for the item itself. */
  readonly subject: Path;
  /** Without one, the subject only has to exist. */
  readonly operator?: Operator;
  readonly operand: string;
  readonly all: boolean;
}

export const MODIFIER_NAMES = [
  'dig',
  'flatten',
  'fromstr',
  'group',
  'join',
  'keys',
  'pretty',
  'reverse',
  'this',
  'tostr',
  'ugly',
  'valid',
  'values',
] as const;

type Modifier =
  | { readonly kind: 'dig'; readonly path: Path }
  | { readonly kind: 'modifier'; readonly name: TransformName; readonly options?: Json };

export type TransformName = Exclude<(typeof MODIFIER_NAMES)[number], 'dig'>;

export interface Multipath {
  readonly kind: 'multipath';
  readonly makes: 'list' | 'map';
  readonly members: readonly { readonly name: string; readonly path: Path }[];
}

export interface Literal {
  readonly kind: 'literal';
  readonly value: Json;
}

/** A leading `..`, which sees the document as a list of one. */
export interface Lines {
  readonly kind: 'lines';
}

/** The path is malformed, or asks for more than the limits allow. The message is a clause. */
export class PathError extends Error {}
