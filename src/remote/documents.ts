import { isUtf8 } from 'node:buffer';
import { getOrAdd } from '../model/collections.js';
import { counted } from '../model/wording.js';
import type { Source } from '../syntax/parsed.js';
import type { DialectSettings } from '../dialects/dialect.js';
import { LIMITS } from '../model/limits.js';
import { isListed, policyLineFor } from './hosts.js';
import { downloadErrorOf, readBody, request, unlisted } from './request.js';

type RemoteLimits = Readonly<Record<'downloadMs' | 'downloadBytes' | 'redirects' | 'downloads', number>>;

/** Why there is no document. An `error` is the reference's fault; anything else may be the network's. */
export interface Refusal {
  readonly kind: 'error' | 'dependency-unavailable';
  /** A clause. */
  readonly reason: string;
  /** A sentence to append. */
  readonly hint?: string;
  /** The line of the policy that would allow the download. */
  readonly policyFix?: string;
  /** The download was allowed and tried, and it failed. */
  readonly isFailure?: boolean;
}

/** The path of a source is the URL that answered. */
export type Fetched = Source | Refusal;

const fetchers = new WeakMap<DialectSettings, Fetcher>();

/** Both commits of a run share their settings, and so see the same answer from one request. */
export function fetcherFor(settings: DialectSettings): Fetcher {
  return getOrAdd(fetchers, settings, () => new Fetcher(settings.remoteHosts, LIMITS, settings.offline));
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
    if (!isListed(url, this.hosts)) return this.explain(unlisted(url));
    if (this.offline) return { kind: 'dependency-unavailable', reason: 'downloads are off in this run' };
    if (!this.answers.has(address) && this.answers.size >= this.limits.downloads)
      return { kind: 'error', reason: `a run fetches at most ${counted(this.limits.downloads, 'document')}` };
    return getOrAdd(this.answers, address, () => this.download(url).catch((error: unknown) => this.explain(error)));
  }

  private async download(first: URL): Promise<Fetched> {
    const { downloadMs, downloadBytes, redirects } = this.limits;
    const signal = AbortSignal.timeout(downloadMs);
    const { response, url } = await request(first, { hosts: this.hosts, redirects, signal });
    const bytes = await readBody(response, downloadBytes);
    if (!isUtf8(bytes)) return { kind: 'error', reason: 'it is not UTF-8 text' };
    return { path: url.href, text: new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n') };
  }

  private explain(error: unknown): Refusal {
    const { kind, message: reason, host } = downloadErrorOf(error, this.limits.downloadMs);
    if (kind === 'invalid') return { kind: 'error', reason };
    const details = host === undefined ? { isFailure: true } : { policyFix: policyLineFor(this.hosts, [host]) };
    return { kind: 'dependency-unavailable', reason, ...details };
  }
}
