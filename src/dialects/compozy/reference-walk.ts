import { DiagnosticError, errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { LIMITS } from '../../model/limits.js';
import { formatPosition, includedVia, type Inclusion } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { counted, quote } from '../../model/wording.js';
import { byPosition } from '../../syntax/values.js';
import { pathBudget } from './gjson/budget.js';
import { COMPOZY_LIMITS } from './limits.js';
import type { TargetLookup } from './lookup.js';
import type { Document, Failure, Target } from './target.js';
import { appliedSiblings, directiveOf, linesOf, type Directive } from './directives.js';

/** What a value grows to once its references are applied. */
interface ExpandedSize {
  readonly size: number;
  readonly height: number;
  /** The longest chain of references in it. */
  readonly chain: number;
}

const UNKNOWN: ExpandedSize = { size: 1, height: 0, chain: 0 };

/**
 * Follows every reference that one file needs, each once, and builds nothing: so cycles and
 * expansion bombs are refused before they cost memory. Past a limit it throws `DiagnosticError`.
 */
export class ReferenceWalk {
  /** Of the references that can be applied. */
  readonly targets = new Map<Directive, Target>();
  /** References to what is outside the repository. */
  readonly unavailable = new Set<Directive>();
  /** Text in the place of an id that names nothing, and need not. */
  readonly plainText = new Set<Directive>();
  readonly diagnostics: Diagnostic[] = [];
  readonly links: Link[] = [];
  readonly dependencies = new Set<string>();
  /** Files that the library lacks. If there are any, the walk must be run again with them. */
  readonly pending = new Set<string>();
  /** The values that references add. */
  copied = 0;
  private readonly extents = new Map<Directive, ExpandedSize>();
  private readonly reported = new Set<Diagnostic>();
  private readonly active: Directive[] = [];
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
    const directive = directiveOf(value, key);
    const inherited = directive && this.follow(directive, document, depth);
    let { height = value.kind === 'scalar' ? 0 : 1, chain = 0 } = inherited ?? {};
    const add = (member: Value, name?: string): void => {
      const extent = this.measure(member, name, document, depth + 1);
      size += extent.size;
      height = Math.max(height, extent.height + 1);
      chain = Math.max(chain, extent.chain);
    };
    if (value.kind === 'list') for (const item of value.items) add(item);
    else if (value.kind === 'map')
      for (const [name, entry] of directive ? appliedSiblings(directive) : value.entries) add(entry.value, name);
    return { size: size + (inherited?.size ?? 0), height, chain };
  }

  private follow(directive: Directive, document: Document, depth: number): ExpandedSize {
    const known = this.extents.get(directive);
    if (known) {
      this.checkLimits(known, depth, directive);
      return known;
    }
    const extent = this.active.includes(directive)
      ? this.closeCycle(directive)
      : this.enter(directive, document, depth);
    this.extents.set(directive, extent);
    return extent;
  }

  private enter(directive: Directive, current: Document, depth: number): ExpandedSize {
    this.checkLimits({ size: 0, height: 0, chain: 1 }, depth, directive);
    const target = this.lookup.find(directive, current, this.budget);
    if (target.status === 'pending') for (const file of target.files) this.pending.add(file);
    if (target.status === 'text') this.plainText.add(directive);
    if (target.status === 'failed') this.fail(directive, target);
    if (target.status !== 'found') return UNKNOWN;
    this.dependencies.add(target.document.name);
    this.active.push(directive);
    const extent = this.measure(target.value, undefined, target.document, depth);
    this.active.pop();
    const closesCycle = this.extents.has(directive);
    if (closesCycle) return UNKNOWN;
    this.targets.set(directive, target);
    this.links.push({ from: directive.origin, to: target.evidence });
    // `$use` puts its target one level down.
    return { ...extent, height: extent.height + (directive.key === '$use' ? 1 : 0), chain: extent.chain + 1 };
  }

  private fail(directive: Directive, { faults, file }: Failure): void {
    if (file !== undefined) this.dependencies.add(file);
    for (const fault of faults) {
      if (this.budget.isSpent) throw new DiagnosticError(fault);
      if (fault.kind === 'dependency-unavailable') this.unavailable.add(directive);
      const unread = fault.kind === 'error' ? linesOf(directive) : undefined;
      if (!this.reported.has(fault))
        this.report({ ...fault, unread }, fault.origin === directive.origin ? [] : [directive.inclusion]);
      this.reported.add(fault);
    }
  }

  private report(diagnostic: Diagnostic, steps: readonly Inclusion[] = []): void {
    const origin = includedVia(diagnostic.origin, [...steps, ...trailOfChain(this.active)]);
    this.diagnostics.push({ ...diagnostic, origin });
  }

  /** Starts the cycle at its first position, so that it is the same fault wherever it is entered. */
  private closeCycle(directive: Directive): ExpandedSize {
    const entry = this.active.indexOf(directive);
    const members = this.active.slice(entry);
    const first = members.reduce((best, member) => (comesBefore(member, best) ? member : best));
    const turn = members.indexOf(first);
    const others = [...members.slice(turn + 1), ...members.slice(0, turn)];
    const chain = [first, ...others, first].map(({ inclusion }) => quote(inclusion.label)).join(' → ');
    const origin = includedVia(first.origin, trailOfChain([...this.active.slice(0, entry), ...others]));
    const suspects = members.map((member) => member.origin);
    this.diagnostics.push({ ...errorAt(origin, `Circular reference: ${chain}.`), suspects, unread: suspects });
    return UNKNOWN;
  }

  private checkLimits({ size, height, chain }: ExpandedSize, depth: number, directive?: Directive): void {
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
    const suspects = [...this.active, ...(directive ? [directive] : [])].map(({ origin }) => origin);
    if (suspects[0]) throw new DiagnosticError({ ...errorAt(suspects[0], message), suspects });
  }
}

function trailOfChain(chain: readonly Directive[]): Inclusion[] {
  return chain.map(({ inclusion }) => inclusion).reverse();
}

function comesBefore(a: Directive, b: Directive): boolean {
  return a.origin.file === b.origin.file ? byPosition(a, b) < 0 : formatPosition(a.origin) < formatPosition(b.origin);
}
