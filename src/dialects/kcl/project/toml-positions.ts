import { startOfFile, type Range } from '../../../model/origin.js';

/** The TOML library gives no positions, so they are found in the text that it has accepted. */
export class TomlPositions {
  private readonly lines: readonly string[];
  /** The line of each table header and each key, by dotted path. */
  private readonly keys = new Map<string, number>();

  constructor(
    private readonly file: string,
    text: string,
  ) {
    this.lines = text.split('\n');
    let table = '';
    let inLongString = false;
    this.lines.forEach((line, index) => {
      const match = inLongString ? null : /^\s*(?:\[+([^\]]*)\]+\s*(?:#.*)?$|([^=#]*)=)/.exec(line);
      if (line.split(/"""|'''/).length % 2 === 0) inLongString = !inLongString;
      if (!match) return;
      const name = (match[1] ?? match[2] ?? '').replace(/["'\s]/g, '');
      if (match[1] !== undefined) table = `${name}.`;
      const path = match[1] === undefined ? table + name : name;
      if (!this.keys.has(path)) this.keys.set(path, index);
    });
  }

  /** The line that sets a key, or the inline table that holds it. */
  ofKey(path: readonly string[]): Range {
    const index = this.lineOf(path);
    const line = this.lines[index];
    return line === undefined ? startOfFile(this.file) : this.range(index, line.search(/\S/), line.trimEnd().length);
  }

  /** A string, without its quotes, at or after its key. */
  ofString(path: readonly string[], value: string): Range {
    for (let index = Math.max(0, this.lineOf(path)); index < this.lines.length; index += 1) {
      const line = this.lines[index] ?? '';
      const at = Math.max(line.indexOf(`"${value}"`), line.indexOf(`'${value}'`));
      if (at >= 0) return this.range(index, at + 1, at + 1 + value.length);
    }
    return this.ofKey(path);
  }

  /** A value that is not quoted, as it is written. */
  ofBareValue(path: readonly string[]): { text: string; origin: Range } {
    const index = this.lineOf(path);
    const match = /=\s*([^\s#]+)/d.exec(this.lines[index] ?? '');
    const span = match?.indices?.[1];
    return { text: match?.[1] ?? '', origin: span ? this.range(index, ...span) : this.ofKey(path) };
  }

  private lineOf(path: readonly string[]): number {
    if (path.length === 0) return -1;
    return this.keys.get(path.join('.')) ?? this.lineOf(path.slice(0, -1));
  }

  private range(index: number, start: number, end: number): Range {
    return { file: this.file, line: index + 1, column: start + 1, endLine: index + 1, endColumn: end + 1 };
  }
}
