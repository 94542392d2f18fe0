import type { Origin } from '../../model/origin.js';
import { childOf, textOf, type MapValue, type Value } from '../../model/value.js';
import { assertionOf, declaredDraft, DEFAULT_DRAFT, DEFINITION_KEYWORDS, REFERENCE_KEYWORDS } from './drafts.js';
import { isTrue } from './keyword.js';
import { plainDeclarationAt } from './plain.js';
import type { Draft } from './vocabulary.js';

/** The base of a file that has no absolute `$id`. */
const REPOSITORY = 'repository:///';
const IDENTIFIERS = ['$id', 'id', '$anchor', '$dynamicAnchor', '$recursiveAnchor'];
const SAMPLE_KEYWORDS = new Set(['default', 'examples', 'example']);

/** A schema with an address of its own: the root of a document, or a subschema with an `$id`. */
export interface Resource {
  readonly document: SchemaDocument;
  readonly root: Value;
  readonly uri: string;
  readonly draft: Draft;
  readonly anchors: Map<string, Value>;
  /** `$recursiveAnchor` is the one with the empty name. */
  readonly dynamicAnchors: Map<string, Value>;
  /** What its references name before the `#`. */
  readonly addresses: Set<string>;
  /** Set if `root` only has a name of its own, and belongs to this other resource. */
  readonly within?: Resource;
}

/** A member of `definitions` or `$defs`. */
export interface NamedSchema {
  readonly name: string;
  readonly origin: Origin;
  readonly value: Value;
  /** The schema that holds the definitions. */
  readonly parent: Value;
  readonly resource: Resource;
}

export function splitReference(reference: string): { address: string; fragment: string } {
  const hash = reference.indexOf('#');
  if (hash < 0) return { address: reference, fragment: '' };
  return { address: reference.slice(0, hash), fragment: decodePercents(reference.slice(hash + 1)) };
}

export function decodePercents(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

export function resolveUri(address: string, base: string): string | undefined {
  return URL.canParse(address, base) ? new URL(address, base).href : undefined;
}

export function isRepositoryUri(uri: string): boolean {
  return uri.startsWith(REPOSITORY);
}

/** A document from outside the repository has its URL in place of a path. */
export function isRemote(file: string): boolean {
  return /^https?:\/\//.test(file);
}

/** One JSON or YAML document, with everything in it that a reference can name. */
export class SchemaDocument {
  readonly top: Resource;
  readonly resources = new Map<Value, Resource>();
  readonly byUri = new Map<string, Resource>();
  private readonly aliases = new Map<string, Resource>();
  readonly named = new Map<Value, NamedSchema>();

  constructor(
    readonly file: string,
    readonly root: Value,
    private readonly fixedDraft?: Draft,
    /** Holds unless the root names a draft. */
    inherited = DEFAULT_DRAFT,
  ) {
    const base = isRemote(file) ? file : REPOSITORY + file.split('/').map(encodeURIComponent).join('/');
    this.top = this.addResource(root, base, inherited);
    this.visit(root, this.top, true);
    for (const [uri, alias] of this.aliases) if (!this.byUri.has(uri)) this.byUri.set(uri, alias);
  }

  private addResource(root: Value, base: string, inherited: Draft): Resource {
    const declared = this.fixedDraft ?? declaredDraft(root);
    const draft = typeof declared === 'object' ? declared : inherited;
    const { address } = splitReference(idOf(root, draft));
    const uri = (address && resolveUri(address, base)) || base;
    const resource: Resource = {
      document: this,
      root,
      uri,
      draft,
      anchors: new Map(),
      dynamicAnchors: new Map(),
      addresses: new Set(),
    };
    this.resources.set(root, resource);
    if (!this.byUri.has(uri)) this.byUri.set(uri, resource);
    return resource;
  }

  /** A pointer may lead anywhere, so references are gathered everywhere; identifiers count in schemas only. */
  private visit(value: Value, outer: Resource, isSchema: boolean): void {
    if (value.kind === 'scalar') return;
    if (value.kind === 'list') {
      for (const item of value.items) this.visit(item, outer, isSchema);
      return;
    }
    const resource =
      isSchema && IDENTIFIERS.some((key) => value.entries.has(key)) ? this.identify(value, outer) : outer;
    value.entries.forEach(({ value: child }, key) => {
      if (child.kind !== 'scalar') this.visitKeyword(value, key, child, resource, isSchema);
      else if (typeof child.value === 'string' && REFERENCE_KEYWORDS.includes(key) && !child.value.startsWith('#')) {
        resource.addresses.add(splitReference(child.value).address);
      }
    });
  }

  private visitKeyword(parent: Value, key: string, child: Value, resource: Resource, isSchema: boolean): void {
    const assertion = assertionOf(key, resource.draft);
    const holdsData = assertion ? !assertion.holds : SAMPLE_KEYWORDS.has(key);
    const defines = DEFINITION_KEYWORDS.includes(key);
    if (!isSchema || child.kind !== 'map' || !(defines || assertion?.holds === 'map')) {
      this.visit(child, resource, isSchema && !holdsData);
      return;
    }
    child.entries.forEach(({ keyOrigin: origin, value }, name) => {
      if (defines) this.named.set(value, { name, origin, value, parent, resource });
      if (!plainDeclarationAt(value)) this.visit(value, resource, true);
    });
  }

  private identify(schema: MapValue, outer: Resource): Resource {
    const { address, fragment } = splitReference(idOf(schema, outer.draft));
    const hasAddress = address !== '' && schema !== this.root;
    const isHidden = schema.entries.has('$ref') && outer.draft.keywords.get('$ref')?.hidesSiblings;
    const resource = hasAddress && !isHidden ? this.addResource(schema, outer.uri, outer.draft) : outer;
    // Beside `$ref` it does not move the base, but validators still find the schema by it.
    const alias = hasAddress && isHidden ? resolveUri(address, outer.uri) : undefined;
    if (alias !== undefined) this.aliases.set(alias, { ...outer, root: schema, within: outer });
    const dynamic = textOf(childOf(schema, '$dynamicAnchor'));
    for (const anchor of [fragment, textOf(childOf(schema, '$anchor')), dynamic]) {
      if (anchor && !resource.anchors.has(anchor)) resource.anchors.set(anchor, schema);
    }
    if (dynamic) resource.dynamicAnchors.set(dynamic, schema);
    if (schema === resource.root && isTrue(childOf(schema, '$recursiveAnchor')))
      resource.dynamicAnchors.set('', schema);
    return resource;
  }
}

function idOf(schema: Value, { idKeywords }: Draft): string {
  return idKeywords.map((keyword) => textOf(childOf(schema, keyword))).find((id) => id !== undefined) ?? '';
}
