import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Judge } from '../../../model/effective.js';
import type { Schema } from '../../../model/schema.js';
import { childOf, fromJson, toJson, type Value } from '../../../model/value.js';
import { compileEmbedded, type EmbeddedSchema } from '../../json-schema/embedded.js';
import type { Cel } from '../cel/index.js';
import { withFields } from '../fields.js';
import type { Resource, Version } from '../resource.js';
import { admit, type Admitted } from './admission.js';
import { CROSSPLANE_FIELDS, rootSchemaOf } from './root.js';
import { fieldsOf, propertyOf, RULES, type Field } from './structure.js';
import { draftFor } from './vocabulary.js';

const isError = ({ kind }: Diagnostic): boolean => kind === 'error';

/** One version of a resource, as the model and the validator see it. */
export class CompiledVersion {
  readonly schema: Schema;
  readonly diagnostics: readonly Diagnostic[];
  private readonly embedded: EmbeddedSchema;

  constructor(
    readonly resource: Resource,
    readonly version: Version,
    readonly root: Value,
    readonly fields: readonly Field[],
    private readonly cel: Cel | undefined,
  ) {
    this.embedded = compileEmbedded(root, draftFor(resource, cel));
    this.schema = this.embedded.schema;
    this.diagnostics = this.embedded.diagnostics;
  }

  /** It judges `status` too, which somebody writes even where ordinary requests cannot. */
  async loadJudge(): Promise<Judge> {
    const fitsSchema = await this.embedded.loadJudge();
    const { root, cel, resource } = this;
    return (document, previous) => {
      const { value, diagnostics } = admit(fromJson(document, root.origin), root, resource.pruning.isOn);
      if (diagnostics.length > 0) return diagnostics.some(isError) ? false : undefined;
      const fits = fitsSchema(toJson(value));
      if (fits === false || !cel) return fits;
      const stored = previous === undefined ? undefined : admit(fromJson(previous, root.origin), root, false).value;
      const faults = cel.validateRules(value, root, stored);
      return faults.some(isError) ? false : faults.length > 0 ? undefined : fits;
    };
  }

  /** The validator gives the object that creating this one would store, and all that is wrong with it. */
  async loadValidator(): Promise<(object: Value) => Admitted> {
    const validate = await this.embedded.loadValidate();
    const { root, cel, resource } = this;
    return (object) => {
      const admitted = admit(this.asRequest(object), root, resource.pruning.isOn);
      const faults = [...admitted.diagnostics, ...validate(admitted.value)];
      // Rules may rely on the types that the schema promises.
      const diagnostics = faults.some(isError)
        ? faults
        : [...faults, ...(cel?.validateRules(admitted.value, root) ?? [])];
      return { value: this.asStored(admitted.value, object), diagnostics };
    };
  }

  private get ignoresStatus(): boolean {
    return this.resource.isComposite || childOf(this.version.subresources, 'status')?.kind === 'map';
  }

  /** The fields that Crossplane adds to `spec`, unless the author declares them too. */
  private get injectedFields(): string[] {
    const names = this.resource.isComposite ? CROSSPLANE_FIELDS : [];
    return names.filter((name) => !propertyOf(propertyOf(this.root, 'spec'), name));
  }

  /** With its identity completed, and without what the schema is not asked about. */
  private asRequest(object: Value): Value {
    if (object.kind !== 'map') return object;
    const { resource, version } = this;
    const text = (value: string): Value => fromJson(value, object.origin);
    const [metadata = fromJson({}, object.origin), spec] = [childOf(object, 'metadata'), childOf(object, 'spec')];
    const injected = Object.fromEntries(this.injectedFields.map((name) => [name, undefined]));
    return withFields(object, {
      apiVersion: childOf(object, 'apiVersion') ?? text(`${resource.group}/${version.name}`),
      kind: text(resource.kind),
      metadata:
        metadata.kind === 'map'
          ? withFields(metadata, { name: childOf(metadata, 'name') ?? text('generated') })
          : metadata,
      spec: spec?.kind === 'map' ? withFields(spec, injected) : spec,
      ...(this.ignoresStatus && { status: undefined }),
    });
  }

  /** Undoes what `asRequest` did for the schema's sake. */
  private asStored(admitted: Value, object: Value): Value {
    if (admitted.kind !== 'map') return admitted;
    const spec = childOf(admitted, 'spec');
    const injected = Object.fromEntries(
      this.injectedFields.map((name) => [name, childOf(childOf(object, 'spec'), name)]),
    );
    return withFields(admitted, {
      kind: childOf(object, 'kind'),
      metadata: childOf(object, 'metadata'),
      spec: spec?.kind === 'map' ? withFields(spec, injected) : spec,
      ...(this.ignoresStatus && { status: undefined }),
    });
  }
}

const compiled = new WeakMap<Version, Promise<CompiledVersion>>();

/** The CEL library loads only for a version that has rules. */
export function compileVersion(resource: Resource, version: Version): Promise<CompiledVersion> {
  return getOrAdd(compiled, version, async () => {
    const root = rootSchemaOf(resource, version);
    const fields = fieldsOf(root);
    const hasRules = fields.some(({ schema }) => childOf(schema, RULES));
    return new CompiledVersion(resource, version, root, fields, hasRules ? await import('../cel/index.js') : undefined);
  });
}
