/** An IP address, with the prefix length of its network. Nothing here touches a network. */
export interface Address {
  readonly bits: 32 | 128;
  readonly value: bigint;
  readonly prefix: number;
}

const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4 = new RegExp(`^${OCTET}(?:\\.${OCTET}){3}$`);

export function parseAddress(text: string): Address | undefined {
  if (IPV4.test(text))
    return { bits: 32, value: text.split('.').reduce((sum, octet) => (sum << 8n) | BigInt(octet), 0n), prefix: 32 };
  if (text.length > 45) return undefined;
  const tail = text.slice(text.lastIndexOf(':') + 1);
  const embedded = IPV4.test(tail) ? parseAddress(tail)?.value : undefined;
  const hexadecimal =
    embedded === undefined
      ? text
      : `${text.slice(0, -tail.length)}${(embedded >> 16n).toString(16)}:${(embedded & 0xffffn).toString(16)}`;
  const [before = [], after, extra] = hexadecimal.split('::').map((half) => (half === '' ? [] : half.split(':')));
  const missing = 8 - before.length - (after?.length ?? 0);
  if (extra || (after ? missing < 1 : missing !== 0)) return undefined;
  const groups = [...before, ...Array<string>(missing).fill('0'), ...(after ?? [])];
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  return { bits: 128, value: groups.reduce((sum, group) => (sum << 16n) | BigInt(`0x${group}`), 0n), prefix: 128 };
}

/** `10.0.0.0/8`. Its address is that of the network, and a bare address is a network of one. */
export function parseNetwork(text: string): Address | undefined {
  const [host = '', length, extra] = text.split('/');
  const address = parseAddress(host);
  if (!address || length === undefined) return address;
  const network = { ...address, prefix: Number(length) };
  const isValid = extra === undefined && /^\d{1,3}$/.test(length) && network.prefix <= network.bits;
  return isValid && network.value % sizeOf(network) === 0n ? network : undefined;
}

export function sizeOf({ bits, prefix }: Address): bigint {
  return 1n << BigInt(bits - prefix);
}

export function holds(network: Address, { bits, value }: Address): boolean {
  return bits === network.bits && value >= network.value && value < network.value + sizeOf(network);
}

export function addressText({ bits, value }: Pick<Address, 'bits' | 'value'>): string {
  if (bits === 32) return [24n, 16n, 8n, 0n].map((shift) => (value >> shift) & 0xffn).join('.');
  if (value >> 32n === 0xffffn) return `::ffff:${addressText({ bits: 32, value })}`;
  const text = Array.from({ length: 8 }, (_, index) =>
    ((value >> BigInt(112 - index * 16)) & 0xffffn).toString(16),
  ).join(':');
  const zeros = (run: string): number => run.replaceAll(':', '').length;
  const [longest] = Array.from(text.matchAll(/(?:^|:)0(?::0)+(?::|$)/g)).sort((a, b) => zeros(b[0]) - zeros(a[0]));
  return longest ? `${text.slice(0, longest.index)}::${text.slice(longest.index + longest[0].length)}` : text;
}
