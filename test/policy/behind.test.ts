import { expect, it } from 'vitest';
import { runForReport } from '../support/cli.js';
import { createRepository, lines } from '../support/repository.js';

it('applies a waiver that reached the target after the branch left it', () => {
  const { directory, git, commit } = createRepository({ 'a.k': lines('schema A:', '    n: int') });
  git('switch', '-q', '-c', 'change');
  commit({ 'a.k': lines('schema A:', '    n?: int') });
  git('switch', '-q', 'main');
  commit({ '.github/schema-warden.yml': 'waivers: [{ rule: attribute-made-optional, file: a.k, reason: Agreed. }]\n' });
  const { status, findings } = runForReport(directory, 'check', '--base', 'main', '--head', 'change');
  expect(findings).toMatchObject([{ rule: 'attribute-made-optional', excuse: { by: 'waiver' } }]);
  expect(status).toBe(0);
});
