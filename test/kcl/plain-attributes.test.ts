import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { differOnlyInComments } from '../../src/dialects/kcl/syntax/comments.js';
import { parseKcl } from '../../src/dialects/kcl/syntax/parser.js';
import { runs } from '../support/property.js';
import { lines } from '../support/repository.js';
import { workspaceOf } from './in-memory.js';

function bodiesOf(text: string) {
  const { statements, error } = parseKcl({ path: 'a.k', text });
  const schemas = statements.flatMap((node) => (node.kind === 'schema' ? node : []));
  const bodies = schemas.map(({ end, body }) => [end, body.statements, body.typeNames, body.repeatsMember]);
  return { bodies, error };
}

describe('plain attributes', () => {
  it('get no syntax tree until it is needed', () => {
    const text = lines('schema A:', '    a?: str', '', '    b: [p.B]', '    k: "K" = "K"', '    n: int = 1');
    const [node] = parseKcl({ path: 'a.k', text }).statements;
    expect(node.body.complex.map(({ name }) => name.name)).toEqual(['n']);
    expect(node.body.statements.map(({ name }) => name.name)).toEqual(['a', 'b', 'k', 'n']);
  });

  it('are read as the parser reads any other attribute', () => {
    const name = fc.constantFrom('a', 'b?', '$a', '$type?', 'check', 'check?', 'mixin', 'if', '_p', 'a.b', '"q"');
    const type = fc.constantFrom(
      ...['str', 'string', 'str.x', 'None', 'True', 'B', 'p.B', 'p.q.B', '[B]', '[p.B]', '[str]', '[B', '{str:any}'],
      ...['int | "x"', 'B | int', '"x" = "x"', '"x" = "y"', 'str = "${a}"', 'str = ""', 'B {}', 'int |', 'str x'],
    );
    const start = fc.constantFrom('    ', '    ', '    ', '    ', '\n    ', '  \n    ', '  ', '     ', '\t', '');
    const row = fc.tuple(start, name, type).map(([blank, name, type]) => `${blank}${name}:  ${type}`);
    fc.assert(
      fc.property(fc.array(row, { maxLength: 6 }), (rows) => {
        // A line that ends in a space is not plain. Both texts have the same offsets up to the end of each type.
        const text = (end: string) => lines('schema A:', ...rows.map((each) => each.replace(':  ', ': ') + end));
        const plain = text('\n');
        const spaced = text(' ');
        const withoutLines = (value: unknown) => JSON.stringify(value, (key, part) => (/line/i.test(key) ? 0 : part));
        expect(withoutLines(bodiesOf(plain))).toBe(withoutLines(bodiesOf(spaced)));
      }),
      runs(1000),
    );
  });

  it('still show an unknown type and a conflicting repeat', async () => {
    const workspace = workspaceOf({ 'a.k': lines('schema A:', '    a: str', '    b?: [Lost]', '    $a: int') });
    const { diagnostics } = await workspace.load(['a.k'], 'audit');
    expect(diagnostics.map(({ origin, subject }) => [origin.line, origin.column, subject])).toEqual([
      [3, 10, 'Lost'],
      [4, 5, 'a'],
    ]);
  });
});

describe('an edit of comments', () => {
  const text = lines('schema A:', '    """Uses # freely."""', '    a: str = "#1"  # one', '    b: int');

  it.each([
    ['a new header', `# Generated.\n\n${text}`],
    ['a reworded comment', text.replace('# one', '# it\'s "two"')],
    ['a removed comment', text.replace('  # one', '')],
    ['a comment at the end', `${text}# end`],
  ])('is recognised in %s', (_, edited) => expect(differOnlyInComments(text, edited)).toBe(true));

  it.each([
    ['a string', text.replace('#1', '#2')],
    ['a docstring', text.replace('freely', 'often')],
    ['a line that is commented out', text.replace('    b', '    # b')],
    ['a new header and a new type', `# Generated.\n${text.replace('int', 'str')}`],
    ['indentation', text.replace('    b', 'b')],
    ['joined lines', text.replace('# one\n', '\\\n')],
  ])('is not assumed for %s', (_, edited) => expect(differOnlyInComments(text, edited)).toBe(false));
});
