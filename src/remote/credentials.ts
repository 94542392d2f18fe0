// Which credential each host gets, and what to say when a host denies access.
import { listed, quote } from '../model/wording.js';
import { isLoopback } from './hosts.js';
import { DownloadError, type Answer } from './request.js';

export const CREDENTIALS_VARIABLE = 'SCHEMA_WARDEN_CREDENTIALS';

/**
 * The `Authorization` header for what the user gave for exactly this host and port, in a line `HOST=USER:PASSWORD` or
 * `HOST=TOKEN`. Nothing is sent over a network without encryption.
 */
export function credentialFor(url: URL): string | undefined {
  if (url.protocol !== 'https:' && !isLoopback(url)) return undefined;
  for (const line of (process.env[CREDENTIALS_VARIABLE] ?? '').split(/[\r\n]+/)) {
    const [, host = '', secret = ''] = /^([^=]+)=(.+)$/.exec(line.trim()) ?? [];
    if (host.trim().toLowerCase() !== url.host) continue;
    const pair = secret.includes(':') ? secret.trim() : `x-access-token:${secret.trim()}`;
    return `Basic ${Buffer.from(pair).toString('base64')}`;
  }
  return undefined;
}

/** The credential, if the user gave the same one for each of these hosts. */
export function sharedCredentialOf(urls: readonly URL[]): string | undefined {
  const [first, ...others] = urls.map(credentialFor);
  return others.every((other) => other === first) ? first : undefined;
}

export function authorizedBy(authorization: string | undefined): Record<string, string> {
  return authorization === undefined ? {} : { authorization };
}

/** Says which hosts need a credential if the server wants one, or that it rejects the one that it got. */
export async function requireAccess({ response, url }: Answer, loginUrls: readonly URL[] = [url]): Promise<void> {
  if (response.status !== 401 && response.status !== 403) return;
  await response.body?.cancel();
  const hosts = [...new Set(loginUrls.map(({ host }) => quote(host)))];
  const [given, needed] = hosts.length > 1 ? ['were given their', 'need the same'] : ['was given its', 'needs a'];
  const advice = sharedCredentialOf(loginUrls)
    ? `although ${listed(hosts)} ${given} credential`
    : `so it does not exist, or ${listed(hosts)} ${needed} credential in \`${CREDENTIALS_VARIABLE}\``;
  throw new DownloadError('refused', `the server denied access with status ${response.status}, ${advice}`);
}
