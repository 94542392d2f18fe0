import type { Inclusion } from '../../../model/origin.js';
import type { Expression, Name, Statement, Target } from '../syntax/ast.js';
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

type Visit = (statement: Statement, conditions: readonly Expression[]) => void;

function negated(operand: Expression): Expression {
  if (operand.kind === 'unary' && operand.operator === 'not') return operand.operand;
  return { kind: 'unary', operator: 'not', operand, start: operand.start, end: operand.end };
}

/** Visits the statements of a body, those inside `if` too, with the conditions under which each runs. */
export function forEachStatement(body: readonly Statement[], visit: Visit, outer: readonly Expression[] = []): void {
  for (const statement of body) {
    if (statement.kind !== 'if') {
      visit(statement, outer);
      continue;
    }
    let passed = outer;
    for (const { condition, body: branch } of statement.branches) {
      forEachStatement(branch, visit, condition ? [...passed, condition] : passed);
      if (condition) passed = [...passed, negated(condition)];
    }
  }
}

function rootOf(target: Expression): Name | undefined {
  if (target.kind === 'name') return target;
  return target.kind === 'member' || target.kind === 'index' ? rootOf(target.object) : undefined;
}

export function writesIn(body: readonly Statement[], site: Site): Write[] {
  const writes: Write[] = [];
  forEachStatement(body, (statement, conditions) => {
    const add = (target: Target, operator: string, value: Expression): void => {
      const name = rootOf(target);
      if (name) writes.push({ name, operator, part: target === name ? undefined : target, value, conditions, site });
    };
    if (statement.kind === 'assign') for (const target of statement.targets) add(target, '=', statement.value);
    else if (statement.kind === 'augment') add(statement.target, `${statement.operator}=`, statement.value);
    else if (statement.kind === 'unify') add(statement.name, ':', statement.value);
    else if (statement.kind === 'attribute' && statement.value) {
      add(statement.name, `${statement.operator ?? ''}=`, statement.value);
    }
  });
  return writes;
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
