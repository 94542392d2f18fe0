import { includedVia, type Inclusion, type Origin } from '../../../model/origin.js';
import { textOf, type Entry } from '../../../model/value.js';
import { counted, quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { spanning } from '../../../syntax/values.js';
import type { Allowed } from '../effective.js';
import {
  COUNTERS,
  FUNCTIONS,
  nomenclatureArguments,
  VARIABLES,
  type Formula,
  type Library,
  type Nomenclature,
} from '../expression/library.js';
import { operandsOf, parseExpression, type Expression, type FormulaCall } from '../expression/parser.js';
import { BUILT_IN_FORMATS, patternMatcher, type Matcher } from '../formats.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { isIdentifier } from '../syntax/path.js';
import { parseNumber, type WrittenAlternative } from '../syntax/value-set.js';
import type { FileResolver } from './file-resolver.js';
import { isStrict } from './language.js';
import { AlreadyReported, type Log } from './log.js';
import { Table } from './table.js';

const RESERVED = [...VARIABLES, ...COUNTERS, 'this', 'parent', 'root'];

/** The named formats, nomenclatures and computes of one file. */
export class Catalog {
  readonly library: Library;
  readonly formats: Table<Matcher>;
  readonly nomenclatures: Table<Nomenclature>;
  readonly formulas: Table<Formula & { readonly height: number }>;
  private readonly patterns = new Map<string, Matcher>();
  private readonly log: Log;

  constructor(private readonly file: Pick<FileResolver, 'log' | 'metadata' | 'imports'>) {
    this.log = file.log;
    this.formats = new Table(
      { block: '$format', noun: 'format', read: readFormat, of: ({ catalog }) => catalog.formats, imported },
      file,
    );
    this.nomenclatures = new Table(
      {
        block: '$nomenclature',
        noun: 'nomenclature',
        read: readNomenclature,
        of: ({ catalog }) => catalog.nomenclatures,
        imported,
      },
      file,
    );
    const nameOf = (key: string): string => key.replace(/\([^]*/, '').trim();
    const read = this.readFormula.bind(this);
    this.formulas = new Table(
      { block: '$compute', noun: 'compute', nameOf, read, of: ({ catalog }) => catalog.formulas, imported },
      file,
    );
    const { precision } = file.metadata;
    this.library = {
      formulas: this.formulas.values,
      nomenclatures: this.nomenclatures.values,
      formats: this.formats.values,
      precision: precision?.origin && precision,
    };
  }

  /** For the text between two tildes. */
  matcher(source: string, from: Origin): Matcher {
    const name = /^\s*\$([\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*)\s*$/u.exec(source)?.[1];
    if (name !== undefined) {
      const builtIn = this.formats.has(name) ? undefined : BUILT_IN_FORMATS.get(name);
      return builtIn ?? this.formats.get(name, from, BUILT_IN_FORMATS);
    }
    const matcher = this.patterns.get(source) ?? compile(source, from);
    this.patterns.set(source, matcher);
    return matcher;
  }

  /** Puts the entries of each nomenclature in its place. One that is all digits stands for the number too. */
  expand(alternatives: readonly WrittenAlternative[], from: Origin): Allowed[] {
    return alternatives.flatMap((alternative): Allowed[] => {
      const { precision } = this.file.metadata;
      if (alternative.kind === 'numbers' && precision) return [{ ...alternative, precision }];
      if (alternative.kind !== 'nomenclature') return [alternative];
      const { entries, origin } = this.nomenclatures.get(alternative.name, from);
      this.log.spend(entries.size / 10, from);
      const values = [...entries.keys()].flatMap((text) => [text, parseNumber(text) ?? []].flat());
      return values.map((value) => ({ kind: 'literal', value, origin }));
    });
  }

  /** Refuses a call that cannot work, and otherwise gives the height of what it calls. */
  checkCall({ name, operands }: FormulaCall, from: Origin): number {
    const { parameters, height } = this.formulas.get(name, from);
    if (operands.length === parameters.length) return height;
    const wanted = counted(parameters.length, 'argument');
    return refuse(from, `The compute ${quote(name)} takes ${wanted}, but gets ${operands.length}.`, name);
  }

  private readFormula(name: string, key: string, entry: Entry): Formula & { height: number } {
    const parameters = readParameters(name, key, entry.keyOrigin);
    const text = stringIn(entry, `The compute ${quote(name)} must be an expression in a string.`);
    const body = parseExpression(text, name, entry.value.origin, isStrict(this.file.metadata.language));
    const height = this.checkExpression(body, entry.value.origin);
    if (Number.isNaN(height)) throw new AlreadyReported();
    return { parameters, body, text, origin: spanning(entry.keyOrigin, entry.value), height, library: this.library };
  }

  /** Reports every fault. Gives the height with the computes inlined, or NaN after a fault. */
  private checkExpression(expression: Expression, from: Origin): number {
    const { depths } = this.log;
    depths.operations++;
    const own = this.log.attempt(() => {
      if (depths.operations > OKYLINE_LIMITS.computeNesting) refuseHeight(from);
      if (expression.kind === 'formula') return this.checkCall(expression, from);
      if (expression.kind === 'call') this.checkFunction(expression.name, expression.operands.length, from);
      for (const name of nomenclatureArguments(expression).values()) this.nomenclatures.get(name, from);
      return 0;
    });
    const operands = depths.operations > OKYLINE_LIMITS.computeNesting ? [] : operandsOf(expression);
    const height = operands.reduce((most, operand) => Math.max(most, this.checkExpression(operand, from)), own ?? NaN);
    depths.operations--;
    return height >= OKYLINE_LIMITS.computeNesting ? (this.log.attempt(() => refuseHeight(from)) ?? NaN) : height + 1;
  }

  private checkFunction(name: string, count: number, from: Origin): void {
    const builtin = FUNCTIONS.get(name);
    if (!builtin) {
      const hint = this.formulas.has(name)
        ? ` A compute is called as ${quote(`%${name}`)}.`
        : this.log.hint(name, FUNCTIONS);
      refuse(from, `There is no function ${quote(name)}.${hint}`);
    }
    if (name === 'in' && count > 2 && isStrict(this.file.metadata.language))
      refuse(from, "In Okyline 1.7, `in` takes its values as one list, as in `in(a, ['x', 'y'])`.");
    const { fewest, most } = builtin;
    if (count >= fewest && count <= most) return;
    const wanted = count < fewest ? `at least ${counted(fewest, 'argument')}` : `at most ${counted(most, 'argument')}`;
    refuse(from, `The function ${quote(name)} takes ${wanted}, but gets ${count}.`);
  }
}

function imported<T extends { readonly origin?: Origin }>(value: T, via: readonly Inclusion[]): T {
  return { ...value, origin: value.origin && includedVia(value.origin, via) };
}

function refuseHeight(origin: Origin): never {
  refuse(
    origin,
    `With the computes that it uses, this nests over ${OKYLINE_LIMITS.computeNesting} operations, which is the limit.`,
  );
}

function stringIn({ value }: Entry, problem: string): string {
  return textOf(value) ?? refuse(value.origin, problem);
}

function compile(source: string, origin: Origin): Matcher {
  try {
    return patternMatcher(source);
  } catch (error) {
    const reason = (error as Error).message.split(': ').at(-1)?.toLowerCase();
    return refuse(origin, `The pattern ${quote(source)} is not a valid regular expression: ${reason}.`);
  }
}

function readFormat(name: string, _: string, entry: Entry): Matcher {
  const source = stringIn(entry, `The format ${quote(name)} must be a regular expression in a string.`);
  return { ...compile(source, entry.value.origin), origin: spanning(entry.keyOrigin, entry.value) };
}

function readNomenclature(name: string, _: string, entry: Entry): Nomenclature {
  const text = stringIn(entry, `The nomenclature ${quote(name)} must be one string of comma-separated values.`);
  const items = text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  const pairs = items.filter((item) => item.includes(':')).length;
  if (items.length === 0) refuse(entry.value.origin, `The nomenclature ${quote(name)} has no values.`);
  if (pairs > 0 && pairs < items.length)
    refuse(entry.value.origin, `The nomenclature ${quote(name)} mixes plain values and \`key:value\` pairs.`);
  const split = (item: string): [string, string | undefined] => {
    const colon = item.indexOf(':');
    return colon < 0 ? [item, undefined] : [item.slice(0, colon).trim(), item.slice(colon + 1).trim()];
  };
  const entries = new Map(items.map(split));
  if (pairs > entries.size)
    refuse(
      entry.value.origin,
      `The nomenclature ${quote(name)} repeats a key. A \`:\` separates a key from its value.`,
    );
  return { entries, origin: spanning(entry.keyOrigin, entry.value) };
}

function readParameters(name: string, key: string, origin: Origin): string[] {
  const list = /^[^(]*(?:\(([^]*)\)\s*)?$/.exec(key);
  const parameters = list?.[1]?.trim() ? list[1].split(',').map((parameter) => parameter.trim()) : [];
  if (!list || name.startsWith('_') || ![name, ...parameters].every(isIdentifier))
    refuse(origin, `${quote(key)} is no valid name for a compute: use a letter, then letters, digits and underscores.`);
  const reserved = parameters.find((parameter) => RESERVED.includes(parameter));
  if (reserved !== undefined) refuse(origin, `The parameter ${quote(reserved)} of ${quote(name)} has a reserved name.`);
  if (new Set(parameters).size < parameters.length) refuse(origin, `The compute ${quote(name)} repeats a parameter.`);
  return parameters;
}
