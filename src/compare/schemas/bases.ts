// Where types are matched by name, a schema can stand in for its bases. Losing one breaks those who rely on that.
import type { Definition } from '../../model/effective.js';
import type { BothSides } from '../../model/origin.js';
import { subschemasOf, type Schema } from '../../model/schema.js';
import { listed, quote } from '../../model/wording.js';
import { identitiesOf } from './branches.js';
import { onBothSides, type Walk } from './difference.js';
import { has, nominalOf, originsOf, type NormalForm } from './normal-form.js';

/** The public types of the head, by identity. Most runs never ask, so it is built on first use. */
export class NamedTypes {
  private index?: { schemas: Map<string, Schema>; users: Map<string, string> };

  constructor(private readonly definitions: readonly Definition[]) {}

  schemaOf(identity: string): Schema | undefined {
    return (this.index ??= this.build()).schemas.get(identity);
  }

  /** A public attribute or parameter whose type holds this one, such as `Trip.by`. */
  userOf(identity: string): string | undefined {
    return (this.index ??= this.build()).users.get(identity);
  }

  private build(): NonNullable<NamedTypes['index']> {
    const schemas = new Map<string, Schema>();
    const reached = new Map<Schema, string>();
    for (const { name, schema, parameters = [], incidental } of this.definitions) {
      if (incidental) continue;
      if (schema?.nominal) schemas.set(schema.nominal.identity, schema);
      for (const parameter of parameters)
        if (parameter.schema) reached.set(parameter.schema, `${name}(${parameter.name})`);
      for (const constraint of schema?.nominal ? schema.constraints : []) {
        if (constraint.kind !== 'attributes') continue;
        for (const [key, attribute] of constraint.attributes) reached.set(attribute.schema, `${name}.${key}`);
        if (constraint.others) reached.set(constraint.others, `${name}.*`);
      }
    }
    const users = new Map<string, string>();
    for (const [{ nominal, constraints }, user] of reached) {
      if (nominal) users.set(nominal.identity, user);
      else for (const inner of constraints.flatMap(subschemasOf)) if (!reached.has(inner)) reached.set(inner, user);
    }
    return { schemas, users };
  }
}

export function compareBases(walk: Walk, forms: BothSides<NormalForm>): void {
  const { base, head } = onBothSides((side) => nominalOf(forms[side]));
  if (!base || !head || (base.identity !== head.identity && !walk.isRetired(base.identity))) return;
  if (has(forms.head, 'unresolved')) return;
  const kept = identitiesOf(forms.head);
  // A base that is gone altogether is reported as a removed definition.
  const lost = base.ancestors.filter((identity) => !kept.includes(identity) && !walk.isRetired(identity));
  if (lost.length === 0) return;
  const { namedTypes } = walk;
  const [user] = lost.flatMap((identity) => namedTypes.userOf(identity) ?? []);
  const names = listed(lost.map((identity) => quote(namedTypes.schemaOf(identity)?.name ?? identity)));
  const own = onBothSides((side) => forms[side].nodes.filter(({ nominal }) => nominal));
  // The edit may be to a base that it still has.
  const parents = head.ancestors.flatMap((identity) => namedTypes.schemaOf(identity) ?? []);
  walk.report({
    rule: 'type-narrowed',
    effect: 'none',
    impact: user === undefined ? 'safe' : 'breaking',
    aspect: 'bases',
    declaration: own.head[0],
    evidence: { facts: { base: originsOf(own.base), head: originsOf([...own.head, ...parents]) } },
    say: (subject) =>
      user === undefined
        ? `${subject} no longer inherits from ${names}, which no public attribute or parameter asks for.`
        : `${subject} no longer inherits from ${names}, so ${quote(user)} no longer accepts it.`,
  });
}
