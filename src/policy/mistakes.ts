import type { core } from 'zod/mini';
import { errorAt, type Diagnostic } from '../model/diagnostic.js';
import { didYouMean } from '../model/near-miss.js';
import type { Origin } from '../model/origin.js';
import { childOf, type Value } from '../model/value.js';
import { listed, quote } from '../model/wording.js';
import { keysAt } from './declaration.js';

type Path = readonly PropertyKey[];

export interface Mistake {
  readonly path: Path;
  readonly diagnostic: Diagnostic;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list, such as `[a, b]`',
  object: 'a map of keys and values',
  record: 'a map of keys and values',
  string: 'text',
  boolean: '`true` or `false`',
};

export function valueAt(root: Value | undefined, path: Path): Value | undefined {
  return path.reduce(
    (value, step) => (value?.kind === 'list' ? value.items[Number(step)] : childOf(value, String(step))),
    root,
  );
}

function nameOf(path: Path): string {
  const steps = path.map((step, index) =>
    typeof step === 'number' ? `[${step}]` : `${index ? '.' : ''}${String(step)}`,
  );
  return path.length === 0 ? 'The policy' : quote(steps.join(''));
}

function choices(written: string, candidates: readonly string[]): string {
  const hint = didYouMean(written, candidates);
  if (hint) return hint;
  if (candidates.includes('type-changed')) return ' `schema-warden rules` lists the rules.';
  return ` Use ${listed(candidates.map(quote), Infinity, 'or')}.`;
}

function unknownKey(declaration: core.$ZodType, root: Value, path: Path, key: string): Mistake {
  const map = valueAt(root, path);
  const origin: Origin = (map?.kind === 'map' ? map.entries.get(key)?.keyOrigin : undefined) ?? root.origin;
  const known = keysAt(declaration, path).filter((each) => each !== '$schema');
  const what = path.at(-1) === 'rules' ? 'a rule' : `a key of ${path.length === 0 ? 'the policy' : nameOf(path)}`;
  const message = `${quote(key)} is not ${what}.${choices(key, known)}`;
  return { path: [...path, key], diagnostic: errorAt(origin, message) };
}

function complaintAbout(issue: core.$ZodIssue, value: Value): string {
  const written = value.kind === 'scalar' ? String(value.value) : `a ${value.kind}`;
  if (issue.code === 'invalid_value')
    return `cannot be ${quote(written)}.${choices(written, issue.values.map(String))}`;
  if (issue.code !== 'invalid_type' || issue.message !== 'Invalid input') return `must be ${issue.message}.`;
  if (issue.expected === 'array' && value.kind === 'scalar') return `must be a list. Write ${quote(`[${written}]`)}.`;
  if (issue.expected === 'array') return 'must be a list. Begin each item with `- `.';
  const needsQuotes = issue.expected === 'string' && value.kind === 'scalar' && value.value !== null;
  return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}.${needsQuotes ? ' Put it in quotes.' : ''}`;
}

/** Says where a zod issue is in the file, and what to write instead. */
export function mistakesOf(issue: core.$ZodIssue, root: Value, declaration: core.$ZodType): Mistake[] {
  const { path } = issue;
  if (issue.code === 'unrecognized_keys') return issue.keys.map((key) => unknownKey(declaration, root, path, key));
  const [parent, key] = [path.slice(0, -1), String(path.at(-1))];
  if (issue.code === 'invalid_key') return [unknownKey(declaration, root, parent, key)];
  const value = valueAt(root, path);
  const diagnostic = value
    ? errorAt(value.origin, `${nameOf(path)} ${complaintAbout(issue, value)}`)
    : errorAt((valueAt(root, parent) ?? root).origin, `${nameOf(parent)} needs the key ${quote(key)}.`);
  return [{ path, diagnostic }];
}
