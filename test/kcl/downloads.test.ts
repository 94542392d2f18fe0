import { createHash } from 'node:crypto';
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Report } from '../../src/model/report.js';
import { createRepository, lines, temporaryDirectory, writeFiles, type Files } from '../support/repository.js';
import { manifest } from './in-memory.js';
import { gitHost, listen, machine, registry, tarOf } from './servers.js';

const POLICY = '.github/schema-warden.yml';
const shapes = (version: string, ...attributes: string[]) => ({
  'kcl.mod': manifest('shapes', version),
  'v1/box.k': lines('schema Box:', '    name: str', ...attributes.map((each) => `    ${each}`)),
});
const RELEASES = {
  '1.0.0': shapes('1.0.0', 'size: int = 1'),
  '1.1.0': shapes('1.1.0', 'size: int = 2'),
  '2.0.0': shapes('2.0.0', 'size: int = 1', 'owner: str'),
  '3.0.0': { 'kcl.mod': manifest('shapes', '3.0.0'), 'v1/box.k': 'schema Box\n' },
};
const MAIN = lines('import shapes.v1', 'box = v1.Box {name = "a"}');
const box = (size: number) => ({ box: { name: 'a', size } });
const app = (...dependencies: string[]) => ({ 'app/kcl.mod': manifest('app', '0.1.0', ...dependencies) });
const within = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const rows = ({ findings }: Report) =>
  findings.map(({ level, rule, excerpt }) => `${level} ${rule}: ${excerpt?.trim()}`);

async function published(others: Record<string, Record<string, string>> = {}) {
  const modules = [
    ...Object.entries(RELEASES).map(([tag, files]) => [`shapes:${tag}`, files] as const),
    ...Object.entries(others),
  ];
  const archives = await Promise.all(modules.map(async ([name, files]) => [`kcl-lang/${name}`, await tarOf(files)]));
  const server = await listen(registry(Object.fromEntries(archives)));
  const files = { [POLICY]: `remote-hosts: ["${server.host}"]\n`, 'app/main.k': MAIN };
  return { ...server, ...machine({ KPM_REG: server.host }), files };
}

describe('a registry dependency', () => {
  it('is downloaded once, and then read from the cache even offline', async () => {
    const { files, resolve, requests, cache } = await published();
    const { directory } = createRepository({ ...files, ...app('shapes = "1.0.0"') });
    expect(await resolve(directory, 'app', '--offline')).toContain('downloads are off in this run');
    expect(requests).toEqual([]);
    expect(await resolve(directory, 'app')).toEqual(box(1));
    expect(await resolve(directory, 'app', '--offline')).toEqual(box(1));
    expect(requests).toHaveLength(2);
    expect(readdirSync(cache)).toEqual([expect.stringMatching(/^shapes_1\.0\.0-/)]);
  });

  it('needs its host in the policy of the base, and says which line is missing', async () => {
    const { files, check, requests, host } = await published();
    const { directory } = createRepository(app('shapes = "1.0.0"'), files);
    const { findings, status } = await check(directory);
    expect(findings.find(({ rule }) => rule === 'not-evaluated')).toMatchObject({
      level: 'notice',
      policyFix: `remote-hosts: [${host}]`,
    });
    expect([status, requests]).toEqual([0, []]);
  });

  it.each([
    ['is unknown', '9.0.0', 'status 404'],
    ['leaves its folder', '6.6.6', 'leaves its folder'],
  ])('that %s gives warnings with the cause, and nothing in the cache', async (_, version, cause) => {
    const { files, check, cache } = await published({ 'shapes:6.6.6': { 'a.k': '', '../../out.k': '' } });
    const { directory } = createRepository(
      { ...files, ...app(`shapes = "${version}"`) },
      { 'app/main.k': `${MAIN}more = 1\n` },
    );
    const { findings } = await check(directory);
    expect(findings.map(({ level, rule }) => `${level} ${rule}`).sort()).toEqual([
      'warning dependency-unavailable',
      'warning not-evaluated',
    ]);
    for (const { message } of findings) expect(message).toContain(cause);
    expect(existsSync(cache)).toBe(false);
  });

  it('is not fetched for a change that does not import it', async () => {
    const { files, check, requests } = await published();
    const { directory } = createRepository(
      { ...files, ...app('shapes = "1.0.0"'), 'app/other/main.k': 'a = 1\n' },
      { 'app/other/main.k': 'a = 2\n' },
    );
    expect([rows(await check(directory)), requests]).toEqual([[], []]);
  });

  it('brings its own dependencies, which an entry can name', async () => {
    const { files, resolve } = await published({
      'kit:1.0.0': { 'kcl.mod': manifest('kit', '1.0.0', 'emit = "1.0.0"', 'shapes = "1.1.0"') },
      'emit:1.0.0': { 'kcl.mod': manifest('emit', '1.0.0'), 'emit.k': 'emitted = box.size\n' },
    });
    const entries = ['[profile]', 'entries = ["main.k", "${emit:KCL_MOD}/emit.k"]'];
    const { directory } = createRepository({ ...files, ...app('kit = "1.0.0"', ...entries) });
    expect(await resolve(directory, 'app')).toEqual({ ...box(2), emitted: 2 });
  });

  it('without a tag is the locked version, or else the highest', async () => {
    const { files, resolve, host } = await published({ 'shapes:10.0': shapes('10.0', 'size: int = 10') });
    const { directory, commit } = createRepository({
      ...files,
      ...app(`shapes = { oci = "oci://${host}/kcl-lang/shapes" }`),
    });
    expect(await resolve(directory, 'app')).toEqual(box(10));
    commit({ 'app/kcl.mod.lock': lines('[dependencies.shapes]', 'oci_tag = "1.1.0"') });
    expect(await resolve(directory, 'app')).toEqual(box(2));
  });

  it("gets a warning if it lacks the lock file's sum", async () => {
    const { files, report } = await published();
    const lock = (sum: string) => ({
      'app/kcl.mod.lock': lines('[dependencies.shapes]', 'oci_tag = "1.0.0"', `sum = "${sum}"`),
    });
    const sum = createHash('sha256').update(Object.values(RELEASES['1.0.0']).join('')).digest('base64');
    const { directory, commit } = createRepository({ ...files, ...app('shapes = "1.0.0"'), ...lock(sum) });
    expect(rows(await report(directory, 'audit'))).toEqual([]);
    commit(lock('other'));
    expect(rows(await report(directory, 'audit'))).toEqual(['warning suspicious-construct: oci_tag = "1.0.0"']);
  });

  it('is looked for in vendor/, then in the caches of kpm, before it is downloaded', async () => {
    const { files, resolve, home, requests } = await published();
    const { directory } = createRepository({ ...files, ...app('shapes = "1.0.0"'), '.gitignore': 'vendor\n' });
    const places = [join(home, '.kcl/kpm'), join(home, '.local/share/kcl/modules'), join(directory, 'app/vendor')];
    for (const [index, place] of places.entries()) {
      writeFiles(join(place, 'shapes_1.0.0'), shapes('1.0.0', `size: int = ${index + 5}`));
      expect(await resolve(directory, 'app')).toEqual(box(index + 5));
    }
    expect(requests).toEqual([]);
  });

  it('is read only as far as it is imported', async () => {
    const cache = temporaryDirectory();
    writeFiles(join(cache, 'shapes_1.0.0'), { ...RELEASES['1.0.0'], 'v2/broken.k': 'schema (' });
    const { directory } = createRepository({ 'app/main.k': MAIN, ...app('shapes = "1.0.0"') });
    expect(rows(await machine({ KCL_PKG_PATH: cache }).report(directory, 'audit'))).toEqual([]);
  });
});

describe('an upgrade', () => {
  const entries = ['[profile]', 'entries = ["main.k"]'];

  it.each([
    ['moves a value', '1.1.0', [], 'value-changed'],
    ['moves a value of listed entries', '1.1.0', entries, 'value-changed'],
    ['breaks a config', '2.0.0', [], 'config-broken'],
    ['breaks listed entries', '2.0.0', entries, 'config-broken'],
    ['does not compile', '3.0.0', [], 'config-broken'],
  ])('that %s is reported on its line', async (_, version, rest, rule) => {
    const { files, check, home } = await published();
    const head = app('# Shapes', `shapes = "${version}"`, ...rest)['app/kcl.mod'].replace('0.1.0', '0.1.1');
    const { directory } = createRepository(
      { ...files, ...app('# Shapes', 'shapes = "1.0.0"', ...rest) },
      { 'app/kcl.mod': head },
    );
    const report = await check(directory);
    expect(rows(report)).toEqual([expect.stringContaining(`${rule}: shapes = "${version}"`)]);
    expect(report.findings[0].affected.map(({ file }) => file)).toEqual(['app/main.k']);
    expect(JSON.stringify(report)).not.toContain(home);
  });

  it('is silent if nothing that is used changes', async () => {
    const { files, check } = await published({
      'shapes:1.0.1': { ...RELEASES['1.0.0'], 'v1/new.k': 'schema New:\n    a: int\n' },
    });
    const { directory } = createRepository({ ...files, ...app('shapes = "1.0.0"') }, app('shapes = "1.0.1"'));
    expect(rows(await check(directory))).toEqual([]);
  });

  it('in a library reaches the programs that get the dependency from it', async () => {
    const { files, check } = await published();
    const team = (version: string) => ({
      'team/kcl.mod': manifest('team', '0.1.0', `shapes = "${version}"`),
      'team/a.k': '',
    });
    const { directory } = createRepository(
      { ...files, ...app('team = { path = "../team" }'), ...team('1.0.0') },
      team('2.0.0'),
    );
    expect(rows(await check(directory))).toEqual(['error config-broken: shapes = "2.0.0"']);
  });

  it('of an indirect dependency is reported on the line that brings it', async () => {
    const kit = (version: string) => ({
      [`kit:${version}`]: { 'kcl.mod': manifest('kit', version, `shapes = "${version}"`) },
    });
    const { files, check } = await published({ ...kit('1.0.0'), ...kit('1.1.0') });
    const { directory } = createRepository({ ...files, ...app('kit = "1.0.0"') }, app('kit = "1.1.0"'));
    expect(rows(await check(directory))).toEqual([expect.stringContaining('value-changed: kit = "1.1.0"')]);
  });

  it('is the cause of what changes deep inside it, apart from its documentation', async () => {
    const release = (version: string, type: string) => ({
      [`shapes:${version}`]: {
        ...shapes(version, 'lid?: Lid'),
        'v1/lid.k': lines('schema Lid:', `    '''Since ${version}.'''`, `    hinge?: ${type}`),
      },
    });
    const { files, check } = await published({ ...release('4.0.0', 'int | str'), ...release('5.0.0', 'int') });
    const library = { 'app/main.k': lines('import shapes.v1', 'schema Shelf:', '    box: v1.Box') };
    const { directory } = createRepository(
      { ...files, ...library, ...app('shapes = "4.0.0"') },
      app('shapes = "5.0.0"'),
    );
    expect(rows(await check(directory)).filter((row) => !row.includes('version-'))).toEqual([
      'error type-narrowed: shapes = "5.0.0"',
    ]);
  });

  it("that changes the repository's own schemas names only those", async () => {
    const { files, check } = await published();
    const library = { 'app/main.k': lines('import shapes.v1', 'schema Shelf:', '    box: v1.Box') };
    const { directory } = createRepository(
      { ...files, ...library, ...app('shapes = "1.0.0"') },
      app('shapes = "2.0.0"'),
    );
    const report = await check(directory);
    expect(rows(report)).toContain('error required-attribute-added: shapes = "2.0.0"');
    expect(JSON.stringify(report)).not.toContain('kcl:shapes');
  });
});

describe('a git dependency', () => {
  it('does not take a cached tag for the commit of the same name', async () => {
    const upstream = createRepository(RELEASES['1.0.0'], RELEASES['1.1.0']);
    const [first, second] = upstream.commits;
    upstream.git('tag', first, second);
    const { host } = await listen(gitHost(upstream.directory));
    const { resolve } = machine();
    const pinnedBy = (key: string) =>
      createRepository({
        [POLICY]: `remote-hosts: ["${host}"]\n`,
        'app/main.k': MAIN,
        ...app(`shapes = { git = "http://${host}/acme/shapes.git", ${key} = "${first}" }`),
      }).directory;
    expect(await resolve(pinnedBy('tag'), 'app')).toEqual(box(2));
    expect(await resolve(pinnedBy('commit'), 'app')).toEqual(box(1));
  });

  it('is found by its package, follows its branch, and is upgraded in the lock file', async () => {
    const upstream = createRepository(within('lib', RELEASES['1.0.0']), within('lib', RELEASES['1.1.0']));
    const { host } = await listen(gitHost(upstream.directory));
    const { resolve, check } = machine();
    const url = `http://${host}/acme/shapes.git`;
    const { directory, commit } = createRepository({
      [POLICY]: `remote-hosts: ["${host}"]\n`,
      'app/main.k': MAIN,
      ...app(`shapes = { git = "${url}", branch = "main", package = "shapes" }`),
    });
    expect(await resolve(directory, 'app')).toEqual(box(2));
    for (const id of upstream.commits)
      commit({ 'app/kcl.mod.lock': lines('[dependencies.shapes]', `url = "${url}"`, `commit = "${id}"`) });
    expect(rows(await check(directory))).toEqual([
      expect.stringContaining(`value-changed: commit = "${upstream.commits[1]}"`),
    ]);
  });
});

describe('a dependency on the repository itself', () => {
  it.each([
    ['git = "https://git.invalid/acme/parts", branch = "main"', 2],
    ['git = "ssh://git@git.invalid/acme/parts.git", tag = "v1.1.0"', 2],
    ['git = "https://git.invalid/acme/parts", tag = "v1.0.0"', 1],
    ['oci = "oci://registry.invalid/acme/shapes", tag = "1.1.0"', 2],
    ['oci = "oci://registry.invalid/acme/shapes", tag = "1.0.0"', 1],
  ])('is read from its files or its history: %s', async (source, size) => {
    const { directory, git, commit } = createRepository(RELEASES['1.0.0']);
    git('remote', 'add', 'origin', 'git@git.invalid:acme/parts.git');
    git('tag', 'v1.0.0');
    commit({ ...RELEASES['1.1.0'], 'app/main.k': MAIN, ...app(`shapes = { ${source} }`) });
    expect(await machine().resolve(directory, 'app', '--offline')).toEqual(box(size));
  });

  it('is not one on another repository of the same name', async () => {
    const { directory, git } = createRepository({
      ...RELEASES['1.0.0'],
      'app/main.k': MAIN,
      ...app('shapes = { git = "https://git.invalid/other/shapes" }'),
    });
    git('remote', 'add', 'origin', 'https://git.invalid/acme/shapes');
    expect(await machine().resolve(directory, 'app', '--offline')).toContain('does not list `git.invalid`');
  });
});

describe('a generated dependency', () => {
  function generated(main = MAIN) {
    const repository = createRepository({ '.gitignore': '.gen\n', ...app('shapes = { path = "./model" }') });
    symlinkSync('../.gen/models', join(repository.directory, 'app/model'));
    repository.commit({ 'app/main.k': main });
    return repository;
  }

  it('behind a link is unavailable until it is on the disk', async () => {
    const { directory } = generated();
    const { check, resolve } = machine();
    const absent = await check(directory);
    expect(absent.findings.map(({ level, rule }) => `${level} ${rule}`).sort()).toEqual([
      'notice dependency-unavailable',
      'notice not-evaluated',
    ]);
    expect(absent.findings[0].message).toContain('`.gen/models`, which git ignores');
    writeFiles(join(directory, '.gen/models'), RELEASES['1.0.0']);
    expect(rows(await check(directory))).toEqual([]);
    expect(await resolve(directory, 'app')).toEqual(box(1));
  });

  it("may also be a package of the program's own module", async () => {
    const { directory } = createRepository({ '.gitignore': 'shapes/\n', ...app(), 'app/main.k': MAIN });
    const { resolve } = machine();
    expect(await resolve(directory, 'app')).toContain('`app/shapes`, which git ignores');
    writeFiles(join(directory, 'app/shapes'), { 'v1/box.k': RELEASES['1.0.0']['v1/box.k'] });
    expect(await resolve(directory, 'app', '--rev', 'HEAD')).toEqual(box(1));
  });

  it('shows a program only its KCL files', async () => {
    const { directory } = generated(`import file\n${MAIN}key = file.read("../.gen/models/key.txt")\n`);
    writeFiles(join(directory, '.gen/models'), { ...RELEASES['1.0.0'], 'key.txt': 'hidden' });
    expect(await machine().resolve(directory, 'app')).toContain('There is no file');
  });

  it('is not read through a link that leaves the checkout', async () => {
    const { directory } = generated();
    const elsewhere = temporaryDirectory();
    writeFiles(join(elsewhere, 'models'), RELEASES['1.0.0']);
    symlinkSync(elsewhere, join(directory, '.gen'));
    expect(await machine().resolve(directory, 'app')).toContain('has not been generated');
  });
});
