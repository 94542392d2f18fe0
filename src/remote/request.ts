// One GET request within the policy's boundaries. Every download goes through here.
import { quote } from '../model/wording.js';
import { isListed } from './hosts.js';

/**
 * - `unlisted`: the policy does not list a host.
 * - `transient`: the network or the server failed, and another attempt may work.
 * - `refused`: the server will not give it.
 * - `invalid`: it does not exist, or it breaks a limit or a format.
 */
type FailureKind = 'unlisted' | 'transient' | 'refused' | 'invalid';

/** The message is a clause, such as "the server answered with status 500". */
export class DownloadError extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
    /** The host that the policy lacks. */
    readonly host?: string,
  ) {
    super(message);
  }
}

export interface RequestOptions {
  readonly hosts: readonly string[];
  readonly redirects: number;
  readonly signal: AbortSignal;
  /** Asked again at each redirect, so that a credential never follows one to another host. */
  readonly headersFor?: (url: URL) => Record<string, string>;
}

export interface Answer {
  readonly response: Response;
  /** The URL that answered. */
  readonly url: URL;
}

/** Follows redirects, as long as each leads to a listed host. The answer may have any other status. */
export async function request(first: URL, { hosts, redirects, signal, headersFor }: RequestOptions): Promise<Answer> {
  let url = first;
  for (let count = 0; count <= redirects; count++) {
    if (!isListed(url, hosts)) throw unlisted(url, count > 0);
    if (url.username || url.password) throw new DownloadError('invalid', 'a URL may not hold a user name or password');
    const response = await fetch(url, { redirect: 'manual', signal, headers: headersFor?.(url) });
    const location = response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    if (location === null) return { response, url };
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new DownloadError('invalid', `it redirects more than ${redirects} times`);
}

export function unlisted({ host, protocol }: URL, isRedirect = false): DownloadError {
  const name = quote(host || protocol);
  const subject = isRedirect ? `it redirects to ${name}, which` : `the host ${name}`;
  return new DownloadError('unlisted', `${subject} is not in the policy's \`remote-hosts\``, host || undefined);
}

export async function requireSuccess(response: Response): Promise<void> {
  if (response.ok) return;
  await response.body?.cancel();
  const { status } = response;
  const isBusy = status >= 500 || status === 408 || status === 429;
  const kind = status === 404 || status === 410 ? 'invalid' : isBusy ? 'transient' : 'refused';
  throw new DownloadError(kind, `the server answered with status ${status}`);
}

export function tooLarge(limit: number, subject = 'it'): DownloadError {
  return new DownloadError('invalid', `${subject} is larger than the limit of ${limit / 2 ** 20} MiB`);
}

/** Counts the bytes as they arrive, after decompression: a declared length proves nothing. */
export async function readBody(response: Response, limit: number, onBytes?: (size: number) => void): Promise<Buffer> {
  await requireSuccess(response);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > limit) throw tooLarge(limit);
    chunks.push(chunk);
    onBytes?.(size);
  }
  return Buffer.concat(chunks);
}

/** What an exception of a download amounts to. `timeoutMs` is the time that it was given. */
export function downloadErrorOf(error: unknown, timeoutMs: number): DownloadError {
  if (error instanceof DownloadError) return error;
  const { name, message, cause } = error as Error & { cause?: { code?: string; message?: string } };
  if (name === 'TimeoutError')
    return new DownloadError('transient', `there was no full answer within ${timeoutMs / 1000} s`);
  return new DownloadError('transient', `the request failed with ${quote(cause?.code ?? cause?.message ?? message)}`);
}
