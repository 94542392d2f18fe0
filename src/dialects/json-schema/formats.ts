import type { Format } from './vocabulary.js';

const URIS = ['https://example.com', 'https://example.org/a'];

/** The formats of the drafts that `ajv-formats` tests. */
export const STANDARD_FORMATS: ReadonlyMap<string, Format> = new Map([
  ['date', { examples: ['2020-01-01', '2020-01-02'] }],
  ['time', { examples: ['00:00:00Z', '12:00:00Z'] }],
  ['date-time', { examples: ['2020-01-01T00:00:00Z', '2020-01-02T00:00:00Z'] }],
  ['duration', { examples: ['P1D', 'PT1H'] }],
  ['email', { examples: ['a@example.com', 'b@example.com', 'a@b.co'] }],
  ['hostname', { examples: ['example.com', 'a'] }],
  ['ipv4', { examples: ['192.0.2.1', '192.0.2.2'] }],
  ['ipv6', { examples: ['2001:db8::1', '::1'] }],
  ['uri', { examples: [...URIS, 'a:b'] }],
  ['uri-reference', { examples: [...URIS, 'a'] }],
  ['uri-template', { examples: [...URIS, '{a}'] }],
  ['uuid', { examples: ['00000000-0000-4000-8000-000000000000', '00000000-0000-4000-8000-000000000001'] }],
  ['json-pointer', { examples: ['/a', '/b'] }],
  ['relative-json-pointer', { examples: ['0', '1/a'] }],
  ['regex', { examples: ['a', 'b*'] }],
]);
