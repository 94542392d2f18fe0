import { didYouMean } from '../../../model/near-miss.js';
import { quote } from '../../../model/wording.js';
import {
  throughVariables,
  type Binding,
  type Import,
  type Namespace,
  type SchemaDeclaration,
} from '../binder/names.js';
import { attributeType } from '../binder/shapes.js';
import { ANY, describeType, schemaNamedBy, typeNamedBy, typeOf, type Type } from '../binder/types.js';
import type { Member, Name, TypeNode } from '../syntax/ast.js';
import { forEachNamedType } from '../syntax/walk.js';
import { BUILTIN_TYPES } from './builtins.js';
import { infer } from './expressions.js';
import { unknownAttributeMessage } from './messages.js';
import { localsWith, report, type Scope } from './scope.js';

function importType({ namespace }: Scope, { target }: Import): Type {
  return target.kind === 'package' ? { kind: 'package', namespace: namespace.binder.namespaceOf(target.package) } : ANY;
}

/** The type of a top-level name as a value. `+=` and its like define no name. */
function declaredType(binding: Binding): Type | undefined {
  if (binding.kind !== 'declared') return undefined;
  const { declaration } = binding;
  if (
    declaration.kind === 'variable' &&
    !declaration.writes.some(({ operator }) => operator === '=' || operator === ':')
  )
    return undefined;
  const type = typeNamedBy(throughVariables(binding));
  return type.kind === 'instance' ? { kind: 'schema', schema: type.schema } : ANY;
}

/** The declared type of an attribute that the body of a schema can read. */
export function ownAttributeType(schema: SchemaDeclaration, name: string): Type | undefined {
  const { protocol } = schema.node;
  const host = protocol && schemaNamedBy(protocol, schema.site);
  const attribute = schema.shape.members.get(name) ?? host?.shape.members.get(name);
  return attribute && attributeType(attribute);
}

export function inferName(scope: Scope, node: Name): Type {
  const { name } = node;
  const { schema, namespace } = scope;
  const local = localsWith(scope, name)?.variables.get(name);
  const known = local ?? (schema && ownAttributeType(schema, name));
  if (known) return known;
  // A mixin or a rule reads the attributes of a host that it does not know.
  const isOpen = schema && (schema.noun === 'mixin' || schema.node.keyword === 'rule' || schema.mayDeclareMore);
  if (isOpen && !/^[A-Z]/.test(name)) return ANY;
  const global = scope.globals.get(name) ?? declaredType(namespace.find(name, scope.file)) ?? BUILTIN_TYPES.get(name);
  if (global) return global;
  const imported = namespace.visibleImport(scope.file, name);
  if (imported) return importType(scope, imported);
  if (namespace.isIncomplete || (isOpen && schema.noun !== 'mixin')) return ANY;
  const candidates = [...(schema?.shape.members.keys() ?? []), ...namespace.byName.keys()];
  report(scope, node, 'undefined-name', `${quote(name)} is not defined.${didYouMean(name, candidates)}`, {
    subject: name,
  });
  return ANY;
}

/** The type that an annotation in a statement or an expression names. Reports the names that are not defined. */
export function annotatedType(scope: Scope, node: TypeNode | undefined): Type {
  forEachNamedType(node, ({ start, end, path }) => {
    const [first, second] = path.map((name): Name => ({ kind: 'name', start, end, name }));
    if (first)
      infer(scope, second ? { kind: 'member', start, end, object: first, name: second, optional: false } : first);
  });
  return typeOf(node, scope);
}

/** Before a dot, an import wins over an attribute or a config key of the same name. */
function inferObject(scope: Scope, { object }: Member): Type {
  const imported = object.kind === 'name' && scope.namespace.ownImport(scope.file, object.name);
  if (!imported) return infer(scope, object);
  const isShadowed =
    localsWith(scope, object.name) !== undefined || scope.namespace.byName.get(object.name)?.kind === 'variable';
  return isShadowed ? ANY : importType(scope, imported);
}

export function inferMember(scope: Scope, node: Member): Type {
  const object = inferObject(scope, node);
  const { name } = node.name;
  switch (object.kind) {
    case 'package':
      return inferPackageMember(scope, object.namespace, node.name);
    case 'instance': {
      const { schema } = object;
      const attribute = schema.shape.members.get(name);
      if (attribute) return attributeType(attribute);
      if (schema.takesOtherKeys || schema.noun === 'mixin' || name === 'instances') return ANY;
      const details = { subject: name, suspects: [schema.rangeOf(schema.node.header)] };
      report(scope, node.name, 'unknown-attribute', unknownAttributeMessage(schema, name), details);
      return ANY;
    }
    case 'bool':
    case 'int':
    case 'float':
    case 'list':
      report(scope, node.name, 'unknown-attribute', `${quote(describeType(object))} has no attribute ${quote(name)}.`);
      return ANY;
    default:
      return ANY;
  }
}

function inferPackageMember(scope: Scope, namespace: Namespace, node: Name): Type {
  const { name } = node;
  const type = declaredType(namespace.find(name));
  if (type || namespace.isIncomplete) return type ?? ANY;
  const hint = didYouMean(name, namespace.byName.keys());
  const named = `The package ${quote(namespace.source.name)} has no ${quote(name)}.${hint}`;
  const message = namespace.source.name ? named : `The module's root package has no ${quote(name)}.${hint}`;
  report(scope, node, 'unknown-attribute', message, { subject: name, stableText: named });
  return ANY;
}
