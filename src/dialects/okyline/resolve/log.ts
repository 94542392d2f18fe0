import { Budget } from '../../../model/budget.js';
import { DiagnosticError, errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { Link } from '../../../model/effective.js';
import { LIMITS } from '../../../model/limits.js';
import { didYouMean } from '../../../model/near-miss.js';
import type { Origin } from '../../../model/origin.js';
import { counted } from '../../../model/wording.js';
import { byPosition } from '../../../syntax/values.js';

export interface Names {
  keys(): Iterable<string>;
}

/** Ends the resolution of the whole file. */
export class FatalError extends DiagnosticError {}

/** Ends the work on one field or directive whose error has been reported already. */
export class AlreadyReported extends Error {}

/** What resolving one file finds out besides the schema. */
export class Log {
  readonly links: Link[] = [];
  /** The entries of `$defs`, `$format`, `$nomenclature` and `$compute` that something names, by their keys. */
  readonly used = new Set<Origin>();
  /** A template's faults come up again wherever it is included. */
  private readonly found = new Map<string, Diagnostic>();
  private readonly work = new Budget(LIMITS.expandedValues);
  private readonly hints = new Budget(LIMITS.hintCandidates);

  get diagnostics(): Diagnostic[] {
    return [...this.found.values()].sort(byPosition);
  }

  report(diagnostic: Diagnostic): void {
    const key = `${diagnostic.origin.line}:${diagnostic.origin.column}:${diagnostic.message}`;
    if (!this.found.has(key)) this.found.set(key, diagnostic);
  }

  error(origin: Origin, message: string): void {
    this.report(errorAt(origin, message));
  }

  suspect(origin: Origin, message: string): void {
    this.report({ kind: 'suspicious', message, origin });
  }

  /** Runs `work`. If it throws a diagnostic, reports that and gives `undefined`. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof AlreadyReported) return undefined;
      if (!(error instanceof DiagnosticError) || error instanceof FatalError) throw error;
      this.report(error.diagnostic);
      return undefined;
    }
  }

  /** A "Did you mean" sentence. Each reads every candidate, so a file with very many errors gets only some. */
  hint(name: string, ...candidates: (Names | undefined)[]): string {
    if (this.hints.isSpent) return '';
    const all = candidates.flatMap((names) => [...(names?.keys() ?? [])]);
    this.hints.spend(all.length);
    return didYouMean(name, all);
  }

  use(entry: Origin, from: Origin): void {
    this.used.add(entry);
    this.links.push({ from, to: [entry] });
  }

  spend(amount: number, origin: Origin): void {
    if (this.work.spend(amount)) return;
    const limit = counted(LIMITS.expandedValues, 'field');
    throw new FatalError(errorAt(origin, `The schema expands to more than ${limit} and values, which is the limit.`));
  }
}
