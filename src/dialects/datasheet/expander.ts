import { includedVia, inclusionAt, type Origin } from '../../model/origin.js';
import { textOf, type Entry, type MapValue, type Value } from '../../model/value.js';
import type { Budget } from './budget.js';
import { type Context } from './context.js';
import { isDirective, referenceIn, type Directives } from './directives.js';
import type { Placed, References } from './references.js';
import type { Name } from './sections.js';

/** What is written for one key: the last word, over the mappings that it merges with. */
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
  constructor(
    private readonly references: References,
    private readonly budget: Budget,
    /** The declaration being expanded on its own, if any. */
    private readonly root?: Origin,
  ) {}

  expand(placed: Placed & { readonly beneath?: Field }, depth = 0): Value {
    const { value, context, beneath } = placed;
    const isDynamic = context.scope.module.dynamic.has(value);
    if (!isDynamic && !beneath && context.via.length === 0) return value;
    this.spend(1, value.origin, context);
    this.budget.checkDepth(Math.max(depth, context.via.length), value.origin);
    const name = isDynamic ? referenceIn(textOf(value)) : undefined;
    const meant = name === undefined ? undefined : this.references.variable(name, value.origin, context);
    if (meant) return this.expand(meant, depth);

    const origin = includedVia(value.origin, context.via);
    if (value.kind === 'scalar') return { ...value, origin };
    if (value.kind === 'list') {
      const items = value.items.map((item) => this.expand({ value: item, context }, depth + 1));
      return this.budget.isOnlyCounting ? value : { kind: 'list', items, origin };
    }
    const { fields, removed } = this.merged(placed);
    const entries = new Map<string, Entry>();
    for (const [key, field] of fields) {
      const keyOrigin = includedVia(field.keyOrigin, field.context.via);
      entries.set(key, { keyOrigin, value: this.expand(field, depth + 1) });
    }
    if (this.budget.isOnlyCounting) return value;
    return removed ? { kind: 'map', entries, origin, removed } : { kind: 'map', entries, origin };
  }

  private spend(count: number, origin: Origin, { via }: Context): void {
    this.budget.spend(count, origin, this.root ?? via.at(-1));
  }

  private merged(top: Placed & { readonly beneath?: Field }): Fields {
    const layers: Placed[] = [top];
    for (let layer = top.beneath; layer; layer = layer.beneath) layers.push(layer);
    const result: Fields = { fields: new Map() };
    for (const { value, context } of layers.reverse()) {
      if (value.kind !== 'map') continue;
      const directives = context.scope.module.directives.get(value) ?? {};
      this.apply(value, directives, context, result);
    }
    return result;
  }

  /** Lays a mapping, on top of what it extends, over `result`. */
  private apply(map: MapValue, directives: Directives, outer: Context, result: Fields): void {
    if (directives.unsupported) return this.references.unsupported(directives.unsupported, outer);
    if (directives.isFaulty) this.references.fail();
    const context = this.bind(directives, outer);
    this.spend(map.entries.size, map.origin, context);
    if (directives.extends) this.inherit(map, directives.extends, context, result);
    for (const [key, { keyOrigin, value }] of map.entries)
      if (!isDirective(key)) overlay(result, key, { keyOrigin, value, context });
    for (const { text, origin } of directives.remove ?? []) {
      if (result.fields.delete(text)) (result.removed ??= new Map()).set(text, includedVia(origin, context.via));
    }
  }

  private bind({ bindings: entries, hasFaultyBindings }: Directives, site: Context): Context {
    if (!entries && !hasFaultyBindings) return site;
    // An entry's own bindings must resolve even where nothing uses them.
    if (site.chain.length === 0) for (const { value } of entries?.values() ?? []) this.expand({ value, context: site });
    const isFaulty = hasFaultyBindings === true || site.bindings?.isFaulty === true;
    return { ...site, bindings: { entries: entries ?? new Map<string, Entry>(), site, isFaulty } };
  }

  private inherit(map: MapValue, written: Name, context: Context, result: Fields): void {
    const isDynamic = referenceIn(written.text) !== undefined;
    const name = isDynamic ? this.dynamicName(map, context, result) : written;
    if (!name) return;
    const { via: steps = [], ...place } = name.origin;
    const found = this.references.template(isDynamic ? { text: name.text, origin: place } : name, isDynamic, context);
    if (!found) return;
    const { target, scope, hops } = found;
    const hasArguments = this.references.hasArguments(found, written.origin, isDynamic, context);
    const step = inclusionAt(name.origin, 'inheritance', target.name, '$extends');
    const inner: Context = {
      scope,
      via: [...hops, step, ...(isDynamic ? steps : context.via)],
      chain: [...context.chain, target],
      variables: [],
      bindings: hasArguments ? context.bindings : { entries: new Map(), site: context, isFaulty: true },
    };
    const directives = scope.module.directives.get(target.body) ?? {};
    // What a definition removes is its own business: it must not take keys from the mappings beneath.
    const inherited: Fields = result.fields.size > 0 && directives.remove ? { fields: new Map() } : result;
    this.apply(target.body, directives, inner, inherited);
    if (inherited !== result) for (const [key, field] of inherited.fields) restack(result, key, field);
  }

  /** Resolves `$extends: $NAME`. While nothing binds the name, the directive stays in the value. */
  private dynamicName(map: MapValue, context: Context, result: Fields): Name | undefined {
    const entry = map.entries.get('$extends');
    let placed: Placed | undefined = entry && { value: entry.value, context };
    while (placed) {
      const { value, context: at }: Placed = placed;
      const text = textOf(value);
      const name = referenceIn(text);
      this.budget.checkDepth(at.via.length, value.origin);
      if (text === undefined) {
        this.references.fault(
          value.origin,
          at,
          'E501',
          'This value is used by `$extends`, so it must name a definition.',
        );
        return undefined;
      }
      if (name === undefined) return { text, origin: includedVia(value.origin, at.via) };
      placed = this.references.variable(name, value.origin, at);
    }
    for (const [key, open] of map.entries)
      if (key === '$extends' || key === '$with') overlay(result, key, { ...open, context });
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
