import { getOrAdd } from '../../../model/collections.js';
import { includedVia, inclusionAt, type Origin } from '../../../model/origin.js';
import type { Constraint, Schema } from '../../../model/schema.js';
import { computeIn } from '../declarations.js';
import type { Blocks, ComputeBlock, EffectiveSchema, Field, NamedType, ObjectShape, Type } from '../effective.js';
import { Fingerprints } from '../expression/fingerprint.js';
import { allowing } from './alternatives.js';
import { annotationsOf, dataOf } from './annotations.js';
import { allOf, counting, KINDS_OF, matching, ofKinds, only, unresolved } from './building.js';
import { ObjectTranslator } from './object.js';
import { uniqueness } from './uniqueness.js';

/** Computes see the virtual fields of the object that they are used in, so nodes with computes depend on it. */
interface ObjectScope {
  readonly fingerprints: Fingerprints;
  readonly nodes: Map<Type | NamedType, Schema>;
}

/** Turns the types of one file into the shared model. The nodes are complete only after `finish`. */
export class Translator {
  private readonly plain: ObjectScope;
  private readonly objects = new Map<ObjectShape, Schema>();
  /** Objects are filled in one after another, as they may hold each other to any depth. */
  private readonly pending: (() => void)[] = [];

  constructor(private readonly schema: EffectiveSchema) {
    this.plain = { fingerprints: new Fingerprints([], schema.precision), nodes: new Map() };
  }

  finish(): void {
    for (const fill of this.pending) fill();
  }

  nodeOf(type: Type, outer = this.plain): Schema {
    const around = outer !== this.plain && computeIn(type) ? outer : this.plain;
    return getOrAdd(around.nodes, type, () => {
      const { origin, blocks } = type;
      const constraints = [...this.contents(type, around), ...this.structural(type), ...unresolved(type.gaps)];
      if (!blocks.nullable) return { origin, constraints, examples: examplesOf(type) };
      const branches = [
        only(ofKinds(blocks.nullable.origin, ['null'])),
        { origin, constraints, examples: examplesOf(type) },
      ];
      return allOf(origin, [{ kind: 'union', branches, exclusive: false, origin }]);
    });
  }

  private contents(type: Type, around: ObjectScope): readonly Constraint[] {
    const { reference, origin } = type;
    if (!reference?.isPlain) return [...this.shape(type, around), ...this.values(type.blocks, around)];
    const { definition } = reference;
    const target = getOrAdd(around.nodes, definition, () => ({
      name: definition.name,
      origin: definition.type.origin,
      constraints: this.contents(definition.type, around),
      examples: examplesOf(definition.type),
    }));
    return [
      { kind: 'reference', target, origin: includedVia(reference.origin, [inclusionAt(origin, 'reference', '$ref')]) },
    ];
  }

  private shape(type: Type, around: ObjectScope): Constraint[] {
    const { shape, origin, examples } = type;
    const example = includedVia(examples[0].origin, [
      inclusionAt(origin, 'context', 'its key'),
      ...(type.reference?.origin.via ?? []),
    ]);
    switch (shape.kind) {
      case 'broken':
        return [];
      case 'scalar':
        return [ofKinds(example, KINDS_OF[shape.scalar])];
      case 'list':
        return [
          ofKinds(example, ['array']),
          { kind: 'items', prefix: [], rest: this.nodeOf(shape.element, around), origin },
        ];
      case 'map': {
        const others = this.nodeOf(shape.element, around);
        return [ofKinds(example, ['object']), { kind: 'attributes', attributes: new Map(), others, origin }];
      }
      case 'object':
        return [{ kind: 'reference', target: this.objectNode(shape), origin: type.reference?.origin ?? origin }];
      case 'variants': {
        const branches = shape.options.map((option) =>
          option.shape.kind === 'object' && !option.reference
            ? this.objectNode(option.shape)
            : this.nodeOf(option, around),
        );
        const text = shape.exclusive ? '$oneOf' : '$anyOf';
        return [{ kind: 'union', branches, exclusive: shape.exclusive, text, origin }];
      }
    }
  }

  private objectNode(shape: ObjectShape): Schema {
    return getOrAdd(this.objects, shape, () => {
      const { origin } = shape.source;
      const node: { origin: Origin; name?: string; constraints: Constraint[] } = {
        origin,
        name: shape.name,
        constraints: [],
      };
      this.pending.push(() => {
        const body = shape.body();
        const fingerprints =
          body.virtuals.length > 0 ? new Fingerprints(body.virtuals, this.schema.precision) : undefined;
        const around = fingerprints ? { fingerprints, nodes: new Map() } : this.plain;
        const schemaOfField = (field: Field): Schema => {
          const own = this.nodeOf(field.type, around);
          return field.label || field.isDefault ? { ...own, ...annotationsOf(field) } : own;
        };
        node.constraints = new ObjectTranslator(this.schema, body, around.fingerprints, schemaOfField).constraints(
          origin,
        );
      });
      return node;
    });
  }

  private values({ entries, length, pattern, values }: Blocks, { fingerprints }: ObjectScope): Constraint[] {
    const constraints = [...(entries ? counting('keys', entries) : []), ...(length ? counting('length', length) : [])];
    if (entries?.keys) {
      const keys = matching(entries.keys, entries);
      constraints.push({ kind: 'keys', schema: only(keys), text: keys.text, origin: keys.origin });
    }
    if (pattern) constraints.push(matching(pattern.matcher, pattern));
    if (!values) return constraints;
    if ('alternatives' in values) return [...constraints, ...allowing(values.alternatives, values, true)];
    return [...constraints, this.testOf(values, fingerprints)];
  }

  testOf({ call, text, origin }: ComputeBlock, fingerprints = this.plain.fingerprints): Constraint {
    return {
      kind: 'opaque',
      fingerprint: fingerprints.of(call),
      ...fingerprints.dependenciesOf(call),
      text: `${text}: ${call.library.formulas.get(call.name)?.text}`,
      origin,
    };
  }

  private structural({ shape, blocks: { size, unique } }: Type): Constraint[] {
    const sized = size ? counting('items', size) : [];
    if (!unique || shape.kind !== 'list') return sized;
    return [...sized, ...uniqueness(unique, shape.element, this.schema.nullAsAbsent?.value ?? false)];
  }
}

function examplesOf(type: Type): Schema['examples'] {
  return type.shape.kind === 'scalar' ? type.examples.map((example) => dataOf(example, type)) : undefined;
}
