import { LIMITS } from '../../../model/limits.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Origin } from '../../../model/origin.js';
import type { Entry, MapValue } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { uncommented } from './entries.js';
import { AlreadyReported, type Log, type Names } from './log.js';

interface TableKind<T> {
  /** Its key at the root. */
  readonly block: string;
  readonly noun: string;
  nameOf?(key: string): string;
  /** May throw a `DiagnosticError`, and may look up other entries. */
  read(name: string, key: string, entry: Entry): T;
  /** The error message for a cycle of entries. */
  readonly cycleAdvice?: string;
}

/** `$defs`, `$format`, `$nomenclature` or `$compute`. Each entry is read once, when it is first needed. */
export class Table<T> {
  readonly values = new Map<string, T>();
  private readonly entries = new Map<string, readonly [string, Entry]>();
  private readonly failed = new Set<string>();
  private readonly reading: string[] = [];
  private readonly isUnreadable: boolean = false;

  constructor(
    private readonly kind: TableKind<T>,
    document: MapValue,
    private readonly log: Log,
  ) {
    const block = document.entries.get(kind.block)?.value;
    if (block && block.kind !== 'map') {
      log.error(block.origin, `${quote(kind.block)} must be an object.`);
      this.isUnreadable = true;
    }
    for (const [key, entry] of block?.kind === 'map' ? uncommented(block) : []) {
      const name = kind.nameOf?.(key) ?? key.trim();
      if (this.entries.has(name)) log.error(entry.keyOrigin, `The ${kind.noun} ${quote(name)} is declared twice.`);
      else this.entries.set(name, [key, entry]);
    }
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  /** Refuses a name that is not there. `others` are valid names from elsewhere, for the hint. */
  get(name: string, from: Origin, others?: Names): T {
    const { block, noun, cycleAdvice = '' } = this.kind;
    const found = this.entries.get(name);
    if (this.isUnreadable) throw new AlreadyReported();
    if (!found) {
      const hint = this.log.hint(name, this.entries, others);
      refuse(from, `There is no ${noun} ${quote(name)} in ${quote(block)}.${hint}`, name);
    }
    this.log.use(found[1].keyOrigin, from);
    if (this.reading.includes(name))
      refuse(from, `The ${noun} ${quote(name)} refers to itself: ${cycleText(this.reading, name)}.${cycleAdvice}`);
    if (this.reading.length >= LIMITS.nesting)
      refuse(
        from,
        `Over ${LIMITS.nesting} entries of ${quote(block)} refer to each other in a row, which is the limit.`,
      );
    const value = this.read(name, ...found);
    if (value === undefined) throw new AlreadyReported();
    return value;
  }

  /** Reports the faults of entries that nothing has needed. */
  readAll(): void {
    for (const [name, found] of this.entries) this.read(name, ...found);
  }

  unused(): Diagnostic[] {
    const idle = [...this.entries].filter(([, [, entry]]) => !this.log.used.has(entry.keyOrigin));
    return idle.map(([name, [, entry]]) => ({
      kind: 'unused-definition',
      message: `Nothing that \`$oky\` reaches uses the ${this.kind.noun} ${quote(name)}.`,
      origin: entry.keyOrigin,
      subject: name,
    }));
  }

  private read(name: string, key: string, entry: Entry): T | undefined {
    if (this.values.has(name) || this.failed.has(name)) return this.values.get(name);
    this.reading.push(name);
    const value = this.log.attempt(() => this.kind.read(name, key, entry));
    this.reading.pop();
    if (value === undefined) this.failed.add(name);
    else this.values.set(name, value);
    return value;
  }
}

export function cycleText(stack: readonly string[], name: string): string {
  return [...stack.slice(stack.indexOf(name)), name].map(quote).join(' -> ');
}
