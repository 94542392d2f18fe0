// Translates a rule into the model, so that the solver compares rules by what they accept.
//
// `&&`, `||`, `!` and `?:` combine conditions (`logic.ts`). A test of one path against constants (presence, a bound,
// membership, a pattern, a count of items) becomes plain constraints. Any other part becomes an opaque test, and the
// parts around it keep their meaning.
//
// Rules see defaults and the model does not. Where a path passes a field with a default, the test is run on that
// default, and the result says on which side an object without the field belongs.
import { isNumeric, type Json } from '../../../model/json.js';
import { nothing, schemaOf, type Measure, type Schema } from '../../../model/schema.js';
import { childOf, fromJson, type Value } from '../../../model/value.js';
import { originOf, textAt } from '../fields.js';
import { readRe2 } from '../schema/re2.js';
import { hasType, propertyOf } from '../schema/structure.js';
import { fingerprintOf, freeNamesOf, type Call, type Expression, type Macro } from './expression.js';
import { intervalsOf, Logic, negated, type Condition, type Unplaced } from './logic.js';
import { opaqueTest, runOn } from './opaque.js';
import { keyOf, pathOf, type Path, type Subject } from './paths.js';
import { countedBy, listedIn } from './tallies.js';

/** A condition on the value at the end of a path. */
type Located = Condition & { readonly path: Path };

const MEASURES = new Map<string, Measure>(
  Object.entries({ string: 'length', array: 'items', object: 'keys' } as const),
);
/** Each comparison with its operands exchanged, and its opposite. */
const COMPARISONS = new Map(
  Object.entries({
    '_<_': ['_>_', '_>=_'],
    '_<=_': ['_>=_', '_>_'],
    '_>_': ['_<_', '_<=_'],
    '_>=_': ['_<=_', '_<_'],
    '_==_': ['_==_', '_!=_'],
    '_!=_': ['_!=_', '_==_'],
  } as const),
);
const TYPED_FORMATS = ['byte', 'date', 'date-time', 'duration'];
const TYPE_NAMES = /^(?:bool|bytes|double|int|list|map|string|uint)$/;

const constantOf = (expression: Expression | undefined): Json | undefined =>
  expression?.kind === 'literal' ? expression.value : undefined;
const isPlain = (schema: Value | undefined): boolean => !TYPED_FORMATS.includes(textAt(schema, 'format') ?? '');

export class ConditionBuilder extends Logic {
  build(expression: Expression, subject: Subject): Condition {
    const combined = expression.kind === 'call' ? this.combination(expression, subject) : undefined;
    const whole = combined ?? this.tallyOf(expression, subject);
    if (whole) return whole;
    const constant = constantOf(expression);
    if (typeof constant === 'boolean') return this.always(constant);
    const test = this.testOf(expression, subject);
    return (test && this.atPath(test, expression, subject)) ?? this.opaque(expression, subject);
  }

  /** For a test that cannot be an error once its value is there. */
  private decided(path: Path, ...constraints: Unplaced[]): Located {
    const holds = this.schema(...constraints);
    return { path, holds, isFalse: this.not(holds) };
  }

  private opaque(expression: Expression, subject: Subject): Condition {
    if (expression.kind === 'call' && expression.name === '_!=_')
      return negated(this.opaque({ ...expression, name: '_==_' }, subject));
    const sideOf = (wanted: boolean): Schema =>
      schemaOf(this.origin, opaqueTest(expression, subject, this.origin, wanted));
    return { holds: sideOf(true), isFalse: sideOf(false) };
  }

  private tallyOf(expression: Expression, subject: Subject): Condition | undefined {
    const tally = (
      terms: readonly Expression[] | undefined,
      operator: string,
      limit: Json | undefined,
    ): Condition | undefined =>
      terms && typeof limit === 'number' && Number.isInteger(limit)
        ? this.tally(
            terms.map((term) => this.build(term, subject)),
            operator,
            limit,
          )
        : undefined;
    if (expression.kind !== 'call') return tally(listedIn(expression, 'exists_one'), '_==_', 1);
    const [left, right] = expression.parts;
    const mirrored = COMPARISONS.get(expression.name)?.[0];
    if (!left || !right || !mirrored) return undefined;
    return (
      tally(countedBy(left), expression.name, constantOf(right)) ?? tally(countedBy(right), mirrored, constantOf(left))
    );
  }

  private combination({ name, parts }: Call, subject: Subject): Condition | undefined {
    const isBetweenTests = (name === '_==_' || name === '_!=_') && parts.some(isTest);
    if (!['_&&_', '_||_', '!_', '_?_:_'].includes(name) && !isBetweenTests) return undefined;
    // A fixed order makes rules that differ only in the order of their operands identical.
    const keyed = parts.map((part) => ({
      part,
      key: name === '_&&_' || name === '_||_' ? fingerprintOf(part, [subject.name]) : '',
    }));
    const conditions = keyed
      .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
      .map(({ part }) => this.build(part, subject));
    const [first = this.always(true), second = first, third = first] = conditions;
    if (name === '!_') return negated(first);
    if (name === '_?_:_') return this.choice(first, second, third);
    if (isBetweenTests)
      return name === '_==_'
        ? this.choice(first, second, negated(second))
        : this.choice(first, negated(second), second);
    const [holds, isFalse] = [conditions.map((each) => each.holds), conditions.map((each) => each.isFalse)];
    return name === '_&&_'
      ? { holds: this.all(holds), isFalse: this.any(isFalse) }
      : { holds: this.any(holds), isFalse: this.all(isFalse) };
  }

  private testOf(expression: Expression, subject: Subject): Located | undefined {
    if (expression.kind === 'macro') return this.quantifier(expression, subject);
    if (expression.kind === 'has') {
      const path = pathOf(expression.parts[0], subject);
      const key = keyOf(expression.name, path?.schema);
      if (!path) return undefined;
      const fallback = originOf(propertyOf(path.schema, key), 'default');
      if (!fallback) return this.decided(path, this.having(key));
      // It always holds, and an edit to the default can be why.
      const holds = schemaOf(fallback, { kind: 'reference', target: this.schema(), origin: fallback });
      return { path, holds, isFalse: nothing(fallback) };
    }
    const flag = pathOf(expression, subject);
    if (flag) return hasType(flag.schema, 'boolean') ? this.decided(flag, this.oneOf([true])) : undefined;
    if (expression.kind !== 'call' && expression.kind !== 'method') return undefined;
    const [left, right] = expression.parts;
    if (!left || !right || expression.parts.length > 2) return undefined;
    if (expression.name === '@in') return this.membership(left, right, subject);
    const mirrored = COMPARISONS.get(expression.name)?.[0];
    if (!mirrored) return this.textTest(expression.name, pathOf(left, subject), constantOf(right));
    return (
      this.comparison(expression.name, left, constantOf(right), subject) ??
      this.comparison(mirrored, right, constantOf(left), subject)
    );
  }

  private comparison(
    operator: string,
    operand: Expression,
    constant: Json | undefined,
    subject: Subject,
  ): Located | undefined {
    if (constant === undefined || constant === null) return undefined;
    const [measured] = operand.kind === 'call' && operand.name === 'size' ? operand.parts : [];
    if (measured?.kind === 'macro' && measured.name === 'filter')
      return typeof constant === 'number' ? this.count(measured, operator, constant, subject) : undefined;
    const path = pathOf(measured ?? operand, subject);
    if (!path || !isPlain(path.schema)) return undefined;
    if (!measured && operator === '_==_') return this.decided(path, this.oneOf([constant]));
    if (!measured && operator === '_!=_') return negated(this.decided(path, this.oneOf([constant])));
    const type = textAt(path.schema, 'type') ?? '';
    const measure = measured ? MEASURES.get(type) : type === 'integer' || type === 'number' ? 'value' : undefined;
    return measure && isNumeric(constant)
      ? this.decided(path, { kind: 'range', measure, intervals: intervalsOf(operator, constant) })
      : undefined;
  }

  private membership(member: Expression, collection: Expression, subject: Subject): Located | undefined {
    if (collection.kind === 'list') {
      const [path, values] = [pathOf(member, subject), collection.parts.map(constantOf)];
      return path && isPlain(path.schema) && values.every((value) => value !== undefined)
        ? this.decided(path, this.oneOf(values))
        : undefined;
    }
    const [path, value] = [pathOf(collection, subject), constantOf(member)];
    if (!path || value === undefined) return undefined;
    if (hasType(path.schema, 'array'))
      return this.decided(path, { kind: 'contains', schema: this.schema(this.oneOf([value])), min: 1 });
    return typeof value === 'string' && childOf(path.schema, 'additionalProperties')
      ? this.decided(path, this.having(value))
      : undefined;
  }

  private textTest(name: string, path: Path | undefined, text: Json | undefined): Located | undefined {
    if (!path || typeof text !== 'string' || !hasType(path.schema, 'string') || !isPlain(path.schema)) return undefined;
    const literal = text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
    const written = new Map(
      Object.entries({ matches: text, contains: literal, startsWith: `^${literal}`, endsWith: `${literal}$` }),
    ).get(name);
    const pattern = written === undefined ? undefined : readRe2(written);
    return pattern && this.decided(path, { kind: 'pattern', pattern });
  }

  /** The condition of a macro on one item or key, if it reads nothing else. */
  private bodyOf({ variable, parts: [range, body] }: Macro, subject: Subject): Located | undefined {
    const path = pathOf(range, subject);
    if (!path || freeNamesOf(body).some((name) => name !== variable && !TYPE_NAMES.test(name))) return undefined;
    const isMap = childOf(path.schema, 'additionalProperties') !== undefined;
    if (!isMap && !hasType(path.schema, 'array')) return undefined;
    const schema = isMap ? fromJson({ type: 'string' }, this.origin) : childOf(path.schema, 'items');
    return { path, ...this.build(body, { name: variable, schema }) };
  }

  private quantifier(macro: Macro, subject: Subject): Located | undefined {
    if (macro.name === 'exists_one') return this.count(macro, '_==_', 1, subject);
    const written = macro.name === 'all' || macro.name === 'exists' ? this.bodyOf(macro, subject) : undefined;
    if (!written) return undefined;
    const { path, holds, isFalse } = macro.name === 'all' ? written : negated(written);
    const every = hasType(path.schema, 'array')
      ? {
          holds: this.schema({ kind: 'items', prefix: [], rest: holds }),
          isFalse: this.schema({ kind: 'contains', schema: isFalse, min: 1 }),
        }
      : {
          holds: this.schema({ kind: 'keys', schema: holds }),
          isFalse: this.not(this.schema({ kind: 'keys', schema: this.not(isFalse) })),
        };
    return { path, ...(macro.name === 'all' ? every : negated(every)) };
  }

  /** Compares the number of items that meet the macro's condition. An error in any item is an error of the whole. */
  private count(macro: Macro, operator: string, limit: number, subject: Subject): Located | undefined {
    const body = Number.isInteger(limit) && limit >= 0 ? this.bodyOf(macro, subject) : undefined;
    if (!body || !hasType(body.path.schema, 'array')) return undefined;
    const noErrors = this.schema({ kind: 'items', prefix: [], rest: this.any([body.holds, body.isFalse]) });
    const sideOf = (comparison: string): Schema => {
      const counts = intervalsOf(comparison, limit).flatMap(({ min, max }) => {
        const [least, most] = [min ? limit + Number(min.exclusive) : 0, max && limit - Number(max.exclusive)];
        return most !== undefined && most < 0
          ? []
          : this.schema({ kind: 'contains', schema: body.holds, min: least, max: most });
      });
      return this.all([noErrors, this.any(counts)]);
    };
    return { path: body.path, holds: sideOf(operator), isFalse: sideOf(COMPARISONS.get(operator)?.[1] ?? '') };
  }

  /** Moves a condition from the end of its path up to the subject. `undefined` if it cannot be run on a default. */
  private atPath(
    { path: { steps }, ...atEnd }: Located,
    expression: Expression,
    subject: Subject,
  ): Condition | undefined {
    let condition: Condition = atEnd;
    for (const [index, { key, schema }] of [...steps.entries()].reverse()) {
      condition = { holds: this.holding(key, condition.holds), isFalse: this.holding(key, condition.isFalse) };
      const fallback = originOf(schema, 'default');
      if (!fallback || typeof key === 'number') continue;
      const holder = steps
        .slice(0, index)
        .reduceRight<Json>(
          (inner, step) =>
            typeof step.key === 'string'
              ? Object.fromEntries([[step.key, inner]])
              : Array<Json>(step.key + 1).fill(inner),
          {},
        );
      const result = runOn(holder, expression, subject);
      if (result === 'undecided') return undefined;
      if (result === 'fails') continue;
      const side = result ? 'holds' : 'isFalse';
      const absent = schemaOf(fallback, { kind: 'not', schema: this.schema(this.having(key)), origin: fallback });
      condition = { ...condition, [side]: this.any([condition[side], absent]) };
    }
    return condition;
  }
}

/** Whether the expression can only be true or false, so that `==` beside it compares two conditions. */
function isTest(expression: Expression): boolean {
  if (expression.kind === 'macro') return expression.name !== 'map' && expression.name !== 'filter';
  return (
    expression.kind === 'has' ||
    (expression.kind === 'call' &&
      (COMPARISONS.has(expression.name) || ['_&&_', '_||_', '!_', '@in'].includes(expression.name)))
  );
}
