const URIS = ['https://example.com', 'https://example.org/a'];

/** The formats that the validator knows, with strings of each. Any other format is an annotation. */
export const FORMAT_EXAMPLES: ReadonlyMap<string, readonly string[]> = new Map([
  ['date', ['2020-01-01', '2020-01-02']],
  ['time', ['00:00:00Z', '12:00:00Z']],
  ['date-time', ['2020-01-01T00:00:00Z', '2020-01-02T00:00:00Z']],
  ['duration', ['P1D', 'PT1H']],
  ['email', ['a@example.com', 'b@example.com', 'a@b.co']],
  ['hostname', ['example.com', 'a']],
  ['ipv4', ['192.0.2.1', '192.0.2.2']],
  ['ipv6', ['2001:db8::1', '::1']],
  ['uri', [...URIS, 'a:b']],
  ['uri-reference', [...URIS, 'a']],
  ['uri-template', [...URIS, '{a}']],
  ['uuid', ['00000000-0000-4000-8000-000000000000', '00000000-0000-4000-8000-000000000001']],
  ['json-pointer', ['/a', '/b']],
  ['relative-json-pointer', ['0', '1/a']],
  ['regex', ['a', 'b*']],
]);
