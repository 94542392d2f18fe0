import { groupBy, uniqueBy } from '../../model/collections.js';
import { fileNameOf } from '../../model/paths.js';
import { counted, listed, quote } from '../../model/wording.js';
import { yamlText } from '../../policy/waivers.js';
import type { Classified } from './classify.js';
import { widened, type Entry } from './entries.js';
import type { History } from './history.js';
import type { Layout } from './layout.js';

const SHALLOW_CLONE =
  'This was proposed from a shallow clone, which hides past releases. Run `git fetch --unshallow --tags` and propose it again';

/** Evidence quotes repository text, which must not end the comment's line. */
function comment(text: string, indent = ''): string {
  const line = text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
  return `${indent}# ${line.charAt(0).toUpperCase()}${line.slice(1)}.`;
}

function filesText(paths: readonly string[]): string {
  const globs = paths.map((path) => (path === '' ? '**' : path.startsWith('!') ? `./${path}` : path));
  return `[${globs.map(yamlText).join(', ')}]`;
}

/** Of several units, the one that is edited most speaks for the rest. */
function evidenceOf(members: readonly Classified[]): string {
  const distinct = uniqueBy(members, ({ path }) => path).sort((a, b) => (b.style?.edits ?? 0) - (a.style?.edits ?? 0));
  const [first] = distinct;
  if (!first || distinct.every(({ evidence }) => evidence === first.evidence)) return first?.evidence ?? '';
  if (first.path === '') return first.evidence;
  return `${counted(distinct.length, 'path')}, such as ${quote(first.path)}: ${first.evidence}`;
}

function entryLines({ paths, internal, bump, protectsWriters, members }: Entry): string[] {
  const keys = [
    `files: ${filesText(paths)}`,
    internal && 'audience: internal',
    bump && `bump: ${bump}`,
    protectsWriters && 'protect: [writers]',
  ];
  return [comment(evidenceOf(members), '  '), `  - { ${keys.filter(Boolean).join(', ')} }`];
}

function versionFileLines(all: readonly Classified[], widen: (files: readonly Classified[]) => string[]): string[] {
  const bound = groupBy(
    all.filter(({ style }) => style?.manifest !== undefined),
    ({ style }) => fileNameOf(style?.manifest ?? ''),
  );
  const items = Array.from(bound).flatMap(([name, files]) => [
    comment(`${quote(files[0].style?.manifest ?? name)}: ${files[0].style?.evidence}`, '  '),
    `  - { files: ${filesText(widen(files))}, file: ${yamlText(name)} }`,
  ]);
  return items.length > 0 ? ['', 'version-files:', ...items] : [];
}

function hostLines({ hints }: Layout): string[] {
  const hosts = uniqueBy(
    hints.filter((hint) => hint.kind === 'remote-host'),
    ({ host }) => host,
  );
  const names = hosts.map(({ host }) => host).filter((host) => /^[\w.:-]+$/.test(host));
  if (names.length === 0) return [];
  const evidence = listed([...new Set(hosts.map((hint) => hint.evidence))], 3);
  return [
    '',
    comment(`${evidence}. Downloads are off. To allow them, uncomment the next line`),
    `# remote-hosts: [${names.map(yamlText).join(', ')}]`,
  ];
}

function restLine(all: readonly Classified[], entries: readonly Entry[]): string[] {
  const covered = new Set(entries.flatMap(({ members }) => members));
  const rest = all.filter((each) => !covered.has(each));
  if (all.length === 0) return [comment('No schemas were found outside examples and tests')];
  if (rest.length === 0) return [];
  const [bumped] = rest
    .filter(({ style }) => style?.kind === 'per-change')
    .sort((a, b) => (b.style?.edits ?? 0) - (a.style?.edits ?? 0));
  const why = bumped?.style
    ? `. In ${quote(bumped.style.unit)}, ${bumped.style.evidence}`
    : ', since nothing shows otherwise';
  return [
    comment(
      `${entries.length > 0 ? 'All other' : 'All'} schemas count as published, with a version bump in each change${why}`,
    ),
  ];
}

export function policyText(
  all: readonly Classified[],
  entries: readonly Entry[],
  layout: Layout,
  history: History,
): string {
  const widen = (files: readonly Classified[]): string[] => {
    const own = new Set(files);
    return widened(
      files.map(({ file }) => file),
      all.filter((each) => !own.has(each)),
      true,
    );
  };
  const lines = [
    comment('The policy of Schema Warden. For each file, the first contract that matches counts'),
    ...(history.isCutShort ? [comment(SHALLOW_CLONE)] : []),
    ...restLine(all, entries),
    ...(entries.length > 0 ? ['contracts:', ...entries.flatMap(entryLines)] : ['contracts: []']),
    ...versionFileLines(all, widen),
    ...hostLines(layout),
  ];
  return `${lines.join('\n')}\n`;
}
