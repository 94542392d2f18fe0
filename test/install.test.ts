import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { closure } from '../src/model/collections.js';
import { DIST } from './support/cli.js';
import { createRepository, json, lines, temporaryDirectory, writeFiles } from './support/repository.js';

const ROOT = resolve(import.meta.dirname, '..');

const npm = (cwd: string, ...args: string[]) =>
  execFileSync('npm', [...args, '--offline', '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd,
    encoding: 'utf8',
  }).trim();

// The bundles that the tests build have no declarations.
beforeAll(() => {
  if (!existsSync(join(DIST, 'types'))) execFileSync(process.execPath, [join(ROOT, 'scripts/declarations.js'), DIST]);
}, 600_000);

/** A repository with what the project publishes, and no `node_modules`. */
function published() {
  const repository = createRepository();
  cpSync(DIST, join(repository.directory, 'dist'), { recursive: true });
  for (const path of ['package.json', 'action.yml', 'docs'])
    cpSync(join(ROOT, path), join(repository.directory, path), { recursive: true });
  repository.commit({});
  return repository.directory;
}

const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** A project that has an empty package for each dependency. The install then needs no registry, and the bundles get no help. */
function projectWithEmptyDependencies() {
  const directory = temporaryDirectory();
  const names = Object.keys(dependencies);
  for (const name of names) {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'node_modules', name, 'package.json'), 'utf8'));
    writeFiles(directory, { [`empty/${name}/package.json`]: json({ name, version }) });
  }
  const links = Object.fromEntries(names.map((name) => [name, `file:empty/${name}`]));
  writeFiles(directory, { 'package.json': json({ type: 'module', dependencies: links }) });
  return directory;
}

const PROGRAM = lines(
  "import { check, type Report } from 'schema-warden';",
  "const report: Report = await check({ base: 'HEAD~1', head: 'HEAD' });",
  '// @ts-expect-error The types are real.',
  'report.findings[0]?.rule satisfies number;',
  'console.log(report.findings.map(({ rule }) => rule).join());',
);

describe.each([
  ['a packed tarball', (source: string) => join(source, npm(source, 'pack'))],
  ['a git URL', (source: string) => `git+${pathToFileURL(source).href}`],
])('installed from %s', (_, locate) => {
  it('gives the command and the typed library', () => {
    const user = projectWithEmptyDependencies();
    writeFiles(user, { 'program.ts': PROGRAM });
    npm(user, 'install', locate(published()));
    const { directory: cwd } = createRepository(
      { 'a.k': lines('schema A:', '    n: int') },
      { 'a.k': lines('schema A:', '    n?: int') },
    );

    const command = spawnSync(join(user, 'node_modules/.bin/schema-warden'), ['check', '--base', 'HEAD~1'], {
      cwd,
      encoding: 'utf8',
    });
    expect(command.stdout).toContain('attribute-made-optional');
    expect(command.status).toBe(1);

    const tsc = [
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      'program.ts',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
    ];
    expect(spawnSync(process.execPath, tsc, { cwd: user, encoding: 'utf8' }).stdout).toBe('');
    expect(execFileSync(process.execPath, [join(user, 'program.js')], { cwd, encoding: 'utf8' })).toBe(
      'attribute-made-optional\n',
    );
  });
});

it("keeps the Action's libraries out of the command and the library", () => {
  const textOf = (file: string) => readFileSync(file, 'utf8');
  const chunksOf = (entry: string) =>
    closure([join(DIST, entry)], (file) =>
      Array.from(textOf(file).matchAll(/require\(["'`](\.[^"'`]+\.js)["'`]\)/g), ([, path]) =>
        join(file, '..', path),
      ).filter((path) => existsSync(path)),
    );
  const holdsActions = (entry: string) =>
    [...chunksOf(entry)].some((file) => textOf(file).includes('GITHUB_STEP_SUMMARY'));
  expect(['cli.js', 'library.js', 'index.js'].filter(holdsActions)).toEqual(['index.js']);
});

it('lists every library in the bundles as a dependency, where audits look', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const audited = Object.keys(packages).flatMap((path) =>
    packages[path].dev ? [] : [`${path.split('node_modules/').at(-1)} ${packages[path].version}`],
  );
  const shipped = readFileSync(join(DIST, 'licenses.txt'), 'utf8').match(/^\S+ \d+\.\d+\.\d+\S*(?= \(.*\)$)/gm)!;
  expect(shipped.length).toBeGreaterThan(20);
  expect(shipped.filter((library) => !audited.includes(library))).toEqual([]);
});

it('runs the demo', () => {
  const { status, stdout } = spawnSync(process.execPath, [join(ROOT, 'scripts/demo.js')], { encoding: 'utf8' });
  expect(stdout).toContain('config-broken');
  expect(status).toBe(0);
});
