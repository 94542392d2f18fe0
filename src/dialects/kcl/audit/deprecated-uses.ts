import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Deprecation } from '../../../model/schema.js';
import { quote } from '../../../model/wording.js';
import { deprecationOf } from '../contract/annotations.js';
import { forEachTypeName, type Declarations } from '../binder/declarations.js';
import { pathOf, type SchemaDeclaration, type Site } from '../binder/names.js';
import type { WrittenType } from '../binder/types.js';
import type { Unit } from '../programs/units.js';
import type { ConfigItem, Expression, ListItem, Name, NamedType, Span } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachChild, type Node } from '../syntax/walk.js';

/** Finds uses in the text, so that those in libraries and in programs that cannot run are found too. */
class UseFinder {
  constructor(
    private readonly declarations: Declarations,
    private readonly site: Site,
    private readonly found: Diagnostic[],
  ) {}

  visit(node: Node): void {
    const { site } = this;
    const path = node.kind === 'instance' ? pathOf(node.schema) : undefined;
    if (node.kind === 'instance' && path) {
      const named: NamedType = { ...node.schema, kind: 'named', path };
      this.visitTypeName(named);
      this.visitValue(node.config, { node: named, site });
    }
    if ((node.kind === 'assign' || node.kind === 'attribute') && node.type && node.value) {
      this.visitValue(node.value, { node: node.type, site });
    }
    forEachChild(node, (child) => this.visit(child));
  }

  visitTypeName(node: NamedType): void {
    const schema = this.declarations.types.schemaOf({ node, site: this.site });
    if (schema) this.report(node, schema.name.name, deprecationOf(schema.site, schema.node.decorators));
  }

  /** Follows a literal that KCL will convert to the type. */
  private visitValue(value: Expression | ListItem | ConfigItem, type: WrittenType | undefined): void {
    if (!type) return;
    if (value.kind === 'config') for (const item of value.items) this.visitValue(item, type);
    if (value.kind === 'list') for (const item of value.items) this.visitValue(item, this.contentOf(type));
    if (value.kind === 'if')
      for (const { body } of value.branches) for (const item of body) this.visitValue(item, type);
    if (value.kind !== 'entry') return;
    const keys = value.path ?? (value.key.kind === 'string' ? [{ ...value.key, name: value.key.value }] : []);
    const inner = keys.reduce<WrittenType | undefined>((outer, key) => outer && this.enter(outer, key), type);
    if (keys.length > 0) this.visitValue(value.value, inner);
  }

  private enter(type: WrittenType, key: Omit<Name, 'kind'>): WrittenType | undefined {
    const schema: SchemaDeclaration | undefined = this.declarations.types.schemaOf(type);
    if (!schema) return this.contentOf(type);
    const member = this.declarations.shapes.of(schema).members.get(key.name);
    if (member) this.report(key, `${schema.name.name}.${key.name}`, deprecationOf(member.site, member.decorators));
    return member?.type && { node: member.type, site: member.site };
  }

  private contentOf(type: WrittenType): WrittenType | undefined {
    const [only, other] = this.declarations.types.alternativesOf(type);
    if (only?.kind !== 'plain' || other) return undefined;
    const node = only.node.kind === 'list' ? only.node.item : only.node.kind === 'dict' ? only.node.value : undefined;
    return node && { node, site: only.site };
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

export function findDeprecatedUses(declarations: Declarations, unit: Unit): Diagnostic[] {
  if (!declarations.project.hasDeprecations) return [];
  const found: Diagnostic[] = [];
  const finders = new Map(
    unit.files.map((file) => [file, new UseFinder(declarations, { package: unit.package, file }, found)]),
  );
  for (const [file, finder] of finders) for (const statement of file.statements) finder.visit(statement);
  for (const declaration of declarations.names.of(unit.package).declarations) {
    const finder = finders.get(declaration.site.file);
    if (finder) forEachTypeName(declaration, (named) => finder.visitTypeName(named));
  }
  return found;
}
