// The hidden first line of everything that the Action posts. Later runs read it, so it is a stored format:
//   <!-- schema-warden:1 SCOPE KIND ID... -->
// Scopes and ids are hashes, which keeps repository text out of it. Other versions are left alone.
import { createHash } from 'node:crypto';
import type { Finding } from '../model/finding.js';
import type { Settings } from './settings.js';

const VERSION = 1;
const MARKER = new RegExp(`^<!-- schema-warden:${VERSION} ([\\da-f]+) ([a-z]+)((?: [\\da-f]+)*) -->`);

/**
 * A comment on a line is `unresolved` while all that it reports is that a file does not resolve.
 * It is `superseded` when its findings are told elsewhere.
 */
export type MarkerKind =
  'summary' | 'review' | 'open' | 'unresolved' | 'fixed' | 'superseded' | 'approval' | 'audit' | 'news';

export interface Marker {
  readonly scope: string;
  readonly kind: string;
  readonly ids: readonly string[];
  /** What follows the marker. */
  readonly text: string;
}

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 10);
}

export function idOf({ fingerprint }: Finding): string {
  return hashOf(fingerprint);
}

/** Jobs that differ in any of these leave each other's posts alone. */
export function scopeOf({ name = '', policyPath = '', folders }: Settings): string {
  return hashOf(JSON.stringify([name, policyPath, folders.toSorted()]));
}

export function marked(scope: string, kind: MarkerKind, ids: readonly string[], text: string): string {
  return `<!-- schema-warden:${VERSION} ${[scope, kind, ...ids].join(' ')} -->\n\n${text}`;
}

/** A marker counts only at the very start, where no repository text can be. */
export function readMarker(body: string): Marker | undefined {
  const [whole, scope, kind, ids = ''] = MARKER.exec(body) ?? [];
  if (whole === undefined || scope === undefined || kind === undefined) return undefined;
  return { scope, kind, ids: ids.split(' ').slice(1), text: body.slice(whole.length).trim() };
}

/** Whether an edit would change no more than line endings, or the commit or run that a link leads to. */
export function saysTheSame(posted: string, wanted: string): boolean {
  const gist = (body: string): string =>
    body
      .replaceAll('\r\n', '\n')
      .replace(/\/blob\/[\da-f]{40,64}\/|\/actions\/runs\/\d+/g, '')
      .trim();
  return gist(posted) === gist(wanted);
}
