import type { Source } from '../../syntax/parsed.js';
import type { DialectSettings } from '../dialect.js';
import type { Located } from './resolver.js';

/** The host of a URL that could be downloaded. The drafts' meta-schemas are bundled. */
export function hostOf(uri: string): string | undefined {
  return /^https?:/.test(uri) && URL.canParse(uri) ? new URL(uri).host : undefined;
}

export async function bundledAt(uri: string): Promise<Source | undefined> {
  return hostOf(uri) === 'json-schema.org' ? (await import('./meta-schemas.js')).metaSchemaAt(uri) : undefined;
}

/** The document at an HTTP URL, or why there is none. */
export async function download(uri: string, settings: DialectSettings): Promise<Source | Located> {
  const fetched = await (await import('../../remote/documents.js')).fetcherFor(settings).fetch(uri);
  if ('text' in fetched) return fetched;
  const { kind, reason } = fetched;
  if (kind === 'error') return { status: 'dangling', reason: `${reason}.` };
  const { host, hostname } = new URL(uri);
  const isListed = settings.remoteHosts.some(
    (listed) => listed.toLowerCase().replace(/:(?:80|443)$/, '') === host || listed.toLowerCase() === hostname,
  );
  const policyFix = isListed ? undefined : `remote-hosts: [${JSON.stringify(host).replace(/^"([\w.-]+)"$/, '$1')}]`;
  return { status: 'external', name: uri, reason, policyFix, hasFailed: isListed && !settings.offline };
}
