import { groupBy } from '../../../model/collections.js';
import { includedVia, inclusionAt, type Origin } from '../../../model/origin.js';
import {
  nothing,
  type Attribute,
  type AttributesConstraint,
  type Constraint,
  type Schema,
} from '../../../model/schema.js';
import { declarationsOf } from '../declarations.js';
import { branchText, describeCondition } from '../describe.js';
import type { AppliedRule, Body, EffectiveSchema, Field, Section, Target } from '../effective.js';
import type { Fingerprints } from '../expression/fingerprint.js';
import { adaptersIn, relaxationOf } from './adaptation.js';
import { allOf, ofKinds, unresolved } from './building.js';
import { Conditions } from './conditions.js';
import { ordering } from './order.js';

/** The constraints of one object. */
export class ObjectTranslator {
  private readonly conditions: Conditions;

  constructor(
    private readonly schema: EffectiveSchema,
    private readonly body: Body,
    fingerprints: Fingerprints,
    private readonly schemaOfField: (field: Field) => Schema,
  ) {
    this.conditions = new Conditions(body, schema.nullAsAbsent?.value ?? false, fingerprints);
  }

  constraints(brace: Origin): Constraint[] {
    const { body } = this;
    const origin = includedVia(brace, body.inclusions);
    const setting = body.open ?? body.defaults.open;
    const others = setting?.value ? allOf(setting.origin, []) : nothing(setting?.origin ?? origin);
    const [own, ...rules] = this.section(body, origin);
    const rest = [...rules, ...unresolved(body.gaps)];
    const group = { ...own, removed: body.removed };
    const isType = ofKinds(brace, ['object']);
    if (setting?.value || declarationsOf(body).size === body.fields.size)
      return [isType, { ...group, others }, ...rest];
    return [isType, group, ...rest, { kind: 'unevaluated', of: 'keys', schema: others, origin: others.origin }];
  }

  private section(section: Section, origin: Origin): [AttributesConstraint, ...Constraint[]] {
    const adapters = groupBy(adaptersIn(section), ({ field }) => field.name);
    const listed = this.listedAsRequired(section);
    const rules = section.rules.flatMap((rule) => {
      if (rule.kind === 'applied') return this.applied(rule);
      if (this.body.faultyRules.has(rule.source)) return [];
      const isPlain = rule.group === '$required' && !rule.when;
      const isLeft = (target: Target): boolean => !isPlain || listed.get(target.path.names[0] ?? '') !== target;
      return this.conditions.presence({
        ...rule,
        origin: this.underNullSetting(rule.origin),
        targets: rule.targets.filter(isLeft),
      });
    });
    const fields = Array.from(section.fields.values(), (field): Field => {
      const relaxation = relaxationOf(field, adapters.get(field.name) ?? []);
      if (!relaxation) return { ...field, required: field.required ?? listed.get(field.name)?.origin };
      const place = includedVia(field.type.origin, field.via);
      const condition = describeCondition(relaxation.lifted);
      const when = allOf(place, this.conditions.holds(relaxation.lifted, place));
      const otherwise = allOf(place, this.members([field], place));
      rules.push({
        kind: 'conditional',
        when,
        otherwise,
        condition,
        text: field.plainKey ?? field.name,
        origin: place,
      });
      return relaxation.always;
    });
    return [...this.members(fields, origin), ...rules, ...ordering(this.body, section)];
  }

  /** `$required` means the same as `@` on a field that no branch adapts. */
  private listedAsRequired({ rules, fields }: Section): Map<string, Target> {
    const targets = rules.flatMap((rule) =>
      rule.kind === 'presence' && rule.group === '$required' && !rule.when ? rule.targets : [],
    );
    return new Map(
      targets.flatMap((target) => {
        const [name = '', deeper] = target.path.names;
        const isOwn = target.path.from === 0 && deeper === undefined && fields.has(name);
        return isOwn && declarationsOf(this.body).get(name)?.length === 1 ? [[name, target]] : [];
      }),
    );
  }

  private members(fields: readonly Field[], origin: Origin): [AttributesConstraint, ...Constraint[]] {
    const attributes = new Map(fields.map((field) => [field.name, this.attribute(field)]));
    const names = new Map(
      fields.flatMap(({ name, required, via }) => (required ? [[name, { origin: includedVia(required, via) }]] : [])),
    );
    const group: AttributesConstraint = { kind: 'attributes', attributes, origin };
    return names.size > 0 ? [group, { kind: 'required', names, origin }] : [group];
  }

  private attribute(field: Field): Attribute {
    const origin = includedVia(field.type.origin, field.via);
    const schema = this.schemaOfField(field);
    const { nullAsAbsent } = this.schema;
    if (!nullAsAbsent || field.required || field.type.blocks.nullable) return { schema, origin };
    return { schema, origin: this.underNullSetting(origin), nullIsAbsent: nullAsAbsent.value };
  }

  /** The origin of a constraint that depends on whether null counts as absent. */
  private underNullSetting(origin: Origin): Origin {
    const setting = this.schema.nullAsAbsent;
    return includedVia(origin, setting ? [inclusionAt(setting.origin, 'context', '$nullAsAbsentIfUndeclared')] : []);
  }

  private applied(rule: AppliedRule): Constraint[] {
    return rule.branches.map((branch) => {
      const origin = this.underNullSetting(branch.origin);
      const when = allOf(origin, this.conditions.holds(branch.when, origin));
      const then = allOf(origin, this.section(branch, origin));
      const condition = describeCondition(branch.when);
      return { kind: 'conditional', when, then, condition, text: branchText(rule, branch), origin };
    });
  }
}
