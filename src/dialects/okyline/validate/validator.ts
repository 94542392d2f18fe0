import { Budget } from '../../../model/budget.js';
import { getOrAdd } from '../../../model/collections.js';
import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { Json } from '../../../model/json.js';
import { didYouMean } from '../../../model/near-miss.js';
import { includedVia } from '../../../model/origin.js';
import { PatternTimeout } from '../../../model/regex.js';
import { fromJson, type MapValue, type Value } from '../../../model/value.js';
import { counted, quote } from '../../../model/wording.js';
import { byPosition } from '../../../syntax/values.js';
import { branchesOf, declarationsOf, sectionsIn } from '../declarations.js';
import { describeCondition } from '../describe.js';
import type {
  Branch,
  ComputeBlock,
  EffectiveSchema,
  Field,
  ObjectShape,
  Section,
  Shape,
  Type,
  VariantsShape,
} from '../effective.js';
import { ComputeError, datumOf, describe, LimitError, Place } from '../expression/datum.js';
import { Evaluator } from '../expression/evaluate.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { describeShape, isScalar } from '../resolve/inference.js';
import { hasType } from '../values.js';
import { checkBlocks } from './blocks.js';
import { diagnosticOf, sentenceOf, shown, formatPath, type Fault, type DataPath } from './faults.js';
import { checkOrder } from './order.js';
import { checkPresence } from './presence.js';
import { Scope } from './scope.js';

export function validate(schema: EffectiveSchema, type: Type, data: Value): Diagnostic[] {
  const validator = new Validator(schema, OKYLINE_LIMITS.computeSteps, OKYLINE_LIMITS.checkedValues);
  const limitError = validator.run(type, data);
  const diagnostics = validator.faults.map(diagnosticOf);
  if (limitError) diagnostics.push(limitError);
  return diagnostics.sort(byPosition);
}

export function judge(schema: EffectiveSchema, type: Type, document: Json): boolean | undefined {
  const validator = new Validator(schema, OKYLINE_LIMITS.witnessSteps, OKYLINE_LIMITS.witnessSteps);
  const limitError = validator.run(type, fromJson(document, type.origin));
  return limitError ? undefined : validator.faults.length === 0;
}

function budgetOf(limit: number, subject: string, unit: string): Budget {
  return new Budget(limit, () => {
    throw new LimitError(`${subject} over ${counted(limit, unit)}`);
  });
}

/** Where a value stands in the data. */
interface Location {
  readonly trail: DataPath;
  /** The nearest object that holds it. */
  readonly scope?: Scope;
}

class Validator {
  faults: Fault[] = [];
  private readonly evaluator: Evaluator;
  private readonly checks: Budget;
  private current?: { readonly value: Value; readonly trail: DataPath };
  /** Variants inside variants would otherwise try each object again for every choice above it. */
  private readonly tried = new Map<string, Map<Type, Fault[]>>();

  constructor(
    private readonly schema: EffectiveSchema,
    mostSteps: number,
    mostChecks: number,
  ) {
    this.evaluator = new Evaluator(budgetOf(mostSteps, 'its computes take', 'step'), schema.precision);
    this.checks = budgetOf(mostChecks, 'it takes', 'check');
  }

  /** Gives an error if a limit stopped the validation. */
  run(type: Type, data: Value): Diagnostic | undefined {
    try {
      this.value(data, type, { trail: undefined });
      return undefined;
    } catch (error) {
      if (!(error instanceof LimitError || error instanceof PatternTimeout)) throw error;
      const reason =
        error instanceof LimitError
          ? `Validation stopped because ${error.message}, which is the limit.`
          : error.message;
      const subject = this.current?.trail ? quote(formatPath(this.current.trail)) : 'The document';
      return errorAt((this.current?.value ?? data).origin, `${subject} could not be checked. ${reason}`);
    }
  }

  private value(value: Value, type: Type, location: Location): void {
    const { shape, blocks } = type;
    const { trail } = location;
    this.current = { value, trail };
    this.checks.spend();
    if (blocks.nullable && hasType(value, 'Null')) return;
    if (!isOfKind(value, shape)) {
      const say = (): string => `must be ${describeShape(shape)}, but is ${shown(value)}.`;
      return void this.faults.push({ trail, origin: value.origin, rule: type.origin, say });
    }
    const faultsBefore = this.faults.length;
    checkBlocks(value, type, trail, this.faults);
    if (blocks.values && 'call' in blocks.values && this.faults.length === faultsBefore)
      this.compute(value, blocks.values, location);
    if ('element' in shape && value.kind !== 'scalar') {
      const members =
        value.kind === 'list'
          ? value.items.entries()
          : Array.from(value.entries, ([key, entry]) => [key, entry.value] as const);
      for (const [step, member] of members)
        this.value(member, shape.element, { ...location, trail: { before: trail, step } });
    } else if (value.kind === 'map' && shape.kind === 'object') this.object(value, shape, location);
    else if (shape.kind === 'variants') this.variants(value, shape, type, location);
  }

  private compute(value: Value, { call, text, origin: rule }: ComputeBlock, { trail, scope }: Location): void {
    const place = scope?.place ?? new Place({ kind: 'map', entries: new Map(), origin: value.origin });
    let problem: string;
    try {
      const it = datumOf(value, place);
      const origin = it instanceof Place && typeof trail?.step === 'number' ? it : place;
      const result = this.evaluator.evaluate(call, { place, it, origin, virtuals: scope?.virtuals ?? new Map() });
      if (result === true) return;
      problem = result === false ? 'is false' : `gives ${describe(result)} instead of a boolean`;
    } catch (error) {
      if (!(error instanceof ComputeError)) throw error;
      problem = `fails: ${error.message}`;
    }
    const formula = call.library.formulas.get(call.name)?.text ?? '';
    this.faults.push({
      trail,
      origin: value.origin,
      rule,
      say: () => `breaks ${quote(text)}: ${quote(formula)} ${problem}.`,
    });
  }

  private variants(value: Value, { options, exclusive }: VariantsShape, type: Type, location: Location): void {
    const outer = this.faults;
    const known = getOrAdd(this.tried, formatPath(location.trail), () => new Map<Type, Fault[]>());
    const outcomes = options.map((option) =>
      getOrAdd(known, option, () => {
        const own = (this.faults = []);
        this.value(value, option, location);
        this.faults = outer;
        return own;
      }),
    );
    const passing = outcomes.filter((faults) => faults.length === 0).length;
    if (passing === 1 || (passing > 1 && !exclusive)) return;
    const [nearest] = outcomes.reduce((best, faults) => (faults.length < best.length ? faults : best));
    const say = (): string =>
      nearest
        ? `matches none of its ${options.length} variants. For the nearest, ${sentenceOf(nearest).replace(/^The/, 'the')}`
        : `matches ${passing} variants, but \`$oneOf\` allows only one.`;
    outer.push({ trail: location.trail, origin: value.origin, rule: type.origin, say });
  }

  private object(value: MapValue, shape: ObjectShape, { trail, scope: parent }: Location): void {
    const body = shape.body();
    const scope = new Scope(new Place(value, parent?.place), body, this.schema.nullAsAbsent?.value ?? false, parent);
    scope.computeVirtuals(this.evaluator);
    const declared = this.section(body, scope, trail);
    const sequence = body.sequence ?? body.defaults.sequence;
    if (sequence?.value) checkOrder(value, this.activeSections(body, scope), sequence, trail, this.faults);
    const setting = body.open ?? body.defaults.open;
    if (setting?.value) return;
    for (const [step, { keyOrigin }] of value.entries) {
      if (declared.has(step)) continue;
      const say = (): string => whyUnknown(step, body);
      this.faults.push({
        trail: { before: trail, step },
        origin: keyOrigin,
        rule: setting?.origin ?? shape.source.origin,
        say,
      });
    }
  }

  private activeSections(section: Section, scope: Scope): Section[] {
    const active = branchesOf(section).filter(({ when }) => scope.holds(when));
    return [section, ...active.flatMap((branch) => this.activeSections(branch, scope))];
  }

  /** Gives the names that the section and its active branches declare. */
  private section(
    section: Section,
    scope: Scope,
    trail: DataPath,
    branch?: Branch,
  ): Pick<ReadonlySet<string>, 'has' | 'keys'> {
    const adapted = new Set<string>();
    for (const active of branchesOf(section).filter(({ when }) => scope.holds(when)))
      for (const name of this.section(active, scope, trail, active).keys()) adapted.add(name);
    for (const field of section.fields.values()) if (!adapted.has(field.name)) this.field(field, scope, trail, branch);
    for (const rule of section.rules) if (rule.kind === 'presence') checkPresence(rule, scope, trail, this.faults);
    return adapted.size === 0 ? section.fields : new Set([...adapted, ...section.fields.keys()]);
  }

  private field({ name, type, required, via }: Field, scope: Scope, before: DataPath, branch?: Branch): void {
    const { object } = scope.place;
    const value = object.entries.get(name)?.value;
    const trail = { before, step: name };
    const isDropped = value && this.schema.nullAsAbsent?.value && !type.blocks.nullable && hasType(value, 'Null');
    if (value && !isDropped) return this.value(value, type, { trail, scope });
    if (!required) return;
    const demand = (): string => `\`@\` requires it${branch ? ` when ${describeCondition(branch.when)}` : ''}`;
    const say = (): string => `is missing${value ? ' (null counts as absent)' : ''}, but ${demand()}.`;
    this.faults.push({ trail, origin: (value ?? object).origin, rule: includedVia(required, via), say });
  }
}

function isOfKind(value: Value, shape: Shape): boolean {
  if (shape.kind === 'scalar') return hasType(value, shape.scalar);
  return value.kind === (isScalar(shape) ? 'scalar' : shape.kind === 'list' ? 'list' : 'map');
}

function whyUnknown(name: string, body: Section): string {
  const home = sectionsIn(body)
    .flatMap(branchesOf)
    .find(({ fields }) => fields.has(name));
  if (home) return `is only allowed when ${describeCondition(home.when)}.`;
  return `is not declared, and \`$additionalProperties\` is false.${didYouMean(name, declarationsOf(body).keys())}`;
}
