import type { Json } from '../../../model/json.js';
import { LIMITS } from '../../../model/limits.js';
import { toJson } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { parseJson } from '../../../syntax/json.js';
import { endOfGroup, findOutside } from './brackets.js';
import { MODIFIER_NAMES, PathError, type Action, type Operator, type Path, type Step } from './path.js';

/** What a step does, and the index at which its text ends. */
type Read = readonly [action: Action, end: number];

const OPERATORS: readonly Operator[] = ['!=', '!%', '<=', '>=', '=', '<', '>', '%'];

const WORDS = new Map<string, Json>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['nan', NaN],
  ['inf', Infinity],
]);

/** Throws `PathError`. The empty path is the whole document. */
export function parsePath(text: string): Path {
  return new PathParser().path(text);
}

export function isLiteralWord(word: string): boolean {
  return WORDS.has(word.toLowerCase());
}

class PathParser {
  /** Counted across inner paths, which bounds every recursion over the result. */
  private steps = 0;

  path(text: string): Path {
    if (text === '') return [];
    const steps: Step[] = [];
    if (text.startsWith('..')) steps.push({ kind: 'lines', text: '..', start: 0, piped: false });
    for (let start = steps.length * 2; start <= text.length;) {
      if (++this.steps > LIMITS.nesting) throw new PathError(`it has more than ${LIMITS.nesting} parts`);
      const piped = text[start - 1] === '|';
      const [action, end] = this.step(text, start, !piped && steps.at(-1)?.kind === 'key');
      const written = text.slice(start, end);
      if (!endsStep(text, end)) throw new PathError(`a \`.\` or \`|\` must follow ${quote(written)}`);
      steps.push({ ...action, text: written, start, piped });
      start = end + 1;
    }
    return steps;
  }

  /** Whatever is not one of the special forms is a key, so `@type` and `#tag` need no escape. */
  private step(text: string, start: number, followsKey: boolean): Read {
    switch (text[start]) {
      case '#':
        if (endsStep(text, start + 1)) return [{ kind: 'count' }, start + 1];
        return '(['.includes(text.charAt(start + 1)) ? this.query(text, start) : readKey(text, start);
      case '@':
        return this.modifier(text, start) ?? readKey(text, start);
      case '[':
      case '{':
        return this.multipath(text, start) ?? readKey(text, start);
      case '!':
        return (followsKey ? undefined : readLiteral(text, start)) ?? readKey(text, start);
      default:
        return readKey(text, start);
    }
  }

  private query(text: string, start: number): Read {
    const end = endOfGroup(text, start + 1);
    if (end === undefined) throw new PathError(`the query ${quote(text.slice(start))} is not closed`);
    const condition = text.slice(start + 2, end - 1);
    const split = findOutside(condition, '!=<>%');
    const test = condition.slice(split).replace(/^==/, '=');
    const operator = OPERATORS.find((candidate) => test.startsWith(candidate));
    if (test !== '' && !operator) throw new PathError(`${quote(test)} does not start with a comparison`);
    const subject = this.path(condition.slice(0, split).trim());
    const operand = unquoted(test.slice(operator?.length).trim());
    const all = text[end] === '#';
    return [{ kind: 'query', subject, operator, operand, all }, all ? end + 1 : end];
  }

  private modifier(text: string, start: number): Read | undefined {
    const nameEnd = findOutside(text, '.|:', start);
    const name = MODIFIER_NAMES.find((candidate) => candidate === text.slice(start + 1, nameEnd));
    if (name === undefined) return undefined;
    let end = nameEnd;
    if (text[nameEnd] === ':') {
      // A JSON argument ends with its bracket. Any other runs to the next pipe, dots included.
      const isJson = /^["[{]/.test(text.charAt(nameEnd + 1));
      end = isJson ? closed(text, nameEnd + 1) : findOutside(text, '|', nameEnd);
    }
    const argument = text.slice(nameEnd + 1, end);
    if (name !== 'dig') return [{ kind: 'modifier', name, options: jsonOf(argument) }, end];
    if (argument === '') throw new PathError('`@dig` needs a path to search for, as in `@dig:name`');
    return [{ kind: 'dig', path: this.path(argument) }, end];
  }

  private multipath(text: string, start: number): Read | undefined {
    const end = endOfGroup(text, start);
    if (end === undefined || !endsStep(text, end)) return undefined;
    const inside = text.slice(start + 1, end - 1);
    const members = [];
    for (let from = 0; from < inside.length;) {
      const comma = findOutside(inside, ',', from);
      if (comma > from) members.push(this.member(inside.slice(from, comma)));
      from = comma + 1;
    }
    return [{ kind: 'multipath', makes: text[start] === '[' ? 'list' : 'map', members }, end];
  }

  private member(text: string): { name: string; path: Path } {
    const colon = findOutside(text, ':');
    const label = text.slice(0, colon);
    // After a modifier, a colon starts its argument.
    const isNamed = colon < text.length && (label.startsWith('"') || !/(?:^|[.|])@/.test(label));
    const path = this.path(isNamed ? text.slice(colon + 1) : text);
    if (isNamed) return { name: unquoted(label), path };
    const last = path.at(-1)?.text ?? '';
    return { name: /[[\]{}()#|!]/.test(last) ? '_' : last, path };
  }
}

function endsStep(text: string, at: number): boolean {
  return at >= text.length || text[at] === '.' || text[at] === '|';
}

function closed(text: string, start: number): number {
  const end = endOfGroup(text, start);
  if (end === undefined) throw new PathError(`${quote(text.slice(start))} is not closed`);
  return end;
}

function readKey(text: string, start: number): Read {
  let end = start;
  let isWild = false;
  for (; !endsStep(text, end); end += text[end] === '\\' ? 2 : 1) isWild ||= text[end] === '*' || text[end] === '?';
  const written = text.slice(start, end);
  return [{ kind: 'key', name: written.replace(/\\(.?)/gs, '$1'), pattern: isWild ? written : undefined }, end];
}

function readLiteral(text: string, start: number): Read | undefined {
  const rest = text.slice(start + 1);
  const word = /^[a-z]+(?=[.|]|$)/i.exec(rest)?.[0] ?? '';
  const known = WORDS.get(word.toLowerCase());
  if (known !== undefined) return [{ kind: 'literal', value: known }, start + 1 + word.length];
  const written = /^["[{]/.test(rest)
    ? rest.slice(0, closed(rest, 0))
    : /^[-+]?\d+(\.\d+)?(e[-+]?\d+)?/i.exec(rest)?.[0];
  if (written === undefined) return undefined;
  const value = jsonOf(written.replace(/^\+/, ''));
  if (value === undefined) throw new PathError(`the literal ${quote(written)} is not JSON`);
  return [{ kind: 'literal', value }, start + 1 + written.length];
}

function jsonOf(text: string): Json | undefined {
  const [document] = parseJson({ path: '', text }).documents;
  return document && toJson(document);
}

function unquoted(text: string): string {
  if (text.length < 2 || !text.startsWith('"') || !text.endsWith('"')) return text;
  const value = text.includes('\\') ? jsonOf(text) : undefined;
  return typeof value === 'string' ? value : text.slice(1, -1);
}
