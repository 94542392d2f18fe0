import { DiagnosticError, errorAt } from '../../model/diagnostic.js';
import { LIMITS } from '../../model/limits.js';
import type { Origin } from '../../model/origin.js';
import { counted } from '../../model/wording.js';

/** Far below the file's limit, so that templates that multiply each other are refused at once. */
const VALUES_PER_USE = 200_000;

/** What a file may take of memory before it is known to stay within the limit. */
const VALUES_ON_TRUST = 300_000;

/** Counts the keys and values that one file grows to. Past a limit it throws `DiagnosticError`. */
export class Budget {
  private total = 0;
  private use: Origin | undefined;
  private inUse = 0;

  constructor(private readonly isKnownToFit = false) {}

  /** Further values are only counted, not kept. If the file then fits, it has to be expanded again. */
  get isOnlyCounting(): boolean {
    return !this.isKnownToFit && this.total > VALUES_ON_TRUST;
  }

  /** `use` is the `$extends`, reference or declaration that the values stem from, if they are not written in place. */
  spend(count: number, origin: Origin, use?: Origin): void {
    this.total += count;
    if (use) {
      this.inUse = (use === this.use ? this.inUse : 0) + count;
      this.use = use;
      if (this.inUse > VALUES_PER_USE) refuse(use, `This expands to more than ${valuesText(VALUES_PER_USE)}`);
    }
    if (this.total > LIMITS.expandedValues)
      refuse(use ?? origin, `The file expands to more than ${valuesText(LIMITS.expandedValues)}`);
  }

  checkDepth(depth: number, origin: Origin): void {
    if (depth > LIMITS.nesting)
      refuse(origin, `Values or references are nested more than ${LIMITS.nesting} levels deep`);
  }
}

function valuesText(count: number): string {
  return `${counted(count, 'key')} and values`;
}

function refuse({ file, line, column, endLine, endColumn }: Origin, excess: string): never {
  throw new DiagnosticError(errorAt({ file, line, column, endLine, endColumn }, `${excess}, which is the limit.`));
}
