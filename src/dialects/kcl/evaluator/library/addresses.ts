import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

/** An IP address, with the prefix length of its network. Nothing here touches a network. */
export interface Address {
  readonly bits: 32 | 128;
  readonly value: bigint;
  readonly prefix: number;
}

/** The library also reads zones, octal and short forms, which KCL refuses, so Node decides what is an address. */
export function parseAddress(text: string): Address | undefined {
  if (!isIP(text) || text.includes('%')) return undefined;
  // Without the leading zero, the library takes `::1.2.3.4` for `::ffff:1.2.3.4`.
  const bytes = ipaddr.parse(text.replace(/^::(?=\d+\.)/, '0::')).toByteArray();
  const bits = bytes.length === 4 ? 32 : 128;
  return { bits, value: BigInt(`0x${Buffer.from(bytes).toString('hex')}`), prefix: bits };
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
  if (bits === 128 && value >> 32n === 0xffffn) return `::ffff:${addressText({ bits: 32, value })}`;
  const digits = BigInt.asUintN(bits, value)
    .toString(16)
    .padStart(bits / 4, '0');
  return ipaddr.fromByteArray([...Buffer.from(digits, 'hex')]).toString();
}
