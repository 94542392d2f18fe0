// The logic of CEL on schemas.
//
// An expression is true, false, or an error, as when it reads a missing field. So a condition is two schemas: the
// values for which it holds, and those for which it is false. A value that meets neither gives an error.
import type { Json, Numeric } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import { nothing, schemaOf, type Constraint, type Interval, type Schema } from '../../../model/schema.js';

export interface Condition {
  readonly holds: Schema;
  readonly isFalse: Schema;
}

export type Unplaced = Constraint extends infer Each ? (Each extends Constraint ? Omit<Each, 'origin'> : never) : never;

export const negated = <C extends Condition>(condition: C): C => ({
  ...condition,
  holds: condition.isFalse,
  isFalse: condition.holds,
});

export function intervalsOf(operator: string, value: Numeric): Interval[] {
  const bound = { value, exclusive: !operator.includes('=') || operator === '_!=_' };
  if (operator === '_==_') return [{ min: bound, max: bound }];
  return [...(/[<!]/.test(operator) ? [{ max: bound }] : []), ...(/[>!]/.test(operator) ? [{ min: bound }] : [])];
}

/** Builds schemas that are all written at one place. */
export class Logic {
  constructor(protected readonly origin: Origin) {}

  protected schema(...constraints: Unplaced[]): Schema {
    return schemaOf(this.origin, ...constraints.map((constraint) => ({ ...constraint, origin: this.origin })));
  }

  protected all(schemas: readonly Schema[]): Schema {
    return this.schema(...schemas.map((target) => ({ kind: 'reference', target }) as const));
  }

  protected any(branches: readonly Schema[]): Schema {
    return branches.length > 0 ? this.schema({ kind: 'union', branches, exclusive: false }) : nothing(this.origin);
  }

  protected not(schema: Schema): Schema {
    return this.schema({ kind: 'not', schema });
  }

  protected always(isTrue: boolean): Condition {
    const condition = { holds: this.schema(), isFalse: nothing(this.origin) };
    return isTrue ? condition : negated(condition);
  }

  protected having(key: string): Unplaced {
    return { kind: 'required', names: new Map([[key, { origin: this.origin }]]) };
  }

  protected oneOf(values: readonly Json[]): Unplaced {
    return { kind: 'enum', members: values.map((value) => ({ value, origin: this.origin })) };
  }

  protected choice(when: Condition, then: Condition, otherwise: Condition): Condition {
    const sideOf = (side: keyof Condition): Schema =>
      this.any([this.all([when.holds, then[side]]), this.all([when.isFalse, otherwise[side]])]);
    return { holds: sideOf('holds'), isFalse: sideOf('isFalse') };
  }

  protected holding(key: string | number, schema: Schema): Schema {
    if (typeof key === 'string')
      return this.schema(this.having(key), {
        kind: 'attributes',
        attributes: new Map([[key, { schema, origin: this.origin }]]),
      });
    const prefix = [...Array.from({ length: key }, () => this.schema()), schema];
    return this.schema(
      { kind: 'range', measure: 'items', intervals: intervalsOf('_>_', key) },
      { kind: 'items', prefix },
    );
  }

  /** Compares the number of conditions that hold with a limit. An error in any of them is an error of the whole. */
  protected tally(conditions: readonly Condition[], operator: string, limit: number): Condition {
    const atLeast = (count: number): Schema => {
      // Entry `n` says that at least `n` of the conditions so far hold.
      let reached = [this.schema()];
      for (const { holds } of conditions) {
        const withThis = reached.map((fewer) => this.all([holds, fewer]));
        reached = [
          this.schema(),
          ...withThis.map((schema, index) => this.any([schema, ...reached.slice(index + 1, index + 2)])),
        ];
      }
      return reached[Math.max(0, count)] ?? nothing(this.origin);
    };
    const counts = intervalsOf(operator, limit).map(({ min, max }) =>
      this.all([
        ...(min ? [atLeast(limit + Number(min.exclusive))] : []),
        ...(max ? [this.not(atLeast(limit + Number(!max.exclusive)))] : []),
      ]),
    );
    const noErrors = conditions.map(({ holds, isFalse }) => this.any([holds, isFalse]));
    const isMet = this.any(counts);
    return { holds: this.all([...noErrors, isMet]), isFalse: this.all([...noErrors, this.not(isMet)]) };
  }
}
