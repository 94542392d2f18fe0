import type { Range } from '../../../model/origin.js';
import type { IndexSignature, KclFile, NamedType, SchemaStatement, Span, TypeNode } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachStatement, namesSetBy, type PackageSymbols } from './symbols.js';
import type { Type } from './types.js';

/** Bases and mixins that one schema may have, at any depth. */
export const MOST_ANCESTORS = 1000;

export interface AttributeInfo {
  readonly name: string;
  readonly owner: SchemaInfo;
  /** The name and the type. */
  readonly span: Span;
  /** Missing where the name is only assigned to. */
  readonly typeNode: TypeNode | undefined;
  readonly required: boolean;
}

interface Layout {
  /** The bodies that make an instance, in the order that they run: bases, the schema, its mixins. */
  readonly lineage: readonly SchemaInfo[];
  readonly attributes: ReadonlyMap<string, AttributeInfo>;
  readonly indexSignature: { readonly node: IndexSignature; readonly owner: SchemaInfo } | undefined;
  /** A base or a mixin that could not be read, and so may declare anything. */
  readonly unreadable: { readonly node: NamedType; readonly owner: SchemaInfo } | undefined;
}

/** A schema, mixin, protocol or rule, with what it inherits. */
export class SchemaInfo {
  readonly instanceType: Type = { kind: 'instance', schema: this };
  private knownLayout: Layout | undefined;

  constructor(
    readonly node: SchemaStatement,
    readonly file: KclFile,
    readonly symbols: PackageSymbols,
  ) {}

  get name(): string {
    return this.node.name.name;
  }

  get isMixin(): boolean {
    return this.node.keyword === 'mixin' || this.name.endsWith('Mixin');
  }

  get layout(): Layout {
    return (this.knownLayout ??= layOut(this));
  }

  /** Whether a config may hold keys that are not attributes. */
  get takesOtherKeys(): boolean {
    const { indexSignature, unreadable, lineage } = this.layout;
    if (indexSignature || unreadable || this.node.keyword === 'rule') return true;
    return lineage.some((body) => body.node.relaxed);
  }

  mayDescendFrom(ancestor: SchemaInfo): boolean {
    if (this.node === ancestor.node) return true;
    return this.layout.unreadable !== undefined || this.layout.lineage.some(({ node }) => node === ancestor.node);
  }

  typeOf(node: TypeNode | undefined): Type {
    return this.symbols.typeOf(node, this.file);
  }

  rangeOf(span: Span): Range {
    return rangeOf(this.file, span);
  }
}

export function attributeType({ owner, typeNode }: AttributeInfo): Type {
  return owner.typeOf(typeNode);
}

function layOut(schema: SchemaInfo): Layout {
  const lineage: SchemaInfo[] = [];
  const attributes = new Map<string, AttributeInfo>();
  const open = new Set([schema]);
  let count = 0;
  let indexSignature: Layout['indexSignature'];
  let unreadable: Layout['unreadable'];

  const include = (owner: SchemaInfo, node: NamedType, isMixedIn: boolean): void => {
    const included = owner.symbols.schemaOf(node, owner.file);
    if (!included || ++count > MOST_ANCESTORS) unreadable ??= { node, owner };
    else if (!open.has(included)) {
      open.add(included);
      visit(included, isMixedIn);
      open.delete(included);
    }
  };
  const visit = (owner: SchemaInfo, isMixedIn: boolean): void => {
    const { node } = owner;
    if (node.keyword === 'rule' && node.protocol) include(owner, node.protocol, isMixedIn);
    for (const base of node.bases) include(owner, base, isMixedIn);
    lineage.push(owner);
    addAttributes(owner, attributes, isMixedIn);
    if (node.indexSignature && !(isMixedIn && indexSignature)) indexSignature = { node: node.indexSignature, owner };
    for (const mixin of node.mixins) include(owner, mixin, true);
  };
  visit(schema, false);
  return { lineage, attributes, indexSignature, unreadable };
}

function addAttributes(owner: SchemaInfo, attributes: Map<string, AttributeInfo>, isMixedIn: boolean): void {
  forEachStatement(owner.node.body, (statement) => {
    for (const { name, start, end } of namesSetBy(statement)) {
      const known = attributes.get(name);
      const typeNode = 'type' in statement ? statement.type : undefined;
      const redeclares = statement.kind === 'attribute' && !isMixedIn;
      if (known && (!typeNode || (known.typeNode && !redeclares))) continue;
      const required = statement.kind === 'attribute' && !statement.optional;
      attributes.set(name, { name, owner, span: { start, end: typeNode?.end ?? end }, typeNode, required });
    }
  });
}
