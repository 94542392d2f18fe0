import { createHash } from 'node:crypto';
import { getOrAdd } from '../../../model/collections.js';
import type { Json } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { Virtual } from '../effective.js';
import { Exact } from './datum.js';
import { nomenclatureArguments, VARIABLES, type Formula, type Library } from './library.js';
import { operandsOf, partsOf, type Expression, type Operator, type Reading } from './parser.js';

const MIRRORED = new Map<Operator, Operator>([
  ['>', '<'],
  ['>=', '<='],
]);
const SYMMETRIC: readonly Operator[] = ['==', '!=', '===', '!==', '*', '&&', '||'];
const ASSOCIATIVE: readonly Operator[] = ['*', '&&', '||'];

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
  private readonly ofFormulas = new Map<Formula, string>();

  constructor(
    private readonly library: Library,
    virtuals: readonly Virtual[],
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

  of(expression: Expression, parameters: readonly string[] = []): string {
    const all = (operands: readonly Expression[]): string[] => operands.map((operand) => this.of(operand, parameters));
    switch (expression.kind) {
      case 'literal':
        return JSON.stringify(expression.value);
      case 'number':
        return new Exact(expression.digits).toString();
      case 'path':
        return this.ofReading(expression, parameters);
      case 'formula': {
        const formula = this.library.formulas.get(expression.name);
        const body = formula && getOrAdd(this.ofFormulas, formula, () => this.of(formula.body, formula.parameters));
        return body !== undefined && expression.operands.length === 0 ? body : digest(body, all(expression.operands));
      }
      case 'binary': {
        const mirrored = MIRRORED.get(expression.operator);
        if (mirrored) return digest(mirrored, all(expression.operands).reverse());
        const operands = all(chainOf(expression, expression.operator));
        return digest(expression.operator, SYMMETRIC.includes(expression.operator) ? operands.sort() : operands);
      }
      case 'call':
        return digest(expression.name, this.ofArguments(expression, parameters));
      default:
        return digest(expression.kind, 'name' in expression && expression.name, all(expression.operands));
    }
  }

  dependenciesOf(expression: Expression): Dependencies {
    const [reads, constants, uses] = [new Set<string>(), new Set<Json>(), new Set<Origin>()];
    const bodies = new Set([expression]);
    const follow = (origin: Origin, body?: Expression): void => void (uses.add(origin), body && bodies.add(body));
    for (const body of bodies) {
      for (const part of partsOf(body)) {
        const formula = part.kind === 'formula' ? this.library.formulas.get(part.name) : undefined;
        if (formula) follow(formula.origin, formula.body);
        if (part.kind === 'literal') constants.add(part.value);
        if (part.kind === 'number' && Number.isFinite(Number(part.digits))) constants.add(Number(part.digits));
        for (const name of nomenclatureArguments(part).values()) {
          const nomenclature = this.library.nomenclatures.get(name);
          if (nomenclature) follow(nomenclature.origin);
          for (const key of nomenclature?.entries.keys() ?? []) constants.add(key);
        }
        for (const name of part.kind === 'path' ? part.path.names : []) {
          const virtual = this.virtuals.get(name);
          if (virtual) follow(virtual.origin, virtual.call);
          else reads.add(name);
        }
      }
    }
    return { reads: [...reads], constants: [...constants], uses: [...uses] };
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
  private ofArguments(call: Extract<Expression, { kind: 'call' }>, parameters: readonly string[]): unknown[] {
    const names = nomenclatureArguments(call);
    const [subject, ...rest] = call.operands.map((operand, index): string[] => {
      const entries = this.library.nomenclatures.get(names.get(operand) ?? '')?.entries;
      if (entries)
        return [...(call.name === 'in' ? entries.keys() : entries)].map((entry) => JSON.stringify(entry)).sort();
      const members = call.name === 'in' && index > 0 && operand.kind === 'list' ? operandsOf(operand) : [operand];
      return members.map((member) => this.of(member, parameters));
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
