// Which hosts may be asked, and which credential each of them gets.

/** A listed host without a port stands for all of its ports. */
export function isListed({ protocol, host, hostname, port }: URL, hosts: readonly string[]): boolean {
  if (protocol !== 'http:' && protocol !== 'https:') return false;
  const names = [host, hostname, `${hostname}:${port || (protocol === 'http:' ? 80 : 443)}`];
  return hosts.some((listed) => names.includes(listed.toLowerCase()));
}

export function isLoopback({ hostname }: URL): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);
}

/** The line of a policy that lists these hosts besides those that it has. */
export function policyLineFor(listed: readonly string[], wanted: readonly string[]): string {
  const hosts = Array.from(new Set([...listed, ...wanted]), (host) => (/^\w/.test(host) ? host : `"${host}"`));
  return `remote-hosts: [${hosts.join(', ')}]`;
}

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
