// Validates one object against the definitions of its kind.
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { ancestorsOf, isInside } from '../../model/paths.js';
import { childOf, type Value } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import { kindsOf } from './catalog.js';
import { originOf, textAt } from './fields.js';
import type { Resource, Version } from './resource.js';
import type { Admitted } from './schema/admission.js';
import { compileVersion } from './schema/compiled.js';

export interface Checked extends Admitted {
  /** The copy of the definition that gave this verdict. */
  readonly resource: Resource;
}

export type CheckObject = (object: Value) => Checked | undefined;

export function apiOf(object: Value): { group: string; version: string } {
  const [, group = '', version = ''] = /^(?:(.*)\/)?(.*)$/.exec(textAt(object, 'apiVersion') ?? '') ?? [];
  return { group, version };
}

export function isObjectOf(resource: Resource, object: Value): boolean {
  return resource.group === apiOf(object).group && kindsOf(resource).includes(textAt(object, 'kind') ?? '');
}

function unserved(object: Value, resource: Resource, version: Version | undefined): Admitted {
  const { version: name } = apiOf(object);
  const served = resource.versions.filter(({ isServed }) => isServed).map((each) => quote(each.name));
  const message = `${quote(resource.kind)} is not served in the version ${quote(name)}. It is served in ${listed(served) || 'none'}.`;
  const suspect = (version && originOf(version.entry, 'served')) ?? resource.origin;
  const origin = childOf(object, 'apiVersion')?.origin ?? object.origin;
  return { value: object, diagnostics: [{ ...errorAt(origin, message), subject: name, suspects: [suspect] }] };
}

function deprecatedUse(object: Value, { kind }: Resource, { name, entry, origin }: Version): Diagnostic {
  const warning = textAt(entry, 'deprecationWarning');
  const message = `The version ${quote(name)} of ${quote(kind)} is deprecated${warning ? `: ${quote(warning)}` : ''}.`;
  return {
    kind: 'deprecated-use',
    message,
    origin: childOf(object, 'apiVersion')?.origin ?? object.origin,
    suspects: [origin],
  };
}

/** How many directories lie between a file and the nearest one that also holds the definition. */
function distanceTo({ origin }: Resource, file: string): number {
  return ancestorsOf(file).findIndex((directory) => isInside(origin.file, directory));
}

const errorsIn = ({ diagnostics }: Admitted): number => diagnostics.filter(({ kind }) => kind === 'error').length;

/**
 * Gives `undefined` for an object of another kind. Nothing says which copy of a definition an object is meant for,
 * as with a stable and an experimental channel, so the nearest copy that accepts it counts.
 * Only the versions that `isNeeded` are made ready.
 */
export async function loadObjectCheck(
  resources: readonly Resource[],
  isNeeded: (resource: Resource, version: Version) => boolean,
): Promise<CheckObject> {
  const validators = new Map<Version, (object: Value) => Admitted>();
  for (const resource of resources) {
    for (const version of resource.versions.filter((each) => each.isServed && isNeeded(resource, each)))
      validators.set(version, await (await compileVersion(resource, version)).loadValidator());
  }
  const checkAgainst = (object: Value, resource: Resource): Admitted => {
    const version = resource.versions.find(({ name }) => name === apiOf(object).version);
    const admitted = version && validators.get(version)?.(object);
    if (!admitted) return unserved(object, resource, version);
    return version.isDeprecated
      ? { ...admitted, diagnostics: [...admitted.diagnostics, deprecatedUse(object, resource, version)] }
      : admitted;
  };
  return (object) => {
    const { file } = object.origin;
    const copies = resources.filter((resource) => isObjectOf(resource, object));
    let best: Checked | undefined;
    for (const resource of copies.sort((a, b) => distanceTo(a, file) - distanceTo(b, file))) {
      const checked = { ...checkAgainst(object, resource), resource };
      if (!best || errorsIn(checked) < errorsIn(best)) best = checked;
      if (errorsIn(best) === 0) break;
    }
    return best;
  };
}
