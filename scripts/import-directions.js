// An ESLint rule that keeps data flowing one way through the folders of `src`.
import { dirname, relative, resolve, sep } from 'node:path';

const source = resolve(import.meta.dirname, '../src');
const forDialects = ['model/', 'syntax/', 'snapshot/snapshot.js', 'dialects/dialect.js'];
const forEntryPoints = ['model/', 'engine/', 'report/'];

/** What each part may import besides itself. The first prefix that matches a file decides. */
const ALLOWED = {
  'model/': [],
  'snapshot/': ['model/'],
  'syntax/': ['model/'],
  'dialects/kcl/': forDialects,
  'dialects/okyline/': forDialects,
  'dialects/json-schema/': forDialects,
  'dialects/datasheet/': forDialects,
  'dialects/compozy/': [...forDialects, 'dialects/json-schema/'],
  'dialects/': forDialects,
  'compare/': ['model/'],
  'blame/': ['model/', 'compare/'],
  'policy/': ['model/', 'syntax/'],
  'report/': ['model/'],
  'github/': ['model/', 'report/'],
  'engine/': ['model/', 'snapshot/', 'syntax/', 'dialects/', 'compare/', 'blame/', 'policy/', 'report/'],
  action: [...forEntryPoints, 'github/'],
  cli: forEntryPoints,
  launcher: [],
  index: forEntryPoints,
};

const fromSource = (path) => relative(source, path).split(sep).join('/');

export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const part = Object.keys(ALLOWED).find((prefix) => fromSource(context.filename).startsWith(prefix));
    const isAllowed = (specifier) => {
      if (specifier.startsWith('@actions/')) return part === 'github/' || part === 'action';
      if (!specifier.startsWith('.')) return true;
      const target = fromSource(resolve(dirname(context.filename), specifier));
      return (
        target === '../package.json' ||
        (part !== undefined && [part, ...ALLOWED[part]].some((prefix) => target.startsWith(prefix)))
      );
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
