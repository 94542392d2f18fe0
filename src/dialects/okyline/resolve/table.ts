import type { Diagnostic } from '../../../model/diagnostic.js';
import { LIMITS } from '../../../model/limits.js';
import { inclusionAt, type Inclusion, type Origin } from '../../../model/origin.js';
import { textOf, type Entry } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { extentOf, membersOf, uncommented } from './entries.js';
import type { FileResolver } from './file-resolver.js';
import { AlreadyReported, type Log, type Names } from './log.js';
import { readVisibility, type Visibility } from './visibility.js';

interface TableKind<T> {
  /** Its key at the root. */
  readonly block: string;
  readonly noun: string;
  nameOf?(key: string): string;
  /** May throw a `DiagnosticError`, and may look up other entries. */
  read(name: string, key: string, entry: Entry): T;
  /** The same table of another file. */
  of(file: FileResolver): Table<T>;
  /** The value with the steps that import it added to its origin. */
  imported(value: T, via: readonly Inclusion[]): T;
  /** The error message for a cycle of entries. */
  readonly cycleAdvice?: string;
}

interface Row {
  readonly key: string;
  readonly entry: Entry;
  readonly isImport: boolean;
}

/** An entry that other schemas can import. It has no value if it has a fault. */
export interface Export<T> {
  readonly name: string;
  readonly entry: Entry;
  /** Its key, with the list that makes it public. */
  readonly origin: Origin;
  readonly value?: T;
}

const ALIAS = /^\p{L}[\p{L}\p{M}\p{N}_]*$/u;
const TABLE_DIRECTIVES = ['$import', '$public', '$private'];

/** `$defs`, `$format`, `$nomenclature` or `$compute`. Each entry is read once, when it is first needed. */
export class Table<T> {
  readonly values = new Map<string, T>();
  /** The block is no object, so nobody knows what it should hold. */
  readonly isUnreadable: boolean;
  private readonly rows = new Map<string, Row>();
  private readonly failed = new Set<string>();
  private readonly reading: string[] = [];
  private readonly visibility: Visibility;
  private readonly log: Log;

  constructor(
    private readonly kind: TableKind<T>,
    private readonly file: Pick<FileResolver, 'log' | 'metadata' | 'imports'>,
  ) {
    const log = (this.log = file.log);
    const block = file.metadata.source.entries.get(kind.block);
    const members = block ? log.attempt(() => membersOf(kind.block, block), block) : [];
    this.isUnreadable = !members;
    for (const [key, entry] of members ?? [])
      if (!TABLE_DIRECTIVES.includes(key)) this.add(kind.nameOf?.(key) ?? key.trim(), { key, entry, isImport: false });
    const imports = members?.find(([key]) => key === '$import')?.[1];
    if (imports) this.isUnreadable = !log.attempt(() => membersOf('$import', imports), imports);
    for (const [key, entry] of imports?.value.kind === 'map' ? uncommented(imports.value) : [])
      this.add(key.trim().normalize(), { key, entry, isImport: true });
    this.visibility = readVisibility(kind.block, new Map(members), this.rows, log);
  }

  has(name: string): boolean {
    return this.rows.has(name);
  }

  isImport(name: string): boolean {
    return this.rows.get(name)?.isImport ?? false;
  }

  /** Refuses a name that is not there. `others` are valid names from elsewhere, for the hint. */
  get(name: string, from: Origin, others?: Names): T {
    const { block, noun, cycleAdvice = '' } = this.kind;
    const row = this.rows.get(name);
    if (!row && this.isUnreadable) throw new AlreadyReported();
    if (!row) {
      const hint = this.file.imports.isExternal(name)
        ? ` Import it under \`$import\` in ${quote(block)}, and use the local name.`
        : this.log.hint(name, this.rows, others);
      refuse(from, `There is no ${noun} ${quote(name)} in ${quote(block)}.${hint}`, name);
    }
    this.log.use(row.entry.keyOrigin, from);
    if (this.reading.includes(name))
      refuse(from, `The ${noun} ${quote(name)} refers to itself: ${cycleText(this.reading, name)}.${cycleAdvice}`);
    if (this.depth >= LIMITS.nesting)
      refuse(
        from,
        `Over ${LIMITS.nesting} entries of ${quote(block)} refer to each other in a row, which is the limit.`,
      );
    const value = this.read(name, row);
    if (value === undefined) throw new AlreadyReported();
    return value;
  }

  /** Reads all that other schemas can import, which counts as a use. */
  exports(): Export<T>[] {
    return this.publicNames().flatMap((name) => {
      const row = this.rows.get(name);
      if (!row) return [];
      const { entry } = row;
      this.log.uses.push(entry.keyOrigin);
      return { name, entry, origin: this.visibility.originOf(name, entry.keyOrigin), value: this.read(name, row) };
    });
  }

  /** Reports the faults of entries that nothing has needed. */
  readAll(): void {
    for (const [name, row] of this.rows) this.read(name, row);
  }

  /** A part that could not be read may need these entries, so edits to them may go unseen too. */
  unused(used: ReadonlySet<Origin>): Diagnostic[] {
    const idle = [...this.rows].filter(([, { entry }]) => !used.has(entry.keyOrigin));
    for (const [, { entry }] of idle) this.log.skip(extentOf(entry));
    return idle.map(([name, { entry }]) => ({
      kind: 'unused-definition',
      message: `Nothing that \`$oky\` reaches uses the ${this.kind.noun} ${quote(name)}.`,
      origin: entry.keyOrigin,
      subject: name,
    }));
  }

  private get depth(): number {
    return this.log.depths.entries.get(this.kind.block) ?? 0;
  }

  private publicNames(): string[] {
    return [...this.rows.keys()].filter((name) => this.visibility.exposes(name));
  }

  private add(name: string, row: Row): void {
    const earlier = this.rows.get(name);
    if (!earlier) return void this.rows.set(name, row);
    const problem = row.isImport && !earlier.isImport ? 'is both declared and imported' : 'is declared twice';
    this.log.attempt(() => refuse(row.entry.keyOrigin, `The ${this.kind.noun} ${quote(name)} ${problem}.`), row.entry);
  }

  private read(name: string, { key, entry, isImport }: Row): T | undefined {
    if (this.values.has(name) || this.failed.has(name)) return this.values.get(name);
    const { depth, kind, log } = this;
    this.reading.push(name);
    log.depths.entries.set(kind.block, depth + 1);
    const value = log.attempt(() => (isImport ? this.import(name, entry) : kind.read(name, key, entry)), entry);
    log.depths.entries.set(kind.block, depth);
    this.reading.pop();
    if (value === undefined) this.failed.add(name);
    else this.values.set(name, value);
    return value;
  }

  /** Annex E.4.5: a private name gives the same error as a missing one. */
  private import(alias: string, { keyOrigin, value }: Entry): T {
    const { kind, log } = this;
    const { origin } = value;
    if (!ALIAS.test(alias))
      refuse(
        keyOrigin,
        `${quote(alias)} is no valid name for an import: use a letter, then letters, digits and underscores.`,
      );
    const [, id, name] = /^&(.+)\.([^.]+)$/.exec(textOf(value)?.trim().normalize() ?? '') ?? [];
    if (id === undefined || name === undefined)
      refuse(origin, 'An import is the `$id` of a schema and one of its names, as in `"&common.Address"`.');
    const { file, step } = this.file.imports.open(id, origin);
    const table = kind.of(file);
    const row = table.rows.get(name);
    if (!row && table.isUnreadable) throw new AlreadyReported();
    if (!row || !table.visibility.exposes(name)) {
      const hint = log.hint(name, new Set(table.publicNames()));
      refuse(origin, `The schema ${quote(id)} has no public ${kind.noun} ${quote(name)}.${hint}`, name);
    }
    const to = [row.entry.keyOrigin, ...table.visibility.placesOf(name), step];
    log.links.push({ from: origin, to });
    return kind.imported(table.get(name, origin), [step, inclusionAt(origin, 'import', `&${id}.${name}`, '$import')]);
  }
}

export function cycleText(stack: readonly string[], name: string): string {
  return [...stack.slice(stack.indexOf(name)), name].map(quote).join(' -> ');
}
