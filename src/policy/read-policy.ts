import { errorAt, type Diagnostic } from '../model/diagnostic.js';
import { isJsonArray, isJsonObject, type Json } from '../model/json.js';
import { resolvePath } from '../model/paths.js';
import { glob, type PolicyExtension } from '../model/policy-keys.js';
import { childOf, textOf, toJson, type Value } from '../model/value.js';
import { quote } from '../model/wording.js';
import { loadParser } from '../syntax/data.js';
import type { Source } from '../syntax/parsed.js';
import { keysAt, policyDeclaration, type Declared } from './declaration.js';
import { globsTest, globTest } from './globs.js';
import { mistakesOf, valueAt, type Mistake } from './mistakes.js';
import { DEFAULT_POLICY, type FileGlob, type Policy } from './policy.js';

export interface PolicyReading {
  /** With mistakes, what is left without the keys and items that hold them. */
  readonly policy: Policy;
  readonly mistakes: readonly Diagnostic[];
}

function fromRoot(path: string): string {
  return resolvePath('', path) ?? path;
}

/** Waivers are left out, because they may name deleted files, and so are globs that begin with `!`. */
function fileGlobsIn(root: Value): FileGlob[] {
  const itemsOf = (value: Value | undefined): readonly Value[] =>
    value?.kind === 'list' ? value.items : value ? [value] : [];
  const lists = [
    ...['include', 'exclude', 'frozen'].map((key) => childOf(root, key)),
    ...['contracts', 'configs', 'dialects', 'version-files'].flatMap((key) =>
      itemsOf(childOf(root, key)).map((item) => childOf(item, 'files')),
    ),
  ];
  return lists.flatMap(itemsOf).flatMap((value) => {
    const text = glob.safeParse(textOf(value)).data;
    return text === undefined || text.startsWith('!')
      ? []
      : [{ glob: text, matches: globTest(text), origin: value.origin }];
  });
}

function namesOnlyExamples(globs: string | readonly string[]): boolean {
  const wanted = [globs].flat().filter((each) => !each.startsWith('!'));
  return wanted.length > 0 && wanted.every((each) => DEFAULT_POLICY.isExample(`${each}/`));
}

function compile(declared: Declared, root: Value, keptIndex: (list: string, index: number) => number): Policy {
  const originOf = (list: string, index: number, ...keys: string[]): Value['origin'] =>
    (valueAt(root, [list, keptIndex(list, index), ...keys]) ?? root).origin;
  const isIncluded = globsTest(declared.include ?? '**');
  const isExcluded = globsTest(declared.exclude ?? []);
  const label = declared['approval-label'] ?? DEFAULT_POLICY.approvalLabel;
  const releaseTags = declared['release-tags'];
  return {
    covers: (path) => isIncluded(path) && !isExcluded(path),
    // A policy that includes nothing else would protect nothing.
    isExample: namesOnlyExamples(declared.include ?? []) ? () => false : DEFAULT_POLICY.isExample,
    protect: declared.protect,
    levels: declared.rules ?? {},
    contracts: (declared.contracts ?? []).map(({ files, rules = {}, 'release-tags': tags, ...rest }) => ({
      ...rest,
      // `bump` and `protect` mean nothing for internal files, so an entry that gives them to examples publishes those.
      audience: rest.audience ?? ((rest.bump ?? rest.protect) && namesOnlyExamples(files) ? 'published' : undefined),
      matches: globsTest(files),
      levels: rules,
      isReleaseTag: tags === undefined ? undefined : globsTest(tags),
    })),
    fileGlobs: fileGlobsIn(root),
    configs: (declared.configs ?? []).map(({ files, schema, name }, index) => ({
      matches: globsTest(files),
      schema: fromRoot(schema),
      name,
      origin: originOf('configs', index, 'schema'),
    })),
    dialects: (declared.dialects ?? []).map(({ files, dialect }) => ({ matches: globsTest(files), dialect })),
    disabledDialects: declared['disabled-dialects'] ?? [],
    versionFiles: (declared['version-files'] ?? []).map(({ files, ...rest }) => ({
      ...rest,
      matches: globsTest(files),
    })),
    remoteHosts: (declared['remote-hosts'] ?? []).map((host) => host.toLowerCase()),
    declared,
    compareVersionsWith: declared['compare-versions-with'] ?? DEFAULT_POLICY.compareVersionsWith,
    isReleaseTag: releaseTags === undefined ? DEFAULT_POLICY.isReleaseTag : globsTest(releaseTags),
    requireDeprecation: declared['require-deprecation'] ?? DEFAULT_POLICY.requireDeprecation,
    isFrozen: globsTest(declared.frozen ?? []),
    approvalLabel: label === false ? null : label,
    approvalCovers: declared['approval-covers'] ?? DEFAULT_POLICY.approvalCovers,
    waiversFrom: declared['waivers-from'] ?? DEFAULT_POLICY.waiversFrom,
    waivers: (declared.waivers ?? []).map((waiver, index) => ({
      ...waiver,
      matches: globTest(waiver.file),
      origin: originOf('waivers', index, waiver.expires === undefined ? 'rule' : 'expires'),
    })),
  };
}

/** A key without a value, as it is left when its last item is deleted, counts as absent. */
function withoutEmptyKeys(json: Json, known: readonly string[]): Json {
  if (!isJsonObject(json)) return json;
  return Object.fromEntries(Object.entries(json).filter(([key, value]) => value !== null || !known.includes(key)));
}

/** The policy without the keys and items that hold mistakes, and for each list the indexes of what is left. */
function salvage(json: Json, mistakes: readonly Mistake[]): { rest: Json; kept: Map<string, number[]> } {
  const faulty = new Set(mistakes.map(({ path }) => JSON.stringify(path.slice(0, 2))));
  const isSound = (...path: PropertyKey[]): boolean => !faulty.has(JSON.stringify(path));
  const kept = new Map<string, number[]>();
  const prune = (key: string, value: Json): Json => {
    if (isJsonObject(value)) return Object.fromEntries(Object.entries(value).filter(([name]) => isSound(key, name)));
    if (!isJsonArray(value)) return value;
    kept.set(
      key,
      [...value.keys()].filter((index) => isSound(key, index)),
    );
    return value.filter((_, index) => isSound(key, index));
  };
  const sections = Object.entries(isJsonObject(json) ? json : {}).filter(([key]) => isSound(key));
  const pruned = sections.map(([key, value]) => [key, prune(key, value)] as const);
  return { rest: Object.fromEntries(pruned.filter(([key]) => kept.get(key)?.length !== 0)), kept };
}

export async function readPolicy(source: Source, dialects: readonly PolicyExtension[]): Promise<PolicyReading> {
  const { documents, diagnostics, duplicateKeys } = (await loadParser([source.path]))(source);
  const [root, second] = documents;
  if (!root) return { policy: DEFAULT_POLICY, mistakes: diagnostics };
  const declaration = await policyDeclaration(dialects);
  const json = withoutEmptyKeys(toJson(root), keysAt(declaration, []));
  const checked = declaration.safeParse(json);
  const wrong = checked.error?.issues.flatMap((issue) => mistakesOf(issue, root, declaration)) ?? [];
  const { rest, kept } = salvage(json, wrong);
  const declared = checked.data ?? declaration.safeParse(rest).data ?? {};
  const mistakes = [
    ...wrong.map(({ diagnostic }) => diagnostic),
    ...duplicateKeys.map(({ key, origin }) => errorAt(origin, `${quote(key)} is set twice. Join the two into one.`)),
    ...(second ? [errorAt(second.origin, 'The policy must be one YAML document. Delete the `---` above.')] : []),
  ];
  return {
    policy: compile(declared, root, (list, index) => kept.get(list)?.[index] ?? index),
    mistakes: mistakes.sort((a, b) => a.origin.line - b.origin.line),
  };
}
