// Where a dependency is found, by the conventions of KCL's package manager, kpm: its caches and its default registry.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { cachePlaceOf } from '../../../../remote/cache.js';
import { isLoopback } from '../../../../remote/hosts.js';
import { baseNameOf, isPinned, referenceOf, webUrlOf, type RegistrySource, type Source } from '../sources.js';

/** A registry that has one of these hosts sends its clients to the others, for a token or for a file. */
const COMPANION_HOSTS = new Map([
  ['ghcr.io', ['pkg-containers.githubusercontent.com']],
  ['registry-1.docker.io', ['auth.docker.io', 'production.cloudflare.docker.com', 'production.cloudfront.docker.com']],
  ['quay.io', ['cdn01.quay.io', 'cdn02.quay.io', 'cdn03.quay.io']],
  ['registry.gitlab.com', ['gitlab.com', 'cdn.registry.gitlab-static.net']],
]);

export function kpmCaches(): string[] {
  const { KCL_PKG_PATH, XDG_DATA_HOME } = process.env;
  const data = XDG_DATA_HOME || join(homedir(), '.local', 'share');
  const onMac = process.platform === 'darwin' ? [join(homedir(), 'Library', 'Application Support')] : [];
  const usual = [...[data, ...onMac].map((folder) => join(folder, 'kcl', 'modules')), join(homedir(), '.kcl', 'kpm')];
  return KCL_PKG_PATH ? [KCL_PKG_PATH] : usual;
}

function configured(key: string): string | undefined {
  for (const cache of kpmCaches()) {
    try {
      const text = readFileSync(join(cache, '.kpm', 'config', 'kpm.json'), 'utf8');
      const value = (JSON.parse(text) as Record<string, unknown>)[key];
      if (typeof value === 'string' && value !== '') return value;
    } catch {
      // Most machines have no such file.
    }
  }
  return undefined;
}

function registryUrlOf({ host, repository, name }: RegistrySource): URL | undefined {
  const { KPM_REG, KPM_REPO, OCI_REG_PLAIN_HTTP } = process.env;
  const registry = host ?? (KPM_REG || configured('DefaultOciRegistry')) ?? 'ghcr.io';
  const path = repository ?? `${(KPM_REPO || configured('DefaultOciRepo')) ?? 'kcl-lang'}/${name}`;
  const address = `${registry === 'docker.io' ? 'registry-1.docker.io' : registry}/v2/${path}/`;
  const isValid = /^[\w.:[\]-]+$/.test(registry) && path.split('/').every((part) => /^\w[\w.-]*$/.test(part));
  if (!isValid || !URL.canParse(`https://${address}`)) return undefined;
  const isPlain = OCI_REG_PLAIN_HTTP ? OCI_REG_PLAIN_HTTP === 'on' : isLoopback(new URL(`https://${address}`));
  return new URL(`${isPlain ? 'http' : 'https'}://${address}`);
}

/** The URL of a git repository, or that of a registry's repository under `/v2/`. `undefined` if there is none. */
export function urlOf(source: Source): URL | undefined {
  return source.kind === 'git' ? webUrlOf(source.url) : registryUrlOf(source);
}

/** The hosts that a download from this URL is known to need. */
export function hostsFor({ host }: URL): string[] {
  return [host, ...(COMPANION_HOSTS.get(host) ?? [])];
}

/** What a source's files are known by. A tag can be named like a commit, so the kind of reference counts. */
export function addressOf(source: Source, url: URL): string {
  const isCommit = source.kind === 'git' && source.commit !== undefined;
  return `${url.href} ${isCommit ? 'commit' : isPinned(source) ? 'tag' : 'branch'} ${referenceOf(source)}`;
}

/** Our own cache, unlike kpm's, tells apart modules of the same name from different hosts. */
export function cachePlaceFor(source: Source, url: URL): string {
  return cachePlaceOf('kcl', `${baseNameOf(source)}_${referenceOf(source)}`, addressOf(source, url));
}
