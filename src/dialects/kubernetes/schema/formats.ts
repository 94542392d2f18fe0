// The formats that the API server tests. It ignores all others.
import { isIP } from 'node:net';
import type { Draft } from '../../json-schema/embedded.js';

type Format = NonNullable<ReturnType<Draft['formats']['get']>>;

const UUID = '00000000-0000-4000-8000-000000000000';
const LABEL = '[a-z\\d](?:[-a-z\\d]{0,61}[a-z\\d])?';
const BYTE = '\\s*(?:0|[1-9]\\d?|1\\d\\d|2[0-4]\\d|25[0-5])\\s*';
export const GO_DURATION = /^[-+]?(?:0|(?:(?:\d+(?:\.\d*)?|\.\d+)(?:ns|us|µs|μs|ms|s|m|h))+)$/;
/** The API server also takes durations such as `3 days`. */
const WORDY_DURATION = /\d\s*(?:ns|us|µs|ms|[smhdw]|hr|wk|(?:nano|micro|milli|sec|min|hour|day|week)[a-z]*)(?![a-z])/i;

const matching = (pattern: RegExp, ...examples: string[]): Format => ({ examples, test: (text) => pattern.test(text) });

function uuid(version: string, variant: string): Format {
  const pattern = new RegExp(
    `^[\\da-f]{8}-?[\\da-f]{4}-?${version}[\\da-f]{3}-?${variant}[\\da-f]{3}-?[\\da-f]{12}$`,
    'i',
  );
  return matching(pattern, version.length === 1 ? UUID.replace('4', version) : UUID);
}

function isDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

function isDateTime(text: string): boolean {
  return (
    isDate(text.slice(0, 10)) &&
    /^t(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:z|[+-]\d\d:\d\d)$/i.test(text.slice(10))
  );
}

export function isCidr(text: string): boolean {
  const [, address = '', bits = ''] = /^([^/]+)\/(\d{1,3})$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

/** An absolute URI or an absolute path, as in an HTTP request. */
export function isRequestUri(text: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:(?!\/\/[^/?#]* )|\/)\P{Cc}*$/iu.test(text);
}

function hasChecksum(digits: string, modulus: number, weigh: (digit: number, index: number) => number): boolean {
  const weights = Array.from(digits, (digit, index) => weigh(digit === 'X' ? 10 : Number(digit), index));
  return weights.reduce((sum, weight) => sum + weight, 0) % modulus === 0;
}

function isIsbn(text: string, lengths: readonly number[]): boolean {
  const digits = text.replace(/[\s-]/g, '');
  if (!lengths.includes(digits.length) || !/^(?:\d{9}X|\d+)$/.test(digits)) return false;
  return digits.length === 10
    ? hasChecksum(digits, 11, (digit, index) => digit * (index + 1))
    : hasChecksum(digits, 10, (digit, index) => digit * (index % 2 === 0 ? 1 : 3));
}

function isCardNumber(text: string): boolean {
  const digits = text.replace(/\D/g, '');
  const weigh = (digit: number, index: number): number =>
    (digits.length - index) % 2 === 1 ? digit : digit * 2 - (digit > 4 ? 9 : 0);
  return /^[2-6]\d{12,15}$/.test(digits) && hasChecksum(digits, 10, weigh);
}

const DATE_TIME: Format = { examples: ['2020-01-01T00:00:00Z', '2020-01-02T00:00:00Z'], test: isDateTime };
const HOST_LABEL = /^[\p{L}\p{S}\d](?:[\p{L}\p{S}\d-]{0,61}[\p{L}\p{S}\d])?$/u;
const LONG_NAME = new RegExp(`^(?=.{1,253}$)${LABEL}(?:\\.${LABEL})*$`);

export const FORMATS: ReadonlyMap<string, Format> = new Map<string, Format>([
  ['bsonobjectid', matching(/^[\da-f]{24}$/i, '0'.repeat(24))],
  ['byte', matching(/^(?=(?:.{4})*$)[a-z\d+/]*={0,2}$/i, 'YQ==', 'Yg==')],
  ['cidr', { examples: ['192.0.2.0/24', '2001:db8::/32'], test: isCidr }],
  ['creditcard', { examples: ['4111111111111111'], test: isCardNumber }],
  ['date', { examples: ['2020-01-01', '2020-01-02'], test: isDate }],
  ['date-time', DATE_TIME],
  ['datetime', DATE_TIME],
  ['duration', { examples: ['1s', '1h', '0s'], test: (text) => GO_DURATION.test(text) || WORDY_DURATION.test(text) }],
  ['email', matching(/^(?:[^<>@]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/, 'a@example.com', 'b@example.com')],
  ['hexcolor', matching(/^#?(?:[\da-f]{3}){1,2}$/i, '#000000')],
  [
    'hostname',
    {
      examples: ['example.com', 'a'],
      test: (text) => text.length <= 255 && text.split('.').every((label) => HOST_LABEL.test(label)),
    },
  ],
  [
    'ipv4',
    {
      examples: ['192.0.2.1', '192.0.2.2'],
      test: (text) => text.includes('.') && isIP(text.replace(/\b0+(?=\d)/g, '')) !== 0,
    },
  ],
  ['ipv6', { examples: ['2001:db8::1', '::1'], test: (text) => isIP(text) === 6 && !text.includes('%') }],
  ['isbn', { examples: ['0000000000'], test: (text) => isIsbn(text, [10, 13]) }],
  ['isbn10', { examples: ['0000000000'], test: (text) => isIsbn(text, [10]) }],
  ['isbn13', { examples: ['9780000000002'], test: (text) => isIsbn(text, [13]) }],
  ['k8s-long-name', matching(LONG_NAME, 'a', 'a.b')],
  ['k8s-short-name', matching(new RegExp(`^${LABEL}$`), 'a', 'b')],
  [
    'mac',
    matching(
      /^(?:[\da-f]{2}([:-])(?:[\da-f]{2}\1){4}(?:(?:[\da-f]{2}\1){2}|(?:[\da-f]{2}\1){14})?[\da-f]{2}|(?:[\da-f]{4}\.){2,9}[\da-f]{4})$/i,
      '00:00:5e:00:53:01',
    ),
  ],
  ['rgbcolor', matching(new RegExp(`^rgb\\(${BYTE},${BYTE},${BYTE}\\)$`), 'rgb(0,0,0)')],
  ['ssn', matching(/^\d{3}[- ]\d\d[- ]\d{4}$/, '000-00-0000')],
  ['uri', { examples: ['https://example.com', 'https://example.org/a', '/a'], test: isRequestUri }],
  ['uuid', uuid('[\\da-f]', '[\\da-f]')],
  ['uuid3', uuid('3', '[\\da-f]')],
  ['uuid4', uuid('4', '[89ab]')],
  ['uuid5', uuid('5', '[89ab]')],
]);
