// Runs a rule with the library.
//
// The library has no limit on cost. So the rule is written out again with each operand that can be large passed
// through a function that charges its size to a budget, and fails once the budget is spent.
import { Budget } from '../../../model/budget.js';
import { getOrAdd } from '../../../model/collections.js';
import { isNumeric } from '../../../model/json.js';
import { childOf, type Value } from '../../../model/value.js';
import { isNull, textAt } from '../fields.js';
import { hasType, memberOf, propertyOf } from '../schema/structure.js';
import { descendantsOf, partsOf, printWith, type Expression } from './expression.js';
import { KUBERNETES_FUNCTIONS } from './functions.js';
import {
  celEnv,
  celFunc,
  CelScalar,
  isCelError,
  isCelList,
  isCelMap,
  parse,
  plan,
  strings,
  type CelInput,
  type CelValue,
} from './library.js';
import { escapeName } from './names.js';

export type Bindings = Readonly<Record<string, CelInput>>;

/** `fails`: it has no value, as when it reads a missing field, and the API server rejects the object. */
export type RuleResult = boolean | 'fails' | 'undecided';

const CHARGE = '__charge';
const CHARACTERS_PER_STEP = 8;
const FAILURE = /^(?:field not found|index .* out of bounds|Failed to parse|Unable to convert)|by zero$|overflow/;
/** The result of these can be as large as the product of their operands' sizes. */
const MULTIPLYING = ['replace', 'join', 'format'];
const NAMESPACES = ['sets', 'strings'];

let budget = new Budget(0);

function sizeOf(value: CelValue): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return 1 + value.length / CHARACTERS_PER_STEP;
  return isCelList(value) || isCelMap(value) ? 1 + value.size : 1;
}

const charge = celFunc(CHARGE, [CelScalar.DYN, CelScalar.INT], CelScalar.DYN, (value, weight) => {
  if (!budget.spend(weight > 0n ? sizeOf(value) * Number(weight) : sizeOf(value) ** 2))
    throw new Error('over the limit');
  return value;
});

const environment = celEnv({ funcs: [...strings, ...KUBERNETES_FUNCTIONS, charge] });

/** A loop costs its body for each item. The weight 0 asks for the square of the size. */
function weightOf(expression: Expression, index: number): number | undefined {
  if (expression.kind === 'macro') return index === 0 ? descendantsOf(expression).length : undefined;
  if (expression.kind !== 'method' && expression.kind !== 'call') return undefined;
  if (MULTIPLYING.includes(expression.name)) return 0;
  return /^(?:\w+|_\+_|@in)$/.test(expression.name) && expression.name !== 'size' ? 1 : undefined;
}

function printWithCharges(expression: Expression): string {
  const parts = partsOf(expression).map((part, index) => {
    const isFree = part.kind === 'literal' || (part.kind === 'name' && NAMESPACES.includes(part.name));
    const weight = isFree ? undefined : weightOf(expression, index);
    return weight === undefined ? printWithCharges(part) : `${CHARGE}(${printWithCharges(part)}, ${weight})`;
  });
  return printWith(expression, parts);
}

interface Program {
  readonly run: (bindings: Bindings) => unknown;
  /** Then an error says nothing, because the function that is missing might have made it irrelevant. */
  readonly lacksFunction: boolean;
}

function isUnknownCall(expression: Expression): boolean {
  if ((expression.kind !== 'call' && expression.kind !== 'method') || !/^[a-z]/i.test(expression.name)) return false;
  return ['', ...NAMESPACES.map((name) => `${name}.`)].every(
    (prefix) => !environment.funcs.find(prefix + expression.name),
  );
}

function compile(expression: Expression): Program {
  try {
    const run = plan(environment, parse(printWithCharges(expression)));
    return { run, lacksFunction: descendantsOf(expression).some(isUnknownCall) };
  } catch {
    // The library refuses to plan some rules that Kubernetes runs.
    return { run: () => undefined, lacksFunction: true };
  }
}

const programs = new WeakMap<Expression, Program>();

export function evaluate(expression: Expression, bindings: Bindings, allowance: Budget): RuleResult {
  const { run, lacksFunction } = getOrAdd(programs, expression, () => compile(expression));
  budget = allowance;
  const result = allowance.spend() ? run(bindings) : undefined;
  if (typeof result === 'boolean') return result;
  return !allowance.isSpent && !lacksFunction && isCelError(result) && FAILURE.test(result.message)
    ? 'fails'
    : 'undecided';
}

const CONVERSIONS = new Map(
  Object.entries({
    'date-time': 'timestamp(text)',
    date: 'timestamp(text + "T00:00:00Z")',
    duration: 'duration(text)',
  }),
);
const converters = new Map<string, Program['run']>();

/** Dates, durations and bytes are typed values in CEL. */
function typedText(text: string, format = ''): CelInput {
  if (format === 'byte') return Buffer.from(text, 'base64');
  const conversion = CONVERSIONS.get(format);
  if (conversion === undefined) return text;
  const typed = getOrAdd(converters, conversion, () => plan(environment, parse(conversion)))({ text });
  return isCelError(typed) ? text : (typed as CelInput);
}

/** A value as a rule sees it. `known` spares the rules of nested objects from converting the same part again. */
export function celValueOf(value: Value, schema: Value | undefined, known = new Map<Value, CelInput>()): CelInput {
  if (value.kind === 'scalar') {
    const { value: scalar } = value;
    if (typeof scalar === 'string') return typedText(scalar, textAt(schema, 'format'));
    if (!isNumeric(scalar)) return scalar;
    return hasType(schema, 'number') || !Number.isInteger(Number(scalar)) ? Number(scalar) : BigInt(scalar);
  }
  if (value.kind === 'list') return value.items.map((item) => celValueOf(item, childOf(schema, 'items'), known));
  return getOrAdd(known, value, () => {
    const members = new Map<string, CelInput>();
    for (const [key, { value: member }] of value.entries) {
      const isField = propertyOf(schema, key) !== undefined;
      if (isField && isNull(member)) continue;
      const converted = celValueOf(member, memberOf(schema, key), known);
      members.set(key, converted);
      if (isField) members.set(escapeName(key), converted);
    }
    return members;
  });
}
