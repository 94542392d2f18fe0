import { stringify } from 'yaml';
import { checkChange } from '../support/cli.js';
import type { Files } from '../support/repository.js';

export const FILE = 'crds/kiln.yaml';
export const text = { type: 'string' };
export const integer = { type: 'integer' };
export const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
export const list = (items, rest = {}) => ({ type: 'array', items, ...rest });
export const rules = (...texts: string[]) => ({ 'x-kubernetes-validations': texts.map((rule) => ({ rule })) });

export const yaml = (...documents: unknown[]) =>
  documents.map((document) => stringify(document, { aliasDuplicateObjects: false, lineWidth: 0 })).join('---\n');

export function version(name: string, spec, { status = undefined as unknown, ...rest }: Record<string, unknown> = {}) {
  return { name, served: true, storage: name === 'v1', ...rest, schema: { openAPIV3Schema: object({ spec, status }) } };
}

export function crd(versions, rest = {}) {
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: 'kilns.pottery.example' },
    spec: {
      group: 'pottery.example',
      scope: 'Namespaced',
      names: { kind: 'Kiln', plural: 'kilns' },
      ...rest,
      versions,
    },
  };
}

export function xrd(versions, rest = {}) {
  const referenceable = versions.map(({ storage, ...each }) => ({ referenceable: storage, ...each }));
  const definition = crd(referenceable, { scope: undefined, ...rest });
  return { ...definition, apiVersion: 'apiextensions.crossplane.io/v1', kind: 'CompositeResourceDefinition' };
}

/** The file of a CRD with one version. */
export const kiln = (spec, rest = {}) => ({ [FILE]: yaml(crd([version('v1', spec, rest)])) });

export const manifest = (spec, rest = {}) => ({
  apiVersion: 'pottery.example/v1',
  kind: 'Kiln',
  metadata: { name: 'big' },
  spec,
  ...rest,
});

/** The level and rule of each finding of a change. */
export function verdicts(base: Files, head: Files) {
  return checkChange(base, head).findings.map(({ level, rule }) => `${level} ${rule}`);
}
