import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { includedVia, type Inclusion, type Origin } from '../../model/origin.js';
import type { Entry, MapValue, Value } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import { spanning } from '../../syntax/values.js';
import { appliedSiblings, directiveOf, siblingsOf, type Directive } from './directives.js';
import { holeAt, isHole, referenceMap } from './holes.js';
import type { Target } from './target.js';
import { applyMerge, DEFAULT_MERGE, isNull, MergeError, mergeMaps } from './merge.js';
import { isLaterSyntax, type Reference } from './reference.js';
import type { ReferenceWalk } from './reference-walk.js';

type Via = readonly Inclusion[];

const uses = new WeakMap<Value, Origin>();

/** If the value is the unchanged target of an id or a scoped reference: where that is written. */
export function useOf(value: Value): Origin | undefined {
  return uses.get(value);
}

/** Applies the directives that a walk followed, and reports those whose values cannot be merged. */
export class Expander {
  private readonly reported = new Map<Directive, Diagnostic>();

  constructor(private readonly walk: ReferenceWalk) {}

  get diagnostics(): Diagnostic[] {
    return [...this.reported.values()];
  }

  expand(value: Value, via: Via = [], key?: string): Value {
    const origin = includedVia(value.origin, via);
    const directive = directiveOf(value, key);
    if (directive && !this.walk.plainText.has(directive)) return this.apply(directive, origin, via);
    if (value.kind === 'scalar') return via.length === 0 ? value : { ...value, origin };
    if (value.kind === 'list') return { ...value, items: value.items.map((item) => this.expand(item, via)), origin };
    return this.expandEntries(value.entries, origin, via);
  }

  private expandEntries(written: Iterable<[string, Entry]>, origin: Origin, via: Via): MapValue {
    const entries = new Map<string, Entry>();
    for (const [name, { keyOrigin, value }] of written)
      entries.set(name, { keyOrigin: includedVia(keyOrigin, via), value: this.expand(value, via, name) });
    return { kind: 'map', entries, origin };
  }

  private apply(directive: Directive, origin: Origin, via: Via): Value {
    const inline = this.expandEntries(appliedSiblings(directive), origin, via);
    const place = includedVia(directive.origin, via);
    const { reference, inclusion, holder } = directive;
    const target = this.walk.targets.get(directive);
    if (!target || reference.type === 'malformed') {
      const unapplied = this.walk.unavailable.has(directive) ? referenceMap : holeAt;
      return mergeMaps(unapplied(inclusion.name, place), [inline], DEFAULT_MERGE);
    }
    try {
      if (reference.type === 'merge') return applyMerge(this.expand(target.value, via));
      const inherited = this.inherit(directive, reference, target, via);
      const warning = droppedSiblings(directive, reference, inherited) ?? reference.warning ?? target.warning;
      if (warning !== undefined) this.report(directive, { kind: 'suspicious', message: warning, origin: place });
      return inline.entries.size === 0 ? inherited : withSiblings(directive, reference, inherited, inline);
    } catch (error) {
      if (!(error instanceof MergeError)) throw error;
      const unread = [directive.origin, spanning(holder.origin, holder)];
      this.report(directive, { ...errorAt(place, error.message), suspects: target.evidence, unread });
      return holeAt(inclusion.name, place);
    }
  }

  private inherit({ inclusion, origin }: Directive, reference: Reference, target: Target, via: Via): Value {
    const steps = [...(target.item ? [target.item] : []), inclusion, ...(origin.via ?? []), ...via];
    const value = this.expand(target.value, steps);
    const place = includedVia(origin, via);
    if (isLaterSyntax(reference)) uses.set(value, place);
    if (reference.component === undefined) return value;
    return { kind: 'map', entries: new Map([[reference.component, { keyOrigin: place, value }]]), origin: place };
  }

  private report(directive: Directive, diagnostic: Diagnostic): void {
    if (!this.reported.has(directive) || diagnostic.kind === 'error') this.reported.set(directive, diagnostic);
  }
}

function withSiblings(directive: Directive, reference: Reference, inherited: Value, inline: MapValue): Value {
  const names = siblingNames(directive);
  if (reference.mode === 'append')
    throw new MergeError(
      `Merge mode "append" only valid on arrays: the keys beside this \`$ref\` (${names}) make it a map.`,
    );
  if (inherited.kind === 'map')
    return mergeMaps(inherited, [inline], (!isHole(inherited) && reference.options) || DEFAULT_MERGE);
  if (isLaterSyntax(reference) && isNull(inherited)) return inline;
  if (!isLaterSyntax(reference) && inherited.kind === 'list') return inherited;
  const target = inherited.kind === 'list' ? 'an array' : 'a scalar';
  throw new MergeError(`This \`$ref\` gives ${target}, so the keys beside it (${names}) cannot be merged in.`);
}

function siblingNames(directive: Directive): string {
  return listed(siblingsOf(directive).map(([key]) => quote(key)));
}

function droppedSiblings(directive: Directive, reference: Reference, inherited: Value): string | undefined {
  if (siblingsOf(directive).length === 0) return undefined;
  if (reference.mode === 'replace')
    return `The mode \`replace\` drops ${siblingNames(directive)}, written beside this \`${directive.key}\`.`;
  if (inherited.kind !== 'list' || isLaterSyntax(reference)) return undefined;
  return `This \`$ref\` gives a list, which replaces ${siblingNames(directive)}, written beside it.`;
}
