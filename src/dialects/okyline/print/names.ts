import { getOrAdd } from '../../../model/collections.js';
import { formatPosition, type Origin } from '../../../model/origin.js';
import { fromJson, type Entry } from '../../../model/value.js';
import type { EffectiveSchema } from '../effective.js';
import type { Formula, Library, Nomenclature } from '../expression/library.js';
import { BUILT_IN_FORMATS, type Matcher } from '../formats.js';

const NAME = String.raw`[\p{L}\p{M}\p{N}_.-]+`;
const QUOTED = String.raw`'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"`;
const CALL = String.raw`%\s*(?<compute>[\p{L}_][\p{L}\p{M}\p{N}_]*)`;
/** Patterns and quoted values are matched whole, so that nothing inside them is taken for a name. */
const IN_CONSTRAINT = new RegExp(
  String.raw`~\s*\$(?<format>${NAME})\s*~|~(?:\\.|\[(?:\\.|[^\]\\])*\]|[^~\\[])*~|${QUOTED}|${CALL}|(?<=[(,]\s{0,99})\$(?<list>${NAME})`,
  'gu',
);
const IN_EXPRESSION = new RegExp(String.raw`(?<=,\s{0,99})['"]\$(?<list>${NAME})['"]|${QUOTED}|${CALL}`, 'gu');

/** One block of the printed file. Entries of different files may share a name, so each gets one that is free. */
class PrintedBlock<T extends { readonly origin?: Origin }> {
  readonly rows = new Map<string, T>();
  private readonly names = new Map<string, string>();

  constructor(private readonly isReserved: (name: string) => boolean = () => false) {}

  /** The file's own entries keep their names, even where two are imports of one entry. */
  declare(name: string, value: T): void {
    if (this.isReserved(name)) return;
    this.rows.set(name, value);
    if (value.origin) getOrAdd(this.names, formatPosition(value.origin), () => name);
  }

  nameOf(wanted: string, value: T | undefined): string {
    if (!value?.origin) return wanted;
    return getOrAdd(this.names, formatPosition(value.origin), () => {
      let name = wanted;
      for (let copy = 2; this.rows.has(name) || this.isReserved(name); copy++) name = `${wanted}_${copy}`;
      this.rows.set(name, value);
      return name;
    });
  }
}

/** Copies the formats, nomenclatures and computes of imported files into the printed one, and renames their uses. */
export class PrintedNames {
  private readonly formats: PrintedBlock<Matcher>;
  private readonly nomenclatures = new PrintedBlock<Nomenclature>();
  private readonly formulas = new PrintedBlock<Formula>();

  constructor(private readonly schema: EffectiveSchema) {
    const { libraries, source, exports } = schema;
    const exported = new Set(exports.formats.map(({ name }) => name));
    // A format that overrides a built-in one must not apply to the fields of other files.
    this.formats = new PrintedBlock((name) => libraries.size > 1 && BUILT_IN_FORMATS.has(name) && !exported.has(name));
    const own = libraries.get(source.origin.file);
    for (const row of own?.formats ?? []) this.formats.declare(...row);
    for (const row of own?.nomenclatures ?? []) this.nomenclatures.declare(...row);
    for (const row of own?.formulas ?? []) this.formulas.declare(...row);
  }

  get hasImports(): boolean {
    return this.schema.libraries.size > 1;
  }

  /** For a constraint, a condition or a case that is written at `origin`. */
  inConstraint(text: string, { file }: Origin): string {
    const library = this.schema.libraries.get(file);
    return library && this.hasImports ? this.renamed(text, IN_CONSTRAINT, library) : text;
  }

  /** Call it last, when every use has been renamed. */
  blocks(): Map<string, Map<string, Entry>> {
    const { origin } = this.schema.root;
    const entryOf = (text: string, written = origin): Entry => ({ keyOrigin: written, value: fromJson(text, written) });
    const computes = new Map<string, Entry>();
    for (const [name, { parameters, text, library, origin: written }] of this.formulas.rows) {
      const key = parameters.length > 0 ? `${name}(${parameters.join(', ')})` : name;
      computes.set(key, entryOf(this.renamed(text, IN_EXPRESSION, library), written));
    }
    const lists = Array.from(this.nomenclatures.rows, ([name, { entries, origin: written }]) => {
      const items = Array.from(entries, ([key, value]) => (value === undefined ? key : `${key}:${value}`));
      return [name, entryOf(items.join(), written)] as const;
    });
    const formats = [...this.formats.rows].flatMap(([name, matcher]) =>
      matcher.kind === 'pattern' ? [[name, entryOf(matcher.source, matcher.origin)] as const] : [],
    );
    return new Map([
      ['$format', new Map(formats)],
      ['$nomenclature', new Map(lists)],
      ['$compute', computes],
    ]);
  }

  private renamed(text: string, pattern: RegExp, library: Library): string {
    return text.replace(pattern, (whole, ...rest: unknown[]) => {
      const { format, compute, list } = rest.at(-1) as Partial<Record<string, string>>;
      if (format !== undefined) return `~$${this.formats.nameOf(format, library.formats.get(format))}~`;
      if (compute !== undefined) return `%${this.formulas.nameOf(compute, library.formulas.get(compute))}`;
      if (list === undefined) return whole;
      return whole.replace(list, () => this.nomenclatures.nameOf(list, library.nomenclatures.get(list)));
    });
  }
}
