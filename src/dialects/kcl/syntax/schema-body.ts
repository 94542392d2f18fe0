import type { NamedType, Statement } from './ast.js';
import { Scanner } from './scanner.js';
import { forEachNamedType } from './walk.js';

// Most lines of a generated schema are plain attributes, such as `name?: str`, `items: [Item]` or `kind: "A" = "A"`.
// One regular expression shows that such a line is valid and that the checker would find nothing in it. So it gets a
// syntax tree only when its schema is compared or evaluated. Until then only the type that it names is kept.

const WORD = String.raw`[A-Za-z_]\w*`;
const BASIC = '(?:str|int|bool|any|float)';
const TEXT = String.raw`"[^"\\$\n]*"`;
const UNNAMED = String.raw`(?:${BASIC}|${TEXT}|\[${BASIC}\]|\{str: ?${BASIC}\})`;
const NAMED = String.raw`(?!(?:${BASIC}|None|True|False)\b)${WORD}(?:\.${WORD})?`;
const TYPE = String.raw`${UNNAMED}(?: \| ${UNNAMED}){0,99}|(${NAMED})|\[(${NAMED})\]|str = ${TEXT}|(${TEXT}) = \4`;
/** It ends before the next line's first word. The last two groups are the blanks up to there, and that line's indentation. */
const PLAIN_ATTRIBUTE = new RegExp(String.raw`(?!check:)\$?(${WORD})\??: (?:${TYPE})((?:\n( *)){1,9})(?=[\w$]|$)`, 'y');

/** Plain attributes that follow each other. */
interface Unparsed {
  readonly kind: 'unparsed';
  readonly start: number;
  readonly count: number;
}

/** The statements of a schema, a mixin or a protocol. */
export class SchemaBody {
  /** The statements that are not plain attributes. */
  readonly complex: Statement[] = [];
  /** The type names in the declarations of its members, in order. */
  readonly typeNames: NamedType[] = [];
  /** Whether it declares a member twice. */
  repeatsMember = false;
  private readonly parts: (Statement | Unparsed)[] = [];
  private names: Set<string> | undefined;
  private parsed: readonly Statement[] | undefined;

  constructor(
    private readonly text: string,
    private readonly parseAttribute: (scanner: Scanner) => Statement,
  ) {}

  /** All of them, in order. */
  get statements(): readonly Statement[] {
    return (this.parsed ??= this.parts.flatMap((part) => (part.kind === 'unparsed' ? this.parse(part) : part)));
  }

  add(statement: Statement): void {
    this.parts.push(statement);
    this.complex.push(statement);
    if (statement.kind !== 'attribute' && statement.kind !== 'unify') return;
    this.declare(statement.name.name);
    forEachNamedType(statement.type, (named) => this.typeNames.push(named));
  }

  /** Adds the plain attributes that start at the scanner's token, and moves past them. False if there is none. */
  addPlainAttributes(scanner: Scanner): boolean {
    const { text, start, indent } = scanner;
    let count = 0;
    let lineEnd = start;
    PLAIN_ATTRIBUTE.lastIndex = start;
    for (let match = PLAIN_ATTRIBUTE.exec(text); match; match = PLAIN_ATTRIBUTE.exec(text)) {
      count++;
      lineEnd = PLAIN_ATTRIBUTE.lastIndex - (match[5] ?? '').length;
      this.declare(match[1] ?? '');
      const named = match[2] ?? match[3];
      if (named !== undefined) {
        const end = match[2] === undefined ? lineEnd - 1 : lineEnd;
        const path = named.includes('.') ? named.split('.') : [named];
        this.typeNames.push({ kind: 'named', start: end - named.length, end, path });
      }
      if (match[6]?.length !== indent) break;
    }
    if (count === 0) return false;
    this.parts.push({ kind: 'unparsed', start, count });
    scanner.end = lineEnd;
    scanner.next();
    return true;
  }

  /** Frees what only parsing needs. */
  finish(): void {
    this.names = undefined;
  }

  private declare(name: string): void {
    const names = (this.names ??= new Set());
    if (names.size === names.add(name).size) this.repeatsMember = true;
  }

  private parse({ start, count }: Unparsed): Statement[] {
    const scanner = new Scanner(this.text, start);
    scanner.next();
    return Array.from({ length: count }, () => this.parseAttribute(scanner));
  }
}
