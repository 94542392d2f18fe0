import { getOrAdd } from '../model/collections.js';
import { counted, quote } from '../model/wording.js';
import type { Source } from '../syntax/parsed.js';
import type { DialectSettings } from '../dialects/dialect.js';
import { LIMITS } from '../model/limits.js';

type RemoteLimits = Readonly<Record<'downloadMs' | 'downloadBytes' | 'redirects' | 'downloads', number>>;

/** Why there is no document. An `error` is the reference's fault; anything else may be the network's. */
export interface Refusal {
  readonly kind: 'error' | 'dependency-unavailable';
  /** A clause. */
  readonly reason: string;
  /** A sentence to append. */
  readonly hint?: string;
}

/** The path of a source is the URL that answered. */
export type Fetched = Source | Refusal;

const fetchers = new WeakMap<DialectSettings, Fetcher>();

/** Both commits of a run share their settings, and so see the same answer from one request. */
export function fetcherFor(settings: DialectSettings): Fetcher {
  return getOrAdd(fetchers, settings, () => new Fetcher(settings.remoteHosts, LIMITS, settings.offline));
}

function unavailable(reason: string): Refusal {
  return { kind: 'dependency-unavailable', reason };
}

export class Fetcher {
  private readonly answers = new Map<string, Promise<Fetched>>();

  constructor(
    private readonly hosts: readonly string[],
    private readonly limits: RemoteLimits,
    private readonly offline = false,
  ) {}

  async fetch(address: string): Promise<Fetched> {
    const url = new URL(address);
    if (!this.allows(url)) return unavailable(`the host ${quote(url.host)} is not in the policy's \`remote-hosts\``);
    if (this.offline) return unavailable('downloads are off in this run');
    if (!this.answers.has(address) && this.answers.size >= this.limits.downloads)
      return { kind: 'error', reason: `a run fetches at most ${counted(this.limits.downloads, 'document')}` };
    return getOrAdd(this.answers, address, () => this.download(url).catch((error: unknown) => this.explain(error)));
  }

  /** A listed host without a port stands for all of its ports. */
  private allows({ protocol, host, hostname, port }: URL): boolean {
    if (protocol !== 'http:' && protocol !== 'https:') return false;
    const names = [host, hostname, `${hostname}:${port || (protocol === 'http:' ? 80 : 443)}`];
    return this.hosts.some((listed) => names.includes(listed.toLowerCase()));
  }

  private async download(first: URL): Promise<Fetched> {
    const signal = AbortSignal.timeout(this.limits.downloadMs);
    let url = first;
    for (let redirects = 0; redirects <= this.limits.redirects; redirects++) {
      if (url.username || url.password) return { kind: 'error', reason: 'a URL may not hold a user name or password' };
      const response = await fetch(url, { redirect: 'manual', signal });
      if (response.ok) return this.read(response, url);
      await response.body?.cancel();
      const { status } = response;
      const location = status >= 300 && status < 400 ? response.headers.get('location') : null;
      if (location === null) {
        const kind = status === 404 || status === 410 ? 'error' : 'dependency-unavailable';
        return { kind, reason: `the server answered with status ${status}` };
      }
      url = new URL(location, url);
      if (!this.allows(url))
        return unavailable(
          `it redirects to ${quote(url.host || url.protocol)}, which is not in the policy's \`remote-hosts\``,
        );
    }
    return { kind: 'error', reason: `it redirects more than ${this.limits.redirects} times` };
  }

  /** Counts the bytes as they arrive, after decompression: a declared length proves nothing. */
  private async read(response: Response, url: URL): Promise<Fetched> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > this.limits.downloadBytes)
        return {
          kind: 'error',
          reason: `it is larger than the limit of ${this.limits.downloadBytes / 1024 / 1024} MiB`,
        };
      chunks.push(chunk);
    }
    try {
      const text = new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks));
      return { path: url.href, text: text.replace(/\r\n?/g, '\n') };
    } catch {
      return { kind: 'error', reason: 'it is not UTF-8 text' };
    }
  }

  private explain(error: unknown): Refusal {
    const { name, message, cause } = error as Error & { cause?: { code?: string; message?: string } };
    if (name === 'TimeoutError')
      return unavailable(`there was no full answer within ${this.limits.downloadMs / 1000} s`);
    return unavailable(`the request failed with ${quote(cause?.code ?? cause?.message ?? message)}`);
  }
}
