// Which hosts may be asked.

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
