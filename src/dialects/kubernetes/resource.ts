// Reads a CustomResourceDefinition or a CompositeResourceDefinition into one form.
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Origin } from '../../model/origin.js';
import { childOf, textOf, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { itemsOf, spanning } from '../../syntax/values.js';
import { booleanOf, isSet, originOf, textAt, valueAt, withFields } from './fields.js';

export interface Resource {
  readonly document: Value;
  readonly spec: Value;
  /** Of the name of its kind. */
  readonly origin: Origin;
  readonly group: string;
  readonly kind: string;
  /** Crossplane's, rather than a plain CRD. */
  readonly isComposite: boolean;
  /** The second kind of a composite resource. */
  readonly claimKind?: string;
  /** Whether unknown fields are dropped, and the line that decides it. */
  readonly pruning: { readonly isOn: boolean; readonly origin: Origin };
  readonly versions: readonly Version[];
}

export interface Version {
  readonly name: string;
  /** Of its name. */
  readonly origin: Origin;
  /** Its item of `spec.versions`. */
  readonly entry: Value;
  readonly isServed: boolean;
  readonly isStored: boolean;
  readonly isDeprecated: boolean;
  /** As written. */
  readonly schema?: Value;
  readonly subresources?: Value;
}

const GROUPS = new Map([
  ['CustomResourceDefinition', 'apiextensions.k8s.io/'],
  ['CompositeResourceDefinition', 'apiextensions.crossplane.io/'],
]);

/** False for a patch, which names neither a group nor a kind. */
export function isDefinition(document: Value): boolean {
  const group = GROUPS.get(textAt(document, 'kind') ?? '');
  if (group === undefined || !textAt(document, 'apiVersion')?.startsWith(group)) return false;
  return (valueAt(document, 'spec', 'group') ?? valueAt(document, 'spec', 'names')) !== undefined;
}

export function isAlpha({ name }: Version): boolean {
  return /^v\d+alpha\d*$/.test(name);
}

export function storageKeyOf({ isComposite }: Pick<Resource, 'isComposite'>): string {
  return isComposite ? 'referenceable' : 'storage';
}

/** The first form of a CRD could name its only version in `spec.version`. */
function versionEntriesOf(spec: Value): readonly Value[] {
  const [listed, name] = [itemsOf(childOf(spec, 'versions')), childOf(spec, 'version')];
  if (listed.length > 0 || !name) return listed;
  const yes: Value = { kind: 'scalar', value: true, origin: name.origin };
  return [withFields(name, { name, served: yes, storage: yes })];
}

function readVersions(spec: Value, storageKey: string, needsSchema: boolean, faults: Diagnostic[]): Version[] {
  const versions: Version[] = [];
  for (const entry of versionEntriesOf(spec)) {
    const name = textAt(entry, 'name');
    const origin = originOf(entry, 'name') ?? entry.origin;
    if (name === undefined || versions.some((other) => other.name === name)) {
      const message = name === undefined ? 'A version needs a `name`.' : `The version ${quote(name)} is listed twice.`;
      faults.push({ ...errorAt(origin, message), unread: [spanning(entry.origin, entry)] });
      continue;
    }
    for (const flag of ['served', storageKey]) {
      const value = childOf(entry, flag);
      if (value && booleanOf(value) === undefined)
        faults.push(errorAt(value.origin, `${quote(flag)} must be true or false.`));
    }
    const schema = valueAt(entry, 'schema', 'openAPIV3Schema') ?? valueAt(spec, 'validation', 'openAPIV3Schema');
    if (schema ? schema.kind !== 'map' : needsSchema) {
      const message = `The version ${quote(name)} needs an object at \`schema.openAPIV3Schema\`.`;
      faults.push({ ...errorAt(schema?.origin ?? origin, message), unread: [spanning(entry.origin, entry)] });
    }
    versions.push({
      name,
      origin,
      entry,
      // A flag that cannot be read must not take the version out of the comparison.
      isServed: childOf(entry, 'served') !== undefined && booleanOf(childOf(entry, 'served')) !== false,
      isStored: isSet(entry, storageKey),
      isDeprecated: isSet(entry, 'deprecated'),
      schema: schema?.kind === 'map' ? schema : undefined,
      subresources: childOf(entry, 'subresources') ?? childOf(spec, 'subresources'),
    });
  }
  return versions;
}

/** `undefined` if the document does not say what it defines. Its faults are added to `faults`. */
export function readResource(document: Value, faults: Diagnostic[]): Resource | undefined {
  const spec = childOf(document, 'spec') ?? document;
  const [group, kindValue] = [textAt(spec, 'group'), valueAt(spec, 'names', 'kind')];
  const kind = textOf(kindValue);
  const lacks = (field: string): undefined => {
    const message = `The ${textAt(document, 'kind')} needs ${field}.`;
    faults.push({ ...errorAt(spec.origin, message), unread: [spanning(document.origin, document)] });
  };
  if (!group) return lacks('a name at `spec.group`');
  if (!kind || !kindValue) return lacks('a name at `spec.names.kind`');
  const isComposite = textAt(document, 'kind') === 'CompositeResourceDefinition';
  const isFirstForm = textAt(document, 'apiVersion') === 'apiextensions.k8s.io/v1beta1';
  const storageKey = storageKeyOf({ isComposite });
  const versions = readVersions(spec, storageKey, !isComposite && !isFirstForm, faults);
  if (versions.length === 0) return lacks('at least one version in `spec.versions`');

  const stored = versions.filter(({ isStored }) => isStored);
  if (stored.length !== 1) {
    const message = `Exactly one version of ${quote(kind)} must have ${quote(`${storageKey}: true`)}.`;
    const { entry } = stored[1] ?? versions[0] ?? { entry: spec };
    faults.push({ ...errorAt(originOf(entry, storageKey) ?? entry.origin, message), unread: [] });
  }
  const pruning = {
    isOn: !(booleanOf(childOf(spec, 'preserveUnknownFields')) ?? isFirstForm),
    origin: originOf(spec, 'preserveUnknownFields') ?? originOf(document, 'apiVersion') ?? document.origin,
  };
  const claimKind = isComposite ? textAt(spec, 'claimNames', 'kind') : undefined;
  return { document, spec, origin: kindValue.origin, group, kind, isComposite, claimKind, pruning, versions };
}
