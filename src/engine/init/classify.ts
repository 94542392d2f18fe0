// The contract of each file. Every rule needs evidence; without any, a file stays published and versioned per change.
import type { Hint } from '../../dialects/dialect.js';
import { ancestorsOf, directoryOf, fileNameOf, isInside } from '../../model/paths.js';
import { counted, quote } from '../../model/wording.js';
import { globTest } from '../../policy/globs.js';
import { versionInPath } from '../../policy/path-versions.js';
import { tagNameOf } from '../../policy/release-tags.js';
import type { History } from './history.js';
import type { Layout, SchemaFile } from './layout.js';
import { ENOUGH_EDITS, releaseStyles, type ReleaseStyle } from './release-style.js';

export interface Classified {
  readonly file: string;
  /** The file, or the folder above it, that the evidence is about. */
  readonly path: string;
  readonly internal?: 'vendored' | 'draft' | 'archived' | 'test' | 'generated' | 'application';
  readonly bump?: 'at-release';
  readonly protectsWriters?: boolean;
  readonly evidence: string;
  readonly style?: ReleaseStyle;
}

type Internal = Pick<Classified, 'path' | 'internal' | 'evidence'>;
type PathHint = Extract<Hint, { path: string }>;

const VENDORED = /^(?:_?vendor(?:ed)?|(?:third|3rd)[-_]?party|node_modules)$/i;
const DRAFT = /^(?:drafts?|unstable|unreleased|experimental|wip)$|\.draft\.(?:schema\.)?[a-z]+$/i;
const DRAFT_FILE = /(?:^|[_-])draft\.(?:schema\.)?[a-z]+$/i;
const ARCHIVED = /^[._]?archived?$/i;
const TEST = /(?:^|[._-])(?:tests?|e2e)(?:[._-]|$)/i;
const GENERATED = /^[._]*(?:gen|generated|autogen)_*$/i;

/** With this many applications and no released module, a repository is a place to deploy from, not a library. */
const ENOUGH_APPLICATIONS = 3;

/** The outermost folder with such a name, or else the file. */
function namedPart(file: string, name: RegExp): string | undefined {
  return [file, ...ancestorsOf(file)].findLast((path) => name.test(fileNameOf(path)));
}

function goingByName(path: string): string {
  return `going by the name ${quote(fileNameOf(path))}`;
}

/** Tests for the paths that the root `.gitattributes` gives this attribute. */
function attributeTest({ tree }: Layout, attribute: string): (path: string) => boolean {
  const rows = (tree.read('.gitattributes')?.text ?? '').split('\n').map((line) => line.trim().split(/\s+/));
  const patterns = rows.filter(
    ([pattern = '#', ...set]) =>
      !pattern.startsWith('#') && (set.includes(attribute) || set.includes(`${attribute}=true`)),
  );
  const tests = patterns.map(([pattern = '']) => globTest(pattern.includes('/') ? pattern : `**/${pattern}`));
  return (path) => tests.some((matches) => matches(path));
}

/** What is known about the whole repository when one file is classified. */
interface Survey {
  /** The hint of this kind about the file, or about the nearest folder above it. */
  readonly hintFor: (kind: PathHint['kind'], file: string) => PathHint | undefined;
  readonly isMarkedVendored: (path: string) => boolean;
  readonly styles: ReadonlyMap<SchemaFile, ReleaseStyle>;
  /** By the folder of a module that has a version file. */
  readonly moduleStyles: ReadonlyMap<string, ReleaseStyle | undefined>;
  /** Generated schemas are the product itself in a repository that has no others. */
  readonly hasHandwritten: boolean;
  readonly applications: number;
  readonly isApplicationRepository: boolean;
}

function surveyOf(layout: Layout, history: History): Survey {
  const hints = new Map(layout.hints.flatMap((hint) => ('path' in hint ? [[`${hint.kind} ${hint.path}`, hint]] : [])));
  const styles = releaseStyles(layout.files, history);
  const stylesByUnit = new Map(Array.from(styles.values(), (style) => [style.unit, style]));
  const moduleStyles = new Map(
    layout.hints.flatMap((hint) =>
      hint.kind === 'versioned' ? [[hint.path, stylesByUnit.get(hint.versionFile)]] : [],
    ),
  );
  const applications = layout.hints.filter(({ kind }) => kind === 'application').length;
  return {
    hintFor: (kind, file) => [file, ...ancestorsOf(file)].flatMap((path) => hints.get(`${kind} ${path}`) ?? [])[0],
    isMarkedVendored: attributeTest(layout, 'linguist-vendored'),
    styles,
    moduleStyles,
    hasHandwritten: layout.files.some(({ path }) => namedPart(path, GENERATED) === undefined),
    applications,
    isApplicationRepository:
      applications >= ENOUGH_APPLICATIONS &&
      [...moduleStyles.values()].every((style) => !style || style.kind === 'never'),
  };
}

function asVendored(file: string, { hintFor, isMarkedVendored }: Survey): Internal | undefined {
  const path = namedPart(file, VENDORED);
  if (path !== undefined)
    return { path, internal: 'vendored', evidence: `copies of other projects, ${goingByName(path)}` };
  if (isMarkedVendored(file))
    return { path: file, internal: 'vendored', evidence: '`.gitattributes` marks this as vendored' };
  const copy = hintFor('vendored', file);
  return copy && { path: copy.path, internal: 'vendored', evidence: copy.evidence };
}

/** `email-draft.json` may well describe a draft, so such a name counts only beside a file with a version in its name. */
function asDraft(file: string, { tree }: Layout): Internal | undefined {
  const folder = directoryOf(file);
  const isVersioned = (other: string): boolean =>
    directoryOf(other) === folder && versionInPath(fileNameOf(other)) !== undefined;
  const isDraftFile = DRAFT_FILE.test(fileNameOf(file)) && tree.filesUnder(folder).some(isVersioned);
  const path = namedPart(file, DRAFT) ?? (isDraftFile ? file : undefined);
  return path === undefined
    ? undefined
    : { path, internal: 'draft', evidence: `work in progress, ${goingByName(path)}` };
}

function asArchived(file: string): Internal | undefined {
  const path = namedPart(file, ARCHIVED);
  return path === undefined
    ? undefined
    : { path, internal: 'archived', evidence: `no longer in use, ${goingByName(path)}` };
}

/** A chart named `load-test` may be a product, so the name counts only if edits never move the unit's version. */
function asTestUnit(file: SchemaFile, { styles }: Survey, history: History): Internal | undefined {
  const { versionFile = '' } = file;
  const path = directoryOf(versionFile);
  if (!TEST.test(fileNameOf(path)) || history.bumps.has(versionFile) || styles.get(file)?.kind === 'at-release')
    return undefined;
  const edits = new Set([...history.edits].flatMap(([each, ids]) => (isInside(each, path) ? [...ids] : []))).size;
  if (edits < ENOUGH_EDITS || history.tags.some(({ prefix }) => prefix === tagNameOf(path))) return undefined;
  const evidence = `a test, ${goingByName(path)}; its version did not move in the ${counted(edits, 'commit')} that edited it`;
  return { path, internal: 'test', evidence };
}

/** Applications, their local libraries and generated code are internal only if they were never released. */
function asUnreleased(file: SchemaFile, survey: Survey): Internal | undefined {
  const { hintFor, applications, isApplicationRepository } = survey;
  const [application, library] = [hintFor('application', file.path), hintFor('local-library', file.path)];
  // The nearer of the two describes the module that holds the file.
  const module = application && application.path.length >= (library?.path.length ?? 0) ? application : library;
  const style = (module && survey.moduleStyles.get(module.path)) ?? survey.styles.get(file);
  const isUnversioned = style?.kind === 'never' || (style?.kind === 'unknown' && file.versionFile === undefined);
  if (!style || !isUnversioned) return undefined;
  const isLocal = isApplicationRepository || (applications > 1 && style.edits >= ENOUGH_EDITS);
  if (module && (module === application || isLocal)) {
    const evidence = isApplicationRepository
      ? `${counted(applications, 'application')} and the modules that they use by path; none has a version that has ever moved`
      : [module.evidence, style.evidence].filter(Boolean).join('; ');
    return { path: module.path, internal: 'application', evidence };
  }
  const path = namedPart(file.path, GENERATED);
  if (path === undefined || !survey.hasHandwritten) return undefined;
  return { path, internal: 'generated', evidence: `generated, ${goingByName(path)}, and never released` };
}

function asPublished(file: SchemaFile, { styles, hintFor }: Survey): Omit<Classified, 'file'> {
  const style = styles.get(file);
  const config = hintFor('config-schema', file.path);
  const protectsWriters = config !== undefined;
  if (style?.kind !== 'at-release')
    return { path: config?.path ?? file.path, protectsWriters, evidence: config?.evidence ?? '', style };
  const { versionFile = file.path } = file;
  const unitPath = versionFile === file.path ? file.path : directoryOf(versionFile);
  return {
    path: style.namesTags ? style.unit : (config?.path ?? unitPath),
    bump: 'at-release',
    protectsWriters,
    evidence: [config?.evidence, style.evidence].filter(Boolean).join('; '),
    style,
  };
}

export function classify(layout: Layout, history: History): Classified[] {
  const survey = surveyOf(layout, history);
  return layout.files
    .filter(({ isData }) => !isData)
    .map((file) => ({
      file: file.path,
      ...(asVendored(file.path, survey) ??
        asDraft(file.path, layout) ??
        asArchived(file.path) ??
        asTestUnit(file, survey, history) ??
        asUnreleased(file, survey) ??
        asPublished(file, survey)),
    }));
}
