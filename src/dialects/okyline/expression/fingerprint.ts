import { createHash } from 'node:crypto';
import { getOrAdd } from '../../../model/collections.js';
import type { Json } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { Precision, Virtual } from '../effective.js';
import { Exact, SCALE } from './datum.js';
import { nomenclatureArguments, VARIABLES, type BoundCall, type Formula, type Library } from './library.js';
import { operandsOf, partsOf, type Expression, type Operator, type Reading } from './parser.js';

const MIRRORED = new Map<Operator, Operator>([
  ['>', '<'],
  ['>=', '<='],
]);
const SYMMETRIC: readonly Operator[] = ['==', '!=', '===', '!==', '*', '&&', '||'];
const ASSOCIATIVE: readonly Operator[] = ['*', '&&', '||'];

/** The operators and functions whose result depends on `$decimalScale`. */
const ROUNDING = new Set('== != < <= > >= * / in average sqrt pow log log10'.split(' '));

/** What the names and the numbers of an expression mean. */
interface Frame {
  readonly library: Library;
  readonly parameters: readonly string[];
  readonly places: number;
}

/** What an expression depends on. */
interface Dependencies {
  readonly reads: readonly string[];
  readonly constants: readonly Json[];
  readonly uses: readonly Origin[];
}

function digest(...parts: readonly unknown[]): string {
  return createHash('sha1').update(JSON.stringify(parts)).digest('base64');
}

/**
 * Tells expressions apart by their structure, whatever their spacing, the order of symmetric operands,
 * and the names of the computes, parameters, nomenclatures and virtual fields that they go through.
 */
export class Fingerprints {
  private readonly virtuals: ReadonlyMap<string, Virtual>;
  private readonly ofVirtuals = new Map<string, string>();
  private readonly ofFormulas = new Map<Formula, Map<number, string>>();

  constructor(
    virtuals: readonly Virtual[],
    private readonly precision?: Precision,
  ) {
    this.virtuals = new Map(virtuals.map((virtual) => [virtual.name, virtual]));
    // A virtual field sees only the earlier ones, so one compute can mean different things in two of them.
    for (const { name, call } of virtuals) {
      this.ofVirtuals.set(name, this.of(call));
      this.ofFormulas.clear();
    }
  }

  ofVirtual({ name }: Virtual): string {
    return this.ofVirtuals.get(name) ?? name;
  }

  of(call: BoundCall): string {
    return this.ofPart(call, { library: call.library, parameters: [], places: this.precision?.places ?? SCALE });
  }

  private ofPart(expression: Expression, frame: Frame): string {
    const all = (operands: readonly Expression[]): string[] => operands.map((operand) => this.ofPart(operand, frame));
    const scaled = (name: string): string =>
      ROUNDING.has(name) && frame.places !== SCALE ? `${name} ${frame.places}` : name;
    switch (expression.kind) {
      case 'literal':
        return JSON.stringify(expression.value);
      case 'number':
        return new Exact(expression.digits).toString();
      case 'path':
        return this.ofReading(expression, frame.parameters);
      case 'formula': {
        const formula = frame.library.formulas.get(expression.name);
        const body = formula && this.ofFormula(formula, frame.places);
        return body !== undefined && expression.operands.length === 0 ? body : digest(body, all(expression.operands));
      }
      case 'binary': {
        const mirrored = MIRRORED.get(expression.operator);
        if (mirrored) return digest(scaled(mirrored), all(expression.operands).reverse());
        const operands = all(chainOf(expression, expression.operator));
        return digest(
          scaled(expression.operator),
          SYMMETRIC.includes(expression.operator) ? operands.sort() : operands,
        );
      }
      case 'call':
        return digest(scaled(expression.name), this.ofArguments(expression, frame));
      default:
        return digest(expression.kind, 'name' in expression && expression.name, all(expression.operands));
    }
  }

  dependenciesOf(call: BoundCall): Dependencies {
    const [reads, constants, uses] = [new Set<string>(), new Set<Json>(), new Set<Origin>()];
    const bodies = new Map<Expression, Library>([[call, call.library]]);
    const follow = (origin: Origin, body: Expression, library: Library): void => {
      uses.add(origin);
      bodies.set(body, library);
    };
    for (const [body, library] of bodies) {
      const scale = (library.precision ?? this.precision)?.origin;
      if (scale) uses.add(scale);
      for (const part of partsOf(body)) {
        const formula = part.kind === 'formula' ? library.formulas.get(part.name) : undefined;
        if (formula) follow(formula.origin, formula.body, formula.library);
        if (part.kind === 'literal') constants.add(part.value);
        if (part.kind === 'number' && Number.isFinite(Number(part.digits))) constants.add(Number(part.digits));
        for (const name of nomenclatureArguments(part).values()) {
          const nomenclature = library.nomenclatures.get(name);
          if (nomenclature) uses.add(nomenclature.origin);
          for (const key of nomenclature?.entries.keys() ?? []) constants.add(key);
        }
        for (const name of part.kind === 'path' ? part.path.names : []) {
          const virtual = this.virtuals.get(name);
          if (virtual) follow(virtual.origin, virtual.call, virtual.call.library);
          else reads.add(name);
        }
      }
    }
    return { reads: [...reads], constants: [...constants], uses: [...uses] };
  }

  private ofFormula(formula: Formula, outerPlaces: number): string {
    const { body, library, parameters } = formula;
    const places = library.precision?.places ?? outerPlaces;
    const known = getOrAdd(this.ofFormulas, formula, () => new Map<number, string>());
    return getOrAdd(known, places, () => this.ofPart(body, { library, parameters, places }));
  }

  private ofReading({ path, bare }: Reading, parameters: readonly string[]): string {
    const [first = '', ...rest] = path.names;
    if (bare && parameters.includes(first)) return digest('parameter', parameters.indexOf(first), rest);
    if (bare && VARIABLES.includes(first)) return digest('variable', path.names);
    const virtual = path.from === 0 ? this.ofVirtuals.get(first) : undefined;
    if (virtual === undefined) return digest('field', path.from, path.names);
    return rest.length === 0 ? virtual : digest(virtual, rest);
  }

  /** The set that `in` looks in counts by its members, however it is written. */
  private ofArguments(call: Extract<Expression, { kind: 'call' }>, frame: Frame): unknown[] {
    const names = nomenclatureArguments(call);
    const [subject, ...rest] = call.operands.map((operand, index): string[] => {
      const entries = frame.library.nomenclatures.get(names.get(operand) ?? '')?.entries;
      if (entries)
        return [...(call.name === 'in' ? entries.keys() : entries)].map((entry) => JSON.stringify(entry)).sort();
      const members = call.name === 'in' && index > 0 && operand.kind === 'list' ? operandsOf(operand) : [operand];
      return members.map((member) => this.ofPart(member, frame));
    });
    return [subject, call.name === 'in' ? [...new Set(rest.flat())].sort() : rest];
  }
}

/** The operands of `a && b && c`, however it is bracketed. */
function chainOf(expression: Expression, operator: Operator): readonly Expression[] {
  if (expression.kind !== 'binary' || expression.operator !== operator) return [expression];
  const { operands } = expression;
  return ASSOCIATIVE.includes(operator) ? operands.flatMap((operand) => chainOf(operand, operator)) : operands;
}
