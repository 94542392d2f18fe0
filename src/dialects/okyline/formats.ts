import type { Origin } from '../../model/origin.js';
import { testRegex } from '../../model/regex.js';

/** What stands between tildes: a regular expression, or a built-in format that is more than one. */
export type Matcher = (
  | { readonly kind: 'pattern'; readonly source: string; readonly regex: RegExp }
  | {
      readonly kind: 'format';
      readonly name: string;
      readonly examples: readonly string[];
      test(text: string): boolean;
    }
) & {
  /** The entry of `$format`, if it comes from one. */
  readonly origin?: Origin;
};

const HOUR_MINUTE = '(?:[01][0-9]|2[0-3]):[0-5][0-9]';
const TIME = `${HOUR_MINUTE}:(?:[0-5][0-9]|60)(?:\\.[0-9]+)?(?:[Zz]|[+-]${HOUR_MINUTE})?`;
const MONTH_DAY = '(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31';
const LEAP_YEAR = '[0-9]{2}(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00';
const DATE = `(?:[0-9]{4}-(?:${MONTH_DAY})|(?:${LEAP_YEAR})-02-29)`;
const OCTET = '(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])';
const HEX = '[0-9a-fA-F]';

const LABEL = /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/i;
const URI = /^[a-z][a-z\d+.-]*:[\w.~:/?[\]@!$&'()*+,;=%-]*(?:#[\w.~:/?@!$&'()*+,;=%-]*)?$/i;
const LONGEST_HOSTNAME = 255;
const LAST_PORT = 65535;

function isUri(text: string): boolean {
  if (!URI.test(text) || /%(?![\da-f]{2})/i.test(text)) return false;
  const authority = /^[^:]*:\/\/([^/?#]*)/.exec(text)?.[1] ?? '';
  const host = /^(?:\[[^\]]+\]|[^:[\]]*)(?::(\d*))?$/.exec(authority.slice(authority.lastIndexOf('@') + 1));
  return host !== null && (!host[1] || (Number(host[1]) >= 1 && Number(host[1]) <= LAST_PORT));
}

function isIpv6(text: string): boolean {
  return /^[\da-f:.]+$/i.test(text) && URL.canParse(`http://[${text}]`);
}

function isHostname(text: string): boolean {
  return text.length <= LONGEST_HOSTNAME && text.split('.').every((label) => LABEL.test(label));
}

/** Throws a `SyntaxError`. Okyline has no flags, so Unicode mode is used only by patterns that need it. */
export function patternMatcher(source: string): Matcher {
  const needsUnicode = /\\[pPu]\{|[\uD800-\uDBFF]/.test(source);
  return { kind: 'pattern', source, regex: new RegExp(source, needsUnicode ? 'u' : '') };
}

function format(name: string, test: (text: string) => boolean, ...examples: string[]): Matcher {
  return { kind: 'format', name, test, examples };
}

export const BUILT_IN_FORMATS: ReadonlyMap<string, Matcher> = new Map([
  ['Uri', format('uri', isUri, 'https://example.com', 'a:b', `https://example.com/${'a'.repeat(2100)}`)],
  ['Ipv6', format('ipv6', isIpv6, '::1', '2001:0db8:0000:0000:0000:0000:0000:0001')],
  ['Hostname', format('hostname', isHostname, 'example.com', 'a', Array(4).fill('a'.repeat(63)).join('.'))],
  ['Date', patternMatcher(`^${DATE}$`)],
  ['DateTime', patternMatcher(`^${DATE}[Tt]${TIME}$`)],
  ['Time', patternMatcher(`^${TIME}$`)],
  ['Ipv4', patternMatcher(`^${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`)],
  ['Email', patternMatcher("^[a-zA-Z0-9.!#$%&'*+/=?^_`{|}~-]+@[a-zA-Z0-9-]+(?:\\.[a-zA-Z0-9-]+)+$")],
  ['Uuid', patternMatcher(`^${HEX}{8}-${HEX}{4}-[1-5]${HEX}{3}-[89abAB]${HEX}{3}-${HEX}{12}$`)],
]);

const LINEAR = new Set(BUILT_IN_FORMATS.values());

/** Throws `PatternTimeout`. */
export function matches(matcher: Matcher, text: string): boolean {
  if (matcher.kind === 'format') return matcher.test(text);
  return LINEAR.has(matcher) ? matcher.regex.test(text) : testRegex(matcher.regex, text);
}
