import { quote } from '../../../../model/wording.js';
import { spend } from '../runtime/budget.js';
import { fail, skipEvaluation } from '../runtime/failure.js';
import { textOf } from '../values/text.js';
import { bool, dictOf, int, str, strings, type Val } from '../values/values.js';
import { addressText, holds, parseAddress, parseNetwork, sizeOf, type Address } from './addresses.js';
import type { Call, Native, Natives } from './native.js';

const MAPPED = 0xffffn << 32n;
const LOOPBACK = '127.0.0.0/8 ::1';
const MULTICAST = '224.0.0.0/4 ff00::/8';
const LINK_LOCAL = '169.254.0.0/16 fe80::/10';
const UNSPECIFIED = '0.0.0.0 ::';

function isIn(address: Address, networks: string): boolean {
  spend(50);
  return networks.split(' ').some((text) => {
    const network = parseNetwork(text);
    return network !== undefined && holds(network, address);
  });
}

function asIPv6({ bits, value }: Address): Address {
  return { bits: 128, prefix: 128, value: bits === 32 ? MAPPED | value : value };
}

/** The scope of an IPv6 multicast address. */
function hasScope(address: Address, scope: bigint): boolean {
  return isIn(address, 'ff00::/8') && ((address.value >> 112n) & 0xfn) === scope;
}

const testing = (test: (address: Address) => boolean): Native => [
  'ip',
  (call) => {
    const address = parseAddress(call.text('ip'));
    return bool(address !== undefined && test(address), call.at);
  },
];

/** Gives an empty string for what it cannot convert. */
const converting = (convert: (address: Address) => Pick<Address, 'bits' | 'value'> | undefined): Native => [
  'ip',
  (call) => {
    const address = parseAddress(call.text('ip'));
    const converted = address && convert(address);
    return str(converted ? addressText(converted) : '', call.at);
  },
];

export const NET: Natives = {
  CIDR_host: ['cidr host_num', hostOf],
  CIDR_netmask: [
    'cidr',
    (call) => str(addressText({ bits: networkOf(call).bits, value: -sizeOf(networkOf(call)) }), call.at),
  ],
  CIDR_subnet: ['cidr additional_bits net_num', subnet],
  CIDR_subnets: ['cidr additional_bits', subnets],
  IP_string: converting((address) => address),
  fqdn: ['name', () => skipEvaluation('It needs to look up a host name, and the network is not used.')],
  is_IP: testing(() => true),
  is_IP_in_CIDR: [
    'ip cidr',
    (call) => {
      const address = parseAddress(call.text('ip')) ?? refuse(call, 'ip');
      const network = networkOf(call);
      return bool(holds(network, network.bits === 128 ? asIPv6(address) : address), call.at);
    },
  ],
  is_IPv4: testing(({ bits }) => bits === 32),
  is_IPv6: testing(({ bits }) => bits === 128),
  is_global_unicast_IP: testing(
    (address) => !isIn(address, `${LOOPBACK} ${MULTICAST} ${LINK_LOCAL} ${UNSPECIFIED} 255.255.255.255`),
  ),
  is_interface_local_multicast_IP: testing((address) => hasScope(address, 1n)),
  is_link_local_multicast_IP: testing((address) => isIn(address, '224.0.0.0/24') || hasScope(address, 2n)),
  is_link_local_unicast_IP: testing((address) => isIn(address, LINK_LOCAL)),
  is_loopback_IP: testing((address) => isIn(address, LOOPBACK)),
  is_multicast_IP: testing((address) => isIn(address, MULTICAST)),
  is_unspecified_IP: testing((address) => isIn(address, UNSPECIFIED)),
  join_host_port: ['host port', joinHostAndPort],
  parse_CIDR: ['cidr', describeNetwork],
  parse_IP: converting((address) => address),
  split_host_port: ['ip_end_point', splitHostAndPort],
  to_IP4: converting(({ bits, value }) => (bits === 32 || value >> 32n === 0xffffn ? { bits: 32, value } : undefined)),
  to_IP6: converting(asIPv6),
};

function refuse(call: Call, name: string): never {
  fail('value', `${quote(textOf(call.value(name)))} is not a valid ${quote(name)}.`);
}

function networkOf(call: Call): Address {
  return parseNetwork(call.text('cidr')) ?? refuse(call, 'cidr');
}

function networkText(network: Address): string {
  return `${addressText(network)}/${network.prefix}`;
}

function describeNetwork(call: Call): Val {
  const network = networkOf(call);
  return dictOf(
    Object.entries({ ip: str(addressText(network), call.at), mask: int(network.prefix, call.at) }),
    call.at,
  );
}

function hostOf(call: Call): Val {
  const network = networkOf(call);
  const number = call.integer('host_num');
  const host = { ...network, value: network.value + (number < 0n ? sizeOf(network) + number : number) };
  return holds(network, host) ? str(addressText(host), call.at) : refuse(call, 'host_num');
}

function narrowed(call: Call, bits: Val): Address {
  const network = networkOf(call);
  const prefix = bits.kind === 'int' && bits.value >= 0n ? network.prefix + Number(bits.value) : Infinity;
  return prefix <= network.bits ? { ...network, prefix } : refuse(call, 'additional_bits');
}

function subnet(call: Call): Val {
  const first = narrowed(call, call.value('additional_bits'));
  const part = { ...first, value: first.value + call.integer('net_num') * sizeOf(first) };
  return holds(networkOf(call), part) ? str(networkText(part), call.at) : refuse(call, 'net_num');
}

/** Each subnet starts at the first boundary of its own size after the one before. */
function subnets(call: Call): Val {
  const network = networkOf(call);
  let next = network.value;
  const texts = call.items('additional_bits').map((bits) => {
    spend(50);
    const size = sizeOf(narrowed(call, bits));
    const part = { ...narrowed(call, bits), value: ((next + size - 1n) / size) * size };
    next = part.value + size;
    return holds(network, part) ? networkText(part) : refuse(call, 'additional_bits');
  });
  return strings(texts, call.at);
}

function joinHostAndPort(call: Call): Val {
  const host = call.text('host');
  return str(`${host.includes(':') ? `[${host}]` : host}:${textOf(call.value('port'))}`, call.at);
}

function splitHostAndPort(call: Call): Val {
  const match =
    /^(?:\[([^[\]]*)\]|([^:[\]]*)):([^:[\]]*)$/.exec(call.text('ip_end_point')) ?? refuse(call, 'ip_end_point');
  return strings([match[1] ?? match[2] ?? '', match[3] ?? ''], call.at);
}
