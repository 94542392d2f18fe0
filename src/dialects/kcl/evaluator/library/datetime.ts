import { quote } from '../../../../model/wording.js';
import { spend } from '../runtime/budget.js';
import { skipEvaluation } from '../runtime/failure.js';
import { bool, float, str } from '../values/values.js';
import type { Natives } from './native.js';

/** The clock stands at 2020-01-01T00:00:00Z, so that two commits can be compared. */
const NOW_SECONDS = 1_577_836_800;

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const named = (names: readonly string[]): string => [...names, ...names.map((name) => name.slice(0, 3))].join('|');

const SHORTHANDS = new Map(
  Object.entries({ F: '%Y-%m-%d', T: '%H:%M:%S', X: '%H:%M:%S', R: '%H:%M', D: '%m/%d/%y', h: '%b' }),
);

/** For each directive: what it gives now, and what it accepts. */
const DIRECTIVES = new Map<string, readonly [string, string]>(
  Object.entries({
    Y: ['2020', '[-+]?\\d{1,4}'],
    y: ['20', '\\d\\d?'],
    m: ['01', '1[0-2]|0?[1-9]'],
    b: ['Jan', named(MONTHS)],
    B: ['January', named(MONTHS)],
    d: ['01', '3[01]|[12]\\d|0?[1-9]'],
    e: [' 1', '3[01]|[12]\\d|[ 0]?[1-9]'],
    j: ['001', '36[0-6]|3[0-5]\\d|[0-2]?\\d?\\d'],
    a: ['Wed', named(DAYS)],
    A: ['Wednesday', named(DAYS)],
    H: ['00', '2[0-3]|[01]?\\d'],
    I: ['12', '1[0-2]|0?[1-9]'],
    p: ['AM', '[AP]M'],
    M: ['00', '[0-5]?\\d'],
    S: ['00', '60|[0-5]?\\d'],
    f: ['000000000', '\\d{1,9}'],
    '.f': ['', '(?:\\.\\d+)?'],
    z: ['+0000', '[-+]\\d\\d:?\\d\\d'],
    ':z': ['+00:00', '[-+]\\d\\d:?\\d\\d'],
    Z: ['UTC', '\\S*'],
    s: [String(NOW_SECONDS), '-?\\d+'],
    '%': ['%', '%'],
  }),
);

const RFC_3339 =
  /^(\d{4})-(\d\d)-(\d\d)[Tt ](?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)(?:\.\d+)?(?:[Zz]|[-+](?:[01]\d|2[0-3]):[0-5]\d)$/;
const units = (letters: string): string => Array.from(letters, (letter) => `(?:\\d+(?:\\.\\d+)?${letter})?`).join('');
const DURATION = new RegExp(`^P(?=.)${units('YMWD')}(?:T(?=\\d)${units('HMS')})?$`);

export const DATETIME: Natives = {
  date: ['', ({ at }) => str(formatNow('%F %T'), at)],
  is_iso8601: ['date', (call) => bool(isTimestamp(call.text('date')) || DURATION.test(call.text('date')), call.at)],
  is_rfc3339: ['date', (call) => bool(isTimestamp(call.text('date')), call.at)],
  now: ['format', (call) => str(formatNow(call.text('format', '%a %b %d %T %Y')), call.at)],
  ticks: ['', ({ at }) => float(NOW_SECONDS, at)],
  today: ['', ({ at }) => str(formatNow('%F %T.%s'), at)],
  validate: ['date format', (call) => bool(fitsFormat(call.text('date'), call.text('format')), call.at)],
};

/** Literal text and directives, in turn. */
function partsOf(format: string): string[] {
  spend(format.length * 10);
  return format.replace(/%(.)/g, (whole, letter: string) => SHORTHANDS.get(letter) ?? whole).split(/%([.:]?.)/);
}

function directive(name: string): readonly [string, string] {
  return (
    DIRECTIVES.get(name) ?? skipEvaluation(`It needs the time format ${quote(`%${name}`)}, which is not known here.`)
  );
}

function formatNow(format: string): string {
  return partsOf(format)
    .map((part, index) => (index % 2 === 0 ? part : directive(part)[0]))
    .join('');
}

function isDay(year: number, month: number, day: number): boolean {
  // Years that are 400 apart have the same calendar, and `Date` misreads the small ones.
  const date = new Date(Date.UTC(2000 + (year % 400), month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

function isTimestamp(text: string): boolean {
  const match = RFC_3339.exec(text);
  return match !== null && isDay(Number(match[1]), Number(match[2]), Number(match[3]));
}

/** The text must hold a whole date or a whole time. */
function fitsFormat(text: string, format: string): boolean {
  const fields = new Map<string, string>();
  let rest = text;
  for (const [index, part] of partsOf(format).entries()) {
    const match = index % 2 === 0 ? part : new RegExp(`^(?:${directive(part)[1]})`, 'i').exec(rest)?.[0];
    if (match === undefined || !rest.startsWith(match)) return false;
    if (index % 2 === 1) fields.set(part, match);
    rest = rest.slice(match.length);
  }
  const field = (names: string): string | undefined => Array.from(names, (name) => fields.get(name)).find(Boolean);
  const monthName = field('bB')?.toLowerCase();
  const month = monthName
    ? MONTHS.findIndex((name) => name.toLowerCase().startsWith(monthName)) + 1
    : Number(field('m'));
  const hasDate = field('Yy') && field('j') ? true : isDay(Number(field('Yy')), month, Number(field('de')));
  const hasTime = field('s') !== undefined || (field('HI') !== undefined && field('M') !== undefined);
  return rest === '' && (hasDate || hasTime);
}
