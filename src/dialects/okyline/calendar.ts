/** Midnight UTC of that day, or nothing if the calendar has no such day. Months start at 1. */
export function calendarDate(year: number, month: number, day: number): Date | undefined {
  const date = new Date(new Date(0).setUTCFullYear(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date : undefined;
}

export function daysInMonth(year: number, month: number): number {
  return new Date(new Date(0).setUTCFullYear(year, month, 0)).getUTCDate();
}
