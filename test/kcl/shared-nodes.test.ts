import { describe, expect, it } from 'vitest';
import { lines } from '../support/repository.js';
import { compareFiles, manifest, workspaceOf } from './in-memory.js';

const leaf = lines('schema Leaf:', '    size?: int');
const schemaOf = ({ definitions }: Awaited<ReturnType<typeof compareFiles>>['models']['base'], name: string) =>
  definitions.find((definition) => definition.name === name)?.schema;

describe('a schema in an unchanged file', () => {
  it('is one node at both commits if it needs no other file', async () => {
    const own = lines('import regex', leaf, 'schema Top:', '    leaf: Leaf', '    name: str');
    const files = { 'own.k': `${own}    check:\n        regex.match(name, "a") and len(name) > 1\n` };
    const { models } = await compareFiles({ ...files, 'other.k': 'a = 1\n' }, { ...files, 'other.k': 'a = 2\n' });
    expect(schemaOf(models.base, 'Top')).toBeDefined();
    expect(schemaOf(models.head, 'Top')).toBe(schemaOf(models.base, 'Top'));
  });

  it('is one node if the schemas that it names are, and not if one further down changes', async () => {
    const files = {
      'leaf.k': leaf,
      'mid.k': lines('schema Mid(Leaf):', '    n?: int'),
      'top.k': lines('schema Top:', '    mid: Mid'),
    };
    const same = await compareFiles({ ...files, 'other.k': 'a = 1\n' }, { ...files, 'other.k': 'a = 2\n' });
    expect(schemaOf(same.models.head, 'Top')).toBe(schemaOf(same.models.base, 'Top'));
    const { observations } = await compareFiles(files, { ...files, 'leaf.k': leaf.replace('?', '') });
    expect(observations.flatMap(({ affected }) => affected.map(({ name }) => name))).toEqual(['Leaf', 'Mid', 'Top']);
  });

  const needs: Record<string, [body: string, file: string, before: string, after: string]> = {
    'a type': ['leaf: Leaf', 'other.k', leaf, leaf.replace('?', '')],
    'an alias': ['size: Size', 'other.k', 'type Size = int | str\n', 'type Size = int\n'],
    'a constant in a default': ['size: int = _size', 'other.k', '_size = 1\n', '_size = 2\n'],
    'an imported constant': ['size: int = lib._size', 'lib/a.k', '_size = 1\n', '_size = 2\n'],
    'a constant in a check': ['size: int\n    check:\n        size < _most', 'other.k', '_most = 9\n', '_most = 5\n'],
    'a name that starts to hide a built-in': ['size: int = len("a")', 'other.k', '', 'len = lambda x {\n    7\n}\n'],
  };

  it.each(Object.entries(needs))('follows %s in another file', async (_, [body, file, before, after]) => {
    const own = lines('import lib', 'schema Inner:', `    ${body}`, 'schema Top:', '    inner: Inner');
    const files = { 'kcl.mod': manifest('app', '1.0.0'), 'lib/empty.k': '', 'own.k': own };
    const { observations } = await compareFiles({ ...files, [file]: before }, { ...files, [file]: after });
    expect(observations.flatMap(({ affected }) => affected.map(({ name }) => name))).toContain('Top');
  });

  it('takes the new name of its module', async () => {
    const named = (name: string) => ({ 'kcl.mod': manifest(name, '1.0.0'), 'own.k': leaf, 'other.k': `# ${name}\n` });
    const { models } = await compareFiles(named('old'), named('new'));
    expect(schemaOf(models.head, 'Leaf')?.nominal?.identity).toBe('new.Leaf');
  });
});

it('keeps documentation for a check, although the contract alone has none', async () => {
  const workspace = workspaceOf({ 'a.k': lines('schema A:', '    """About A."""', '    size?: int') });
  expect(schemaOf(await workspace.load(['a.k'], 'contract'), 'A')?.documentation).toBeUndefined();
  expect(schemaOf(await workspace.load(['a.k'], 'check'), 'A')?.documentation?.text).toBe('About A.');
});

describe('a schema in an edited file', () => {
  const text = lines(
    'import regex',
    '_match = regex.match',
    'schema Leaf:',
    '    size?: int',
    'schema Top:',
    '    """About."""',
    '    leaf: Leaf',
    '    name: str',
    '    check:',
    '        _match(name, "a")',
  );
  const compare = (edited: string) => compareFiles({ 'a.k': text }, { 'a.k': edited });

  it('keeps its written text when it only moves, and still follows the schemas that it names', async () => {
    const { models, observations } = await compare(text.replace('    size?: int', '\n    size: int'));
    expect(schemaOf(models.base, 'Top')?.written?.text).toContain('leaf: Leaf');
    expect(schemaOf(models.head, 'Top')?.written?.text).toBe(schemaOf(models.base, 'Top')?.written?.text);
    expect(observations.flatMap(({ affected }) => affected.map(({ name }) => name))).toEqual(['Leaf', 'Top']);
  });

  it.each([
    ['its docstring', text.replace('About', 'Other')],
    ['a decorator', text.replace('schema Top', '@deprecated\nschema Top')],
    ['the function behind a short name', text.replace('regex.match', 'regex.search')],
  ])('is compared after a change of %s', async (_, edited) => {
    const { models, observations } = await compare(edited);
    expect(schemaOf(models.head, 'Top')?.written?.text).not.toBe(schemaOf(models.base, 'Top')?.written?.text);
    expect(observations).not.toEqual([]);
  });
});
