import { expect, test } from 'vitest';
import { RULE_IDS } from '../../src/model/rules.js';
import { renderRules } from '../../src/report/rules.js';

test('docs/rules.md is fresh (`npx vitest run test/report/rules.test.ts -u` rewrites it)', async () => {
  await expect(renderRules('markdown')).toMatchFileSnapshot('../../docs/rules.md');
});

test('every format lists every rule', () => {
  expect(JSON.parse(renderRules('json')).map(({ id }: { id: string }) => id)).toEqual(RULE_IDS);
  for (const id of RULE_IDS) {
    expect(renderRules('text')).toContain(`  ${id} `);
    expect(renderRules('markdown')).toContain(`| \`${id}\` |`);
  }
});

test('one rule is explained', () => {
  expect(renderRules('text', 'type-widened')).toMatch(
    /^type-widened \(breaking, error, hurts readers\)[^]*How to proceed/,
  );
  expect(JSON.parse(renderRules('json', 'default-changed'))).toMatchObject({ impact: 'risky', level: 'warning' });
});

test('an unknown rule gets a suggestion', () => {
  expect(() => renderRules('text', 'type-widend')).toThrow('Did you mean `type-widened`?');
  expect(() => renderRules('json', '__proto__')).toThrow('There is no rule');
});
