import { expect, it } from 'vitest';
import { compareFiles } from '../kcl/in-memory.js';
import { lines } from '../support/repository.js';

const plot = (side: string, check: string, strict = 'True') => ({
  'a.k': lines('schema Plot:', `    strict: bool = ${strict}`, `    ${side}`, '    check:', `        ${check}`),
});

/** The finding about the default of `side`. */
async function defaultFinding(base: Record<string, string>, head: Record<string, string>) {
  const { observations } = await compareFiles(base, head);
  return observations.find(({ rule }) => rule.startsWith('default-'));
}

const AREA = 'side * side > 4 if strict';

it.each([
  ['is removed', 'side?: int = 4', 'side?: int', 'breaking', 'base'],
  ['now fails the check', 'side: int = 4', 'side: int = 1', 'breaking', 'base'],
  ['now passes the check', 'side: int = 1', 'side: int = 4', 'risky', 'head'],
  ['passes before and after', 'side: int = 4', 'side: int = 5', 'risky', undefined],
])('lets the validator judge a checked default that %s', async (_, before, after, impact, validAt) => {
  const finding = await defaultFinding(plot(before, AREA), plot(after, AREA));
  expect(finding).toMatchObject({ rule: 'default-changed', effect: 'unknown', impact });
  expect(finding?.witness?.validAt).toBe(validAt);
});

it('finds the config that turns the check on', async () => {
  const finding = await defaultFinding(plot('side: int = 4', AREA, 'False'), plot('side: int = 1', AREA, 'False'));
  expect(finding).toMatchObject({ impact: 'breaking', witness: { value: { strict: true }, validAt: 'base' } });
});

it('does not blame a default for what an edited check rejects', async () => {
  const finding = await defaultFinding(plot('side: int = 4', AREA), plot('side: int = 5', 'side * side > 99'));
  expect(finding).toMatchObject({ impact: 'risky', effect: 'unknown' });
});
