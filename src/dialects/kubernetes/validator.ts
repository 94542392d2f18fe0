// Validates data against the definitions of one file, for the `validate` command and the policy's `configs`.
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import { startOfFile } from '../../model/origin.js';
import { childOf, fromJson, type Value } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import type { ValidatorResult } from '../dialect.js';
import type { DefinitionFile } from './definition-file.js';
import { objectsIn, textAt, withFields } from './fields.js';
import { apiOf, loadObjectCheck } from './objects.js';
import type { Resource } from './resource.js';
import { compileVersion } from './schema/compiled.js';

/** A bundle may hold Kubernetes' own objects beside the custom ones. Any other stranger is probably a mistake. */
function ofAnotherKind(object: Value, resources: readonly Resource[]): Diagnostic {
  const { group } = apiOf(object);
  const isBuiltIn =
    (!group.includes('.') || group.endsWith('.k8s.io')) &&
    !resources.some((each) => each.group === group || each.kind === textAt(object, 'kind'));
  const what = quote(`${textAt(object, 'apiVersion') ?? ''} ${textAt(object, 'kind') ?? ''}`.trim() || 'no kind');
  const known = listed(resources.map((each) => quote(`${each.group} ${each.kind}`)));
  const origin = childOf(object, 'kind')?.origin ?? object.origin;
  const isSkipped = isBuiltIn && childOf(object, 'apiVersion') !== undefined;
  return {
    kind: isSkipped ? 'suspicious' : 'error',
    message: `This object (${what}) was not validated: the schema defines ${known}.`,
    origin,
  };
}

/** `name` is a kind, or a kind and a version, as in `Oven.v1`. It also stands in for what an object leaves out. */
export async function validatorOf(path: string, file: DefinitionFile, name?: string): Promise<ValidatorResult> {
  const namesOf = ({ kind, versions }: Resource): string[] => [kind, ...versions.map((each) => `${kind}.${each.name}`)];
  const resources = file.resources.filter((resource) => !name || namesOf(resource).includes(name));
  const versions = await Promise.all(
    resources.flatMap((each) => each.versions.map((version) => compileVersion(each, version))),
  );
  const diagnostics = [...file.diagnostics, ...versions.flatMap((version) => version.diagnostics)];
  if (diagnostics.some(({ kind }) => kind === 'error') || file.resources.length === 0) return { diagnostics };
  const [first] = resources;
  if (!first) {
    const hint = didYouMean(name ?? '', file.resources.flatMap(namesOf));
    return {
      diagnostics: [errorAt(startOfFile(path), `${quote(path)} has no definition ${quote(name ?? '')}.${hint}`)],
    };
  }
  const check = await loadObjectCheck(resources, () => true);
  const version =
    first.versions.find((each) => `${first.kind}.${each.name}` === name) ??
    first.versions.find(({ isStored }) => isStored);
  const identified = (object: Value): Value =>
    resources.length > 1 || object.kind !== 'map'
      ? object
      : withFields(object, {
          apiVersion: childOf(object, 'apiVersion') ?? fromJson(`${first.group}/${version?.name}`, object.origin),
          kind: childOf(object, 'kind') ?? fromJson(first.kind, object.origin),
        });
  const validate = (data: Value): Diagnostic[] =>
    objectsIn([data]).flatMap((object) => check(identified(object))?.diagnostics ?? ofAnotherKind(object, resources));
  return { validate, diagnostics };
}
