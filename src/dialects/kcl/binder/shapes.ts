import { LIMITS } from '../../../model/limits.js';
import { inclusionAt, type Inclusion } from '../../../model/origin.js';
import type {
  Attribute,
  Check,
  Decorator,
  Expression,
  IndexSignature,
  Name,
  NamedType,
  Statement,
  TypeNode,
  Unification,
} from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { pathOf, type SchemaDeclaration, type Site } from './names.js';
import type { Types } from './types.js';
import { forEachStatement, writesIn, type Write } from './writes.js';

/** Something in a schema's body, with the bases and mixins that brought it to the schema in hand. */
export interface Included {
  readonly site: Site;
  readonly via: readonly Inclusion[];
}

export interface Member extends Included {
  readonly name: Name;
  /** Missing for a name that is only assigned. */
  readonly type?: TypeNode;
  readonly optional: boolean;
  readonly decorators: readonly Decorator[];
}

export interface Condition extends Included {
  readonly check: Check;
  /** Those of the `if` statements around an `assert`. */
  readonly guards: readonly Expression[];
}

/** A schema with its bases and mixins applied. */
export interface Shape {
  readonly members: Map<string, Member>;
  readonly writes: Map<string, readonly Write[]>;
  /** By check, so that one which arrives twice counts once. */
  readonly conditions: Map<Check, Condition>;
  readonly ancestors: Set<SchemaDeclaration>;
  /** Bases and mixins from outside the repository, by qualified name. */
  readonly externals: Map<string, Included & { readonly node: NamedType }>;
  signature?: Included & { readonly node: IndexSignature };
  isRelaxed: boolean;
  /** An error hides a part of it. */
  isIncomplete: boolean;
  depth: number;
}

interface Clause {
  readonly node: NamedType;
  readonly site: Site;
}

/** A base or a mixin that makes a schema endless. */
export interface Overflow {
  readonly node: NamedType;
  readonly reason: 'cycle' | 'depth' | 'size';
  /** The other clauses of a cycle. */
  readonly through: readonly Clause[];
}

const NO_STEPS: readonly Inclusion[] = [];

export function isMixin({ node }: SchemaDeclaration): boolean {
  return node.keyword === 'mixin' || (node.keyword === 'schema' && node.name.name.endsWith('Mixin'));
}

/** Whether a statement directly in a schema's body declares an attribute. */
export function declaresMember(statement: Statement): statement is Attribute | Unification {
  return statement.kind === 'attribute' || statement.kind === 'unify';
}

export function memberOf(statement: Attribute | Unification, site: Site): Member {
  const { optional, decorators } = statement.kind === 'attribute' ? statement : { optional: false, decorators: [] };
  return { name: statement.name, type: statement.type, optional, decorators, site, via: NO_STEPS };
}

export class Shapes {
  private readonly shapes = new Map<SchemaDeclaration, Shape>();
  private readonly building = new Set<SchemaDeclaration>();
  private copied = 0;
  readonly overflows = new Map<SchemaDeclaration, Overflow>();

  constructor(private readonly types: Types) {}

  of(declaration: SchemaDeclaration): Shape {
    // A stack of our own, because a chain of bases may be longer than the call stack allows.
    const pending = [declaration];
    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      if (!this.shapes.has(top)) {
        this.building.add(top);
        const next = this.partsOf(top).find((part) => !this.shapes.has(part) && !this.building.has(part));
        if (next) {
          pending.push(next);
          continue;
        }
        this.shapes.set(top, this.build(top));
        this.building.delete(top);
      }
      pending.pop();
    }
    return this.shapes.get(declaration) ?? emptyShape();
  }

  private partsOf({ node, site }: SchemaDeclaration): SchemaDeclaration[] {
    return [...foundationsOf(node), ...node.mixins].flatMap((part) => this.types.schemaOf({ node: part, site }) ?? []);
  }

  private build(declaration: SchemaDeclaration): Shape {
    const { node, site } = declaration;
    const shape = emptyShape();
    for (const base of foundationsOf(node)) this.include(shape, declaration, base, 'base');
    addBody(shape, declaration);
    for (const mixin of node.mixins) this.include(shape, declaration, mixin, 'mixin');
    if (node.indexSignature) shape.signature = { node: node.indexSignature, site, via: [] };
    return shape;
  }

  private include(shape: Shape, host: SchemaDeclaration, node: NamedType, role: 'base' | 'mixin'): void {
    const { site } = host;
    const meaning = this.types.lookUp(site, node.path);
    const steps = [inclusionAt(rangeOf(site.file, node), 'inheritance', node.path.join('.'), role), ...meaning.via];
    if (meaning.kind === 'external') {
      shape.externals.set(meaning.name, { node, site, via: meaning.via });
      return;
    }
    const declaration = this.types.schemaOf({ node, site });
    const part = declaration && this.shapes.get(declaration);
    const reason = declaration && this.overflowOf(part);
    if (reason)
      this.overflows.set(host, { node, reason, through: reason === 'cycle' ? this.clausesFrom(declaration) : [] });
    if (!declaration || !part || reason || part.isIncomplete) {
      shape.isIncomplete = true;
      return;
    }
    if (role === 'base') for (const ancestor of [declaration, ...part.ancestors]) shape.ancestors.add(ancestor);
    this.copied += (part.members.size + part.conditions.size) * (part.depth + 1);
    merge(shape, part, steps);
  }

  /** The clauses that lead from a schema that is still being built to the one in hand. */
  private clausesFrom(start: SchemaDeclaration): Clause[] {
    const open = Array.from(this.building);
    const cycle = open.slice(open.indexOf(start)).slice(0, LIMITS.nesting);
    return cycle.slice(0, -1).flatMap(({ node: { bases, mixins }, site }, index) => {
      const node = [...bases, ...mixins].find((part) => this.types.schemaOf({ node: part, site }) === cycle[index + 1]);
      return node ? { node, site } : [];
    });
  }

  private overflowOf(part: Shape | undefined): Overflow['reason'] | undefined {
    if (!part) return 'cycle';
    if (part.depth >= LIMITS.nesting) return 'depth';
    return this.copied > LIMITS.expandedValues && !part.isIncomplete ? 'size' : undefined;
  }
}

function emptyShape(): Shape {
  return {
    members: new Map(),
    writes: new Map(),
    conditions: new Map(),
    ancestors: new Set(),
    externals: new Map(),
    isRelaxed: false,
    isIncomplete: false,
    depth: 0,
  };
}

/** A rule takes its attributes from its protocol. */
function foundationsOf({ keyword, bases, protocol }: SchemaDeclaration['node']): readonly NamedType[] {
  return keyword === 'rule' && protocol ? [protocol, ...bases] : bases;
}

/** A required attribute whose type is one literal defaults to it. */
function withImpliedDefault(statement: Statement): Statement {
  if (statement.kind !== 'attribute' || statement.optional || statement.value) return statement;
  return statement.type.kind === 'literal' ? { ...statement, value: statement.type.literal } : statement;
}

/** A call or an instance that stands alone is there for the asserts and checks inside it. */
function checksOf(statement: Statement): Check[] {
  if (statement.kind !== 'expression') return statement.kind === 'assert' ? [statement] : [];
  return statement.values
    .filter((value) => value.kind === 'instance' || (value.kind === 'call' && pathOf(value.callee)?.join() !== 'print'))
    .map((test) => ({ test, guard: undefined, message: undefined, start: test.start, end: test.end }));
}

function addBody(shape: Shape, { node, site }: SchemaDeclaration): void {
  for (const statement of node.body.filter(declaresMember)) {
    const member = memberOf(statement, site);
    const inherited = shape.members.get(member.name.name)?.decorators;
    const keepsDecorators = inherited && member.decorators.length === 0;
    shape.members.set(member.name.name, keepsDecorators ? { ...member, decorators: inherited } : member);
  }
  for (const write of writesIn(node.body.map(withImpliedDefault), site)) {
    const { name } = write;
    if (!shape.members.has(name.name))
      shape.members.set(name.name, { name, optional: true, decorators: [], site, via: [] });
    shape.writes.set(name.name, [...(shape.writes.get(name.name) ?? []), write]);
  }
  forEachStatement(node.body, (statement, guards) => {
    for (const check of checksOf(statement)) shape.conditions.set(check, { check, guards, site, via: [] });
  });
  for (const check of node.checks) shape.conditions.set(check, { check, guards: [], site, via: [] });
  shape.isRelaxed ||= node.relaxed;
}

/** Adds what the shape does not declare yet. Values and checks add up. */
function merge(shape: Shape, part: Shape, steps: readonly Inclusion[]): void {
  const included = <T extends { readonly via?: readonly Inclusion[] }>(item: T): T => ({
    ...item,
    via: [...(item.via ?? []), ...steps],
  });
  for (const [name, member] of part.members) {
    const own = shape.members.get(name);
    if (!own || (!own.type && member.type)) shape.members.set(name, included(member));
  }
  for (const [name, writes] of part.writes) {
    const repeated = new Set(writes.map(({ value }) => value));
    const earlier = shape.writes.get(name)?.filter(({ value }) => !repeated.has(value)) ?? [];
    shape.writes.set(name, [...earlier, ...writes.map(included)]);
  }
  for (const [check, condition] of part.conditions) shape.conditions.set(check, included(condition));
  for (const [name, external] of part.externals) shape.externals.set(name, included(external));
  shape.signature ??= part.signature && included(part.signature);
  shape.isRelaxed ||= part.isRelaxed;
  shape.depth = Math.max(shape.depth, part.depth + 1);
}
