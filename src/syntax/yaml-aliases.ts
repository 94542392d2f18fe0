import { isAlias, isMap, isScalar, type Alias, type ParsedNode } from 'yaml';
import { Budget } from '../model/budget.js';
import { LIMITS } from '../model/limits.js';
import { didYouMean } from '../model/near-miss.js';
import { counted, quote } from '../model/wording.js';
import type { LineIndex } from './line-index.js';
import { refuse, refuseNesting, type FeatureUse, type YamlFeature } from './parsed.js';

interface Anchor {
  readonly node: ParsedNode;
  /** `undefined` while the node is being walked. */
  extent?: { readonly size: number; readonly height: number };
}

export function isMergeKey(key: ParsedNode): boolean {
  return isScalar(key) && key.value === '<<' && key.type === 'PLAIN';
}

/** Finds the target of each alias and measures the expansion, so that an oversized one is refused before it is built. */
export class AliasResolver {
  readonly targets = new Map<Alias, ParsedNode>();
  private readonly anchors = new Map<string, Anchor>();
  private readonly uses: [YamlFeature, ParsedNode][] = [];
  private size = 0;
  private readonly copied = new Budget(LIMITS.expandedValues);

  constructor(private readonly lines: LineIndex) {}

  addDocument(contents: ParsedNode): void {
    this.anchors.clear();
    this.walk(contents, 0);
  }

  features(text: string): FeatureUse<YamlFeature>[] {
    return this.uses.map(([feature, { range, anchor }]) => {
      if (feature !== 'anchor') return { feature, origin: this.lines.origin(range[0], range[1]) };
      const name = `&${anchor ?? ''}`;
      const start = Math.max(0, text.lastIndexOf(name, range[0]));
      return { feature, origin: this.lines.origin(start, start + name.length) };
    });
  }

  /** Returns the levels of nesting in the node, once expanded. */
  private walk(node: ParsedNode | null, depth: number): number {
    if (node === null) return 0;
    if (isAlias(node)) return this.follow(node, depth);
    if (node.anchor === undefined) return this.walkMembers(node, depth);
    const anchor: Anchor = { node };
    const sizeBefore = this.size;
    this.anchors.set(node.anchor, anchor);
    this.uses.push(['anchor', node]);
    const height = this.walkMembers(node, depth);
    anchor.extent = { size: this.size - sizeBefore, height };
    return height;
  }

  private walkMembers(node: Exclude<ParsedNode, Alias.Parsed>, depth: number): number {
    this.size++;
    if (isScalar(node)) {
      this.size += Math.floor(node.source.length / LIMITS.charactersPerValue);
      return 0;
    }
    if (depth >= LIMITS.nesting) refuseNesting(this.lines.origin(node.range[0], node.range[0] + 1));
    let height = 0;
    if (isMap(node)) {
      for (const { key, value } of node.items) {
        if (isMergeKey(key)) this.uses.push(['merge-key', key]);
        if (!isScalar(key) || key.anchor !== undefined) this.walk(key, depth + 1);
        else this.size += Math.floor(key.source.length / LIMITS.charactersPerValue);
        if (value === null) this.size++;
        height = Math.max(height, this.walk(value, depth + 1));
      }
    } else for (const item of node.items) height = Math.max(height, this.walk(item, depth + 1));
    return height + 1;
  }

  private follow(alias: Alias.Parsed, depth: number): number {
    const origin = this.lines.origin(alias.range[0], alias.range[1]);
    const name = quote(`*${alias.source}`);
    const anchor = this.anchors.get(alias.source);
    if (!anchor) {
      const hint = didYouMean(alias.source, this.anchors.keys());
      refuse(origin, `Invalid YAML: the alias ${name} has no anchor before it.${hint}`);
    }
    if (!anchor.extent) refuse(origin, `The alias ${name} stands inside the value that it names, which never ends.`);
    if (depth + anchor.extent.height > LIMITS.nesting) refuseNesting(origin);
    this.size += anchor.extent.size;
    if (!this.copied.spend(anchor.extent.size))
      refuse(origin, `Aliases expand this file past the limit of ${counted(LIMITS.expandedValues, 'value')}.`);
    this.targets.set(alias, anchor.node);
    this.uses.push(['alias', alias]);
    return anchor.extent.height;
  }
}
