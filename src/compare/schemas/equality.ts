import { getOrAdd, groupBy } from '../../model/collections.js';
import { canonicalJson } from '../../model/json.js';
import type { BothSides } from '../../model/origin.js';
import { patternKey } from '../../model/regex.js';
import { subschemasOf, type Bound, type Constraint, type Schema } from '../../model/schema.js';

const IDENTICAL = 0;
const ANNOTATIONS_DIFFER = 1;
const DIFFERENT = 2;

interface Node {
  readonly a: Schema;
  readonly b: Schema;
  readonly parents: Node[];
  grade: number;
}

const boundKey = (bound: Bound | undefined): string => (bound ? `${bound.value}${bound.exclusive ? '!' : ''}` : '');

/** A key for everything in a constraint but its subschemas, attribute names and origins. */
export function shallowKeyOf(constraint: Constraint): string {
  switch (constraint.kind) {
    case 'type':
      return [...constraint.kinds].sort().join();
    case 'enum':
      return constraint.members
        .map(({ value }) => canonicalJson(value))
        .sort()
        .join();
    case 'range':
      return (
        constraint.measure + constraint.intervals.map(({ min, max }) => `${boundKey(min)}..${boundKey(max)}`).join()
      );
    case 'multiple':
      return String(constraint.divisor);
    case 'pattern':
      return patternKey(constraint.pattern);
    case 'format':
    case 'external':
      return constraint.name;
    case 'items':
      return `${constraint.prefix.length} ${Boolean(constraint.rest)}`;
    case 'unique':
      return JSON.stringify(constraint.by ? [...constraint.by].sort() : null);
    case 'contains':
      return `${constraint.min} ${constraint.max} ${constraint.evaluates}`;
    case 'attributes':
      return `${constraint.attributes.size} ${Boolean(constraint.others)} ${constraint.patterns?.length ? JSON.stringify(constraint.patterns.map(({ pattern }) => pattern)) : ''}`;
    case 'required':
      return JSON.stringify(
        Array.from(constraint.names, ([name, need]) => (need.filledByDefault ? '=' : '!') + name).sort(),
      );
    case 'unevaluated':
      return constraint.of;
    case 'union':
      return `${constraint.branches.length} ${constraint.exclusive}`;
    case 'conditional':
      return `${Boolean(constraint.then)} ${Boolean(constraint.otherwise)}`;
    case 'opaque':
    case 'unresolved':
      return constraint.fingerprint ?? '';
    default:
      return '';
  }
}

const NO_ATTRIBUTES = new Map<string, never>();

/** The subschemas that are paired by position. Attributes are paired by name instead. */
function unnamedParts(constraint: Constraint): readonly Schema[] {
  return subschemasOf(constraint.kind === 'attributes' ? { ...constraint, attributes: NO_ATTRIBUTES } : constraint);
}

/** Whether two constraints are alike apart from their subschemas, which it hands to `visit` in pairs. */
function matchConstraints(a: Constraint, b: Constraint, visit: (a: Schema, b: Schema) => void): boolean {
  if (a === b) return true;
  if (a.kind === 'type' && b.kind === 'type')
    return a.kinds.length === b.kinds.length && a.kinds.every((kind) => b.kinds.includes(kind));
  if (a.kind === 'reference' && b.kind === 'reference') {
    visit(a.target, b.target);
    return true;
  }
  if (a.kind !== b.kind || shallowKeyOf(a) !== shallowKeyOf(b)) return false;
  if (a.kind === 'attributes' && b.kind === 'attributes') {
    for (const [name, attribute] of a.attributes) {
      const other = b.attributes.get(name);
      if (!other || !attribute.nullIsAbsent !== !other.nullIsAbsent) return false;
      visit(attribute.schema, other.schema);
    }
  }
  const others = unnamedParts(b);
  unnamedParts(a).forEach((schema, index) => visit(schema, others[index] ?? schema));
  return true;
}

/** Such a schema is quicker to compare again than to remember. */
const isLeaf = (schema: Schema): boolean => !schema.written && schema.constraints.every(({ kind }) => kind === 'type');

const widthOf = (constraint?: Constraint): number =>
  constraint?.kind === 'attributes' ? constraint.attributes.size : 0;

/** Spares hashing, which reads several levels of subschemas. */
const haveSameOutline = ({ constraints: a }: Schema, { constraints: b }: Schema): boolean =>
  a.length === b.length && a.every((each, at) => each.kind === b[at]?.kind && widthOf(each) === widthOf(b[at]));

function gradeAlone(a: Schema, b: Schema, visit: (a: Schema, b: Schema) => void): number {
  const [left, right] = [a.written, b.written];
  if (left && left.text === right?.text && left.language === right.language) {
    left.targets.forEach((target, index) => visit(target, right.targets[index] ?? target));
    return IDENTICAL;
  }
  if (a.constraints.length !== b.constraints.length || a.nominal?.identity !== b.nominal?.identity) return DIFFERENT;
  if (!a.deprecation?.rejectsUse !== !b.deprecation?.rejectsUse) return DIFFERENT;
  const alike = a.constraints.every((constraint, index) => {
    const other = b.constraints[index];
    return other !== undefined && matchConstraints(constraint, other, visit);
  });
  if (!alike) return DIFFERENT;
  const annotationsAlike =
    a.documentation?.text === b.documentation?.text &&
    a.default?.text === b.default?.text &&
    !a.deprecation === !b.deprecation &&
    a.nominal?.ancestors.join() === b.nominal?.ancestors.join();
  return annotationsAlike ? IDENTICAL : ANNOTATIONS_DIFFER;
}

/**
 * Tells whether two schemas have the same structure. Each pair of nodes is graded once, by itself, and a difference
 * then spreads to the pairs that contain it, which handles cycles. Schemas of different structure may still accept the
 * same documents.
 */
export class StructuralEquality {
  // Nearly every schema is compared with only one other, so only further pairs get a nested map.
  private readonly firstPairs = new Map<Schema, Node>();
  private readonly furtherPairs = new Map<Schema, Map<Schema, Node>>();

  /** The same constraints and annotations, so there is nothing to report. */
  identical(a: Schema, b: Schema): boolean {
    return this.grade(a, b) === IDENTICAL;
  }

  /** The same constraints, so they accept the same documents. */
  readonly same = (a: Schema, b: Schema): boolean => {
    const reversed = this.known(b, a);
    if (reversed) return reversed.grade !== DIFFERENT;
    // Grading remembers each pair, which costs too much when one schema is sought among many.
    const mayBeSame =
      a === b || isLeaf(a) || this.known(a, b) !== undefined || (haveSameOutline(a, b) && hashOf(a) === hashOf(b));
    return mayBeSame && this.grade(a, b) !== DIFFERENT;
  };

  sameConstraint(a: Constraint, b: Constraint): boolean {
    let same = true;
    const alike = matchConstraints(a, b, (left, right) => (same &&= this.same(left, right)));
    return alike && same;
  }

  private known(a: Schema, b: Schema): Node | undefined {
    const first = this.firstPairs.get(a);
    return first?.b === b ? first : this.furtherPairs.get(a)?.get(b);
  }

  private grade(a: Schema, b: Schema): number {
    if (a === b) return IDENTICAL;
    if (isLeaf(a)) return gradeAlone(a, b, () => undefined);
    const known = this.known(a, b);
    if (known) return known.grade;

    const fresh: Node[] = [];
    const create = (left: Schema, right: Schema): Node => {
      const node = { a: left, b: right, parents: [], grade: IDENTICAL };
      if (this.firstPairs.has(left)) getOrAdd(this.furtherPairs, left, () => new Map<Schema, Node>()).set(right, node);
      else this.firstPairs.set(left, node);
      fresh.push(node);
      return node;
    };
    const root = create(a, b);
    for (const node of fresh) {
      let worstChild = IDENTICAL;
      const own = gradeAlone(node.a, node.b, (left, right) => {
        const child = left === right || isLeaf(left) ? undefined : (this.known(left, right) ?? create(left, right));
        child?.parents.push(node);
        worstChild = Math.max(worstChild, child?.grade ?? this.grade(left, right));
      });
      node.grade = Math.max(own, worstChild);
    }

    const spreading = fresh.filter(({ grade }) => grade !== IDENTICAL);
    for (const node of spreading) {
      for (const parent of node.parents) {
        if (parent.grade >= node.grade) continue;
        parent.grade = node.grade;
        spreading.push(parent);
      }
    }
    return root.grade;
  }
}

const HASHED_LEVELS = 4;
const hashes = Array.from({ length: HASHED_LEVELS }, () => new WeakMap<Schema, number>());

function hashOfText(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index += 1) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return hash;
}

function hashOfConstraint(constraint: Constraint, level: number): number {
  const keys = constraint.kind === 'attributes' ? [...constraint.attributes.keys()] : [];
  const parts = [...keys.map(hashOfText), ...subschemasOf(constraint).map((schema) => hashOf(schema, level))];
  // A sum, because the order of attributes does not count.
  const sum = parts.reduce((total, part) => (total + Math.imul(part, part | 1)) | 0, 0);
  return hashOfText(`${constraint.kind} ${shallowKeyOf(constraint)} ${sum}`);
}

/** Equal for schemas of the same structure, so that one is found among many without comparing it with each. */
export function hashOf(schema: Schema, level = 0): number {
  const known = hashes[level];
  if (!known) return 0;
  return getOrAdd(known, schema, () =>
    hashOfText(schema.constraints.map((each) => hashOfConstraint(each, level + 1)).join()),
  );
}

/** The constraints that the other side does not have in the same form. */
export function unshared(
  equality: StructuralEquality,
  constraints: BothSides<readonly Constraint[]>,
): BothSides<Constraint[]> {
  const missingFrom = (others: readonly Constraint[], own: readonly Constraint[]): Constraint[] => {
    const keyOf = (constraint: Constraint): number => hashOfConstraint(constraint, 0);
    const byKey = groupBy(others, keyOf);
    return own.filter((each) => !byKey.get(keyOf(each))?.some((other) => equality.sameConstraint(each, other)));
  };
  const { base, head } = constraints;
  if (base.length === 0 || head.length === 0) return { base: [...base], head: [...head] };
  return { base: missingFrom(head, base), head: missingFrom(base, head) };
}
