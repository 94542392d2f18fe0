import type { Diagnostic } from '../../model/diagnostic.js';
import type { Definition } from '../../model/effective.js';
import type { Audience } from '../../model/finding.js';
import type { KubernetesKeys } from './policy.js';
import { resourceTraits, versionTraits } from './resource-traits.js';
import { isAlpha, type Resource, type Version } from './resource.js';
import { compileVersion } from './schema/compiled.js';
import { fieldsLostInStorage, fieldTraits } from './schema/field-traits.js';

/** People write `spec`, and a controller reports `status` to them. */
function audiencesAt(path: string): readonly Audience[] {
  return /^status(?:$|[.[])/.test(path) ? ['readers'] : ['writers'];
}

/**
 * One definition for the resource, and one for each version. They are scoped by API group, not by file,
 * so that a resource can move between files.
 */
export async function definitionsOf(
  resource: Resource,
  keys: Partial<KubernetesKeys>,
): Promise<{ definitions: Definition[]; diagnostics: Diagnostic[] }> {
  const { group, kind, origin } = resource;
  const isDraft = (version: Version): boolean => keys['kubernetes-alpha'] === 'internal' && isAlpha(version);
  const hasStoredVersion = resource.versions.some(({ isStored }) => isStored);
  const common = { dialect: 'kubernetes', scope: group, family: `${group}/${kind}` };
  const versions = await Promise.all(resource.versions.map((version) => compileVersion(resource, version)));
  const whole: Definition = {
    ...common,
    name: kind,
    noun: 'resource',
    origin,
    state: resource.versions.every(isDraft) ? 'draft' : undefined,
    traits: resourceTraits(resource, isDraft),
  };
  const parts = versions.map((compiled): Definition => {
    const { version, schema, fields } = compiled;
    return {
      ...common,
      name: `${kind}.${version.name}`,
      noun: 'version',
      origin: version.origin,
      state: isDraft(version) ? 'draft' : undefined,
      protects: audiencesAt,
      acceptBy: 'serve it as a new API version beside the old one',
      included: true,
      // No client can use a version that is not served, but all objects pass through the stored one, which may be any if none is marked.
      incidental: !version.isServed && !version.isStored && hasStoredVersion,
      schema,
      traits: [...versionTraits(resource, version), ...fieldTraits(resource, fields)],
      loadJudge: () => compiled.loadJudge(),
    };
  });
  const lost = fieldsLostInStorage(
    resource,
    (version) => versions.find((each) => each.version === version)?.fields ?? [],
  );
  return {
    definitions: [whole, ...parts],
    diagnostics: [...versions.flatMap(({ diagnostics }) => diagnostics), ...lost],
  };
}
