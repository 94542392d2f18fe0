import { describe, expect, test } from 'vitest';
import { formatPosition, trailOf } from '../../src/model/origin.js';
import { childOf, toJson } from '../../src/model/value.js';
import { lines } from '../support/repository.js';
import { EXPRESSIONS, programOf, PROGRAMS } from './examples.js';
import { outputOf, resolveMain, summaryOf } from './programs.js';

test.each(EXPRESSIONS)('%s', async (expression, x) => {
  expect(await outputOf(programOf(expression))).toEqual({ x });
});

test.each(PROGRAMS)('%s', async (_, program, x) => {
  expect(await outputOf(program)).toEqual({ x });
});

test('a stream of manifests replaces the output', async () => {
  const { documents } = await resolveMain(
    lines('import manifests', 'a = 1', 'manifests.yaml_stream([{b = 2}, {c = 3}])'),
  );
  expect(documents.map(toJson)).toEqual([{ b: 2 }, { c: 3 }]);
});

test('a whole float keeps its point', async () => {
  const { documents } = await resolveMain('x = 4 / 2');
  expect(childOf(documents[0], 'x')).toMatchObject({ value: 2, spelling: '2.0' });
});

test('options are JSON or else text', async () => {
  const program = 'x = [option("a"), option("b"), option("c", type="str"), option("d", default=4), option("e")]';
  expect(await outputOf(program, { a: '[1]', b: 'word', c: '3' })).toEqual({ x: [[1], 'word', '3', 4, null] });
});

test('an option may be a constant of KCL, and is text where it only looks like a float', async () => {
  expect(await outputOf('x = [option("a"), option("b")]', { a: 'False', b: '12e1' })).toEqual({ x: [false, '12e1'] });
});

test('files are read from the snapshot, and written only in memory', async () => {
  const program = lines(
    'import file',
    'file.write("new.txt", "n")',
    'x = [file.read(p) for p in file.glob("data/*.txt") + ["new.txt"]]',
  );
  expect(await outputOf({ 'main.k': program, 'data/a.txt': 'a', 'data/b.txt': 'b', 'data/c.md': 'c' })).toEqual({
    x: ['a', 'b', 'n'],
  });
});

test('time and random values are the same in every run', async () => {
  const program = lines(
    'import crypto',
    'import datetime',
    'x = [crypto.uuid(), datetime.ticks()]',
    'y = crypto.uuid() != x[0]',
  );
  const first = await outputOf(program);
  expect(first).toMatchObject({ y: true });
  expect(await outputOf(program)).toEqual(first);
});

describe('what cannot run here is neither passed nor broken', () => {
  test.each([
    ['a plugin', 'import kcl_plugin.hello\nx = hello.add(1, 2)'],
    ['a required option', 'x = option("env", required=True)'],
    ['an operation on a missing option', '_p = option("params") or {}\nx = _p.replicas + 1'],
    ['an assertion on a missing option', 'assert option("env") == "dev"'],
    ['a required attribute from a missing option', 'schema S:\n    env: str\nx = S {env = option("env")}'],
    ['the environment', 'import file\nx = file.read_env("NAME")'],
    ['a file above the repository', 'import file\nx = file.read("../outside.txt")'],
    ['a host name', 'import net\nx = net.fqdn()'],
  ])('%s', async (_, program) => {
    const { documents, diagnostics } = await resolveMain(program);
    expect([documents, diagnostics.map(({ kind }) => kind)]).toEqual([[], ['not-evaluated']]);
  });

  test('a dependency outside the repository', async () => {
    const manifest = lines('[package]', 'name = "app"', '[dependencies]', 'far = "1.0.0"');
    const { diagnostics } = await resolveMain({ 'kcl.mod': manifest, 'main.k': 'import far\nx = far.A {}' });
    expect(diagnostics.map(summaryOf)).toEqual(['dependency-unavailable main.k:1:1']);
  });

  test('but a missing option excuses no other fault', async () => {
    const program = lines(
      'schema S:',
      '    env: str',
      '    n: int',
      '    check:',
      '        n > 1',
      'x = S {env = option("env") or "dev", n = 1}',
    );
    expect((await resolveMain(program)).diagnostics.map(summaryOf)).toEqual(['check main.k:6:38']);
  });
});

describe('origins', () => {
  const library = lines(
    'PORT = 80',
    'schema S:',
    '    port: int = PORT',
    '    name: str',
    '    team: str = "core"',
    '    host: str = name + "." + team',
  );
  const files = { 'lib/lib.k': library, 'main.k': lines('import lib', 'x = lib.S {', '    name = "web"', '}') };
  const trailAt = async (key: string) => {
    const value = childOf(childOf((await resolveMain(files)).documents[0], 'x'), key);
    return value && trailOf(value.origin).map(formatPosition);
  };

  test('a configured value is where the config writes it', async () => {
    expect(await trailAt('name')).toEqual(['main.k:3:12']);
  });

  test('a default leads from its constant to the instance', async () => {
    expect(await trailAt('port')).toEqual(['lib/lib.k:1:8', 'lib/lib.k:3:17', 'main.k:2:5']);
  });

  test('a computed value names its inputs', async () => {
    expect(await trailAt('host')).toEqual(['lib/lib.k:6:17', 'main.k:3:12', 'lib/lib.k:5:17', 'main.k:2:5']);
  });
});
