import { getOrAdd } from '../../model/collections.js';
import { canonicalJson, KINDS, kindOf, type Kind } from '../../model/json.js';
import type { Origin } from '../../model/origin.js';
import type {
  Constraint,
  ConstraintOf,
  EnumMember,
  Nominal,
  Schema,
  UnresolvedConstraint,
} from '../../model/schema.js';
import { allOf, withConstraints } from '../solver/builders.js';

/** A schema with its references followed: one flat list of all the constraints that a value must meet. */
export interface NormalForm {
  /** The schemas that were merged. The outermost comes first, and its annotations override those of later ones. */
  readonly nodes: readonly Schema[];
  readonly constraints: readonly Constraint[];
  readonly references: readonly Origin[];
  /** The same set of values as one schema. */
  readonly schema: Schema;
  /** A plain schema that is paired with one branch of a union. Its annotations were compared with the union's. */
  readonly isAnnotatedAbove?: boolean;
  /** The parts that only this side could not read. What the form seems to lack may have been in them. */
  readonly unread?: readonly UnresolvedConstraint[];
  /** For a part of an object that was split by its tag: which part, such as "when `kind` is `cat`". */
  readonly condition?: string;
  /** A limit kept some of its unions from being split into alternatives. */
  readonly isCutShort?: boolean;
  /** For a branch of a union that replaces one object: the other branches, which may hold the rest of its attributes. */
  readonly siblings?: readonly NormalForm[];
}

export function flatten(schemas: readonly Schema[]): NormalForm {
  const nodes = new Set<Schema>();
  const constraints = new Set<Constraint>();
  const references: Origin[] = [];
  const pending = [...schemas].reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (nodes.has(node)) continue;
    nodes.add(node);
    const targets: Schema[] = [];
    for (const constraint of node.constraints) {
      if (constraint.kind !== 'reference') constraints.add(constraint);
      else {
        references.push(constraint.origin);
        targets.push(constraint.target);
      }
    }
    for (const target of targets.reverse()) pending.push(target);
  }
  return { nodes: [...nodes], constraints: [...constraints], references, schema: allOf(schemas) };
}

/** The form of some branches, with the constraints around them added. Only the branches' annotations count. */
export function within(constraints: readonly Constraint[], branches: readonly Schema[]): NormalForm {
  const own = flatten(branches);
  const all = [...new Set([...constraints, ...own.constraints])];
  return { ...own, constraints: all, schema: constraints.length > 0 ? withConstraints(all) : own.schema };
}

export function constraintsOf<K extends Constraint['kind']>(form: NormalForm, kind: K): ConstraintOf<K>[] {
  return form.constraints.filter((constraint): constraint is ConstraintOf<K> => constraint.kind === kind);
}

export function has(form: NormalForm, ...kinds: Constraint['kind'][]): boolean {
  return form.constraints.some(({ kind }) => kinds.includes(kind));
}

/** The values that every `enum` of the form lists, by canonical JSON; `undefined` if it has no `enum`. */
export function membersOf(form: NormalForm): Map<string, EnumMember> | undefined {
  let common: Map<string, EnumMember> | undefined;
  for (const { members } of constraintsOf(form, 'enum')) {
    const entries = members.map((member) => [canonicalJson(member.value), member] as const);
    const earlier = common;
    common = new Map(earlier ? entries.filter(([key]) => earlier.has(key)) : entries);
  }
  return common;
}

/** The kinds that the form's types and enums allow. Unions are not looked into. */
export function kindsOf(form: NormalForm): readonly Kind[] {
  return getOrAdd(knownKinds, form.constraints, () => findKinds(form));
}

const knownKinds = new WeakMap<readonly Constraint[], readonly Kind[]>();

function findKinds(form: NormalForm): Kind[] {
  const members = membersOf(form);
  const listed = members && new Set(Array.from(members.values(), ({ value }) => kindOf(value)));
  const types = constraintsOf(form, 'type');
  return KINDS.filter((kind) => (listed?.has(kind) ?? true) && types.every(({ kinds }) => kinds.includes(kind)));
}

export function isNothing(form: NormalForm): boolean {
  return kindsOf(form).length === 0 || constraintsOf(form, 'not').some(({ schema }) => schema.constraints.length === 0);
}

/** Whether the schema is written to accept nothing, as `false` is. */
export function isForbidden({ constraints }: Schema): boolean {
  return constraints.some((each) =>
    each.kind === 'type' ? each.kinds.length === 0 : each.kind === 'not' && each.schema.constraints.length === 0,
  );
}

export function nominalOf(form: NormalForm): Nominal | undefined {
  return form.nodes.find(({ nominal }) => nominal)?.nominal;
}

/** The named declaration that the form refers to, unless the form adds constraints of its own. */
export function declarationOf(form: NormalForm): Schema | undefined {
  const [node, ...others] = form.nodes.filter(({ constraints }) =>
    constraints.some(({ kind }) => kind !== 'reference'),
  );
  if (node?.name === undefined) return undefined;
  const parts = new Set(others.length > 0 ? flatten([node]).nodes : []);
  return others.every((other) => parts.has(other)) ? node : undefined;
}

/** The attributes that a constraint declares or requires. */
export function namesIn(constraint: Constraint): string[] {
  if (constraint.kind === 'required') return [...constraint.names.keys()];
  return constraint.kind === 'attributes' ? [...constraint.attributes.keys()] : [];
}

export function originsOf(facts: Iterable<{ readonly origin: Origin }>): Origin[] {
  return Array.from(facts, ({ origin }) => origin);
}
