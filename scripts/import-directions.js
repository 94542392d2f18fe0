// An ESLint rule that keeps data flowing one way through the folders of `src`.
import { dirname, relative, resolve, sep } from 'node:path';

const source = resolve(import.meta.dirname, '../src');
const forEntryPoints = ['model/', 'engine/', 'report/'];

/** What each part may import besides itself. The first prefix that matches a file decides. */
const ALLOWED = {
  'model/': [],
  'snapshot/': ['model/'],
  'syntax/': ['model/'],
  'remote/': ['model/', 'snapshot/', 'syntax/', 'dialects/dialect.js'],
  'dialects/registry': ['dialects/'],
  'dialects/dialect': ['model/', 'snapshot/snapshot.js'],
  'compare/': ['model/'],
  'blame/': ['model/', 'compare/'],
  'policy/': ['model/', 'syntax/'],
  'report/': ['model/'],
  'engine/': [
    'model/',
    'snapshot/',
    'syntax/',
    'dialects/dialect.js',
    'dialects/registry.js',
    'compare/',
    'blame/',
    'policy/',
    'report/',
  ],
  'github/': ['model/', 'report/'],
  action: [...forEntryPoints, 'github/'],
  cli: forEntryPoints,
  launcher: ['cli.js'],
  index: forEntryPoints,
};

/** A dialect may build on JSON Schema, and on no other. */
const FOR_DIALECTS = [
  'model/',
  'syntax/',
  'remote/',
  'snapshot/snapshot.js',
  'dialects/dialect.js',
  'dialects/json-schema/',
];

/** Each folder of the KCL dialect may import those before it. Its top-level files may import them all. */
const KCL_PHASES = ['syntax', 'project', 'binder', 'checker', 'evaluator', 'contract', 'programs', 'audit'];
const KCL_LEAVES = ['dialects/kcl/limits.js', 'dialects/kcl/fault.js', 'dialects/kcl/policy.js'];

/** The part that a file belongs to, and the prefixes that it may import. */
function rulesFor(file) {
  const [, dialect, folder] = /^(dialects\/[^/]+\/)(?:([^/]+)\/)?/.exec(file) ?? [];
  if (dialect === 'dialects/kcl/' && folder) {
    const phases = KCL_PHASES.slice(0, KCL_PHASES.indexOf(folder) + 1).map((phase) => `${dialect}${phase}/`);
    return { part: `${dialect}${folder}/`, allowed: [...phases, ...KCL_LEAVES, ...FOR_DIALECTS] };
  }
  const part = dialect ?? Object.keys(ALLOWED).find((prefix) => file.startsWith(prefix));
  return { part, allowed: part === undefined ? [] : [part, ...(ALLOWED[part] ?? FOR_DIALECTS)] };
}

const fromSource = (path) => relative(source, path).split(sep).join('/');

export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const { part, allowed } = rulesFor(fromSource(context.filename));
    const isAllowed = (specifier) => {
      if (specifier.startsWith('@actions/')) return part === 'github/' || part === 'action';
      if (!specifier.startsWith('.')) return true;
      const target = fromSource(resolve(dirname(context.filename), specifier));
      return target === '../package.json' || allowed.some((prefix) => target.startsWith(prefix));
    };
    const check = ({ source: node }) => {
      if (typeof node?.value === 'string' && !isAllowed(node.value)) {
        context.report({ node, message: `${part ?? 'This folder'} may not import ${node.value}.` });
      }
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
