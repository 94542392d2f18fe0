import { isAlias, isMap, isScalar, type Alias, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
import { inclusionAt, type Inclusion, type Origin } from '../model/origin.js';
import type { Entry, MapValue, ScalarValue, Value } from '../model/value.js';
import type { LineIndex } from './line-index.js';
import { numberValue, refuse, type DuplicateKey } from './parsed.js';
import { isMergeKey } from './yaml-aliases.js';

type Via = readonly Inclusion[] | undefined;

/** Turns the library's nodes into values, with aliases and merge keys expanded. */
export class ValueBuilder {
  readonly duplicateKeys: DuplicateKey[] = [];
  private readonly path: (string | number)[] = [];

  constructor(
    private readonly text: string,
    private readonly lines: LineIndex,
    private readonly targets: ReadonlyMap<Alias, ParsedNode>,
  ) {}

  build(node: ParsedNode, via?: Via): Value {
    if (isScalar(node)) return this.scalar(node, via);
    if (isMap(node)) return this.map(node, via);
    if (isAlias(node)) {
      const step = inclusionAt(this.originOf(node), 'reference', `*${node.source}`);
      return this.build(this.targetOf(node), [step, ...(via ?? [])]);
    }
    const items = node.items.map((item, index) => this.member(index, item, via));
    return { kind: 'list', items, origin: this.firstToken(node, via) };
  }

  private targetOf(alias: Alias.Parsed): ParsedNode {
    return this.targets.get(alias) ?? refuse(this.originOf(alias), 'Invalid YAML: this alias has no anchor.');
  }

  private member(step: string | number, node: ParsedNode, via: Via): Value {
    this.path.push(step);
    const value = this.build(node, via);
    this.path.pop();
    return value;
  }

  private originOf({ range: [start, end] }: ParsedNode, via?: Via): Origin {
    // A block scalar's range takes in the line breaks after it.
    while (end > start && this.text.charCodeAt(end - 1) <= 0x20) end--;
    return this.lines.origin(start, end, via);
  }

  private firstToken({ range: [start] }: ParsedNode, via: Via): Origin {
    return this.lines.origin(start, start + 1, via);
  }

  private scalar(node: Scalar.Parsed, via: Via): ScalarValue {
    const { value, source, tag } = node;
    const origin = this.originOf(node, via);
    if (typeof value === 'number') return numberValue(source, value, origin);
    if (value === null || typeof value === 'boolean') return { kind: 'scalar', value, origin };
    // The library leaves `!!float 1` as text.
    if (tag === 'tag:yaml.org,2002:float' && /^[-+]?\d+$/.test(source))
      return numberValue(`${source}.0`, Number(source), origin);
    return { kind: 'scalar', value: source, origin };
  }

  private map(node: YAMLMap.Parsed, via: Via): MapValue {
    const entries = new Map<string, Entry>();
    let merged: Set<string> | undefined;
    for (const pair of node.items) {
      if (isMergeKey(pair.key)) {
        merged ??= new Set();
        for (const key of this.merge(entries, pair.key, pair.value, via)) merged.add(key);
        continue;
      }
      const key = this.keyOf(pair.key);
      const keyOrigin = this.originOf(pair.key, via);
      if (entries.has(key) && !merged?.delete(key) && !via)
        this.duplicateKeys.push({ key, origin: keyOrigin, path: this.path.map(String) });
      const value: Value = pair.value
        ? this.member(key, pair.value, via)
        : { kind: 'scalar', value: null, origin: keyOrigin };
      entries.set(key, { keyOrigin, value });
    }
    const firstKey = node.flow ? undefined : node.items[0]?.key;
    return { kind: 'map', entries, origin: firstKey ? this.originOf(firstKey, via) : this.firstToken(node, via) };
  }

  /** Adds the keys that the map lacks so far, and returns them. */
  private merge(entries: Map<string, Entry>, key: ParsedNode, node: ParsedNode | null, via: Via): string[] {
    const value = node && this.build(node, via);
    const added = [];
    for (const source of value?.kind === 'list' ? value.items : [value]) {
      if (source?.kind !== 'map')
        refuse(this.originOf(key), 'Invalid YAML: the merge key `<<` takes a map or a list of maps.');
      for (const [name, entry] of source.entries) {
        if (entries.has(name)) continue;
        entries.set(name, entry);
        added.push(name);
      }
    }
    return added;
  }

  /** A key is its text as written, so `1.10` and `1.1` stay apart. */
  private keyOf(node: ParsedNode): string {
    const key = isAlias(node) ? this.targetOf(node) : node;
    if (isScalar(key)) return key.source;
    const isTemplate = this.text.startsWith('{{', node.range[0] - 1);
    const advice = isTemplate ? ' A value that starts with `{{` needs quotes.' : '';
    return refuse(this.firstToken(node, undefined), `A map or a list cannot be a key.${advice}`);
  }
}
