import { getOrAdd } from '../../model/collections.js';
import type { Origin } from '../../model/origin.js';
import { matchesPattern } from '../../model/regex.js';
import type { Attribute, AttributesConstraint, Requirement, Schema } from '../../model/schema.js';
import { subschemasOf } from '../../model/schema.js';
import { constraintsOf, flatten, type NormalForm } from './normal-form.js';

/** `filled`: readers always find it, because a default fills it in. */
export type Presence = 'optional' | 'filled' | 'required';

/** What a form says about each key of an object, over all of its constraints. */
export class ObjectView {
  readonly groups: readonly AttributesConstraint[];
  readonly declarations = new Map<string, Attribute[]>();
  readonly requirements = new Map<string, Requirement[]>();
  private readonly unevaluated: readonly Schema[];
  private inBranches: Map<string, Attribute[]> | undefined;

  constructor(readonly form: NormalForm) {
    this.groups = constraintsOf(form, 'attributes');
    this.unevaluated = constraintsOf(form, 'unevaluated').flatMap(({ of, schema }) => (of === 'keys' ? schema : []));
    for (const { attributes } of this.groups) {
      for (const [name, attribute] of attributes) getOrAdd(this.declarations, name, () => []).push(attribute);
    }
    for (const { names } of constraintsOf(form, 'required')) {
      for (const [name, requirement] of names) getOrAdd(this.requirements, name, () => []).push(requirement);
    }
  }

  presenceOf(name: string): Presence {
    const requirements = this.requirements.get(name);
    if (!requirements) return 'optional';
    return requirements.every(({ filledByDefault }) => filledByDefault) ? 'filled' : 'required';
  }

  /** What the value under a key must meet; without a name, under a key that nothing mentions. */
  schemasOf(name?: string): Schema[] {
    const schemas = this.groups.flatMap(({ attributes, patterns = [], others }) => {
      // A pattern that cannot be run counts as no match here. A change to it is still reported with the key patterns.
      const own =
        name === undefined
          ? []
          : [attributes.get(name), ...patterns.filter(({ pattern }) => matchesPattern(pattern, name))];
      const found = own.flatMap((attribute) => attribute?.schema ?? []);
      return found.length > 0 ? found : (others ?? []);
    });
    return schemas.length > 0 ? schemas : [...this.unevaluated];
  }

  /** The attribute's declaration, if no other declaration or key pattern can constrain its value. */
  soleDeclarationOf(name: string): Attribute | undefined {
    const group = this.groups.length === 1 ? this.groups[0] : undefined;
    return group?.patterns?.length ? undefined : group?.attributes.get(name);
  }

  removalOf(name: string): Origin[] {
    return this.groups.flatMap(({ removed }) => removed?.get(name) ?? []);
  }

  /** Whether only a branch of a conditional or a union declares the attribute. */
  declaresInBranch(name: string): boolean {
    return !this.declarations.has(name) && this.branchDeclarationsOf(name).length > 0;
  }

  branchDeclarationsOf(name: string): readonly Attribute[] {
    if (!this.inBranches) {
      this.inBranches = new Map();
      const constraints = new Set(this.form.constraints.filter(({ kind }) => kind !== 'attributes'));
      for (const constraint of constraints) {
        if (constraint.kind === 'attributes')
          for (const [each, attribute] of constraint.attributes)
            getOrAdd(this.inBranches, each, () => []).push(attribute);
        if (constraint.kind !== 'conditional' && constraint.kind !== 'union') continue;
        const branches = subschemasOf(constraint).slice(constraint.kind === 'conditional' ? 1 : 0);
        for (const inner of flatten(branches).constraints) constraints.add(inner);
      }
    }
    return this.inBranches.get(name) ?? [];
  }
}
