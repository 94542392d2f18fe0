import { isAscii, isUtf8 } from 'node:buffer';
import { LIMITS } from '../model/limits.js';
import type { FileProblem } from './snapshot.js';

export interface Content {
  readonly text: string;
  readonly problem?: FileProblem;
}

/** How much of an oversized file is read, so that a dialect can still tell whether it is its own. */
export const PREVIEW_BYTES = 64 * 1024;

const LFS_POINTER = /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\n/;

type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32';

export function withheld(message: string, text = ''): Content {
  return { text, problem: { message, line: 1, column: 1, withheld: true } };
}

export function tooLarge(preview: Buffer): Content {
  const message = `The file is larger than ${LIMITS.fileBytes / 2 ** 20} MiB, which is the limit.`;
  return withheld(message, decode(preview.subarray(0, PREVIEW_BYTES)).text);
}

/** By the byte-order mark, or by the zero bytes that two leading ASCII characters have in UTF-16. */
function encodingOf(bytes: Buffer): Encoding {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return 'UTF-32';
  if (/^(?:fffe|(?:(?!00)[0-7].00){2})/.test(start)) return 'UTF-16LE';
  if (/^(?:feff|(?:00(?!00)[0-7].){2})/.test(start)) return 'UTF-16BE';
  return 'UTF-8';
}

function textOf(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'UTF-8') return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  if (encoding === 'UTF-32') return bytes.toString('latin1').replace(/[\0\xfe\xff]/g, '');
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (encoding === 'UTF-16BE' ? units.swap16() : units).toString('utf16le') + '\uFFFD'.repeat(bytes.length % 2);
}

/** A lone carriage return ends a line only in a file without line feeds, so that lines count as they do in git. */
function normalise(raw: string): string {
  const text = raw.startsWith('\uFEFF') ? raw.replace(/^\uFEFF+/, '') : raw;
  if (!text.includes('\r')) return text;
  return text.includes('\n') ? text.replace(/\r\r?\n/g, '\n') : text.replaceAll('\r', '\n');
}

function problemAt(text: string, offset: number, message: string): Content {
  const before = text.slice(0, Math.max(0, offset)).split('\n');
  return { text, problem: { message, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 } };
}

/** Turns a file as it was saved into text with `\n` line endings, or says why that cannot be trusted. */
export function decode(bytes: Buffer): Content {
  const encoding = encodingOf(bytes);
  const text = normalise(textOf(bytes, encoding));
  if (encoding === 'UTF-32') return problemAt(text, 0, 'The file is saved as UTF-32. Save it as UTF-8.');
  const zero = text.indexOf('\0');
  if (zero >= 0) return problemAt(text, zero, 'The file is binary, not text: it holds a zero byte.');
  if (encoding === 'UTF-8' ? !isUtf8(bytes) : bytes.length % 2 === 1 || /\p{Cs}/u.test(text)) {
    const message = `The file is not valid ${encoding}: it is damaged or has another encoding. Save it as UTF-8.`;
    return problemAt(text, text.search(/[\uFFFD\p{Cs}]/u), message);
  }
  if (text.length < 1024 && LFS_POINTER.test(text)) {
    return withheld('The file is a Git LFS pointer, so its content is not in the commit. Store it in git.', text);
  }
  return { text };
}
