import { DiagnosticError, errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { Link } from '../../../model/effective.js';
import { LIMITS } from '../../../model/limits.js';
import { didYouMean } from '../../../model/near-miss.js';
import type { Origin } from '../../../model/origin.js';
import { counted } from '../../../model/wording.js';

const MOST_HINT_CANDIDATES = 500_000;

export interface Names {
  keys(): Iterable<string>;
}

/** Ends the resolution of the whole file. */
export class Abandoned extends DiagnosticError {}

/** Gives up on one field or directive. */
export function refuse(origin: Origin, message: string, subject?: string): never {
  throw new DiagnosticError({ ...errorAt(origin, message), subject });
}

/** Gives up on something whose cause is reported elsewhere. */
export class AlreadyReported extends Error {}

/** What resolving one file finds out besides the schema. */
export class Log {
  readonly links: Link[] = [];
  /** The entries of `$defs`, `$format`, `$nomenclature` and `$compute` that something names, by their keys. */
  readonly used = new Set<Origin>();
  /** A template's faults come up again wherever it is included. */
  private readonly found = new Map<string, Diagnostic>();
  private work = 0;
  private candidatesSeen = 0;

  get diagnostics(): Diagnostic[] {
    return [...this.found.values()].sort(({ origin: a }, { origin: b }) => a.line - b.line || a.column - b.column);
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

  /** Nothing if the work is refused, which is then reported. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof AlreadyReported) return undefined;
      if (!(error instanceof DiagnosticError) || error instanceof Abandoned) throw error;
      this.report(error.diagnostic);
      return undefined;
    }
  }

  /** A near miss. Each costs a look at every candidate, so a file with countless faults gets only some. */
  hint(name: string, ...candidates: (Names | undefined)[]): string {
    if (this.candidatesSeen > MOST_HINT_CANDIDATES) return '';
    const all = candidates.flatMap((names) => [...(names?.keys() ?? [])]);
    this.candidatesSeen += all.length;
    return didYouMean(name, all);
  }

  use(entry: Origin, from: Origin): void {
    this.used.add(entry);
    this.links.push({ from, to: [entry] });
  }

  spend(amount: number, origin: Origin): void {
    this.work += amount;
    if (this.work <= LIMITS.expandedValues) return;
    const limit = counted(LIMITS.expandedValues, 'field');
    throw new Abandoned(errorAt(origin, `The schema expands to more than ${limit} and values, which is the limit.`));
  }
}
