import { childOf, textOf, type Value } from '../../../model/value.js';

/** A module in an OCI registry. A part that is missing is the default of KCL's package manager, kpm. */
export interface RegistrySource {
  readonly kind: 'registry';
  readonly host?: string;
  /** The whole path in the registry. Without it, `name` lies in the default organisation. */
  readonly repository?: string;
  readonly name: string;
  readonly tag?: string;
}

export interface GitSource {
  readonly kind: 'git';
  readonly url: string;
  readonly tag?: string;
  readonly commit?: string;
  readonly branch?: string;
}

/** Where a dependency that has no `path` is published. */
export type Source = RegistrySource | GitSource;

function lastPartOf(path: string): string {
  return path.split(/[/:]/).findLast(Boolean) ?? '';
}

function registrySource(name: string, host?: string, repository?: string, tag?: string): RegistrySource {
  return { kind: 'registry', host, repository, name: repository === undefined ? name : lastPartOf(repository), tag };
}

/** kpm writes an empty string for what is not set. */
export function fieldOf(table: Value | undefined, name: string): string | undefined {
  return textOf(childOf(table, name)) || undefined;
}

/** The source of an entry under `[dependencies]` in `kcl.mod`. */
export function declaredSource(key: string, value: Value): Source {
  const field = (name: string): string | undefined => fieldOf(value, name);
  const url = field('git');
  if (url) return { kind: 'git', url, tag: field('tag'), commit: field('commit'), branch: field('branch') };
  const [, host, repository, query] = /^(?:\w+:\/\/)?([^/]*)\/?([^?]*)(?:\?(.*))?$/s.exec(field('oci') ?? '') ?? [];
  const tag = field('tag') ?? new URLSearchParams(query).get('tag') ?? (textOf(value) || field('version'));
  return registrySource(field('package') ?? key, host || field('reg'), repository || field('repo'), tag);
}

/** The source of an entry of `kcl.mod.lock`. A path dependency has none. */
export function lockedSource(key: string, value: Value): Source | undefined {
  const field = (name: string): string | undefined => fieldOf(value, name);
  const url = field('url');
  if (url) return { kind: 'git', url, tag: field('git_tag'), commit: field('commit'), branch: field('branch') };
  const tag = field('oci_tag');
  return tag === undefined ? undefined : registrySource(key, field('reg'), field('repo'), tag);
}

/** The tag, commit or branch. Without one, the source means the newest release or commit. */
export function referenceOf(source: Source): string | undefined {
  return source.kind === 'git' ? (source.commit ?? source.tag ?? source.branch) : source.tag;
}

/** Whether the source means the same files tomorrow. */
export function isPinned(source: Source): boolean {
  return (source.kind === 'git' ? (source.commit ?? source.tag) : source.tag) !== undefined;
}

/** The last part of its repository's path, after which kpm names its folders. */
export function baseNameOf(source: Source): string {
  return source.kind === 'git' ? lastPartOf(source.url).replace(/\.git$/, '') : source.name;
}

/** Where a git repository is served over HTTP. An SSH address is taken for HTTPS on the same host. */
export function webUrlOf(address: string): URL | undefined {
  const text = address
    .replace(/^git(?:::|\+)(?=\w+:\/\/)/, '')
    .replace(/^(?:ssh|git):\/\/(?:[^@/]*@)?([^/:]+)(?::\d+)?\//, 'https://$1/')
    .replace(/^[\w.-]+@([\w.-]+):\/?/, 'https://$1/');
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
  const { origin, pathname } = new URL(text);
  return new URL(origin + pathname.replace(/\/+$/, ''));
}

/** The name of a source's folder in a cache or in `vendor/`. `undefined` if it would not be one plain folder. */
export function kpmFolderOf(source: Source, name = baseNameOf(source)): string | undefined {
  const reference = referenceOf(source);
  const folder = `${name}_${reference}`;
  return reference !== undefined && /^\w[\w.+-]*$/.test(folder) ? folder : undefined;
}

/** Where `kcl mod vendor` may have put a dependency, from the root of a module. */
export function vendorFoldersOf(key: string, source: Source): string[] {
  const names = new Set([kpmFolderOf(source, key), kpmFolderOf(source)]);
  return Array.from(names).flatMap((name) => (name === undefined ? [] : `vendor/${name}`));
}

export const PUBLISHED_PREFIX = 'kcl:';

/** Whether a mounted path is that of a published module, and not that of a folder in the checkout. */
export function isPublishedPath(path: string): boolean {
  return path.startsWith(PUBLISHED_PREFIX);
}
