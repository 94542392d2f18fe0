import { quote } from '../../../model/wording.js';
import { plain, strict, type Builtin, type Builtins } from './builtin.js';
import { ComputeError, Day, DAY_MS, describe, integer, textOf, wholeOf, type Datum } from './datum.js';

const ISO_PATTERN = 'yyyy-MM-dd';
const PATTERN_PARTS = /'[^']*'|([A-Za-z])\1*|[^]/g;
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** Midnight UTC of that day, or `undefined` if the calendar has no such day. Months start at 1. */
function calendarDate(year: number, month: number, day: number): Date | undefined {
  const date = new Date(new Date(0).setUTCFullYear(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date : undefined;
}

function daysInMonth(year: number, month: number): number {
  return new Date(new Date(0).setUTCFullYear(year, month, 0)).getUTCDate();
}

/** A date, or the date that an ISO date or date-time string starts with. */
export function dayOf(datum: Datum): Day {
  if (datum instanceof Day) return datum;
  const [, year, month, day] = (typeof datum === 'string' && /^(\d{4})-(\d\d)-(\d\d)(?:$|T)/.exec(datum)) || [];
  const date = calendarDate(Number(year), Number(month), Number(day));
  if (!date) throw new ComputeError(`expected a date, but got ${describe(datum)}`);
  return new Day(date);
}

const weekday = (date: Date): number => date.getUTCDay() || 7;
const month = (date: Date): number => date.getUTCMonth() + 1;
const spelled = (names: readonly string[], part: string): string[] =>
  names.map((name) => (part.length > 3 ? name : name.slice(0, 3)));

/** What a part of a pattern stands for if it is no field of the date. */
function literalOf(part: string): string {
  if (/^[A-Za-z]/.test(part)) throw new ComputeError(`${quote(part)} is not known in a date pattern`);
  return part.length > 1 ? part.slice(1, -1) || "'" : part;
}

function formatDate(date: Date, pattern: string): string {
  return pattern.replace(PATTERN_PARTS, (part) => {
    const padded = (value: number): string => String(value).padStart(part.length, '0');
    if (/^[yu]/.test(part)) return padded(date.getUTCFullYear() % (part.length === 2 ? 100 : Infinity));
    if (part.startsWith('MMM')) return spelled(MONTHS, part)[month(date) - 1] ?? '';
    if (part.startsWith('M')) return padded(month(date));
    if (part.startsWith('E')) return spelled(WEEKDAYS, part)[weekday(date) - 1] ?? '';
    return part.startsWith('d') ? padded(date.getUTCDate()) : literalOf(part);
  });
}

function parseDate(text: string, pattern: string): Day {
  const fields = new Map<string, number>();
  let rest = text;
  const refuse = (): never => {
    throw new ComputeError(`${describe(text)} is not a date of the form ${quote(pattern)}`);
  };
  const take = (candidates: readonly string[]): number => {
    const index = candidates.findIndex((candidate) => rest.startsWith(candidate));
    rest = rest.slice((candidates[index] ?? refuse()).length);
    return index;
  };
  for (const part of pattern.match(PATTERN_PARTS) ?? []) {
    const letter = part.charAt(0).replace('u', 'y');
    if (part.startsWith('MMM')) fields.set('M', take(spelled(MONTHS, part)) + 1);
    else if (letter === 'E') take(spelled(WEEKDAYS, part));
    else if ('yMdHmsS'.includes(letter)) {
      const width = letter === 'y' && part.length !== 2 ? '4' : part.length === 1 ? '1,2' : String(part.length);
      const digits = new RegExp(`^\\d{${width}}`).exec(rest)?.[0] ?? refuse();
      take([digits]);
      fields.set(letter, Number(digits) + (letter === 'y' && part.length === 2 ? 2000 : 0));
    } else take([literalOf(part)]);
  }
  const date = calendarDate(fields.get('y') ?? NaN, fields.get('M') ?? NaN, fields.get('d') ?? NaN);
  return date && rest === '' ? new Day(date) : refuse();
}

function plusDays(date: Date, days: number): Date {
  return new Date(date.getTime() + days * DAY_MS);
}

/** A day that the new month lacks becomes its last. */
function plusMonths(date: Date, months: number): Date {
  const total = date.getUTCFullYear() * 12 + date.getUTCMonth() + months;
  const year = Math.floor(total / 12);
  const newMonth = total - year * 12 + 1;
  return calendarDate(year, newMonth, Math.min(date.getUTCDate(), daysInMonth(year, newMonth))) ?? new Date(NaN);
}

function dayOfYear(date: Date): number {
  return (date.getTime() - new Date(date).setUTCMonth(0, 0)) / DAY_MS;
}

const shift = (move: (date: Date, amount: number) => Date, factor: number): Builtin =>
  strict(2, 2, (date, amount) => new Day(move(dayOf(date).date, factor * wholeOf(amount))));
const part = (read: (date: Date) => number): Builtin => strict(1, 1, (date) => integer(read(dayOf(date).date)));
const fact = (test: (date: Date) => boolean): Builtin => strict(1, 1, (date) => test(dayOf(date).date));
const apart = (judge: (days: number) => Datum): Builtin =>
  strict(2, 2, (from, to) => judge((dayOf(to).date.getTime() - dayOf(from).date.getTime()) / DAY_MS));

export const DATE_FUNCTIONS: Builtins = {
  date: strict(1, 2, (text, pattern) => (pattern === null ? dayOf(text) : parseDate(textOf(text), textOf(pattern)))),
  formatDate: strict(1, 2, (date, pattern) => formatDate(dayOf(date).date, textOf(pattern ?? ISO_PATTERN))),
  today: plain(0, 0, () => dayOf(new Date().toISOString())),
  daysBetween: apart(integer),
  before: apart((days) => days > 0),
  after: apart((days) => days < 0),
  equals: apart((days) => days === 0),
  plusDays: shift(plusDays, 1),
  minusDays: shift(plusDays, -1),
  plusMonths: shift(plusMonths, 1),
  minusMonths: shift(plusMonths, -1),
  plusYears: shift(plusMonths, 12),
  minusYears: shift(plusMonths, -12),
  isWeekend: fact((date) => weekday(date) > 5),
  isLeapYear: fact((date) => daysInMonth(date.getUTCFullYear(), 2) === 29),
  year: part((date) => date.getUTCFullYear()),
  month: part(month),
  day: part((date) => date.getUTCDate()),
  dayOfWeek: part(weekday),
  dayOfYear: part(dayOfYear),
  // An ISO week belongs to the year of its Thursday.
  weekOfYear: part((date) => Math.ceil(dayOfYear(plusDays(date, 4 - weekday(date))) / 7)),
  quarter: part((date) => Math.ceil(month(date) / 3)),
  semester: part((date) => Math.ceil(month(date) / 6)),
};
