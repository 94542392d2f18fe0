import { expect, it } from 'vitest';
import { checkChange } from '../support/cli.js';
import { json } from '../support/repository.js';

it('reports every change in a long cycle, and says where it did not list all that one reaches', () => {
  const count = 1000;
  const link = (index: number) => ({ $ref: `#/$defs/d${index % count}` });
  const cycle = (maxLength: number) => {
    const nodes = Array.from({ length: count }, (_, index) => [
      `d${index}`,
      { properties: { n: { maxLength }, next: link(index + 1) } },
    ]);
    return { 'a.schema.json': json({ ...link(0), $defs: Object.fromEntries(nodes) }) };
  };
  const { findings } = checkChange(cycle(5), cycle(4));
  expect(findings.filter(({ rule, affected }) => rule === 'constraint-tightened' && affected.length > 0)).toHaveLength(
    count,
  );
  expect(findings.some(({ message }) => message.includes('not all it reaches is listed'))).toBe(true);
});
