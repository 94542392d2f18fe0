import { DiagnosticError, errorAt } from '../../../model/diagnostic.js';
import type { Origin } from '../../../model/origin.js';
import { quote, shorten } from '../../../model/wording.js';

export const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const SPACE = /\s*/y;

/** Reads the small languages that live inside one JSON string. Spaces between tokens are skipped. */
export class Scanner {
  position = 0;

  /** `subject` completes "In ...", and `origin` covers the string with its quotes. */
  constructor(
    readonly text: string,
    private readonly origin: Origin,
    private readonly subject: string,
  ) {}

  /** The next character, or `''` at the end. */
  peek(): string {
    SPACE.lastIndex = this.position;
    SPACE.test(this.text);
    this.position = SPACE.lastIndex;
    return this.text.charAt(this.position);
  }

  take(token: string): boolean {
    this.peek();
    if (!this.text.startsWith(token, this.position)) return false;
    this.position += token.length;
    return true;
  }

  /** `pattern` must be sticky. */
  match(pattern: RegExp): string | undefined {
    this.peek();
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  expect(token: string): void {
    if (!this.take(token)) this.expected(quote(token));
  }

  /** Text in single or double quotes. A backslash escapes the quote and itself; `escapes` may add others. */
  quoted(escapes?: ReadonlyMap<string, string>): string | undefined {
    const mark = this.peek();
    if (mark !== "'" && mark !== '"') return undefined;
    let content = '';
    for (let at = this.position + 1; at < this.text.length; at++) {
      const character = this.text.charAt(at);
      if (character === mark) {
        this.position = at + 1;
        return content;
      }
      const next = character === '\\' ? this.text.charAt(at + 1) : '';
      const escaped = next === mark || next === '\\' ? next : escapes?.get(next);
      if (escaped !== undefined) at++;
      content += escaped ?? character;
    }
    return this.fail('a quoted value has no closing quote.');
  }

  separated<T>(read: () => T, closer: string): T[] {
    const items = [read()];
    while (this.take(',')) items.push(read());
    if (!this.take(closer)) this.expected(`\`,\` or ${quote(closer)}`);
    return items;
  }

  since(start: number): string {
    return this.text.slice(start, this.position).trim();
  }

  expected(what: string, advice = ''): never {
    const found = this.peek() === '' ? 'it ends' : `found ${quote(shorten(this.text.slice(this.position), 24))}`;
    return this.fail(`expected ${what}, but ${found}.${advice}`);
  }

  fail(problem: string, at = this.position): never {
    throw new DiagnosticError(errorAt(this.originAt(at), `In ${this.subject}, ${problem}`));
  }

  /** Escapes shift the columns, so a string that has some is pointed at as a whole. */
  private originAt(offset: number): Origin {
    const { origin } = this;
    const isPlain = origin.line === origin.endLine && origin.endColumn - origin.column === this.text.length + 2;
    return isPlain ? { ...origin, column: origin.column + 1 + offset } : origin;
  }
}
