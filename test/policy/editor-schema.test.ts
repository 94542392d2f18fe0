import { Ajv } from 'ajv';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { toJSONSchema } from 'zod/mini';
import { DIALECTS } from '../../src/dialects/registry.js';
import { policyDeclaration } from '../../src/policy/declaration.js';

const POLICY_DECLARATION = await policyDeclaration(DIALECTS);
const schema = { ...toJSONSchema(POLICY_DECLARATION, { target: 'draft-7' }), title: 'Schema Warden policy' };

// `npx vitest run test/policy --update` writes the file.
test('the shipped JSON Schema is that of the declaration', async () => {
  const text = await format(JSON.stringify(schema), { parser: 'json', printWidth: 120 });
  await expect(text).toMatchFileSnapshot('../../docs/schema-warden.schema.json');
});

test.each([
  [{}, true],
  [{ exclude: 'vendor', rules: { 'default-changed': 'off' }, 'approval-label': false }, true],
  [{ waivers: [{ rule: 'type-changed', file: 'a.k', reason: 'Unused.', expires: '2027-06-30' }] }, true],
  [{ exlude: [] }, false],
  [{ rules: { 'default-change': 'off' } }, false],
  [{ waivers: [{ rule: 'type-changed', file: 'a.k' }] }, false],
])('an editor judges %j as the tool does', (policy, valid) => {
  expect(new Ajv({ validateFormats: false }).validate(schema, policy)).toBe(valid);
  expect(POLICY_DECLARATION.safeParse(policy).success).toBe(valid);
});
