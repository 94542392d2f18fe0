import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Numeric } from '../../../model/json.js';
import type { SchemaBody } from './schema-body.js';

/** Offsets into the text of a file; `rangeOf` turns them into lines and columns. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Text that the parser passed over after a syntax error. */
export interface Skipped extends Span {
  readonly part: 'statement' | 'header' | 'member' | 'check';
}

export interface KclFile {
  readonly path: string;
  readonly text: string;
  readonly statements: readonly Statement[];
  readonly imports: readonly ImportStatement[];
  /** The first syntax error. Its `unread` holds the parts that were skipped for it and for later ones. */
  readonly error?: Diagnostic;
  /** In order. A file that cannot be read at all is one span. */
  readonly skipped: readonly Skipped[];
}

/** A name as it is meant: without the `$` that escapes a keyword, or the quotes of an attribute. */
export interface Name extends Span {
  readonly kind: 'name';
  readonly name: string;
}

// Types

export type TypeNode = BasicType | NamedType | LiteralType | ListType | DictType | UnionType | FunctionType;

export interface BasicType extends Span {
  readonly kind: 'basic';
  readonly name: 'any' | 'bool' | 'int' | 'float' | 'str' | 'None';
}

/** A schema or an alias: `Person`, `people.Person`. */
export interface NamedType extends Span {
  readonly kind: 'named';
  readonly path: readonly string[];
}

export interface LiteralType extends Span {
  readonly kind: 'literal';
  readonly literal: StringLiteral | NumberLiteral | BooleanLiteral;
}

export interface ListType extends Span {
  readonly kind: 'list';
  readonly item: TypeNode | undefined;
}

export interface DictType extends Span {
  readonly kind: 'dict';
  readonly key: TypeNode | undefined;
  readonly value: TypeNode | undefined;
}

export interface UnionType extends Span {
  readonly kind: 'union';
  readonly members: readonly TypeNode[];
}

export interface FunctionType extends Span {
  readonly kind: 'function';
  readonly parameters: readonly TypeNode[];
  readonly result: TypeNode | undefined;
}

// Expressions. Parentheses leave no node.

export type Expression =
  | Name
  | StringLiteral
  | NumberLiteral
  | BooleanLiteral
  | NothingLiteral
  | Template
  | Unary
  | Binary
  | Comparison
  | Cast
  | Conditional
  | Member
  | Index
  | Slice
  | Call
  | List
  | ListComprehension
  | Config
  | DictComprehension
  | Instance
  | Quantifier
  | Lambda;

export interface StringLiteral extends Span {
  readonly kind: 'string';
  readonly value: string;
}

export interface NumberLiteral extends Span {
  readonly kind: 'number';
  /** With its unit applied: 2048 for `2Ki`. Negative only in a type. */
  readonly value: Numeric;
  readonly isFloat: boolean;
  readonly unit: { readonly count: number; readonly suffix: string } | undefined;
}

export interface BooleanLiteral extends Span {
  readonly kind: 'boolean';
  readonly value: boolean;
}

export interface NothingLiteral extends Span {
  readonly kind: 'nothing';
  readonly name: 'None' | 'Undefined';
}

/** A string that holds `${...}`. */
export interface Template extends Span {
  readonly kind: 'template';
  readonly parts: readonly (string | Interpolation)[];
}

export interface Interpolation {
  readonly value: Expression;
  /** What follows the colon, such as `#json`. */
  readonly format: string | undefined;
}

export interface Unary extends Span {
  readonly kind: 'unary';
  readonly operator: '+' | '-' | '~' | 'not';
  readonly operand: Expression;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '//' | '%' | '**' | '<<' | '>>' | '&' | '^' | '|';

export interface Binary extends Span {
  readonly kind: 'binary';
  readonly operator: ArithmeticOperator | 'and' | 'or';
  readonly left: Expression;
  readonly right: Expression;
}

export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in' | 'is' | 'is not';

/** `a < b` has one link, and `a < b <= c` two. */
export interface Comparison extends Span {
  readonly kind: 'comparison';
  readonly left: Expression;
  readonly links: readonly { readonly operator: ComparisonOperator; readonly right: Expression }[];
}

export interface Cast extends Span {
  readonly kind: 'cast';
  readonly value: Expression;
  readonly type: TypeNode;
}

export interface Conditional extends Span {
  readonly kind: 'conditional';
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface Member extends Span {
  readonly kind: 'member';
  readonly object: Expression;
  readonly name: Name;
  /** Written `?.`. */
  readonly optional: boolean;
}

export interface Index extends Span {
  readonly kind: 'index';
  readonly object: Expression;
  readonly index: Expression;
  readonly optional: boolean;
}

export interface Slice extends Span {
  readonly kind: 'slice';
  readonly object: Expression;
  readonly lower: Expression | undefined;
  readonly upper: Expression | undefined;
  readonly step: Expression | undefined;
  readonly optional: boolean;
}

export interface Argument {
  readonly name: Name | undefined;
  readonly value: Expression;
}

export interface Call extends Span {
  readonly kind: 'call';
  readonly callee: Expression;
  readonly arguments: readonly Argument[];
}

/** `*items` in a list, `**entries` in a config. */
export interface Spread extends Span {
  readonly kind: 'spread';
  readonly value: Expression;
}

/** `if`, `elif` and `else` around statements, list items or config entries. `else` has no condition. */
export interface Branches<T> extends Span {
  readonly kind: 'if';
  readonly branches: readonly { readonly condition: Expression | undefined; readonly body: readonly T[] }[];
}

export type ListItem = Expression | Spread | Branches<ListItem>;

export interface List extends Span {
  readonly kind: 'list';
  readonly items: readonly ListItem[];
}

export interface Loop extends Span {
  readonly variables: readonly Name[];
  readonly iterable: Expression;
  readonly filters: readonly Expression[];
}

export interface ListComprehension extends Span {
  readonly kind: 'list-comprehension';
  readonly item: Expression;
  readonly loops: readonly Loop[];
}

export type EntryOperator = ':' | '=' | '+=';

export interface ConfigEntry extends Span {
  readonly kind: 'entry';
  readonly key: Expression;
  /** Set when the key is a bare name or a selector, `a.b.c`, which stand for themselves. */
  readonly path: readonly Name[] | undefined;
  /** The list position of a key such as `a.b[1]`. */
  readonly index: number | undefined;
  readonly operator: EntryOperator;
  readonly value: Expression;
}

export type ConfigItem = ConfigEntry | Spread | Branches<ConfigItem>;

export interface Config extends Span {
  readonly kind: 'config';
  readonly items: readonly ConfigItem[];
}

export interface DictComprehension extends Span {
  readonly kind: 'dict-comprehension';
  readonly entry: ConfigEntry;
  readonly loops: readonly Loop[];
}

/** `Person {...}` or `people.Person(arguments) {...}`. */
export interface Instance extends Span {
  readonly kind: 'instance';
  readonly schema: Expression;
  readonly arguments: readonly Argument[];
  readonly config: Config;
}

export interface Quantifier extends Span {
  readonly kind: 'quantifier';
  readonly operator: 'all' | 'any' | 'map' | 'filter';
  readonly variables: readonly Name[];
  readonly iterable: Expression;
  readonly body: Expression;
  readonly guard: Expression | undefined;
}

export interface Parameter extends Span {
  readonly name: Name;
  readonly type: TypeNode | undefined;
  readonly defaultValue: Expression | undefined;
}

export interface Lambda extends Span {
  readonly kind: 'lambda';
  readonly parameters: readonly Parameter[];
  readonly result: TypeNode | undefined;
  readonly body: readonly Statement[];
}

// Statements

export type Statement =
  | ImportStatement
  | TypeAlias
  | SchemaStatement
  | Attribute
  | Assignment
  | AugmentedAssignment
  | Unification
  | Assertion
  | ExpressionStatement
  | Branches<Statement>;

export interface ImportStatement extends Span {
  readonly kind: 'import';
  /** The leading dots of a relative import. */
  readonly dots: number;
  readonly path: readonly string[];
  /** The name that it binds: the `as` name, or the last of `path`. */
  readonly name: string;
}

export interface TypeAlias extends Span {
  readonly kind: 'alias';
  readonly name: Name;
  readonly type: TypeNode;
}

export interface Decorator extends Span {
  readonly name: string;
  readonly arguments: readonly Argument[];
}

/** Its span starts at the keyword. A rule has only `checks`, and may have several `bases`. */
export interface SchemaStatement extends Span {
  readonly kind: 'schema';
  readonly keyword: 'schema' | 'mixin' | 'protocol' | 'rule';
  readonly name: Name;
  /** From the keyword to the colon. */
  readonly header: Span;
  /** The header, statements and checks that a syntax error hides. */
  readonly skipped: readonly Skipped[];
  readonly relaxed: boolean;
  readonly decorators: readonly Decorator[];
  readonly parameters: readonly Parameter[];
  readonly bases: readonly NamedType[];
  /** What follows `for`. */
  readonly protocol: NamedType | undefined;
  /** The docstring with its quotes; `stringAt` decodes it. */
  readonly documentation: Span | undefined;
  readonly mixins: readonly NamedType[];
  readonly body: SchemaBody;
  readonly indexSignature: IndexSignature | undefined;
  readonly checks: readonly Check[];
}

/** `name?: type = value`, directly in a schema's body. Its span starts at the name. */
export interface Attribute extends Span {
  readonly kind: 'attribute';
  readonly name: Name;
  readonly optional: boolean;
  readonly type: TypeNode;
  /** Set for `|=` and its like. */
  readonly operator: ArithmeticOperator | undefined;
  readonly value: Expression | undefined;
  readonly decorators: readonly Decorator[];
}

export interface IndexSignature extends Span {
  readonly alias: Name | undefined;
  /** Written `...`: it leaves the declared attributes alone. */
  readonly othersOnly: boolean;
  readonly key: TypeNode;
  readonly type: TypeNode;
  readonly value: Expression | undefined;
}

export interface Check extends Span {
  readonly test: Expression;
  readonly guard: Expression | undefined;
  readonly message: Expression | undefined;
}

export interface Assertion extends Check {
  readonly kind: 'assert';
}

export type Target = Name | Member | Index;

/** `a = b = value`, or `a: type = value` anywhere but directly in a schema's body. */
export interface Assignment extends Span {
  readonly kind: 'assign';
  readonly targets: readonly Target[];
  readonly type: TypeNode | undefined;
  readonly value: Expression;
}

export interface AugmentedAssignment extends Span {
  readonly kind: 'augment';
  readonly target: Target;
  readonly operator: ArithmeticOperator;
  readonly value: Expression;
}

/** `name: Schema {...}`, which merges into what the name holds. In a schema's body it declares the attribute. */
export interface Unification extends Span {
  readonly kind: 'unify';
  readonly name: Name;
  readonly type: NamedType;
  readonly value: Instance;
}

export interface ExpressionStatement extends Span {
  readonly kind: 'expression';
  readonly values: readonly Expression[];
}
