import { expect, it } from 'vitest';
import { checkChange, loudFindings } from '../support/cli.js';
import { lines } from '../support/repository.js';

it('blames an edited option for the untouched program that it breaks', () => {
  const settings = (size: number) =>
    lines('kcl_cli_configs:', '  files: [main.k]', 'kcl_options:', '  - key: size', `    value: ${size}`);
  const program = lines(
    'schema Pool:',
    '    size: int',
    '    check:',
    '        size > 1',
    'pool = Pool {size = option("size")}',
  );
  const report = checkChange({ 'kcl.yaml': settings(2), 'main.k': program }, { 'kcl.yaml': settings(0) });
  expect(loudFindings(report)).toEqual(['config-broken kcl.yaml:5:5']);
});
