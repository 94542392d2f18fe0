import { Budget } from '../../model/budget.js';
import { getOrAdd } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import { didYouMean } from '../../model/near-miss.js';
import { startOfFile, type Range } from '../../model/origin.js';
import { childOf, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { resolveUri, splitReference, type Resource, type SchemaDocument } from './document.js';
import { JSON_SCHEMA_LIMITS } from './limits.js';

/** A schema in the dynamic scope in which it is reached. There is one object for each such pair. */
export interface SchemaNode {
  readonly value: Value;
  readonly resource: Resource;
  readonly scope: Scope;
  /** The schema that holds it, unless a reference got here first. */
  readonly parent?: SchemaNode;
}

/** What each dynamic anchor stands for: the outermost resource on the way here that declares it. */
interface Scope {
  /** `undefined` past the limit on dynamic scopes. */
  readonly bindings?: ReadonlyMap<string, Resource>;
  readonly nodes: Map<Value, SchemaNode>;
  readonly inner: Map<Resource, Scope>;
  /** Where each `$ref` within a resource leads. Most targets are named many times. */
  readonly targets: Map<Resource, Map<string, Followed>>;
}

type Unreachable =
  | {
      readonly status: 'external';
      readonly name: string;
      /** A clause that says why it was not downloaded. */
      readonly reason?: string;
      readonly policyFix?: string;
      /** The policy allows the download, and it failed. */
      readonly hasFailed?: boolean;
    }
  | { readonly status: 'dangling'; readonly reason: string }
  /** The file has an error of its own. */
  | { readonly status: 'unreadable' };

export type Located = { readonly status: 'found'; readonly resource: Resource } | Unreachable;

type Followed =
  | { readonly status: 'found'; readonly node: SchemaNode; readonly needs: readonly Range[] }
  | { readonly status: 'undecided' }
  | Unreachable;

/** Finds the resource that an address names outside the document that holds it. */
export type Locate = (from: Resource, address: string) => Located;

export function resourceInDocument(from: Resource, address: string): Resource | undefined {
  return address === '' ? from : from.document.byUri.get(resolveUri(address, from.uri) ?? '');
}

/** One step of a JSON Pointer. */
export function unescapeStep(step: string): string {
  return step.includes('~') ? step.replaceAll('~1', '/').replaceAll('~0', '~') : step;
}

function scopeOf(bindings?: ReadonlyMap<string, Resource>): Scope {
  return { bindings, nodes: new Map(), inner: new Map(), targets: new Map() };
}

/** Follows references. The translation into the model and the validator share it. */
export class Resolver {
  /** The keywords in which the translation found an error, or none if the whole schema is unread. The validator skips them. */
  readonly faulty = new Map<SchemaNode, Set<string>>();
  private readonly outermost = scopeOf(new Map());
  private readonly overflow = scopeOf();
  private readonly scopeCounts = new Map<Resource, number>();
  private readonly hints = new Budget(LIMITS.hintCandidates);

  constructor(private readonly locate: Locate) {}

  /** A schema where validation starts. */
  entry(value: Value, resource: Resource): SchemaNode {
    return this.nodeOf(value, resource, this.outermost);
  }

  rootOf(document: SchemaDocument): SchemaNode {
    return this.entry(document.root, document.top);
  }

  child(parent: SchemaNode, value: Value): SchemaNode {
    return this.nodeOf(value, parent.resource, parent.scope, parent);
  }

  follow(from: SchemaNode, keyword: string, reference: string): Followed {
    if (keyword !== '$ref' || !reference.startsWith('#')) return this.search(from, keyword, reference);
    const known = getOrAdd(from.scope.targets, from.resource, () => new Map<string, Followed>());
    const target = known.get(reference) ?? this.search(from, keyword, reference);
    if (target.status === 'found') known.set(reference, target);
    return target;
  }

  private search(from: SchemaNode, keyword: string, reference: string): Followed {
    const { address, fragment } = splitReference(reference);
    const near = resourceInDocument(from.resource, address);
    const located: Located = near ? { status: 'found', resource: near } : this.locate(from.resource, address);
    if (located.status === 'external' && fragment) return { ...located, name: `${located.name}#${fragment}` };
    if (located.status !== 'found') return located;
    if (keyword === '$ref' || !located.resource.dynamicAnchors.has(fragment)) {
      return this.inside(located.resource, fragment, from);
    }
    if (!from.scope.bindings) return { status: 'undecided' };
    return this.inside(from.scope.bindings.get(fragment) ?? located.resource, fragment, from);
  }

  private inside(start: Resource, fragment: string, from: SchemaNode): Followed {
    const { document } = start;
    const place = document === from.resource.document ? 'this file' : quote(document.file);
    const needs: Range[] = [];
    let resource = start.within ?? start;
    let value = start.root;
    if (fragment.startsWith('/')) {
      for (const escaped of fragment.slice(1).split('/')) {
        const key = unescapeStep(escaped);
        const entry = value.kind === 'map' ? value.entries.get(key) : undefined;
        const next = value.kind === 'list' && /^(0|[1-9]\d*)$/.test(key) ? value.items[Number(key)] : entry?.value;
        if (!next)
          return this.missing(
            `${place} has no ${quote(key)} there`,
            key,
            value.kind === 'map' ? value.entries : undefined,
          );
        needs.unshift(entry?.keyOrigin ?? next.origin);
        value = next;
        resource = document.resources.get(value) ?? resource;
      }
    } else if (fragment !== '') {
      const anchored = start.anchors.get(fragment);
      if (!anchored) return this.missing(`${place} has no anchor ${quote(fragment)}`, fragment, start.anchors);
      needs.push(...placesOf(anchored, ['$anchor', '$dynamicAnchor', '$id', 'id']));
      value = anchored;
    }
    if (start !== from.resource) needs.push(...placesOf(start.root, ['$id', 'id']), startOfFile(document.file));
    return { status: 'found', node: this.nodeOf(value, resource, from.scope), needs };
  }

  private missing(reason: string, name: string, known?: ReadonlyMap<string, unknown>): Unreachable {
    const hint = known && !this.hints.isSpent ? didYouMean(name, known.keys()) : '';
    this.hints.spend(known?.size ?? 0);
    return { status: 'dangling', reason: `${reason}.${hint}` };
  }

  private nodeOf(value: Value, outer: Resource, outerScope: Scope, parent?: SchemaNode): SchemaNode {
    const resource = outer.document.resources.get(value) ?? outer;
    const scope = resource.dynamicAnchors.size > 0 ? this.enter(outerScope, resource) : outerScope;
    let node = scope.nodes.get(value);
    if (!node) scope.nodes.set(value, (node = { value, resource, scope, parent }));
    return node;
  }

  private enter(outer: Scope, resource: Resource): Scope {
    return getOrAdd(outer.inner, resource, () => {
      const { bindings } = outer;
      const unbound = [...resource.dynamicAnchors.keys()].filter((name) => !bindings?.has(name));
      if (!bindings || unbound.length === 0) return outer;
      const count = this.scopeCounts.get(resource) ?? 0;
      if (count >= JSON_SCHEMA_LIMITS.dynamicScopes) return this.overflow;
      this.scopeCounts.set(resource, count + 1);
      return scopeOf(new Map([...bindings, ...unbound.map((name) => [name, resource] as const)]));
    });
  }
}

function placesOf(schema: Value, keywords: readonly string[]): Range[] {
  return keywords.flatMap((keyword) => childOf(schema, keyword)?.origin ?? []);
}
