import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/model/limits.js';
import { compareRevisions, type Revisions } from '../../src/snapshot/comparison.js';
import { withHiddenRenames } from '../../src/snapshot/renames.js';
import { findRepository, workingTree } from '../../src/snapshot/repository.js';
import { createRepository, git, lines, temporaryDirectory, writeFiles } from '../support/repository.js';

const compare = (directory: string, revisions: Revisions = { base: 'HEAD~1', head: 'HEAD' }) =>
  compareRevisions(findRepository(directory), revisions);

function link(directory: string, links: Record<string, string>) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    symlinkSync(target, join(directory, path));
  }
}

const LONG = lines('schema Pool:', '    size: int', '    name: str', '    zone: str');

describe('two commits', () => {
  test('changes, renames and shared files, from a subfolder', async () => {
    const odd = 'my schemas/"prüfung" #1\t😀.k';
    const { directory, commits } = createRepository(
      { 'same.k': 'same', 'sub/edited.k': 'one', 'old.k': LONG, 'gone.k': 'gone', '-dash.k': 'a' },
      { 'sub/edited.k': 'two', 'old.k': null, 'new/name.k': LONG, 'gone.k': null, [odd]: 'added' },
    );
    const { trees, changes, commits: ids } = await compare(join(directory, 'sub'));
    expect(ids).toEqual({ base: commits[0], head: commits[1] });
    expect(changes).toEqual([
      { base: 'gone.k' },
      { head: odd },
      { base: 'old.k', head: 'new/name.k' },
      { base: 'sub/edited.k', head: 'sub/edited.k' },
    ]);
    expect(trees.base.filesUnder('')).toEqual(['-dash.k', 'gone.k', 'old.k', 'same.k', 'sub/edited.k']);
    expect(() => trees.head.read('same.k')).toThrow(/before it was loaded/);
    expect(await trees.head.fetch('same.k')).toBe(trees.base.read('same.k'));
    expect((await trees.base.fetch('sub/edited.k'))?.text).toBe('one');
    expect((await trees.head.fetch(odd))?.text).toBe('added');
  });

  test("a branch that is behind is not blamed for the target's changes", async () => {
    const repository = createRepository({ 'a.k': 'a', 'b.k': 'b' }, { 'a.k': 'main' });
    repository.git('checkout', '-q', '-b', 'feature', 'HEAD~1');
    repository.commit({ 'b.k': 'feature' });
    const { changes, target } = await compare(repository.directory, { head: 'feature' });
    expect(changes).toEqual([{ base: 'b.k', head: 'b.k' }]);
    expect((await target.tree.fetch('a.k'))?.text).toBe('main');
  });

  test('a SHA-256 repository, an annotated tag and a name that begins with a dash', async () => {
    const directory = temporaryDirectory();
    git(directory, 'init', '-q', '--object-format=sha256');
    for (const text of ['one', 'two']) {
      writeFiles(directory, { 'a.k': text });
      git(directory, 'add', '-A');
      git(directory, 'commit', '-qm', text);
    }
    git(directory, 'tag', '-am', 'Release', 'v1', 'HEAD~1');
    git(directory, 'update-ref', 'refs/heads/--all', 'HEAD');
    const { commits, trees } = await compare(directory, { base: 'v1', head: '--all' });
    expect(commits).toEqual({ base: git(directory, 'rev-parse', 'HEAD~1'), head: git(directory, 'rev-parse', 'HEAD') });
    expect((await trees.base.fetch('a.k'))?.text).toBe('one');
  });

  test('a bare repository has commits but no working tree', async () => {
    const bare = temporaryDirectory();
    git(bare, 'clone', '-q', '--bare', createRepository({ 'a.k': 'a' }, { 'a.k': 'b' }).directory, '.');
    expect((await compare(bare)).changes).toHaveLength(1);
    await expect(compare(bare, {})).rejects.toThrow(/no working tree/);
  });

  test('revisions that cannot be compared are explained', async () => {
    const repository = createRepository({ 'a.k': 'a' });
    const failure = (base: string) => expect(compare(repository.directory, { base, head: 'main' })).rejects;
    await failure('mian').toThrow('There is no commit, branch or tag `mian` in this repository. Did you mean `main`?');
    for (const name of ['HEAD~1', '--output=x', 'main..main', '', 'HEAD:a.k']) await failure(name).toThrow(/no commit/);
    repository.git('checkout', '-q', '--orphan', 'other');
    repository.commit({ 'b.k': 'b' });
    await failure('other').toThrow(/have no commit in common/);
    await expect(compare(temporaryDirectory())).rejects.toThrow(/not in a git repository/);
  });

  test('a file that moved and was encoded anew is a rename', async () => {
    const { directory } = createRepository(
      { 'a/pool.k': LONG, 'a/other.k': 'one' },
      { 'a/pool.k': null, 'a/other.k': null, 'b/pool.k': Buffer.from(LONG, 'utf16le'), 'b/other.k': 'two' },
    );
    const { changes, trees } = await compare(directory);
    expect(await withHiddenRenames(changes, trees, () => true)).toEqual([
      { base: 'a/other.k' },
      { head: 'b/other.k' },
      { base: 'a/pool.k', head: 'b/pool.k' },
    ]);
  });
});

describe('files without usable content', () => {
  test('a missing blob is a problem of its file alone', async () => {
    const repository = createRepository({ 'a.k': LONG, 'b.k': 'b' }, { 'a.k': null, 'c.k': `${LONG}more` });
    const id = repository.git('rev-parse', 'HEAD:c.k');
    rmSync(join(repository.directory, '.git/objects', id.slice(0, 2), id.slice(2)));
    const { head } = (await compare(repository.directory)).trees;
    await head.load(['c.k', 'b.k']);
    expect(head.read('c.k')?.problem?.message).toMatch(/missing from the git repository/);
    expect(head.read('b.k')).toMatchObject({ text: 'b' });
  });

  test('a file past the size limit keeps its beginning, and its neighbours are read', async () => {
    const huge = Buffer.alloc(LIMITS.fileBytes + 1, ' ').fill('{"$oky"', 0, 7);
    const { directory } = createRepository({}, { 'a.json': 'a', 'huge.json': huge, 'z.json': 'z' });
    for (const tree of [(await compare(directory)).trees.head, await workingTree(findRepository(directory))]) {
      await tree.load(tree.filesUnder(''));
      expect(tree.read('huge.json')?.problem?.message).toMatch(/larger than 64 MiB/);
      expect(tree.read('huge.json')?.text.trim()).toBe('{"$oky"');
      expect([tree.read('a.json')?.text, tree.read('z.json')?.text]).toEqual(['a', 'z']);
    }
  });

  test("a submodule's files are not listed", async () => {
    const repository = createRepository({ 'a.k': 'a' });
    repository.git('update-index', '--add', '--cacheinfo', `160000,${repository.commits[0]},vendor/lib`);
    repository.git('commit', '-qm', 'Add');
    const { trees, changes } = await compare(repository.directory);
    expect(changes).toEqual([]);
    expect(trees.head.filesUnder('')).toEqual(['a.k']);
    expect(['vendor/lib/x.k', 'vendor/x.k'].map((path) => trees.head.submoduleOf(path))).toEqual([
      'vendor/lib',
      undefined,
    ]);
  });
});

describe('symbolic links', () => {
  test('are followed inside the repository, and never out of it', async () => {
    const outside = temporaryDirectory();
    writeFiles(outside, { 'secret.k': 'secret' });
    const repository = createRepository({ 'v2/a.k': 'one' });
    link(repository.directory, {
      'file.k': 'latest/a.k',
      latest: 'v2',
      'v2/up': '..',
      'absolute.k': join(outside, 'secret.k'),
      'above.k': '../x.k',
      'config.k': '.git/config',
      'loop.k': 'loop.k',
    });
    const untracked = await workingTree(findRepository(repository.directory));
    repository.commit({});
    for (const tree of [untracked, (await compare(repository.directory)).trees.head]) {
      const broken = ['above.k', 'absolute.k', 'config.k', 'loop.k'];
      expect(tree.filesUnder('')).toEqual([...broken, 'file.k', 'latest/a.k', 'v2/a.k'].sort());
      expect((await tree.fetch('file.k'))?.text).toBe('one');
      for (const path of broken) {
        expect(await tree.fetch(path)).toMatchObject({ text: '', problem: { message: expect.stringMatching(/link/) } });
      }
    }
  });

  test('an edit behind a link changes the link too', async () => {
    const repository = createRepository({ 'real/a.k': 'one' });
    link(repository.directory, { alias: 'real' });
    repository.commit({});
    repository.commit({ 'real/a.k': 'two' });
    expect((await compare(repository.directory)).changes.map(({ head }) => head)).toEqual(['real/a.k', 'alias/a.k']);
  });

  test('a tracked folder that became a link out of the repository is not read', async () => {
    const outside = temporaryDirectory();
    writeFiles(outside, { 'a.k': 'secret' });
    const { directory } = createRepository({ 'sub/a.k': 'a' });
    rmSync(join(directory, 'sub'), { recursive: true });
    link(directory, { sub: outside });
    expect((await (await workingTree(findRepository(directory))).fetch('sub/a.k'))?.text).toBe('');
  });
});

describe('the working tree', () => {
  test('holds staged, unstaged and untracked changes, but no ignored file', async () => {
    const repository = createRepository({
      '.gitignore': 'out\n',
      'a.k': 'a',
      'b.k': 'b',
      'c.k': 'c',
      'old.k': LONG,
      'same.k': 's',
    });
    const { directory } = repository;
    writeFiles(directory, { 'a.k': 'staged' });
    repository.git('add', 'a.k');
    writeFiles(directory, { 'b.k': 'unstaged', 'c.k': null, 'new.k': 'new', 'out/x.k': 'x', 'same.k': 's' });
    renameSync(join(directory, 'old.k'), join(directory, 'moved.k'));
    const { trees, changes, commits } = await compare(directory, {});
    expect(commits.head).toBeNull();
    expect(await withHiddenRenames(changes, trees, () => true)).toEqual([
      { base: 'a.k', head: 'a.k' },
      { base: 'b.k', head: 'b.k' },
      { base: 'c.k' },
      { head: 'new.k' },
      { base: 'old.k', head: 'moved.k' },
    ]);
    for (const tree of [trees.head, await workingTree(findRepository(directory))]) {
      expect(tree.filesUnder('')).toEqual(['.gitignore', 'a.k', 'b.k', 'moved.k', 'new.k', 'same.k']);
      expect([(await tree.fetch('a.k'))?.text, (await tree.fetch('b.k'))?.text]).toEqual(['staged', 'unstaged']);
    }
  });

  test('a sparse checkout has deleted nothing', async () => {
    const repository = createRepository({ 'here/a.k': 'a', 'away/b.k': 'b' });
    repository.git('sparse-checkout', 'set', 'here');
    expect((await compare(repository.directory, {})).changes).toEqual([]);
    expect((await (await workingTree(findRepository(repository.directory))).fetch('away/b.k'))?.text).toBe('b');
  });

  test('before the first commit every file is new', async () => {
    const { directory } = createRepository();
    writeFiles(directory, { 'a.k': 'a' });
    expect(await compare(directory, {})).toMatchObject({
      commits: { base: null, head: null },
      changes: [{ head: 'a.k' }],
    });
  });

  test('outside a repository the directory is the root', async () => {
    const directory = temporaryDirectory();
    writeFiles(directory, { 'a/b.k': 'b', 'node_modules/c.json': '{}' });
    expect((await workingTree(findRepository(directory))).filesUnder('')).toEqual(['a/b.k']);
  });
});
