const LONGEST_QUOTE = 120;

/** Repository text as it stands in a message: one line, in backticks, which it cannot close. */
export function quote(text: string): string {
  return `\`${shorten(text.replace(/\s*[\r\n]\s*/g, ' ').replaceAll('`', "'"), LONGEST_QUOTE)}\``;
}

/** "from `a` to `b`", without the start that two long texts share, so that their difference shows. */
export function fromTo(before: string, after: string): string {
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared += 1;
  const isCut = shared > LONGEST_QUOTE / 2 && Math.max(before.length, after.length) > LONGEST_QUOTE;
  const tail = (text: string): string =>
    quote(isCut ? `…${text.slice(shared - 20).replace(/^[\uDC00-\uDFFF]/, '')}` : text);
  return `from ${tail(before)} to ${tail(after)}`;
}

export function shorten(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : text;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}

/** "a, b and c", or "a, b and 7 more". */
export function listed(items: readonly string[], limit = 5, conjunction = 'and'): string {
  const shown =
    items.length > limit ? [...items.slice(0, limit), counted(items.length - limit, 'more', 'more')] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1) ?? ''}`;
}
