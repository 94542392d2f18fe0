import { didYouMean } from '../../../model/near-miss.js';
import { quote } from '../../../model/wording.js';
import type { Member, Name, TypeNode } from '../syntax/ast.js';
import { BUILTIN_TYPES } from './builtins.js';
import { report, scopeWith, type Context } from './context.js';
import { infer } from './expressions.js';
import { unknownAttributeMessage } from './faults.js';
import { attributeType, type SchemaInfo } from './schema-info.js';
import { symbolsOf, type Import, type PackageSymbols } from './symbols.js';
import { ANY, describeType, type Type } from './types.js';

function importType({ symbols }: Context, { target }: Import): Type {
  return target.kind === 'package' ? { kind: 'package', symbols: symbolsOf(symbols.host, target.package) } : ANY;
}

function declaredType(symbols: PackageSymbols, name: string): Type | undefined {
  if (symbols.variables.has(name)) return ANY;
  const type = symbols.typeNamed(name);
  return type && (type.kind === 'instance' ? { kind: 'schema', schema: type.schema } : ANY);
}

/** The declared type of an attribute that the body of a schema can read. */
export function ownAttributeType(schema: SchemaInfo, name: string): Type | undefined {
  const { protocol } = schema.node;
  const host = protocol && schema.symbols.schemaOf(protocol, schema.file);
  const attribute = schema.layout.attributes.get(name) ?? host?.layout.attributes.get(name);
  return attribute && attributeType(attribute);
}

export function inferName(context: Context, node: Name): Type {
  const { name } = node;
  const { schema, symbols } = context;
  const local = scopeWith(context, name)?.variables.get(name);
  const known = local ?? (schema && ownAttributeType(schema, name));
  if (known) return known;
  // A mixin or a rule reads the attributes of a host that it does not know.
  const isOpen = schema && (schema.isMixin || schema.node.keyword === 'rule' || schema.layout.unreadable);
  if (isOpen && !/^[A-Z]/.test(name)) return ANY;
  const global = context.globals.get(name) ?? declaredType(symbols, name) ?? BUILTIN_TYPES.get(name);
  if (global) return global;
  const imported = symbols.importNear(context.file, name);
  if (imported) return importType(context, imported);
  if (symbols.isIncomplete || (isOpen && !schema.isMixin)) return ANY;
  const candidates = [...(schema?.layout.attributes.keys() ?? []), ...symbols.variables, ...symbols.schemas.keys()];
  report(context, node, 'undefined-name', `${quote(name)} is not defined.${didYouMean(name, candidates)}`, {
    subject: name,
  });
  return ANY;
}

/** The type that an annotation in a statement or an expression names. Reports the names that are not defined. */
export function annotatedType(context: Context, node: TypeNode | undefined): Type {
  if (node) checkTypeNames(context, node);
  return context.symbols.typeOf(node, context.file);
}

function checkTypeNames(context: Context, node: TypeNode): void {
  if (node.kind !== 'named') {
    for (const part of partsOf(node)) if (part) checkTypeNames(context, part);
    return;
  }
  const { start, end } = node;
  const [first, second] = node.path.map((name): Name => ({ kind: 'name', start, end, name }));
  if (first)
    infer(context, second ? { kind: 'member', start, end, object: first, name: second, optional: false } : first);
}

function partsOf(node: TypeNode): readonly (TypeNode | undefined)[] {
  if (node.kind === 'list') return [node.item];
  if (node.kind === 'dict') return [node.key, node.value];
  return node.kind === 'union' ? node.members : node.kind === 'function' ? [...node.parameters, node.result] : [];
}

/** Before a dot, an import wins over an attribute or a config key of the same name. */
function inferObject(context: Context, { object }: Member): Type {
  const imported = object.kind === 'name' && context.symbols.importIn(context.file, object.name);
  if (!imported) return infer(context, object);
  const isShadowed = scopeWith(context, object.name) !== undefined || context.symbols.variables.has(object.name);
  return isShadowed ? ANY : importType(context, imported);
}

export function inferMember(context: Context, node: Member): Type {
  const object = inferObject(context, node);
  const { name } = node.name;
  switch (object.kind) {
    case 'package':
      return inferPackageMember(context, object.symbols, node.name);
    case 'instance': {
      const { schema } = object;
      const attribute = schema.layout.attributes.get(name);
      if (attribute) return attributeType(attribute);
      if (schema.takesOtherKeys || schema.isMixin || name === 'instances') return ANY;
      const blame = { subject: name, suspects: [schema.rangeOf(schema.node.header)] };
      report(context, node.name, 'unknown-attribute', unknownAttributeMessage(schema, name), blame);
      return ANY;
    }
    case 'bool':
    case 'int':
    case 'float':
    case 'list':
      report(
        context,
        node.name,
        'unknown-attribute',
        `${quote(describeType(object))} has no attribute ${quote(name)}.`,
      );
      return ANY;
    default:
      return ANY;
  }
}

function inferPackageMember(context: Context, symbols: PackageSymbols, node: Name): Type {
  const { name } = node;
  const type = declaredType(symbols, name);
  if (type || symbols.isIncomplete) return type ?? ANY;
  const hint = didYouMean(name, [...symbols.schemas.keys(), ...symbols.variables]);
  const message = `The package ${quote(symbols.source.name)} has no ${quote(name)}.${hint}`;
  report(context, node, 'unknown-attribute', message, { subject: name });
  return ANY;
}
