import { ParseError, parseTOML, type AST } from 'toml-eslint-parser';
import { getOrAdd } from '../model/collections.js';
import { exactInteger } from '../model/json.js';
import { LIMITS } from '../model/limits.js';
import type { Origin } from '../model/origin.js';
import type { Entry, ScalarValue, Value } from '../model/value.js';
import { LineIndex } from './line-index.js';
import { cachedParser, refuse, refuseNesting, type Parse, type Source } from './parsed.js';

/** A table or an array of tables, which later lines may add to. */
type Container =
  | { readonly kind: 'map'; readonly entries: Map<string, Entry>; readonly origin: Origin }
  | { readonly kind: 'list'; readonly items: Value[]; readonly origin: Origin };

/** Reads TOML 1.1. A date or a time is a string, as written. */
export const parseToml: Parse = cachedParser((source) => ({ documents: [new TomlReader(source).read()] }));

/** Where a value is written, without the quotes of a string on one line. */
export function unquotedOrigin(value: ScalarValue): Origin {
  const { line, column, endLine, endColumn } = value.origin;
  if (typeof value.value !== 'string' || line !== endLine) return value.origin;
  const quotes = endColumn - column - value.value.length;
  return quotes === 2 || quotes === 6
    ? { ...value.origin, column: column + quotes / 2, endColumn: endColumn - quotes / 2 }
    : value.origin;
}

function newContainer(kind: Container['kind'], origin: Origin): Container {
  return kind === 'map' ? { kind, entries: new Map(), origin } : { kind, items: [], origin };
}

const nameOf = (key: AST.TOMLBare | AST.TOMLQuoted): string => (key.type === 'TOMLBare' ? key.name : key.value);

/** The library has refused keys that clash, so a name that is met again is the same table. */
class TomlReader {
  private readonly lines: LineIndex;

  constructor(private readonly source: Source) {
    this.lines = new LineIndex(source);
  }

  read(): Value {
    const root = newContainer('map', this.lines.origin(0, 0));
    for (const node of this.parse().body[0].body) {
      if (node.type === 'TOMLKeyValue') this.assign(root, node, 0);
      else {
        const table = this.tableAt(root, node.key.keys, node.resolvedKey, 0);
        for (const pair of node.body) this.assign(table, pair, node.resolvedKey.length);
      }
    }
    return root;
  }

  private parse(): AST.TOMLProgram {
    if (this.source.text.length > LIMITS.tomlBytes)
      refuse(this.lines.origin(0, 0), `This TOML file is larger than the limit of ${LIMITS.tomlBytes / 2 ** 20} MiB.`);
    try {
      return parseTOML(this.source.text, { tomlVersion: '1.1' });
    } catch (error) {
      // The library recurses into nested values.
      if (error instanceof RangeError) refuseNesting(this.lines.origin(0, 0));
      if (!(error instanceof ParseError)) throw error;
      const at = Math.max(0, Math.min(error.index, this.source.text.trimEnd().length));
      refuse(
        this.lines.origin(at, at),
        `Invalid TOML: ${error.message.replace(/^./, (first) => first.toLowerCase())}.`,
      );
    }
  }

  /** Finds or makes a table. `path` is the names of `keys`, with an index after each array of tables. */
  private tableAt(
    start: Container,
    keys: AST.TOMLKey['keys'],
    path: readonly (string | number)[],
    depth: number,
  ): Container {
    let container = start;
    let written = -1;
    path.forEach((step, index) => {
      if (typeof step === 'string') written += 1;
      const origin = this.lines.origin(...(keys[written]?.range ?? [0, 0]));
      if (depth + index + 1 >= LIMITS.nesting) refuseNesting(origin);
      const value = newContainer(typeof path[index + 1] === 'number' ? 'list' : 'map', origin);
      container = (
        container.kind === 'list'
          ? (container.items[Number(step)] ??= value)
          : getOrAdd(container.entries, String(step), () => ({ keyOrigin: origin, value })).value
      ) as Container;
    });
    return container;
  }

  private assign(table: Container, { key: { keys }, value }: AST.TOMLKeyValue, depth: number): void {
    const parent = this.tableAt(table, keys, keys.slice(0, -1).map(nameOf), depth);
    const key = keys.at(-1);
    if (parent.kind !== 'map' || !key) return;
    const keyOrigin = this.lines.origin(...key.range);
    parent.entries.set(nameOf(key), { keyOrigin, value: this.value(value, depth + keys.length) });
  }

  private value(node: AST.TOMLContentNode, depth: number): Value {
    if (node.type === 'TOMLValue') return this.scalar(node);
    const origin = this.lines.origin(node.range[0], node.range[0] + 1);
    if (depth >= LIMITS.nesting) refuseNesting(origin);
    if (node.type === 'TOMLArray')
      return { kind: 'list', items: node.elements.map((item) => this.value(item, depth + 1)), origin };
    const table = newContainer('map', origin);
    for (const pair of node.body) this.assign(table, pair, depth);
    return table;
  }

  private scalar(node: AST.TOMLValue): ScalarValue {
    const origin = this.lines.origin(...node.range);
    if (node.kind === 'string' || node.kind === 'boolean') return { kind: 'scalar', value: node.value, origin };
    const spelling = this.source.text.slice(...node.range);
    if (node.kind !== 'integer' && node.kind !== 'float') return { kind: 'scalar', value: spelling, origin };
    const value = node.kind === 'integer' ? exactInteger(node.bigint) : node.value;
    return String(value) === spelling ? { kind: 'scalar', value, origin } : { kind: 'scalar', value, origin, spelling };
  }
}
