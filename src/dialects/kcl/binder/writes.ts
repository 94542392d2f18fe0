import { inclusionAt, type Inclusion } from '../../../model/origin.js';
import type { Attribute, Expression, Name, Statement, Target } from '../syntax/ast.js';
import { rootOf } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import type { Site } from './names.js';

/** One statement that gives a variable or an attribute a value. */
export interface Write {
  readonly name: Name;
  /** `=` replaces the value. `:`, `+=` and their like build on the one before. */
  readonly operator: string;
  /** Set when only a part is written: `a.b = 1`. */
  readonly part?: Target;
  readonly value: Expression;
  /** All must hold for it to run. */
  readonly conditions: readonly Expression[];
  readonly site: Site;
  readonly via?: readonly Inclusion[];
}

export function writesOf(statement: Statement, conditions: readonly Expression[], site: Site): Write[] {
  const write = (target: Target, operator: string, value: Expression): Write => {
    const name = rootOf(target);
    return { name, operator, part: target === name ? undefined : target, value, conditions, site };
  };
  switch (statement.kind) {
    case 'assign':
      return statement.targets.map((target) => write(target, '=', statement.value));
    case 'augment':
      return [write(statement.target, `${statement.operator}=`, statement.value)];
    case 'unify':
      return [write(statement.name, ':', statement.value)];
    case 'attribute': {
      const value = initialValueOf(statement);
      return value ? [write(statement.name, `${statement.operator ?? ''}=`, value)] : [];
    }
    default:
      return [];
  }
}

/** A required attribute whose type is one literal has that literal as its default. */
export function initialValueOf({ value, optional, type }: Attribute): Expression | undefined {
  return value ?? (!optional && type.kind === 'literal' ? type.literal : undefined);
}

function replaces({ operator, part, conditions }: Write): boolean {
  return operator === '=' && !part && conditions.length === 0;
}

/** The writes that decide the final value: the last that replaces it, and those after. */
export function decisiveWrites(writes: readonly Write[]): readonly Write[] {
  return writes.slice(Math.max(0, writes.findLastIndex(replaces)));
}

/** The one write that decides the value, if there is only one and it always runs. */
export function soleWrite(writes: readonly Write[]): Write | undefined {
  const [only, next] = decisiveWrites(writes);
  return only && !next && !only.part && only.conditions.length === 0 ? only : undefined;
}

/** The places where an edit changes what a write gives. */
export function placesOf({ name, value, conditions, site, via = [] }: Write): Inclusion[] {
  const spans = [{ start: name.start, end: value.end }, ...conditions];
  return [...spans.map((span) => inclusionAt(rangeOf(site.file, span), 'reference', name.name)), ...via];
}
