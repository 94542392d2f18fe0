import type { Source } from '../../syntax/parsed.js';
import type { DialectSettings } from '../dialect.js';
import type { Located } from './resolver.js';

/** The host of a URL that could be downloaded. */
export function hostOf(uri: string): string | undefined {
  return /^https?:/.test(uri) && URL.canParse(uri) ? new URL(uri).host : undefined;
}

/** The meta-schema of a draft, which needs no download. */
export async function bundledAt(uri: string): Promise<Source | undefined> {
  return hostOf(uri) === 'json-schema.org' ? (await import('./meta-schemas.js')).metaSchemaAt(uri) : undefined;
}

/** The document at an HTTP URL, or why there is none. */
export async function download(uri: string, settings: DialectSettings): Promise<Source | Located> {
  const fetched = await (await import('../../remote/documents.js')).fetcherFor(settings).fetch(uri);
  if ('text' in fetched) return fetched;
  const { kind, reason, policyFix, isFailure } = fetched;
  if (kind === 'error') return { status: 'dangling', reason: `${reason}.` };
  return { status: 'external', name: uri, reason, policyFix, hasFailed: isFailure };
}
