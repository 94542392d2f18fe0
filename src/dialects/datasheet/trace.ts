import type { Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { formatPosition, type Range } from '../../model/origin.js';
import { DATASHEET_LIMITS } from './limits.js';
import type { Template } from './module.js';

/** The faults, links and used definitions that are found while one file is expanded. */
export class Trace {
  readonly diagnostics: Diagnostic[] = [];
  readonly links: Link[] = [];
  readonly used = new Set<Template>();
  /** Includes faults that are repeated or reported elsewhere. An expansion that does not raise it is complete. */
  failures = 0;
  private readonly chains = new Map<string, Set<unknown>>();
  private readonly linked = new Map<Range, Set<Range | undefined>>();

  /** A fault is kept once for each `caller` that is to blame for it, and otherwise once. */
  report(place: string, caller: Range | undefined, create: () => Diagnostic): void {
    this.failures += 1;
    const callers = this.chains.get(place) ?? new Set();
    const key = caller && formatPosition(caller);
    if (callers.has(key) || callers.size >= DATASHEET_LIMITS.callersPerFault) return;
    this.chains.set(place, callers.add(key));
    this.diagnostics.push(create());
  }

  link(from: Range, to: readonly Range[]): void {
    const targets = this.linked.get(from) ?? new Set();
    if (targets.has(to[0])) return;
    this.linked.set(from, targets.add(to[0]));
    this.links.push({ from, to });
  }
}
