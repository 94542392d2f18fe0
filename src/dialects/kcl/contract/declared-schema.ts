import type { Constraint, Schema, WrittenSchema } from '../../../model/schema.js';

export type Heading = Pick<Schema, 'origin' | 'name' | 'typeNames' | 'nominal' | 'documentation' | 'deprecation'>;

export interface Translator<Declaration> {
  constraintsOf(declaration: Declaration, origin: Schema['origin']): readonly Constraint[];
  writtenOf(declaration: Declaration, heading: Heading): WrittenSchema | undefined;
}

/** The node of a declaration. Its constraints are built when first read, so references may form long chains. */
export class DeclaredSchema<Declaration> implements Schema {
  /** An own property, so that a copy of the node has it too. All nodes share the getter, which keeps them small. */
  static readonly #lazyConstraints = {
    enumerable: true,
    get(this: DeclaredSchema<unknown>): readonly Constraint[] {
      return (this.#constraints ??= this.#translator.constraintsOf(this.#declaration, this.origin));
    },
  };

  declare readonly origin: Schema['origin'];
  declare readonly constraints: readonly Constraint[];
  readonly #declaration: Declaration;
  readonly #translator: Translator<Declaration>;
  #constraints: readonly Constraint[] | undefined;
  #written: WrittenSchema | null | undefined;

  constructor(heading: Heading, declaration: Declaration, translator: Translator<Declaration>) {
    this.#declaration = declaration;
    this.#translator = translator;
    Object.defineProperty(Object.assign(this, heading), 'constraints', DeclaredSchema.#lazyConstraints);
  }

  /** A copy does not get this, since it may have other constraints. */
  get written(): WrittenSchema | undefined {
    if (this.#written === undefined) this.#written = this.#translator.writtenOf(this.#declaration, this) ?? null;
    return this.#written ?? undefined;
  }
}
