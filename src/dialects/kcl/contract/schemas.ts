import { getOrAdd } from '../../../model/collections.js';
import type { Kind } from '../../../model/json.js';
import { includedVia, type Inclusion, type Origin } from '../../../model/origin.js';
import {
  nothing,
  schemaOf,
  type Attribute,
  type Constraint,
  type Requirement,
  type Schema,
  type WrittenSchema,
} from '../../../model/schema.js';
import { lookUpType, rangeOfName, type AliasDeclaration, type SchemaDeclaration, type Site } from '../binder/names.js';
import type { Included, Member, Shape } from '../binder/shapes.js';
import { aliasFaultOf, membersOf, typeOf } from '../binder/types.js';
import { decisiveWrites } from '../binder/writes.js';
import type { Project } from '../project/project.js';
import type { DictType, KclFile, NamedType, Span, TypeNode, UnionType } from '../syntax/ast.js';
import { isPrivate } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { printType } from '../syntax/print.js';
import { defaultOf, deprecationOf, documentationOf, simpleDefaultOf } from './annotations.js';
import { CheckReader, onOtherKeys } from './checks.js';
import { DeclaredSchema, type Heading } from './declared-schema.js';
import { readGaps, skippedChecksOn } from './gaps.js';
import { Normaliser } from './normal-form.js';
import { isAttribute } from './scope.js';
import { ownTextOf, SelfContained } from './self-contained.js';
import { BASIC_KINDS, PRESENT_KINDS } from './subjects.js';
import { TYPE_NAMES } from './type-names.js';

const originOf = ({ site, via }: Included, span: Span): Origin => includedVia(rangeOf(site.file, span), via);
const isAny = (node: TypeNode | undefined): boolean => !node || (node.kind === 'basic' && node.name === 'any');

/**
 * By file and qualified name. Both commits get the same node for a self-contained schema with the same parts,
 * so that it is neither built twice nor compared.
 */
const sharedNodes = new WeakMap<KclFile, SharedNodes>();
type SharedNodes = Map<string, { readonly schema: Schema; readonly parts: readonly Schema[] }>;

/** Builds one node for each schema and alias. */
export class SchemaBuilder {
  readonly normaliser = new Normaliser();
  private readonly nodes = new Map<SchemaDeclaration | AliasDeclaration, Schema>();
  private readonly selfContained = new SelfContained();

  constructor(
    private readonly project: Project,
    private readonly withDocumentation: boolean,
  ) {}

  nodeOf(declaration: SchemaDeclaration | AliasDeclaration): Schema {
    return getOrAdd(this.nodes, declaration, () => {
      const parts = this.selfContained.partsOf(declaration)?.map((part) => this.nodeOf(part));
      if (!parts) return this.newNode(declaration);
      const { site, name, identifier } = declaration;
      const shared = getOrAdd(sharedNodes, site.file, (): SharedNodes => new Map());
      const key = `${this.project.qualify(site.file.path, name)} ${identifier.start} ${this.withDocumentation}`;
      const known = shared.get(key);
      if (known?.parts.every((part, index) => part === parts[index])) return known.schema;
      const schema = this.newNode(declaration);
      shared.set(key, { schema, parts });
      return schema;
    });
  }

  /** The type of a parameter or a result, which is free without an annotation. */
  ofAnnotation(node: TypeNode | undefined, site: Site): readonly Constraint[] {
    return node && !isAny(node) ? this.ofType(node, { site, via: [] }) : [];
  }

  private newNode(declaration: SchemaDeclaration | AliasDeclaration): Schema {
    const { name, identifier, site } = declaration;
    const node = declaration.kind === 'schema' ? declaration.node : undefined;
    const origin = rangeOf(site.file, node?.header ?? identifier);
    const isDocumented = this.withDocumentation && !this.project.isOutside(site.file.path);
    const heading = {
      origin,
      name,
      typeNames: TYPE_NAMES,
      nominal: declaration.kind === 'schema' ? this.nominalOf(declaration) : undefined,
      documentation: isDocumented ? documentationOf(site, node?.documentation) : undefined,
      deprecation: node && deprecationOf(site, node.decorators),
    };
    return new DeclaredSchema(heading, declaration, this);
  }

  constraintsOf(declaration: SchemaDeclaration | AliasDeclaration, origin: Origin): Constraint[] {
    return declaration.kind === 'alias' ? this.ofAlias(declaration) : this.ofSchema(declaration, origin);
  }

  writtenOf(declaration: SchemaDeclaration | AliasDeclaration, heading: Heading): WrittenSchema | undefined {
    const own = declaration.kind === 'schema' ? ownTextOf(declaration) : undefined;
    if (!own) return undefined;
    const { nominal, deprecation, documentation } = heading;
    const text = `${nominal?.identity} ${deprecation?.rejectsUse} ${own.text}\0${documentation?.text}`;
    return { text, language: TYPE_NAMES, targets: own.named.map((target) => this.nodeOf(target)) };
  }

  private nominalOf(declaration: SchemaDeclaration): Schema['nominal'] {
    if (isPrivate(declaration.name)) return undefined;
    const identityOf = ({ site, name }: SchemaDeclaration): string => this.project.qualify(site.file.path, name);
    const { bases, protocol } = declaration.node;
    const all = bases.length > 0 || protocol ? Array.from(declaration.shape.ancestors) : [];
    const ancestors = all.filter(({ name }) => !isPrivate(name));
    return { identity: identityOf(declaration), ancestors: ancestors.map(identityOf) };
  }

  private ofAlias(alias: AliasDeclaration): Constraint[] {
    if (aliasFaultOf(alias)) return [{ kind: 'unresolved', origin: rangeOfName(alias) }];
    return this.ofType(alias.node.type, { site: alias.site, via: [] });
  }

  private ofSchema(declaration: SchemaDeclaration, origin: Origin): Constraint[] {
    const { shape } = declaration;
    if (shape.isCutOff) return [{ kind: 'unresolved', origin }];
    const parameters = [declaration, ...shape.ancestors].flatMap(({ node }) =>
      node.parameters.map(({ name }) => name.name),
    );
    const checks = shape.conditions.size > 0 ? new CheckReader(this.normaliser, shape, parameters) : undefined;
    const attributes = new Map<string, Attribute>();
    const names = new Map<string, Requirement>();
    for (const [name, member] of shape.members) {
      if (!isAttribute(shape, name)) continue;
      const attribute = this.ofMember(shape, member, checks, parameters);
      const fallback = attribute.schema.default;
      attributes.set(name, attribute);
      if (member.optional) continue;
      names.set(name, {
        origin: attribute.origin,
        filledByDefault: fallback !== undefined && fallback.text !== 'None',
      });
    }
    const gaps = readGaps(shape);
    for (const { name, optional, hasDefault, unread } of gaps.attributes) {
      attributes.set(name, { schema: schemaOf(unread.origin, unread), origin: unread.origin, nullIsAbsent: optional });
      if (!optional) names.set(name, { origin: unread.origin, filledByDefault: hasDefault });
    }
    const keys = shape.signature && this.keyTypeOf(shape.signature.node.key, shape.signature);
    return [
      { kind: 'type', kinds: ['object'], origin },
      { kind: 'attributes', attributes, others: this.othersOf(shape, origin), origin },
      { kind: 'required', names, origin },
      ...(keys ? [onOtherKeys(shape, keys)] : []),
      ...Array.from(shape.externals, ([name, part]): Constraint => ({
        kind: 'external',
        name,
        origin: originOf(part, part.node),
      })),
      ...(checks?.onWhole ?? []),
      ...gaps.others,
    ];
  }

  private ofMember(
    shape: Shape,
    member: Member,
    reader: CheckReader | undefined,
    parameters: readonly string[],
  ): Attribute {
    const { name, type, site, via, decorators, optional } = member;
    const origin = originOf(member, member.identifier);
    const own: Constraint[] = type ? this.ofType(type, member) : [{ kind: 'type', kinds: PRESENT_KINDS, origin }];
    const read = reader?.byAttribute.get(name) ?? [];
    const checks = shape.gaps.size > 0 ? [...read, ...skippedChecksOn(shape, name)] : read;
    const fallback = defaultOf(this.normaliser, shape, name, parameters);
    const schema = {
      origin,
      constraints: checks.length > 0 ? [...own, ...checks] : own,
      default: fallback && reader?.checkedDefaults.has(name) ? { ...fallback, isChecked: true } : fallback,
      deprecation: deprecationOf(site, decorators, via),
    };
    return { schema, origin, nullIsAbsent: optional };
  }

  private othersOf({ signature, isRelaxed }: Shape, origin: Origin): Schema | undefined {
    if (!signature) return isRelaxed ? undefined : nothing(origin);
    const { node, site } = signature;
    const schema = this.schemaOfPart(node.type, signature) ?? schemaOf(originOf(signature, node));
    return { ...schema, default: simpleDefaultOf(this.normaliser, node.value, site) };
  }

  private ofType(node: TypeNode, place: Included): Constraint[] {
    const origin = originOf(place, node);
    switch (node.kind) {
      case 'basic':
        return [{ kind: 'type', kinds: BASIC_KINDS[node.name], origin }];
      case 'literal':
        return [{ kind: 'enum', members: [{ value: node.literal.value, origin }], isType: true, origin }];
      case 'named':
        return this.ofName(node, place);
      case 'list': {
        const rest = this.schemaOfPart(node.item, place);
        const type: Constraint = { kind: 'type', kinds: ['array'], origin };
        return rest ? [type, { kind: 'items', prefix: [], rest, origin }] : [type];
      }
      case 'dict':
        return this.ofDict(node, place, origin);
      case 'union':
        return this.ofUnion(node, place, origin);
      case 'function':
        return [{ kind: 'external', name: printType(node), origin }];
    }
  }

  private schemaOfPart(node: TypeNode | undefined, place: Included): Schema | undefined {
    return node && !isAny(node) ? { origin: originOf(place, node), constraints: this.ofType(node, place) } : undefined;
  }

  /** `undefined` if every string is allowed. */
  private keyTypeOf(node: TypeNode | undefined, place: Included): Schema | undefined {
    const isFree = membersOf(typeOf(node, place.site)).some((type) =>
      type.kind === 'any' ? !type.isUnknown : type.kind === 'str' && type.literal === undefined,
    );
    return isFree ? undefined : this.schemaOfPart(node, place);
  }

  private ofDict({ key, value }: DictType, place: Included, origin: Origin): Constraint[] {
    const constraints: Constraint[] = [{ kind: 'type', kinds: ['object'], origin }];
    const keys = this.keyTypeOf(key, place);
    const others = this.schemaOfPart(value, place);
    if (others) constraints.push({ kind: 'attributes', attributes: new Map(), others, origin });
    if (keys) constraints.push({ kind: 'keys', schema: keys, origin });
    return constraints;
  }

  /** Basic types become one branch and literals another, so that their order and grouping do not matter. */
  private ofUnion({ members }: UnionType, place: Included, origin: Origin): Constraint[] {
    const basic = new Set<Kind>(members.flatMap((member) => (member.kind === 'basic' ? BASIC_KINDS[member.name] : [])));
    const literals = members.flatMap((member) =>
      member.kind === 'literal' ? { value: member.literal.value, origin: originOf(place, member) } : [],
    );
    const branches = members.flatMap((member) =>
      member.kind === 'basic' || member.kind === 'literal' ? [] : (this.schemaOfPart(member, place) ?? []),
    );
    if (literals.length > 0)
      branches.unshift(schemaOf(origin, { kind: 'enum', members: literals, isType: true, origin }));
    const type = schemaOf(origin, { kind: 'type', kinds: PRESENT_KINDS.filter((kind) => basic.has(kind)), origin });
    if (basic.size > 0) branches.unshift(type);
    if (members.some(isAny) || branches.length === 0) return [...type.constraints];
    return branches.length === 1
      ? branches.flatMap((only) => only.constraints)
      : [{ kind: 'union', branches, exclusive: false, origin }];
  }

  private ofName(node: NamedType, { site, via }: Included): Constraint[] {
    const binding = lookUpType(site, node.path);
    const steps: readonly Inclusion[] = binding.via.length > 0 ? [...binding.via, ...via] : via;
    const origin = originOf({ site, via: steps }, node);
    if (binding.kind === 'external') return [{ kind: 'external', name: binding.name, origin }];
    if (binding.kind !== 'declared') return [{ kind: 'unresolved', fingerprint: printType(node), origin }];
    const { declaration } = binding;
    if (declaration.kind !== 'variable') return [{ kind: 'reference', target: this.nodeOf(declaration), origin }];
    // Only a run could tell which type the variable computes, so its formula is compared.
    const { text, uses } = this.normaliser.ofWrites(decisiveWrites(declaration.writes), undefined);
    return [
      { kind: 'external', name: this.project.qualify(declaration.site.file.path, declaration.name), origin },
      { kind: 'opaque', fingerprint: text, text, uses, origin },
    ];
  }
}
