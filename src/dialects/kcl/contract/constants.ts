import { Budget } from '../../../model/budget.js';
import { groupBy } from '../../../model/collections.js';
import { isJsonArray, isJsonObject, isNumeric, memberOf, type Json } from '../../../model/json.js';
import { LIMITS } from '../../../model/limits.js';
import type { Inclusion } from '../../../model/origin.js';
import { placesOf, soleWrite } from '../binder/writes.js';
import { KCL_LIMITS } from '../limits.js';
import type { Binary, Config, Expression, List } from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import { referentOf, type Scope } from './scope.js';

interface PathEntry {
  readonly path: readonly string[];
  readonly value: Json;
}

/** Works out the expressions that need no evaluator: literals, named constants and plain arithmetic on them. */
export class ConstantFolder {
  /** The named constants that were read. */
  readonly uses = new Map<Expression, readonly Inclusion[]>();
  private readonly steps = new Budget(KCL_LIMITS.constantSteps);
  private depth = 0;

  /** `None` and `Undefined` both give null. */
  fold(expression: Expression, scope: Scope): Json | undefined {
    if (!this.steps.spend() || this.depth >= LIMITS.nesting) return undefined;
    this.depth += 1;
    const value = this.valueOf(expression, scope);
    this.depth -= 1;
    return value;
  }

  private valueOf(expression: Expression, scope: Scope): Json | undefined {
    switch (expression.kind) {
      case 'string':
      case 'boolean':
        return expression.value;
      case 'number':
        return expression.value === Infinity ? undefined : expression.value;
      case 'nothing':
        return null;
      case 'unary': {
        const operand = expression.operator === '-' ? this.fold(expression.operand, scope) : undefined;
        return isNumeric(operand) ? (operand === 0 ? 0 : -operand) : undefined;
      }
      case 'binary':
        return this.combine(expression, scope);
      case 'list':
        return this.listOf(expression, scope);
      case 'config':
        return this.dictOf(expression, scope);
      case 'name':
      case 'member':
        return this.read(expression, scope);
      default:
        return undefined;
    }
  }

  private read(expression: Expression, scope: Scope): Json | undefined {
    const path = pathOf(expression);
    const referent = path && path.length <= 2 ? referentOf(scope, path) : undefined;
    if (referent?.kind === 'variable') {
      const write = soleWrite(referent.writes);
      if (write) this.uses.set(write.value, placesOf(write));
      return write && this.fold(write.value, { site: write.site, shape: referent.shape });
    }
    if (expression.kind !== 'member') return undefined;
    const object = this.fold(expression.object, scope);
    return isJsonObject(object) ? memberOf(object, expression.name.name) : undefined;
  }

  private combine({ operator, left, right }: Binary, scope: Scope): Json | undefined {
    const a = this.fold(left, scope);
    const b = a === undefined ? undefined : this.fold(right, scope);
    if (operator === '+' && typeof a === 'string' && typeof b === 'string') {
      return a.length + b.length > KCL_LIMITS.constantLength ? undefined : a + b;
    }
    if (operator === '+' && isJsonArray(a) && isJsonArray(b)) return [...a, ...b];
    if (typeof a !== 'number' || typeof b !== 'number') return undefined;
    const results: Partial<Record<Binary['operator'], number>> = { '+': a + b, '-': a - b, '*': a * b, '**': a ** b };
    const result = results[operator];
    return result !== undefined && Math.abs(result) <= Number.MAX_SAFE_INTEGER ? result : undefined;
  }

  private listOf({ items }: List, scope: Scope): Json | undefined {
    const values: Json[] = [];
    for (const item of items) {
      const value = item.kind === 'if' ? undefined : this.fold(item.kind === 'spread' ? item.value : item, scope);
      if (value === undefined) return undefined;
      if (item.kind !== 'spread') values.push(value);
      else if (isJsonArray(value)) values.push(...value);
      else return undefined;
    }
    return values;
  }

  private dictOf({ items }: Config, scope: Scope): Json | undefined {
    const entries: PathEntry[] = [];
    for (const item of items) {
      if (item.kind !== 'entry' || item.operator === '+=' || item.index !== undefined) return undefined;
      const path = item.key.kind === 'string' ? [item.key.value] : item.path?.map(({ name }) => name);
      const value = this.fold(item.value, scope);
      if (!path || path.length + this.depth > LIMITS.nesting || value === undefined) return undefined;
      entries.push({ path, value });
    }
    return nested(entries, 0);
  }
}

/** `a.b = 1, a.c = 2` as one dict. `undefined` if two entries set one key, which only the evaluator can merge. */
function nested(entries: readonly PathEntry[], depth: number): Json | undefined {
  const [only, other] = entries;
  if (entries.some(({ path }) => path.length === depth)) return other ? undefined : only?.value;
  const members = new Map<string, Json>();
  for (const [key, group] of groupBy(entries, ({ path }) => path[depth] ?? '')) {
    const value = nested(group, depth + 1);
    if (value === undefined) return undefined;
    members.set(key, value);
  }
  return Object.fromEntries(members);
}

/** Plain data as KCL would write it, with sorted keys. */
export function printConstant(value: Json): string {
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'string') return JSON.stringify(value);
  if (isJsonArray(value)) return `[${value.map(printConstant).join(', ')}]`;
  if (!isJsonObject(value)) return String(value);
  const entries = Object.entries(value).map(
    ([key, item]) => `${/^[A-Za-z_]\w*$/.test(key) ? key : JSON.stringify(key)} = ${printConstant(item)}`,
  );
  return `{${entries.sort().join(', ')}}`;
}
