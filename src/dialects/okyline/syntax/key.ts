import { didYouMean } from '../../../model/near-miss.js';
import type { Origin } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import { readFormulaCall, type FormulaCall } from '../expression/parser.js';
import { Scanner } from './scanner.js';
import { isGuard, readAlternatives, type WrittenAlternative } from './value-set.js';

const MODIFIERS = ['$ref', '$override', '$amend', '$oneOf', '$anyOf', '$obj', '$str'] as const;

/** What a key says of the field as a whole, wherever it stands. */
export type Mark = '@' | '%' | '#' | (typeof MODIFIERS)[number];

export interface Count {
  readonly min: number;
  readonly max?: number;
}

interface Contents {
  nullable: object;
  size: Count;
  entries: Count & { readonly keys?: string };
  unique: object;
  length: Count;
  values: { readonly alternatives: readonly WrittenAlternative[] } | { readonly call: FormulaCall };
  pattern: { readonly source: string };
}

/** The constraints on one side of a `->`, as written. Each kind stands at most once. */
export type Level = { readonly [K in keyof Contents]?: Contents[K] & { readonly text: string } };

/** `name | constraints | label`. */
export interface FieldKey {
  readonly name: string;
  readonly marks: ReadonlySet<Mark>;
  /** The field's own constraints, then its elements', and so on. */
  readonly levels: readonly Level[];
  readonly label?: string;
  /** The whole key, if its constraints could not be read. */
  readonly unread?: string;
}

const COUNT = /\d+/y;
const MODIFIER = /\$[A-Za-z]*/y;
const NO_MARKS: ReadonlySet<Mark> = new Set();

export function isComment(key: string): boolean {
  return key.startsWith('//');
}

export function nameIn(key: string): string {
  const bar = key.indexOf('|');
  return (bar < 0 ? key : key.slice(0, bar)).trim();
}

export function parseKey(key: string, origin: Origin): FieldKey {
  const name = nameIn(key);
  if (!key.includes('|')) return { name, marks: NO_MARKS, levels: [] };
  const scanner = new Scanner(key, origin, `the key of ${quote(name)}`);
  scanner.position = key.indexOf('|') + 1;
  const reader = new ConstraintReader(scanner);
  while (scanner.peek() !== '' && scanner.peek() !== '|') reader.read();
  return { name, marks: reader.marks, levels: reader.levels, label: readLabel(scanner) };
}

/** The marks of a key that does not parse, and no constraints but `?`. `undefined` if the rest may decide its type. */
export function marksOnly(key: string): FieldKey | undefined {
  const [, constraints = ''] = key.replace(/~[^~]*~|'[^']*'/g, '').split('|');
  const marks = new Set<Mark>((['@', '#', ...MODIFIERS] as const).filter((mark) => constraints.includes(mark)));
  const isUnsure = /:|\$(?:oneOf|anyOf|override|amend)/.test(constraints);
  const level = (text: string): Level => (text.includes('?') ? { nullable: { text: '?' } } : {});
  return isUnsure ? undefined : { name: nameIn(key), marks, levels: constraints.split('->').map(level) };
}

function readLabel(scanner: Scanner): string | undefined {
  while (scanner.take('|'));
  const bar = scanner.text.indexOf('|', scanner.position);
  if (bar >= 0) scanner.fail('the label holds a `|`, which a label may not.', bar);
  return scanner.text.slice(scanner.position).trim() || undefined;
}

class ConstraintReader {
  private level: Level = {};
  private start = 0;
  readonly levels = [this.level];
  readonly marks = new Set<Mark>();

  constructor(private readonly scanner: Scanner) {}

  read(): void {
    const { scanner } = this;
    const next = scanner.peek();
    this.start = scanner.position;
    if (next === '@' || next === '%' || next === '#') {
      scanner.take(next);
      this.marks.add(next);
    } else if (next === '$') this.modifier();
    else if (next === '~') this.set('pattern', { source: readPattern(scanner) });
    else if (scanner.take('?')) this.set('nullable', {});
    // After an arrow, `!` still applies to the list, not of its elements.
    else if (scanner.take('!')) this.set('unique', {}, this.levels.at(-2));
    else if (scanner.take('{')) this.set('length', this.count('}'));
    else if (scanner.take('[')) this.collection();
    else if (scanner.take('(')) this.values();
    else if (scanner.take('->')) this.levels.push((this.level = {}));
    else scanner.expected('a constraint', /\p{L}/u.test(next) ? ' A label stands after a second `|`.' : '');
  }

  private set<K extends keyof Level>(kind: K, block: Contents[K], level = this.level): void {
    const text = this.scanner.since(this.start);
    const earlier = level[kind];
    if (earlier) {
      const problem = `${quote(text)} follows ${quote(earlier.text)}, but a field takes one constraint of each kind.`;
      this.scanner.fail(problem, this.start);
    }
    Object.assign(level, { [kind]: { ...block, text } });
  }

  private modifier(): void {
    const word = this.scanner.match(MODIFIER) ?? '';
    const modifier = MODIFIERS.find((known) => known === word);
    const refuse = (problem: string): never => this.scanner.fail(problem, this.start);
    if (!modifier) return refuse(`${quote(word)} is no modifier.${didYouMean(word, MODIFIERS)}`);
    if (modifier === '$ref' && this.levels.length > 1) refuse('`$ref` must stand before `->`.');
    this.marks.add(modifier);
    if (this.marks.has('$override') && this.marks.has('$amend'))
      refuse('`$override` and `$amend` both stand, but a field takes only one of them.');
    if (this.marks.has('$oneOf') && this.marks.has('$anyOf'))
      refuse('`$oneOf` and `$anyOf` both stand, but a field takes only one of them.');
  }

  private values(): void {
    const { scanner } = this;
    if (scanner.peek() === '%') {
      const call = readFormulaCall(scanner);
      scanner.expect(')');
      return this.set('values', { call });
    }
    const alternatives = readAlternatives(scanner);
    if (alternatives.some(isGuard)) scanner.fail('a type guard stands, but only conditions take those.', this.start);
    if (alternatives.some((alternative) => alternative.kind === 'literal' && alternative.value === null))
      scanner.fail('`null` is listed as a value, which only conditions allow. Use `?` instead.', this.start);
    this.set('values', { alternatives });
  }

  private collection(): void {
    const { scanner } = this;
    if (scanner.peek() === '~') {
      const keys = readPattern(scanner);
      scanner.expect(':');
      return this.set('entries', { keys, ...this.count(']') });
    }
    if (scanner.match(/\*\s*:/y)) this.set('entries', this.count(']'));
    else this.set('size', this.count(']'));
  }

  /** `max`, `min,max`, `min,*` or `*`, and the closing bracket. */
  private count(closer: string): Count {
    const { scanner } = this;
    const bound = (): number | undefined => {
      if (scanner.take('*')) return undefined;
      const value = Number(scanner.match(COUNT) ?? scanner.expected('a whole number or `*`'));
      return Math.min(value, Number.MAX_SAFE_INTEGER);
    };
    const first = bound();
    const count = first !== undefined && scanner.take(',') ? { min: first, max: bound() } : { min: 0, max: first };
    scanner.expect(closer);
    if (count.max !== undefined && count.min > count.max)
      scanner.fail(`the minimum of ${quote(scanner.since(this.start))} is above its maximum.`, this.start);
    return count;
  }
}

/** A tilde that is escaped or inside a character class belongs to the pattern. */
function readPattern(scanner: Scanner): string {
  const { text, position } = scanner;
  let inClass = false;
  for (let at = position + 1; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '[' || character === ']') inClass = character === '[';
    else if (character === '~' && !inClass) {
      scanner.position = at + 1;
      return text.slice(position + 1, at);
    }
  }
  return scanner.fail(inClass ? 'the pattern has a `[` that is never closed.' : 'the pattern has no closing `~`.');
}
