import type { Budget } from '../../../model/budget.js';
import { inclusionAt, type Inclusion, type Range } from '../../../model/origin.js';
import { KCL_LIMITS } from '../limits.js';
import type {
  Attribute,
  Check,
  Decorator,
  Expression,
  IndexSignature,
  NamedType,
  SchemaStatement,
  Skipped,
  Span,
  Statement,
  TypeNode,
  Unification,
} from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachStatement } from '../syntax/walk.js';
import { lookUpType, type Declared, type SchemaDeclaration, type Site } from './names.js';
import { schemaNamedBy, typeOf, type Type } from './types.js';
import { writesOf, type Write } from './writes.js';

// A shape is a schema with its bases and mixins applied. The shapes of those are built first, and then copied in:
// bases, the schema's own body, mixins. Each copied item records the clauses that brought it, for blame.

/** Something in a schema's body, with the bases and mixins that brought it to the shape that holds it. */
export interface Included {
  readonly site: Site;
  readonly via: readonly Inclusion[];
}

export interface Member extends Included, Declared {
  /** Missing for a name that is only assigned. */
  readonly type?: TypeNode;
  readonly optional: boolean;
  /** An instance without a value for it is an error. `name: Schema {...}` is neither this nor optional. */
  readonly required: boolean;
  readonly decorators: readonly Decorator[];
}

export interface Condition extends Included {
  readonly check: Check;
  /** Those of the `if` statements around an `assert`. */
  readonly guards: readonly Expression[];
}

export interface Gap extends Included {
  readonly skipped: Skipped;
}

export interface Shape {
  /** In the order that they are first declared or assigned, which is that of the output. */
  readonly members: Map<string, Member>;
  readonly writes: Map<string, readonly Write[]>;
  /** By check, so that one which is inherited twice counts once. */
  readonly conditions: Map<Check, Condition>;
  /** The bodies that make an instance, in the order that they run. */
  readonly lineage: SchemaDeclaration[];
  /** Its bases at any depth, without mixins. */
  readonly ancestors: Set<SchemaDeclaration>;
  /** Bases and mixins from outside the repository, by qualified name. */
  readonly externals: Map<string, Included & Clause>;
  signature?: Included & { readonly node: IndexSignature; readonly owner: SchemaDeclaration };
  /** The first base or mixin that is missing from `lineage`, and so may declare anything. */
  unreadable?: Clause;
  /** Set when one of its own clauses closes a cycle or passes a limit. `through` holds the rest of a cycle. */
  overflow?: { readonly node: NamedType; readonly reason: OverflowReason; readonly through: readonly Clause[] };
  isRelaxed: boolean;
  /** What a syntax error hides, and the bases and mixins whose names are unknown, which count as headers. */
  readonly gaps: Map<Span, Gap>;
  /** It has an `overflow`, or inherits from a schema that has. Such a shape is not compared, nor copied further. */
  isCutOff: boolean;
  depth: number;
}

export type OverflowReason = 'cycle' | 'depth' | 'size';

/** The name of a base or a mixin, where a schema lists it. */
interface Clause {
  readonly node: NamedType;
  readonly site: Site;
}

const NO_STEPS: readonly Inclusion[] = [];
/** A copy records each step of its inheritance. So many of them count as one more member. */
const STEPS_PER_MEMBER = 8;

/** Whether a statement directly in a schema's body declares an attribute. */
export function declaresMember(statement: Statement): statement is Attribute | Unification {
  return statement.kind === 'attribute' || statement.kind === 'unify';
}

export function declaredMember(statement: Attribute | Unification, site: Site): Member {
  const { name: identifier, type } = statement;
  const { optional, decorators } = statement.kind === 'attribute' ? statement : { optional: false, decorators: [] };
  const required = statement.kind === 'attribute' && !optional;
  return { name: identifier.name, identifier, type, optional, required, decorators, site, via: NO_STEPS };
}

export function attributeType({ type, site }: Member): Type {
  return typeOf(type, site);
}

/** Its name and its type. */
export function spanOfMember({ identifier: { start, end }, type }: Member): Span {
  return { start, end: type?.end ?? end };
}

export function rangeOfMember(member: Member): Range {
  return rangeOf(member.site.file, spanOfMember(member));
}

export function buildShape(start: SchemaDeclaration): Shape {
  // A stack of our own, because a chain of bases may be longer than the call stack allows.
  const stack = [start];
  const entered = new Set(stack);
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { node, site } = top;
    const parts = [...basesOf(node), ...node.mixins].map((clause) => schemaNamedBy(clause, site));
    const next = parts.find((part) => part && !part.knownShape && !entered.has(part));
    if (next) {
      stack.push(next);
      entered.add(next);
    } else {
      top.knownShape = combine(top, stack);
      stack.pop();
    }
  }
  return start.shape;
}

/** A rule takes its attributes from its protocol. */
function basesOf({ keyword, bases, protocol }: SchemaStatement): readonly NamedType[] {
  return keyword === 'rule' && protocol ? [protocol, ...bases] : bases;
}

/** `stack` holds the schemas that wait for this shape, and ends with the schema itself. */
function combine(schema: SchemaDeclaration, stack: readonly SchemaDeclaration[]): Shape {
  const { node, site } = schema;
  const shape: Shape = {
    members: new Map(),
    writes: new Map(),
    conditions: new Map(),
    lineage: [],
    ancestors: new Set(),
    externals: new Map(),
    isRelaxed: node.relaxed,
    gaps: new Map(node.skipped.map((skipped) => [skipped, { skipped, site, via: NO_STEPS }])),
    isCutOff: false,
    depth: 0,
  };
  for (const base of basesOf(node)) include(shape, { node: base, site }, 'base', stack);
  shape.lineage.push(schema);
  addBody(shape, schema);
  for (const mixin of node.mixins) include(shape, { node: mixin, site }, 'mixin', stack);
  if (node.indexSignature) shape.signature = { node: node.indexSignature, owner: schema, site, via: NO_STEPS };
  return shape;
}

function include(shape: Shape, clause: Clause, role: 'base' | 'mixin', stack: readonly SchemaDeclaration[]): void {
  const { node, site } = clause;
  const binding = lookUpType(site, node.path);
  if (binding.kind === 'external') {
    shape.externals.set(binding.name, { node, site, via: binding.via });
    shape.unreadable ??= clause;
    return;
  }
  const { inherited } = site.namespace.binder;
  const schema = schemaNamedBy(node, site);
  const part = schema?.knownShape;
  const reason = schema && overflowOf(part, inherited);
  if (reason) shape.overflow = { node, reason, through: reason === 'cycle' ? cycleFrom(schema, stack) : [] };
  if (!schema || !part || reason || part.isCutOff) {
    shape.gaps.set(node, { skipped: { part: 'header', start: node.start, end: node.end }, site, via: NO_STEPS });
    shape.isCutOff ||= schema !== undefined;
    shape.unreadable ??= part?.unreadable ?? clause;
    return;
  }
  if (role === 'base') for (const ancestor of [schema, ...part.ancestors]) shape.ancestors.add(ancestor);
  if (shape.lineage.length + part.lineage.length > KCL_LIMITS.ancestors) shape.unreadable ??= clause;
  else shape.lineage.push(...part.lineage);
  inherited.spend((part.members.size + part.conditions.size + part.gaps.size) * (1 + part.depth / STEPS_PER_MEMBER));
  merge(shape, part, [inclusionAt(rangeOf(site.file, node), 'inheritance', node.path.join('.'), role), ...binding.via]);
}

/** A part that has no shape yet is waiting for the schema that includes it. */
function overflowOf(part: Shape | undefined, inherited: Budget): OverflowReason | undefined {
  if (!part) return 'cycle';
  if (part.depth >= KCL_LIMITS.declarationChain) return 'depth';
  return inherited.isSpent && !part.isCutOff ? 'size' : undefined;
}

/** The clauses that lead from a schema on the stack to the top of it. */
function cycleFrom(start: SchemaDeclaration, stack: readonly SchemaDeclaration[]): Clause[] {
  const cycle = stack.slice(stack.indexOf(start)).slice(0, KCL_LIMITS.declarationChain);
  return cycle.slice(0, -1).flatMap(({ node: { bases, mixins }, site }, index) => {
    const node = [...bases, ...mixins].find((part) => schemaNamedBy(part, site) === cycle[index + 1]);
    return node ? { node, site } : [];
  });
}

/** A call or an instance that stands alone is there for the asserts and checks inside it. */
function checksOf(statement: Statement): Check[] {
  if (statement.kind !== 'expression') return statement.kind === 'assert' ? [statement] : [];
  return statement.values
    .filter((value) => value.kind === 'instance' || (value.kind === 'call' && pathOf(value.callee)?.join() !== 'print'))
    .map((test) => ({ test, guard: undefined, message: undefined, start: test.start, end: test.end }));
}

function addBody({ members, writes, conditions }: Shape, { node, site }: SchemaDeclaration): void {
  forEachStatement(node.body.statements, (statement, guards) => {
    if (guards.length === 0 && declaresMember(statement)) {
      const member = declaredMember(statement, site);
      const inherited = member.decorators.length === 0 ? members.get(member.name)?.decorators : undefined;
      members.set(member.name, inherited ? { ...member, decorators: inherited } : member);
    }
    for (const write of writesOf(statement, guards, site)) {
      const { name: identifier } = write;
      const { name } = identifier;
      const type = 'type' in statement ? statement.type : undefined;
      if (addsTo(members.get(name), type))
        members.set(name, {
          name,
          identifier,
          type,
          optional: true,
          required: false,
          decorators: [],
          site,
          via: NO_STEPS,
        });
      writes.set(name, [...(writes.get(name) ?? []), write]);
    }
    for (const check of checksOf(statement)) conditions.set(check, { check, guards, site, via: NO_STEPS });
  });
  for (const check of node.checks) conditions.set(check, { check, guards: [], site, via: NO_STEPS });
}

/** An assignment or a mixin declares a member only if it is new, or has had no type so far. */
function addsTo(known: Member | undefined, type: TypeNode | undefined): boolean {
  return !known || (!known.type && type !== undefined);
}

/** Adds what the shape does not declare yet. Values and checks add up. */
function merge(shape: Shape, part: Shape, steps: readonly Inclusion[]): void {
  const included = <T extends { readonly via?: readonly Inclusion[] }>(item: T): T => ({
    ...item,
    via: [...(item.via ?? []), ...steps],
  });
  for (const [name, member] of part.members)
    if (addsTo(shape.members.get(name), member.type)) shape.members.set(name, included(member));
  for (const [name, writes] of part.writes) {
    const repeated = new Set(writes.map(({ value }) => value));
    const earlier = shape.writes.get(name)?.filter(({ value }) => !repeated.has(value)) ?? [];
    shape.writes.set(name, [...earlier, ...writes.map(included)]);
  }
  for (const [check, condition] of part.conditions) shape.conditions.set(check, included(condition));
  for (const [name, external] of part.externals) shape.externals.set(name, included(external));
  for (const [span, gap] of part.gaps) shape.gaps.set(span, included(gap));
  shape.signature ??= part.signature && included(part.signature);
  shape.unreadable ??= part.unreadable;
  shape.isRelaxed ||= part.isRelaxed;
  shape.depth = Math.max(shape.depth, part.depth + 1);
}
