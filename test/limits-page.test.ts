import { expect, test } from 'vitest';
import { limitsPage } from '../scripts/limits-page.js';

test('the page of limits is that of the declarations', async () => {
  await expect(await limitsPage()).toMatchFileSnapshot('../docs/limits.md');
});
