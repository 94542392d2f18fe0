import { getOrAdd } from '../../model/collections.js';
import type { Origin } from '../../model/origin.js';
import { matchesPattern } from '../../model/regex.js';
import type { Attribute, AttributesConstraint, PatternAttribute, Requirement, Schema } from '../../model/schema.js';
import { subschemasOf } from '../../model/schema.js';
import { constraintsOf, flatten, type NormalForm } from './normal-form.js';

/** `filled`: readers always find it, because a default fills it in. */
export type Presence = 'optional' | 'filled' | 'required';

/** What a form says about each key of an object, over all of its constraints. */
export class ObjectView {
  readonly groups: readonly AttributesConstraint[];
  readonly declarations = new Map<string, Attribute[]>();
  readonly requirements = new Map<string, Requirement[]>();
  /** The groups that also say something about keys that they do not declare. */
  readonly openEnded: readonly AttributesConstraint[];
  /** A key pattern could not be run on a name, and counted as no match. */
  hasUndecidedKey = false;
  private readonly unevaluated: readonly Schema[];
  private inBranches: Map<string, Attribute[]> | undefined;

  constructor(readonly form: NormalForm) {
    this.groups = constraintsOf(form, 'attributes');
    this.openEnded = this.groups.filter(({ patterns, others }) => others ?? patterns?.length);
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
    const declared = name === undefined ? [] : (this.declarations.get(name) ?? []);
    const general = this.openEnded.flatMap((group) => {
      const matched = name === undefined ? [] : this.patternsFor(name, group).map(({ schema }) => schema);
      return matched.length > 0 || (name !== undefined && group.attributes.has(name)) ? matched : (group.others ?? []);
    });
    const schemas = [...declared.map(({ schema }) => schema), ...general];
    return schemas.length > 0 ? schemas : [...this.unevaluated];
  }

  /** Whether the object names its keys, and only its key patterns or its rule for all other keys cover this one. */
  isUnnamedExtra(name: string): boolean {
    return this.declarations.size > 0 && !this.declarations.has(name);
  }

  /** The attribute's declaration, if no other declaration or key pattern can constrain its value. */
  soleDeclarationOf(name: string): Attribute | undefined {
    const declarations = this.declarations.get(name);
    const isAlone = this.openEnded.every(({ attributes, patterns }) => !patterns?.length && attributes.has(name));
    return isAlone && declarations?.length === 1 ? declarations[0] : undefined;
  }

  private patternsFor(name: string, { patterns = [] }: AttributesConstraint): PatternAttribute[] {
    return patterns.filter(({ pattern }) => {
      const verdict = matchesPattern(pattern, name);
      this.hasUndecidedKey ||= verdict === undefined;
      return verdict;
    });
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
      const constraints = new Set([
        ...this.form.constraints.filter(({ kind }) => kind !== 'attributes'),
        ...(this.form.siblings ?? []).flatMap((sibling) => sibling.constraints),
      ]);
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
