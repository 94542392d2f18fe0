import { Budget } from '../../model/budget.js';
import { includedVia, inclusionAt, type Origin } from '../../model/origin.js';
import { textOf, type Entry, type MapValue, type ScalarValue, type Value } from '../../model/value.js';
import type { Environment } from './environment.js';
import { isDirective, referenceIn, type Directives } from './directives.js';
import { DATASHEET_LIMITS } from './limits.js';
import type { Placed, References } from './references.js';
import type { Name } from './sections.js';
import { checkDepth, spendValues } from './size.js';

/** The value that was written last for one key. `beneath` is the earlier mapping that it merges with. */
interface Field extends Placed {
  readonly keyOrigin: Origin;
  readonly beneath?: Field;
}

/** A mapping with its `$extends` and `$remove` applied, and its values not yet expanded. */
interface Fields {
  readonly fields: Map<string, Field>;
  removed?: Map<string, Origin>;
}

/**
 * Expands from the top down. A value that is overridden or removed is never looked at, so its placeholders
 * raise nothing, and each effective value is built once, with its whole `via`.
 */
export class Expander {
  /** The `$extends`, reference or declaration being expanded. Its lower limit stops templates that multiply each other. */
  private use: { readonly origin: Origin; readonly budget: Budget } | undefined;

  constructor(
    private readonly references: References,
    private readonly budget: Budget,
    /** Past this many values of the file, further ones are counted but not built. */
    private readonly valuesKept: number,
    /** The declaration being expanded on its own, if any. */
    private readonly root?: Origin,
  ) {}

  expand(placed: Placed & { readonly beneath?: Field }, depth = 0): Value {
    const { value, env, beneath } = placed;
    const isDynamic = env.scope.module.dynamic.has(value);
    if (!isDynamic && !beneath && env.via.length === 0) return value;
    this.spend(1, value.origin, env);
    checkDepth(Math.max(depth, env.via.length), value.origin);
    const { failures } = this.references;
    const name = isDynamic ? referenceIn(textOf(value)) : undefined;
    const meant = name === undefined ? undefined : this.references.variable(name, value.origin, env);
    if (meant) return this.expand(meant, depth);

    const origin = includedVia(value.origin, env.via);
    if (value.kind === 'scalar') return this.marked({ ...value, origin }, failures);
    if (value.kind === 'list') {
      const items = value.items.map((item) => this.expand({ value: item, env }, depth + 1));
      return this.budget.spent > this.valuesKept ? value : { kind: 'list', items, origin };
    }
    const { fields, removed } = this.merged(placed);
    const entries = new Map<string, Entry>();
    const map = this.marked({ kind: 'map', entries, origin, ...(removed && { removed }) }, failures);
    for (const [key, field] of fields) {
      const keyOrigin = includedVia(field.keyOrigin, field.env.via);
      entries.set(key, { keyOrigin, value: this.expand(field, depth + 1) });
    }
    return this.budget.spent > this.valuesKept ? value : map;
  }

  /** Marks a value as incomplete if its expansion has met a fault. */
  private marked(value: ScalarValue | MapValue, earlierFailures: number): Value {
    return this.references.failures === earlierFailures ? value : { ...value, isIncomplete: true };
  }

  private spend(count: number, origin: Origin, { via }: Environment): void {
    const use = this.root ?? via.at(-1);
    if (use) {
      if (this.use?.origin !== use) this.use = { origin: use, budget: new Budget(DATASHEET_LIMITS.valuesPerUse) };
      spendValues(this.use.budget, count, use, 'This');
    }
    spendValues(this.budget, count, use ?? origin);
  }

  private merged(top: Placed & { readonly beneath?: Field }): Fields {
    const layers: Placed[] = [top];
    for (let layer = top.beneath; layer; layer = layer.beneath) layers.push(layer);
    const result: Fields = { fields: new Map() };
    for (const { value, env } of layers.reverse()) {
      if (value.kind !== 'map') continue;
      const directives = env.scope.module.directives.get(value) ?? {};
      this.apply(value, directives, env, result);
    }
    return result;
  }

  /** Lays a mapping, on top of what it extends, over `result`. */
  private apply(map: MapValue, directives: Directives, outer: Environment, result: Fields): void {
    if (directives.unsupported) return this.references.unsupported(directives.unsupported, outer);
    if (directives.isFaulty) this.references.fail();
    const env = this.bind(directives, outer);
    this.spend(map.entries.size, map.origin, env);
    if (directives.extends) this.inherit(map, directives.extends, env, result);
    for (const [key, { keyOrigin, value }] of map.entries)
      if (!isDirective(key)) overlay(result, key, { keyOrigin, value, env });
    for (const { text, origin } of directives.remove ?? []) {
      if (result.fields.delete(text)) (result.removed ??= new Map()).set(text, includedVia(origin, env.via));
    }
  }

  private bind({ bindings: entries, hasFaultyBindings }: Directives, site: Environment): Environment {
    if (!entries && !hasFaultyBindings) return site;
    // An entry's own bindings must resolve even where nothing uses them.
    if (site.chain.length === 0) for (const { value } of entries?.values() ?? []) this.expand({ value, env: site });
    const isFaulty = hasFaultyBindings === true || site.bindings?.isFaulty === true;
    return { ...site, bindings: { entries: entries ?? new Map<string, Entry>(), site, isFaulty } };
  }

  private inherit(map: MapValue, written: Name, env: Environment, result: Fields): void {
    const isDynamic = referenceIn(written.text) !== undefined;
    const name = isDynamic ? this.dynamicName(map, env, result) : written;
    if (!name) return;
    const { via: steps = [], ...place } = name.origin;
    const found = this.references.template(isDynamic ? { text: name.text, origin: place } : name, isDynamic, env);
    if (!found) return;
    const { target, scope, hops } = found;
    const hasArguments = this.references.hasArguments(found, written.origin, isDynamic, env);
    const step = inclusionAt(name.origin, 'inheritance', target.name, '$extends');
    const inner: Environment = {
      scope,
      via: [...hops, step, ...(isDynamic ? steps : env.via)],
      chain: [...env.chain, target],
      variables: [],
      bindings: hasArguments ? env.bindings : { entries: new Map(), site: env, isFaulty: true },
    };
    const directives = scope.module.directives.get(target.body) ?? {};
    // A definition's `$remove` applies to its own keys, and not to those of the mappings that it is merged with.
    const inherited: Fields = result.fields.size > 0 && directives.remove ? { fields: new Map() } : result;
    this.apply(target.body, directives, inner, inherited);
    if (inherited !== result) for (const [key, field] of inherited.fields) restack(result, key, field);
  }

  /** Resolves `$extends: $NAME`. While nothing binds the name, the directive stays in the value. */
  private dynamicName(map: MapValue, env: Environment, result: Fields): Name | undefined {
    const entry = map.entries.get('$extends');
    let placed: Placed | undefined = entry && { value: entry.value, env };
    while (placed) {
      const { value, env: at }: Placed = placed;
      const text = textOf(value);
      const name = referenceIn(text);
      checkDepth(at.via.length, value.origin);
      if (text === undefined) {
        const message = 'This value is used by `$extends`, so it must name a definition.';
        this.references.fault(value.origin, at, 'E501', message);
        return undefined;
      }
      if (name === undefined) return { text, origin: includedVia(value.origin, at.via) };
      placed = this.references.variable(name, value.origin, at);
    }
    for (const [key, open] of map.entries)
      if (key === '$extends' || key === '$with') overlay(result, key, { ...open, env });
    return undefined;
  }
}

function overlay(result: Fields, key: string, field: Field): void {
  const beneath = result.fields.get(key);
  const merges = beneath?.value.kind === 'map' && field.value.kind === 'map';
  result.fields.set(key, merges ? { ...field, beneath } : field);
  result.removed?.delete(key);
}

function restack(result: Fields, key: string, field: Field): void {
  if (field.beneath) restack(result, key, field.beneath);
  overlay(result, key, field);
}
