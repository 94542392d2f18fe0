// The contract of each file. Every rule needs evidence; without any, a file stays published and versioned per change.
import type { Hint } from '../../dialects/dialect.js';
import { ancestorsOf, fileNameOf } from '../../model/paths.js';
import { counted, quote } from '../../model/wording.js';
import { globTest } from '../../policy/globs.js';
import type { History } from './history.js';
import type { Layout, SchemaFile } from './layout.js';
import { ENOUGH_EDITS, releaseStyles, type ReleaseStyle } from './release-style.js';

export interface Classified {
  readonly file: string;
  /** The file, or the folder above it, that the evidence is about. */
  readonly path: string;
  readonly internal?: 'vendored' | 'draft' | 'generated' | 'application';
  readonly bump?: 'at-release';
  readonly protectsWriters?: boolean;
  readonly evidence: string;
  readonly style?: ReleaseStyle;
}

type Internal = Pick<Classified, 'path' | 'internal' | 'evidence'>;
type PathHint = Extract<Hint, { path: string }>;

const VENDORED = /^(?:_?vendor(?:ed)?|(?:third|3rd)[-_]?party|node_modules)$/i;
const DRAFT = /^(?:drafts?|unstable|unreleased|experimental|wip)$|(?:^|[._-])draft\.(?:schema\.)?[a-z]+$/i;
const GENERATED = /^[._]*(?:gen|generated|autogen)_*$/i;

/** With this many applications and no released module, a repository is a place to deploy from, not a library. */
const ENOUGH_APPLICATIONS = 3;

/** The outermost folder with such a name, or else the file. */
function namedPart(file: string, name: RegExp): string | undefined {
  return [file, ...ancestorsOf(file)].findLast((path) => name.test(fileNameOf(path)));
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

export function classify(layout: Layout, history: History): Classified[] {
  const hints = new Map(layout.hints.flatMap((hint) => ('path' in hint ? [[`${hint.kind} ${hint.path}`, hint]] : [])));
  const hintFor = (kind: PathHint['kind'], file: string): PathHint | undefined =>
    [file, ...ancestorsOf(file)].flatMap((path) => hints.get(`${kind} ${path}`) ?? [])[0];
  const isMarkedVendored = attributeTest(layout, 'linguist-vendored');
  const files = layout.files.filter(({ isData }) => !isData);
  const styles = releaseStyles(layout.files, history);
  const modules = new Map(
    layout.hints.flatMap((hint) => (hint.kind === 'versioned' ? [[hint.path, hint.versionFile]] : [])),
  );
  const stylesByUnit = new Map(Array.from(styles.values(), (style) => [style.unit, style]));
  // Generated schemas are the product itself in a repository that has no others.
  const hasHandwritten = layout.files.some(({ path }) => namedPart(path, GENERATED) === undefined);

  const applications = layout.hints.filter(({ kind }) => kind === 'application').length;
  const isApplicationRepository =
    applications >= ENOUGH_APPLICATIONS &&
    [...modules.values()].every((versionFile) => (stylesByUnit.get(versionFile)?.kind ?? 'never') === 'never');

  const internalOf = (file: SchemaFile): Internal | undefined => {
    const { path } = file;
    const [vendored, draft, generated] = [VENDORED, DRAFT, GENERATED].map((name) => namedPart(path, name));
    if (vendored !== undefined)
      return {
        path: vendored,
        internal: 'vendored',
        evidence: `copies of other projects, going by the name ${quote(fileNameOf(vendored))}`,
      };
    if (isMarkedVendored(path))
      return { path, internal: 'vendored', evidence: '`.gitattributes` marks this as vendored' };
    const copy = hintFor('vendored', path);
    if (copy) return { path: copy.path, internal: 'vendored', evidence: copy.evidence };
    if (draft !== undefined)
      return {
        path: draft,
        internal: 'draft',
        evidence: `work in progress, going by the name ${quote(fileNameOf(draft))}`,
      };

    const [application, library] = [hintFor('application', path), hintFor('local-library', path)];
    // The nearer of the two describes the module that holds the file.
    const module = application && application.path.length >= (library?.path.length ?? 0) ? application : library;
    const style = (module && stylesByUnit.get(modules.get(module.path) ?? '')) ?? styles.get(file);
    const isUnversioned = style?.kind === 'never' || (style?.kind === 'unknown' && file.versionFile === undefined);
    if (!style || !isUnversioned) return undefined;
    const isGenerated = generated !== undefined && hasHandwritten;
    const isLocal = isApplicationRepository || (applications > 1 && style.edits >= ENOUGH_EDITS);
    if (module && (module === application || isLocal)) {
      const evidence = isApplicationRepository
        ? `${counted(applications, 'application')} and the modules that they use by path; none has a version that has ever moved`
        : [module.evidence, style.evidence].filter(Boolean).join('; ');
      return { path: module.path, internal: 'application', evidence };
    }
    return isGenerated
      ? {
          path: generated,
          internal: 'generated',
          evidence: `generated, going by the name ${quote(fileNameOf(generated))}, and never released`,
        }
      : undefined;
  };

  return files.map((file): Classified => {
    const internal = internalOf(file);
    if (internal) return { file: file.path, ...internal };
    const style = styles.get(file);
    const config = hintFor('config-schema', file.path);
    const isAtRelease = style?.kind === 'at-release';
    const unitFolder =
      file.versionFile !== undefined && file.versionFile !== file.path ? ancestorsOf(file.versionFile)[0] : undefined;
    return {
      file: file.path,
      path:
        (isAtRelease && style.namesTags ? style.unit : config?.path) ??
        (isAtRelease ? unitFolder : undefined) ??
        file.path,
      bump: isAtRelease ? 'at-release' : undefined,
      protectsWriters: config !== undefined,
      evidence: [config?.evidence, isAtRelease && style.evidence].filter(Boolean).join('; '),
      style,
    };
  });
}
