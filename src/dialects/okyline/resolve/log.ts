import { Budget } from '../../../model/budget.js';
import { DiagnosticError, errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { Link } from '../../../model/effective.js';
import { LIMITS } from '../../../model/limits.js';
import { didYouMean } from '../../../model/near-miss.js';
import { formatPosition, type Origin, type Range } from '../../../model/origin.js';
import type { Entry } from '../../../model/value.js';
import { counted } from '../../../model/wording.js';
import { byPosition } from '../../../syntax/values.js';
import { extentOf } from './entries.js';

export interface Names {
  keys(): Iterable<string>;
}

/** Ends the resolution of the whole file. */
export class FatalError extends DiagnosticError {}

/** Ends the work on one field or directive whose error has been reported already. */
export class AlreadyReported extends Error {}

/** Whether part of the schema is missing because of it. */
export const isFault = ({ kind }: Diagnostic): boolean => kind === 'error' || kind === 'dependency-unavailable';

const lineOf = ({ file, line }: Range): string => `${line} ${file}`;

/** What resolving one file finds out besides the schema. The files that it imports from report here too. */
export class Log {
  readonly links: Link[] = [];
  /** The entries of `$defs`, `$format`, `$nomenclature` and `$compute` that something names, by their keys. */
  readonly uses: Origin[] = [];
  /** How deep the work in progress is nested. One count serves all the files, as they share one call stack. */
  readonly depths = { entries: new Map<string, number>(), templates: 0, operations: 0 };
  /** A template's faults come up again wherever it is included. */
  private found = new Map<string, Diagnostic>();
  /** What was left out because of a fault elsewhere. */
  private skipped = new Map<string, Range>();
  private readonly errorLines = new Set<string>();
  private readonly work = new Budget(LIMITS.expandedValues);
  private readonly hints = new Budget(LIMITS.hintCandidates);

  constructor(private readonly file: string) {}

  get diagnostics(): Diagnostic[] {
    const all = [...this.found.values()].sort(byPosition);
    const first = all.find(isFault);
    if (!first || first.unread === 'file') return all;
    const unread = [...(first.unread ?? [first.origin]), ...this.skipped.values()];
    return all.map((each) => (each === first ? { ...first, unread } : each));
  }

  /** An imported file gives its own warnings, so only its faults count here. */
  report(diagnostic: Diagnostic): void {
    const isImported = diagnostic.origin.file !== this.file;
    const key = `${formatPosition(diagnostic.origin)}:${diagnostic.message}`;
    if (this.found.has(key) || (isImported && !isFault(diagnostic))) return;
    if (diagnostic.kind === 'error') this.errorLines.add(lineOf(diagnostic.origin));
    this.found.set(key, isImported ? { ...diagnostic, owner: this.file } : diagnostic);
  }

  hasErrorOn(range: Range): boolean {
    return this.errorLines.has(lineOf(range));
  }

  error(origin: Origin, message: string): void {
    this.report(errorAt(origin, message));
  }

  suspect(origin: Origin, message: string): void {
    this.report({ kind: 'suspicious', message, origin });
  }

  /** Notes that the model lacks these lines. */
  skip(range: Range): void {
    this.skipped.set(formatPosition(range), range);
  }

  /** Runs `work`. If it throws a diagnostic, reports that and gives `undefined`. The model then lacks `lost`. */
  attempt<T>(work: () => T, lost?: Entry | Range): T | undefined {
    const usesBefore = this.uses.length;
    try {
      return work();
    } catch (error) {
      if (error instanceof FatalError || !(error instanceof DiagnosticError || error instanceof AlreadyReported))
        throw error;
      const range = lost && ('keyOrigin' in lost ? extentOf(lost) : lost);
      if (error instanceof DiagnosticError) this.report({ ...(range && { unread: [range] }), ...error.diagnostic });
      else if (range) this.skip(range);
      this.uses.length = usesBefore;
      return undefined;
    }
  }

  /** Runs `work` without reporting its faults, and tells whether it had none. */
  quietly(work: () => void): boolean {
    const { found, skipped } = this;
    [this.found, this.skipped] = [new Map<string, Diagnostic>(), new Map<string, Range>()];
    try {
      work();
      return ![...this.found.values()].some(isFault);
    } finally {
      [this.found, this.skipped] = [found, skipped];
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
    this.uses.push(entry);
    this.links.push({ from, to: [entry] });
  }

  spend(amount: number, origin: Origin): void {
    if (this.work.spend(amount)) return;
    const limit = counted(LIMITS.expandedValues, 'field');
    throw new FatalError(errorAt(origin, `The schema expands to more than ${limit} and values, which is the limit.`));
  }
}
