import { createHash } from 'node:crypto';
import { blake3 } from '@noble/hashes/blake3.js';
import { spend } from '../runtime/budget.js';
import { fail } from '../runtime/failure.js';
import { str, type Val } from '../values/values.js';
import type { Call, Native, Natives } from './native.js';

const BASE32_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';

function digest(algorithm: string, data: string | Buffer): string {
  spend(20);
  return createHash(algorithm).update(data).digest('hex');
}

/** Node's own hashes lack BLAKE3. */
function blake3Digest(bytes: Buffer): string {
  spend(100 * Math.max(1, Math.ceil(bytes.length / 64)));
  return Buffer.from(blake3(bytes)).toString('hex');
}

const hashing = (algorithm: string): Native => [
  'value encoding',
  (call) => str(digest(algorithm, call.text('value')), call.at),
];
const fileHashing = (algorithm: string): Native => [
  'filepath',
  (call) => str(digest(algorithm, str(call.run.files.read(call.text('filepath')), call.at).value), call.at),
];

/** The same sequence in every run, so that two commits can be compared. */
function uuid({ run, at }: Call): Val {
  return str(`00000000-0000-4000-8000-${(++run.generatedIds).toString(16).padStart(12, '0')}`, at);
}

function bytesOf(call: Call): Buffer {
  const bytes = Buffer.from(call.text('value'));
  spend(bytes.length);
  return bytes;
}

export const CRYPTO: Natives = {
  ...Object.fromEntries(['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'].map((name) => [name, hashing(name)])),
  blake3: ['value encoding', (call) => str(blake3Digest(bytesOf(call)), call.at)],
  fileblake3: [
    'filepath',
    (call) => str(blake3Digest(Buffer.from(call.run.files.read(call.text('filepath')))), call.at),
  ],
  filesha256: fileHashing('sha256'),
  filesha512: fileHashing('sha512'),
  uuid: ['', uuid],
};

export const BASE64: Natives = {
  decode: [
    'value encoding',
    (call) => {
      const text = call.text('value');
      if (!/^[A-Za-z\d+/]*={0,2}$/.test(text)) fail('value', 'The text is not Base64.');
      return str(Buffer.from(text, 'base64').toString(), call.at);
    },
  ],
  encode: ['value encoding', (call) => str(Buffer.from(call.text('value')).toString('base64'), call.at)],
};

/** The same bits in groups of another width. A last group that is not full is padded, or else dropped. */
function regroup(groups: Iterable<number>, from: number, to: number): number[] {
  const result: number[] = [];
  let [held, bits] = [0, 0];
  for (const group of groups) {
    held = ((held << from) | group) & 0xffff;
    for (bits += from; bits >= to; bits -= to) result.push((held >> (bits - to)) & ((1 << to) - 1));
  }
  return bits > 0 && to < from ? [...result, (held << (to - bits)) & ((1 << to) - 1)] : result;
}

export const BASE32: Natives = {
  decode: [
    'value',
    (call) => {
      const text = bytesOf(call).toString();
      if (!/^[A-Z2-7]*={0,6}$/.test(text)) fail('value', 'The text is not Base32.');
      const digits = Array.from(text.replaceAll('=', ''), (digit) => BASE32_DIGITS.indexOf(digit));
      return str(Buffer.from(regroup(digits, 5, 8)).toString(), call.at);
    },
  ],
  encode: [
    'value',
    (call) => {
      const text = regroup(bytesOf(call), 8, 5)
        .map((digit) => BASE32_DIGITS.charAt(digit))
        .join('');
      return str(text.padEnd(Math.ceil(text.length / 8) * 8, '='), call.at);
    },
  ],
};
