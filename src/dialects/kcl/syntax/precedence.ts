const LEVELS = [
  ['as'],
  ['or'],
  ['and'],
  ['==', '!='],
  ['in', 'not in'],
  ['is', 'is not'],
  ['<', '<=', '>', '>='],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '//', '%'],
  ['**'],
];

/** How tightly each infix operator binds, from 1. All group to the left, and prefix operators bind tighter. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, index) => operators.map((operator) => [operator, index + 1] as const)),
);

export const PREFIX_PRECEDENCE = LEVELS.length + 1;
