import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Deprecation } from '../../../model/schema.js';
import { quote } from '../../../model/wording.js';
import type { Site } from '../binder/names.js';
import { forEachTypeName } from '../binder/package-faults.js';
import { attributeType } from '../binder/shapes.js';
import { elementTypeOf, schemaNamedBy, typeOf, type Type } from '../binder/types.js';
import { deprecationOf } from '../contract/annotations.js';
import type { Unit } from '../programs/units.js';
import type { ConfigItem, Expression, ListItem, Name, NamedType, Span } from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachChild, type Node } from '../syntax/walk.js';

// Finds where deprecated schemas and attributes are used. It walks the syntax tree and follows declared types into
// literals, without running anything, so it also covers libraries and programs that cannot run.

class UseFinder {
  constructor(
    private readonly site: Site,
    private readonly found: Diagnostic[],
  ) {}

  visit(node: Node): void {
    const { site } = this;
    const path = node.kind === 'instance' ? pathOf(node.schema) : undefined;
    if (node.kind === 'instance' && path) {
      const named: NamedType = { ...node.schema, kind: 'named', path };
      this.visitTypeName(named);
      this.visitValue(node.config, typeOf(named, site));
    }
    if ((node.kind === 'assign' || node.kind === 'attribute') && node.type && node.value) {
      this.visitValue(node.value, typeOf(node.type, site));
    }
    forEachChild(node, (child) => this.visit(child));
  }

  visitTypeName(node: NamedType): void {
    const schema = schemaNamedBy(node, this.site);
    if (schema) this.report(node, schema.name, deprecationOf(schema.site, schema.node.decorators));
  }

  /** Follows a literal that KCL will convert to the type. */
  private visitValue(value: Expression | ListItem | ConfigItem, type: Type | undefined): void {
    if (!type) return;
    if (value.kind === 'config') for (const item of value.items) this.visitValue(item, type);
    if (value.kind === 'list') for (const item of value.items) this.visitValue(item, elementTypeOf(type));
    if (value.kind === 'if')
      for (const { body } of value.branches) for (const item of body) this.visitValue(item, type);
    if (value.kind !== 'entry') return;
    const keys = value.path ?? (value.key.kind === 'string' ? [{ ...value.key, name: value.key.value }] : []);
    const inner = keys.reduce<Type | undefined>((outer, key) => outer && this.enter(outer, key), type);
    if (keys.length > 0) this.visitValue(value.value, inner);
  }

  private enter(type: Type, key: Omit<Name, 'kind'>): Type | undefined {
    if (type.kind !== 'instance') return elementTypeOf(type);
    const member = type.schema.shape.members.get(key.name);
    if (member) this.report(key, `${type.schema.name}.${key.name}`, deprecationOf(member.site, member.decorators));
    return member && attributeType(member);
  }

  private report(span: Span, name: string, deprecation: Deprecation | undefined): void {
    if (!deprecation) return;
    this.found.push({
      kind: 'deprecated-use',
      message: `${quote(name)} is deprecated${deprecation.reason ? ` (${quote(deprecation.reason)})` : ''}.`,
      origin: rangeOf(this.site.file, span),
      subject: name.split('.').at(-1),
      suspects: [deprecation.origin],
    });
  }
}

export function findDeprecatedUses({ namespace, files }: Unit): Diagnostic[] {
  if (!namespace.binder.project.hasDeprecations) return [];
  const found: Diagnostic[] = [];
  const finders = new Map(files.map((file) => [file, new UseFinder({ namespace, file }, found)]));
  for (const [file, finder] of finders) for (const statement of file.statements) finder.visit(statement);
  for (const declaration of namespace.declarations) {
    const finder = finders.get(declaration.site.file);
    if (finder) forEachTypeName(declaration, (named) => finder.visitTypeName(named));
  }
  return found;
}
