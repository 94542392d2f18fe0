import { spend } from '../budget.js';

// BLAKE3 with a 256-bit output, which Node's own hashes lack.

const IV = [0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19];
const PERMUTATION = [2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8];
const [CHUNK_START, CHUNK_END, PARENT, ROOT] = [1, 2, 4, 8];
const CHUNK_BYTES = 1024;
const BLOCK_BYTES = 64;

function compress(
  chaining: readonly number[],
  block: readonly number[],
  counter: number,
  length: number,
  flags: number,
): number[] {
  spend(100);
  const state = [...chaining, ...IV.slice(0, 4), counter, 0, length, flags];
  const word = (index: number): number => state[index] ?? 0;
  const step = (sum: number, addend: number, mixed: number, message: number, rotation: number): void => {
    state[sum] = (word(sum) + word(addend) + message) | 0;
    const value = word(mixed) ^ word(sum);
    state[mixed] = (value >>> rotation) | (value << (32 - rotation));
  };
  let message = block;
  for (let round = 0; round < 7; round++) {
    // Four columns, then four diagonals.
    for (let lane = 0; lane < 8; lane++) {
      const cell = (row: number): number => row * 4 + ((lane + (lane < 4 ? 0 : row)) % 4);
      const [a, b, c, d] = [cell(0), cell(1), cell(2), cell(3)];
      step(a, b, d, message[lane * 2] ?? 0, 16);
      step(c, d, b, 0, 12);
      step(a, b, d, message[lane * 2 + 1] ?? 0, 8);
      step(c, d, b, 0, 7);
    }
    const previous = message;
    message = PERMUTATION.map((index) => previous[index] ?? 0);
  }
  return IV.map((_, index) => word(index) ^ word(index + 8));
}

function hashTree(bytes: Buffer, firstChunk: number, rootFlag: number): number[] {
  if (bytes.length > CHUNK_BYTES) {
    let left = CHUNK_BYTES;
    while (left * 2 < bytes.length) left *= 2;
    const children = [
      ...hashTree(bytes.subarray(0, left), firstChunk, 0),
      ...hashTree(bytes.subarray(left), firstChunk + left / CHUNK_BYTES, 0),
    ];
    return compress(IV, children, 0, BLOCK_BYTES, PARENT | rootFlag);
  }
  let chaining = IV;
  for (let offset = 0; offset === 0 || offset < bytes.length; offset += BLOCK_BYTES) {
    const block = Buffer.alloc(BLOCK_BYTES);
    const length = bytes.copy(block, 0, offset, offset + BLOCK_BYTES);
    const flags = (offset === 0 ? CHUNK_START : 0) | (offset + BLOCK_BYTES >= bytes.length ? CHUNK_END | rootFlag : 0);
    chaining = compress(
      chaining,
      PERMUTATION.map((_, index) => block.readInt32LE(index * 4)),
      firstChunk,
      length,
      flags,
    );
  }
  return chaining;
}

export function blake3(bytes: Buffer): string {
  const digest = Buffer.alloc(32);
  hashTree(bytes, 0, ROOT).forEach((word, index) => digest.writeInt32LE(word | 0, index * 4));
  return digest.toString('hex');
}
