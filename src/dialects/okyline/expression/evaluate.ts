import type { Budget } from '../../../model/budget.js';
import { getOrAdd } from '../../../model/collections.js';
import { childOf, type Value } from '../../../model/value.js';
import type { Precision } from '../effective.js';
import type { Caller } from './builtin.js';
import { Amount, amountOf, datumOf, integer, isList, parseAmount, Place, SCALE, type Datum } from './datum.js';
import { COUNTERS, FUNCTIONS, nomenclatureNameOf, VARIABLES, type BoundCall, type Library } from './library.js';
import { OPERATIONS } from './operators.js';
import type { Expression, FormulaCall, Operator, Reading } from './parser.js';

/** Copying this many characters takes about as long as one step. */
const CHARACTERS_PER_STEP = 8;

const ORDERING: readonly Operator[] = ['<', '<=', '>', '>='];

function atPlaces(datum: Datum, places: number): Datum {
  return datum instanceof Amount ? new Amount(datum.value.toDecimalPlaces(places), datum.isInteger) : datum;
}

/** Where an expression starts. */
interface Environment {
  readonly place: Place;
  /** The value that is being checked. */
  readonly it: Datum;
  /** The item under validation: `it` for a check on each object of a list, else `place`. */
  readonly origin: Place;
  readonly virtuals: ReadonlyMap<string, Datum>;
}

interface Frame {
  readonly environment: Environment;
  readonly library: Library;
  readonly precision?: Precision;
  readonly place: Place;
  readonly it: Datum;
  readonly parameters?: ReadonlyMap<string, Datum>;
  readonly iteration?: { readonly items: readonly Datum[]; readonly index: number };
}

/** Evaluates the computes of one document, within one budget. Throws `ComputeError` and `LimitError`. */
export class Evaluator {
  /** A list that each of its items aggregates over is converted once. */
  private readonly converted = new WeakMap<Value, Datum>();
  private readonly numbers = new Map<string, Datum>();

  constructor(
    private readonly budget: Budget,
    private readonly precision?: Precision,
  ) {}

  evaluate(call: BoundCall, environment: Environment): Datum {
    const { place, it } = environment;
    return this.run(call, { environment, place, it, library: call.library, precision: this.precision });
  }

  private run(expression: Expression, frame: Frame): Datum {
    const result = this.resultOf(expression, frame);
    this.budget.spend(1 + (typeof result === 'string' ? result.length / CHARACTERS_PER_STEP : 0));
    return result;
  }

  private resultOf(expression: Expression, frame: Frame): Datum {
    switch (expression.kind) {
      case 'literal':
        return expression.value;
      case 'number':
        return getOrAdd(this.numbers, expression.digits, () => parseAmount(expression.digits) ?? null);
      case 'path':
        return this.read(expression, frame);
      case 'list':
        return this.weighed(expression.operands.map((operand) => this.run(operand, frame)));
      case 'member':
        return this.member(this.run(expression.operands[0], frame), expression.name);
      case 'not':
        return this.run(expression.operands[0], frame) !== true;
      case 'negate': {
        const operand = this.run(expression.operands[0], frame);
        return operand === null ? null : new Amount(amountOf(operand).value.negated(), amountOf(operand).isInteger);
      }
      case 'binary':
        return this.binary(expression.operator, expression.operands, frame);
      case 'choice':
        return this.run(expression.operands[this.run(expression.operands[0], frame) === true ? 1 : 2], frame);
      case 'formula':
        return this.formula(expression, frame);
      case 'call':
        return this.call(expression.name, expression.operands, frame);
    }
  }

  /** Lists share their parts, so a few steps could otherwise build one that takes forever to compare. */
  private weighed(datum: Datum): Datum {
    if (isList(datum)) {
      this.budget.spend(datum.length);
      for (const item of datum) this.weighed(item);
    }
    return datum;
  }

  private binary(operator: Operator, operands: readonly [Expression, Expression], frame: Frame): Datum {
    const left = this.run(operands[0], frame);
    if (operator === '??') return left ?? this.run(operands[1], frame);
    if (operator === '&&') return left === true && this.run(operands[1], frame) === true;
    if (operator === '||') return left === true || this.run(operands[1], frame) === true;
    const { precision } = frame;
    const right = this.run(operands[1], frame);
    const places = precision?.places ?? SCALE;
    // Before 1.7, products and the order of numbers are exact.
    if (precision && ORDERING.includes(operator))
      return OPERATIONS[operator](atPlaces(left, places), atPlaces(right, places), places);
    const result = OPERATIONS[operator](this.weighed(left), right, places);
    return precision && operator === '*' ? atPlaces(result, places) : result;
  }

  private formula({ name, operands }: FormulaCall, frame: Frame): Datum {
    const formula = frame.library.formulas.get(name);
    if (!formula) return null;
    const values = operands.map((operand) => this.run(operand, frame));
    const parameters = new Map(formula.parameters.map((parameter, index) => [parameter, values[index] ?? null]));
    const { library } = formula;
    return this.run(formula.body, { ...frame, parameters, library, precision: library.precision ?? frame.precision });
  }

  private call(name: string, operands: readonly Expression[], frame: Frame): Datum {
    const builtin = FUNCTIONS.get(name);
    const values = (builtin?.iterates ? operands.slice(0, 1) : operands).map((operand) => this.run(operand, frame));
    const [subject] = values;
    this.budget.spend(isList(subject) ? subject.length : subject instanceof Place ? subject.object.entries.size : 0);
    const caller: Caller = {
      argumentCount: operands.length,
      places: frame.precision?.places ?? SCALE,
      spend: (steps) => this.budget.spend(steps),
      nomenclature: (reference) => frame.library.nomenclatures.get(nomenclatureNameOf(reference) ?? '')?.entries,
      visit: (argument, items, index) => {
        const it = items[index] ?? null;
        const operand = operands[argument];
        const place = it instanceof Place ? it : frame.place;
        return operand ? this.run(operand, { ...frame, place, it, iteration: { items, index } }) : null;
      },
    };
    return this.weighed(builtin?.apply(values, caller) ?? null);
  }

  private read({ path, bare }: Reading, frame: Frame): Datum {
    const [first = ''] = path.names;
    let place: Place | undefined = path.from === 'root' ? frame.place.root : frame.place;
    if (path.from !== 'root') for (let up = 0; up < path.from && place; up++) place = place.parent;
    const named = bare ? this.variable(first, frame) : undefined;
    const virtual =
      place?.object === frame.environment.place.object ? frame.environment.virtuals.get(first) : undefined;
    const start = named === undefined ? virtual : named;
    const names = start === undefined ? path.names : path.names.slice(1);
    return names.reduce<Datum>(
      (holder, name) => this.member(holder, name),
      start === undefined ? (place ?? null) : start,
    );
  }

  private member(holder: Datum, name: string): Datum {
    const value = holder instanceof Place ? childOf(holder.object, name) : undefined;
    return value && holder instanceof Place ? getOrAdd(this.converted, value, () => datumOf(value, holder)) : null;
  }

  /** `undefined` if the name is a field's. */
  private variable(name: string, frame: Frame): Datum | undefined {
    if (frame.parameters?.has(name)) return frame.parameters.get(name);
    if (name === 'it') return frame.it;
    const { iteration, place, environment } = frame;
    if (COUNTERS.includes(name) && iteration && !place.object.entries.has(name))
      return integer(name === 'index' ? iteration.index : iteration.items.length);
    if (!VARIABLES.includes(name)) return undefined;
    if (!iteration) return null;
    const { items, index } = iteration;
    if (name === 'origin') return environment.origin;
    if (name === 'isOrigin') return frame.it instanceof Place && frame.it.object === environment.origin.object;
    if (name === 'isFirst' || name === 'isLast') return index === (name === 'isFirst' ? 0 : items.length - 1);
    return (
      items[name === 'prev' ? index - 1 : name === 'next' ? index + 1 : name === 'first' ? 0 : items.length - 1] ?? null
    );
  }
}
