import { DiagnosticError, errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { LIMITS } from '../../model/limits.js';
import { formatPosition, includedVia, type Inclusion } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { counted, listed, quote } from '../../model/wording.js';
import { byPosition } from '../../syntax/values.js';
import { pathBudget } from './gjson/budget.js';
import { COMPOZY_LIMITS } from './limits.js';
import type { Document, Failure, TargetLookup, Target } from './lookup.js';
import { siblingsOf, siteOf, type Site } from './sites.js';

/** What a value grows to once its references are applied. */
interface ExpandedSize {
  readonly size: number;
  readonly height: number;
  /** The longest chain of references in it. */
  readonly chain: number;
  /** `undefined` when a reference that decides it has failed. */
  readonly kind?: Value['kind'];
}

const UNKNOWN: ExpandedSize = { size: 1, height: 0, chain: 0 };

/**
 * Follows every reference that one file needs, each once, and builds nothing: so cycles and
 * expansion bombs are refused before they cost memory. Past a limit it throws `DiagnosticError`.
 */
export class ReferenceWalk {
  /** Of the references that can be applied. */
  readonly targets = new Map<Site, Target>();
  /** References to what is outside the repository. */
  readonly unavailable = new Set<Site>();
  readonly diagnostics: Diagnostic[] = [];
  readonly links: Link[] = [];
  readonly dependencies = new Set<string>();
  /** Files that the library lacks. If there are any, the walk must be run again with them. */
  readonly pending = new Set<string>();
  /** The values that references add. */
  copied = 0;
  private readonly extents = new Map<Site, ExpandedSize>();
  private readonly reported = new Set<Diagnostic>();
  private readonly active: Site[] = [];
  private readonly budget = pathBudget();

  constructor(
    private readonly lookup: TargetLookup,
    private readonly copiedElsewhere: number,
  ) {}

  addDocument(document: Document): void {
    this.measure(document.root, undefined, document, 0);
  }

  private measure(value: Value, key: string | undefined, document: Document, depth: number): ExpandedSize {
    const weight =
      (key?.length ?? 0) + (value.kind === 'scalar' && typeof value.value === 'string' ? value.value.length : 0);
    let size = 1 + Math.floor(weight / LIMITS.charactersPerValue);
    if (this.active.length > 0) this.checkLimits({ size, height: value.kind === 'scalar' ? 0 : 1, chain: 0 }, depth);
    if (value.kind === 'scalar') return { size, height: 0, chain: 0, kind: 'scalar' };
    const site = siteOf(value, key);
    const inherited = site && this.follow(site, document, depth);
    let { height = 1, chain = 0 } = inherited ?? {};
    const add = (member: Value, name?: string): void => {
      const extent = this.measure(member, name, document, depth + 1);
      size += extent.size;
      height = Math.max(height, extent.height + 1);
      chain = Math.max(chain, extent.chain);
    };
    if (value.kind === 'list') for (const item of value.items) add(item);
    else for (const [name, entry] of site ? appliedSiblings(site) : value.entries) add(entry.value, name);
    return { size: size + (inherited?.size ?? 0), height, chain, kind: inherited ? inherited.kind : value.kind };
  }

  private follow(site: Site, document: Document, depth: number): ExpandedSize {
    const known = this.extents.get(site);
    if (known) {
      this.checkLimits(known, depth, site);
      return known;
    }
    const extent = this.active.includes(site) ? this.closeCycle(site) : this.enter(site, document, depth);
    this.extents.set(site, extent);
    return extent;
  }

  private enter(site: Site, current: Document, depth: number): ExpandedSize {
    this.checkLimits({ size: 0, height: 0, chain: 1 }, depth, site);
    const target = this.lookup.find(site, current, this.budget);
    if (target.status === 'pending') this.pending.add(target.file);
    if (target.status === 'failed') this.fail(site, target);
    if (target.status !== 'found') return UNKNOWN;
    this.dependencies.add(target.document.name);
    this.active.push(site);
    const extent = this.measure(target.value, undefined, target.document, depth);
    this.active.pop();
    const closesCycle = this.extents.has(site);
    if (closesCycle) return UNKNOWN;
    const clash = modeFault(site, extent.kind);
    if (clash !== undefined) {
      this.report({ ...errorAt(site.origin, clash), suspects: target.evidence });
      return UNKNOWN;
    }
    this.targets.set(site, target);
    this.links.push({ from: site.origin, to: target.evidence });
    const warning = droppedSiblings(site) ?? target.warning;
    if (warning !== undefined) this.report({ kind: 'suspicious', message: warning, origin: site.origin });
    return { ...extent, chain: extent.chain + 1 };
  }

  private fail(site: Site, { faults, file }: Failure): void {
    if (file !== undefined) this.dependencies.add(file);
    for (const fault of faults) {
      if (this.budget.isSpent) throw new DiagnosticError(fault);
      if (fault.kind === 'dependency-unavailable') this.unavailable.add(site);
      if (!this.reported.has(fault)) this.report(fault, fault.origin === site.origin ? [] : [site.inclusion]);
      this.reported.add(fault);
    }
  }

  private report(diagnostic: Diagnostic, steps: readonly Inclusion[] = []): void {
    const origin = includedVia(diagnostic.origin, [...steps, ...trailOfChain(this.active)]);
    this.diagnostics.push({ ...diagnostic, origin });
  }

  /** Starts the cycle at its first position, so that it is the same fault wherever it is entered. */
  private closeCycle(site: Site): ExpandedSize {
    const entry = this.active.indexOf(site);
    const members = this.active.slice(entry);
    const first = members.reduce((best, member) => (comesBefore(member, best) ? member : best));
    const turn = members.indexOf(first);
    const others = [...members.slice(turn + 1), ...members.slice(0, turn)];
    const chain = [first, ...others, first].map(({ inclusion }) => quote(inclusion.label)).join(' → ');
    const origin = includedVia(first.origin, trailOfChain([...this.active.slice(0, entry), ...others]));
    const suspects = members.map((member) => member.origin);
    this.diagnostics.push({ ...errorAt(origin, `Circular reference: ${chain}.`), suspects });
    return UNKNOWN;
  }

  private checkLimits({ size, height, chain }: ExpandedSize, depth: number, site?: Site): void {
    this.copied += size;
    let message: string;
    if (this.active.length + chain > COMPOZY_LIMITS.referenceChain)
      message = `This \`$ref\` starts a chain of references that passes the depth limit of ${COMPOZY_LIMITS.referenceChain}.`;
    else if (depth + height > LIMITS.nesting)
      message = `This \`$ref\` nests values more than ${LIMITS.nesting} levels deep, which is the limit.`;
    else if (this.copied > COMPOZY_LIMITS.copiedValues)
      message = `References expand this file past the limit of ${counted(COMPOZY_LIMITS.copiedValues, 'value')}.`;
    else if (this.copied + this.copiedElsewhere > LIMITS.expandedValues)
      message = `References expand this and other files past their joint limit of ${counted(LIMITS.expandedValues, 'value')}.`;
    else return;
    const suspects = [...this.active, ...(site ? [site] : [])].map(({ origin }) => origin);
    if (suspects[0]) throw new DiagnosticError({ ...errorAt(suspects[0], message), suspects });
  }
}

/** The keys beside a `$ref` that take part in its result. */
export function appliedSiblings(site: Site): ReturnType<typeof siblingsOf> {
  return site.reference.type === 'malformed' || site.reference.mode === 'replace' ? [] : siblingsOf(site);
}

function trailOfChain(chain: readonly Site[]): Inclusion[] {
  return chain.map(({ inclusion }) => inclusion).reverse();
}

function comesBefore(a: Site, b: Site): boolean {
  return a.origin.file === b.origin.file ? byPosition(a, b) < 0 : formatPosition(a.origin) < formatPosition(b.origin);
}

function siblingNames(site: Site): string {
  return listed(siblingsOf(site).map(([key]) => quote(key)));
}

function modeFault(site: Site, kind: Value['kind'] | undefined): string | undefined {
  const { reference, map } = site;
  if (reference.type === 'malformed' || reference.mode === 'replace' || map.entries.size === 1) return undefined;
  if (reference.mode === 'append')
    return `Merge mode "append" only valid on arrays: the keys beside this \`$ref\` (${siblingNames(site)}) make it a map.`;
  if (kind === 'map' || kind === undefined) return undefined;
  const target = kind === 'list' ? 'an array' : 'a scalar';
  return `This \`$ref\` gives ${target}, so the keys beside it (${siblingNames(site)}) cannot be merged in.`;
}

function droppedSiblings(site: Site): string | undefined {
  if (site.map.entries.size === 1 || appliedSiblings(site).length > 0) return undefined;
  return `The mode \`replace\` drops ${siblingNames(site)}, written beside this \`$ref\`.`;
}
