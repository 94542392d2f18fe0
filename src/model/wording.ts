const LONGEST_QUOTE = 120;

/** Repository text as it stands in a message: one line, in backticks, which it cannot close. */
export function quote(text: string): string {
  return `\`${shorten(text.replace(/\s*[\r\n]\s*/g, ' ').replaceAll('`', "'"), LONGEST_QUOTE)}\``;
}

const CONTEXT = 20;

/** The members that only one of two long lists has, such as "by losing `a` and `b`". */
function membersChanged(before: string, after: string): string | undefined {
  const separator = [' | ', ', '].find((each) => before.includes(each) && after.includes(each));
  if (separator === undefined) return undefined;
  const [old, now] = [new Set(before.split(separator)), new Set(after.split(separator))];
  const [lost, gained] = [[...old].filter((each) => !now.has(each)), [...now].filter((each) => !old.has(each))];
  const isWhole = (member: string): boolean =>
    member.length <= LONGEST_QUOTE &&
    member.split(/[[({]/).length === member.split(/[\])}]/).length &&
    member.split('"').length % 2 === 1;
  const changed = [...lost, ...gained];
  if (changed.length === 0 || lost.length === old.size || !changed.every(isWhole)) return undefined;
  const clause = (verb: string, members: string[]): string[] =>
    members.length > 0 ? [`${verb} ${listed(members.map(quote))}`] : [];
  return `by ${[...clause('losing', lost), ...clause('gaining', gained)].join(', and ')}`;
}

/** Completes "It changed ...". Long texts lose the start and the end that they share, so that their difference shows. */
export function fromTo(before: string, after: string): string {
  if (Math.max(before.length, after.length) <= LONGEST_QUOTE) return `from ${quote(before)} to ${quote(after)}`;
  const shortest = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shortest && before[start] === after[start]) start += 1;
  while (start + end < shortest && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  const [from, cut] = [start > 2 * CONTEXT ? start - CONTEXT : 0, end > 2 * CONTEXT ? end - CONTEXT : 0];
  const middle = (text: string): string => {
    const kept = text.slice(from, text.length - cut).replace(/^[\uDC00-\uDFFF]|[\uD800-\uDBFF]$/g, '');
    return quote(`${from > 0 ? '…' : ''}${kept}${cut > 0 ? '…' : ''}`);
  };
  return membersChanged(before, after) ?? `from ${middle(before)} to ${middle(after)}`;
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
