import { isJsonArray, isJsonObject, isNumeric, type Json, type Kind, type Numeric } from '../../../model/json.js';
import { schemaOf, type Constraint, type Interval, type Measure } from '../../../model/schema.js';
import { STR } from '../binder/types.js';
import { soleWrite } from '../binder/writes.js';
import type { Call, ComparisonOperator, Expression, Quantifier } from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import { translatePattern } from '../syntax/patterns.js';
import { ConstantFolder } from './constants.js';
import { positiveOf, MIRRORED, operandsOf, unchained } from './logic.js';
import { isDocstring } from './normal-form.js';
import {
  allOf,
  anyOf,
  asSchema,
  requiring,
  guarded,
  oneOf,
  opposite,
  truthy,
  type CheckSource,
  type ValueTest,
} from './value-tests.js';
import { functionOf, referentOf, type Scope } from './scope.js';
import { contentOf, mayBeInstance, subjectOf, type Subject } from './subjects.js';

const LENGTHS: readonly (readonly [Kind, Measure])[] = [
  ['string', 'length'],
  ['array', 'items'],
  ['object', 'keys'],
];

function intervalsOf(operator: ComparisonOperator, value: Numeric): Interval[] {
  const bound = { value, exclusive: operator === '<' || operator === '>' };
  if (operator === '==') return [{ min: bound, max: bound }];
  return [operator.startsWith('<') ? { max: bound } : { min: bound }];
}

/** Reads a test about one value as constraints. The result is `undefined` unless all of it is understood. */
export class PredicateReader {
  constructor(
    private readonly scope: Scope,
    private readonly subject: Subject,
    private readonly written: CheckSource,
    /** Calls inside a lambda are not followed, so that recursion ends. */
    private readonly isInLambda = false,
  ) {}

  read(test: Expression, guards: readonly Expression[] = []): ValueTest | undefined {
    const valueTest = this.readBare(test);
    if (!valueTest || guards.length === 0) return valueTest;
    const conditions = this.readEach(guards);
    return conditions && guarded(valueTest, allOf(conditions), this.subject, this.written);
  }

  private readEach(tests: readonly Expression[]): ValueTest[] | undefined {
    const valueTests = tests.flatMap((test) => this.readBare(test) ?? []);
    return valueTests.length === tests.length ? valueTests : undefined;
  }

  private readBare(test: Expression): ValueTest | undefined {
    const { subject, written } = this;
    switch (test.kind) {
      case 'name':
        return this.isSubject(test) ? truthy(subject, written) : undefined;
      case 'unary':
        return test.operator === 'not' ? this.negate(this.readBare(test.operand)) : undefined;
      case 'binary': {
        if (test.operator !== 'and' && test.operator !== 'or') return undefined;
        const parts = this.readEach(operandsOf(test, test.operator));
        return parts && (test.operator === 'and' ? allOf(parts) : anyOf(parts, subject, written));
      }
      case 'conditional':
        return this.constant(test.whenFalse) === true ? this.read(test.whenTrue, [test.condition]) : undefined;
      case 'comparison': {
        const [link, other] = test.links;
        if (link && !other) return this.compare(test.left, link.operator, link.right);
        const links = this.readEach(unchained(test));
        return links && allOf(links);
      }
      case 'call':
        return this.call(test);
      case 'quantifier':
        return this.quantify(test);
      default:
        return undefined;
    }
  }

  /** A constraint lets the kinds that it is not about pass, so its opposite is exact only for one kind. */
  private negate(valueTest: ValueTest | undefined): ValueTest | undefined {
    const isOneKind = this.subject.kinds.filter((kind) => kind !== 'fraction').length <= 1;
    if (!valueTest) return undefined;
    if (valueTest.constraints.every(({ kind }) => kind === 'enum' || kind === 'not'))
      return opposite(valueTest, this.written);
    // Anything but a test for equality is an error on a missing value, negated or not.
    return isOneKind ? { ...opposite(valueTest, this.written), passesUnset: false } : undefined;
  }

  private compare(left: Expression, operator: ComparisonOperator, right: Expression): ValueTest | undefined {
    const positive = positiveOf(operator);
    if (positive) return this.negate(this.compare(left, positive, right));
    if (operator === 'is') return this.compare(left, '==', right);
    if (operator === 'in' && right.kind === 'call') return this.isInRange(left, right);
    const value = this.constant(right);
    if (operator === 'in') return value === undefined ? this.holds(right, this.constant(left)) : this.isIn(left, value);
    if (value !== undefined) return this.compareWith(left, operator, value);
    const mirrored = this.constant(left);
    return mirrored === undefined ? undefined : this.compareWith(right, MIRRORED[operator] ?? operator, mirrored);
  }

  private compareWith(left: Expression, operator: ComparisonOperator, value: Json): ValueTest | undefined {
    if (operator === '==' && this.isSubject(left)) return oneOf([value], this.written);
    if (!isNumeric(value)) return undefined;
    if (left.kind === 'binary' && left.operator === '%' && operator === '==' && value === 0) {
      return this.multiple(left.left, left.right);
    }
    return this.measure(left, intervalsOf(operator, value));
  }

  private measure(measured: Expression, intervals: readonly Interval[]): ValueTest | undefined {
    const { kinds } = this.subject;
    let measures: Measure[] = [];
    if (this.isSubject(measured) && (kinds.includes('integer') || kinds.includes('fraction'))) measures = ['value'];
    else if (this.isSubject(this.argumentOf('len', measured), true) && !mayBeInstance(this.subject)) {
      measures = LENGTHS.filter(([kind]) => kinds.includes(kind)).map(([, measure]) => measure);
    }
    if (measures.length === 0) return undefined;
    return requiring(
      ...measures.map((measure): Constraint => ({ kind: 'range', measure, intervals, ...this.written })),
    );
  }

  private isIn(left: Expression, collection: Json): ValueTest | undefined {
    const values = isJsonObject(collection) ? Object.keys(collection) : collection;
    if (!isJsonArray(values)) return undefined;
    if (this.isSubject(left)) return oneOf(values, this.written);
    return values.every(isNumeric)
      ? this.measure(
          left,
          values.flatMap((value) => intervalsOf('==', value)),
        )
      : undefined;
  }

  /** `x in range(1, 5)`, for an integer. */
  private isInRange(left: Expression, { callee, arguments: given }: Call): ValueTest | undefined {
    const isPlain = given.length <= 2 && !given.some(({ name }) => name);
    if (!isPlain || !this.isOnly('integer') || functionOf(this.scope, callee) !== 'range') return undefined;
    const [start, stop] = [0, ...given.map(({ value }) => this.constant(value))].slice(-2);
    if (!isNumeric(start) || !isNumeric(stop)) return undefined;
    return this.measure(left, [{ min: { value: start, exclusive: false }, max: { value: stop, exclusive: true } }]);
  }

  /** `"a" in x`. */
  private holds(container: Expression, value: Json | undefined): ValueTest | undefined {
    if (value === undefined || value === null || !this.isSubject(container)) return undefined;
    const { written } = this;
    if (this.isOnly('array'))
      return requiring({ kind: 'contains', schema: asSchema(oneOf([value], written), written), min: 1, ...written });
    return this.search('', value, '');
  }

  private call(call: Call): ValueTest | undefined {
    const { callee } = call;
    if (call.arguments.some(({ name }) => name)) return undefined;
    const [first, second, third] = call.arguments.map(({ value }) => value);
    if (!first || third) return undefined;
    if (callee.kind === 'member' && this.isSubject(callee.object) && !second) {
      if (callee.name.name === 'startswith') return this.search('^', this.constant(first), '');
      return callee.name.name === 'endswith' ? this.search('', this.constant(first), '$') : undefined;
    }
    const name = functionOf(this.scope, callee);
    if (name === 'regex.match' && second) return this.match(first, this.constant(second));
    if (name === 'multiplyof' && second) return this.multiple(first, second);
    if (second || !this.isSubject(first)) return undefined;
    return name === 'isunique' ? requiring({ kind: 'unique', ...this.written }) : this.lambda(callee);
  }

  /** `_isPort(x)`, where the lambda is one test of its one parameter. */
  private lambda(callee: Expression): ValueTest | undefined {
    const path = this.isInLambda ? undefined : pathOf(callee);
    const referent = path && referentOf(this.scope, path);
    const write = referent?.kind === 'variable' && !referent.shape ? soleWrite(referent.writes) : undefined;
    if (write?.value.kind !== 'lambda') return undefined;
    const [parameter, other] = write.value.parameters;
    const [statement, next] = write.value.body.filter((each) => !isDocstring(each));
    const [test, more] = statement?.kind === 'expression' ? statement.values : [];
    if (!parameter || other || !test || more || next) return undefined;
    const { name } = parameter.name;
    const scope = { site: write.site, bound: [name] };
    return new PredicateReader(scope, { ...this.subject, name }, this.written, true).read(test);
  }

  private match(text: Expression, source: Json | undefined): ValueTest | undefined {
    const isOurs = this.isSubject(text) || this.isSubject(this.argumentOf('str', text));
    if (!isOurs || typeof source !== 'string' || !this.subject.kinds.includes('string')) return undefined;
    const pattern = translatePattern(source);
    return pattern && !pattern.flags.includes('m')
      ? requiring({ kind: 'pattern', pattern, ...this.written })
      : undefined;
  }

  private search(before: string, text: Json | undefined, after: string): ValueTest | undefined {
    if (typeof text !== 'string' || !this.isOnly('string')) return undefined;
    const source = before + text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') + after;
    return requiring({ kind: 'pattern', pattern: { source, flags: 'u' }, ...this.written });
  }

  private multiple(value: Expression, of: Expression): ValueTest | undefined {
    const divisor = this.constant(of);
    if (!this.isSubject(value) || !isNumeric(divisor) || divisor <= 0) return undefined;
    return requiring({ kind: 'multiple', divisor, ...this.written });
  }

  private quantify({ operator, variables, iterable, body, guard }: Quantifier): ValueTest | undefined {
    const { subject, written } = this;
    const isList = this.isOnly('array');
    if (!this.isSubject(iterable) || mayBeInstance(subject) || !(isList || this.isOnly('object'))) return undefined;
    const names = variables.map(({ name }) => name);
    const scope = { ...this.scope, bound: [...(this.scope.bound ?? []), ...names] };
    const about = (inner: Subject): ValueTest | undefined =>
      new PredicateReader(scope, inner, written, this.isInLambda).read(body, guard ? [guard] : []);
    const { origin } = written;

    const content = isList || names.length > 1 ? about(contentOf(subject, names.at(-1) ?? '')) : undefined;
    const schema = content && asSchema(content, written);
    if (operator === 'any')
      return schema && isList && !guard ? requiring({ kind: 'contains', schema, min: 1, ...written }) : undefined;
    if (operator !== 'all') return undefined;
    if (schema && isList) return requiring({ kind: 'items', prefix: [], rest: schema, ...written });
    if (schema) return requiring({ kind: 'attributes', attributes: new Map(), others: schema, ...written });
    const key = isList ? undefined : about(subjectOf(names[0] ?? '', STR));
    return key && requiring({ kind: 'keys', schema: schemaOf(origin, ...key.constraints), ...written });
  }

  private isOnly(kind: Kind): boolean {
    return this.subject.kinds.length === 1 && this.subject.kinds[0] === kind;
  }

  /** With `asText`, `str(x)` counts as `x` when `x` is a string anyway. */
  private isSubject(expression: Expression | undefined, asText = false): boolean {
    if (expression && asText && this.isOnly('string') && this.isSubject(this.argumentOf('str', expression)))
      return true;
    return expression?.kind === 'name' && expression.name === this.subject.name;
  }

  private argumentOf(name: string, call: Expression): Expression | undefined {
    const isCall = call.kind === 'call' && call.arguments.length === 1;
    return isCall && functionOf(this.scope, call.callee) === name ? call.arguments[0]?.value : undefined;
  }

  private constant(expression: Expression): Json | undefined {
    return new ConstantFolder().fold(expression, this.scope);
  }
}
