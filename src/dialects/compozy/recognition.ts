import { childOf, textOf, type Value } from '../../model/value.js';
import { itemsOf } from '../../syntax/values.js';
import { isApiDescription } from './candidates.js';
import type { ParsedFile } from './library.js';
import { declaresItself } from './declarations.js';
import { isReferenceType } from './reference.js';
import { SCOPE } from './scoped-reference.js';
import { looksLikeSchema } from './schema-shape.js';
import { directivesIn, type Directive } from './directives.js';

const FOREIGN_KEYS = ['openapi', 'swagger', 'asyncapi', 'openrpc'];

/** What marks a file as Compozy's even when it does not parse. */
const UNMISTAKABLE =
  /\$(?:ref|use)["']?[ \t]*:(?:.{0,300}?(?:\$global|(?:\.ya?ml|\.json|\blocal|\bglobal|\bresource)::|\.#\(|!(?:merge|replace|append)\b)|[\s{]{1,200}type:[ \t]*["']?(?:property|file|global)\b)/;

/** Keys that the parts of a split OpenAPI description have at or just below their top. */
const OPENAPI_PART =
  /^(?: {2}|\t)?["']?(?:get|put|post|patch|delete|responses|schema|content|allOf|anyOf|oneOf|properties|\/.*)["']?:/m;

const WORKFLOW_LISTS = ['schemas', 'tools', 'agents', 'tasks', 'actions'];
const WORKFLOW_MAPS = ['config', 'input', 'output'];

/** Whether the file is an API description or a GitHub workflow. Compozy files may still take values from it. */
export function isForeign({ documents: [root] }: ParsedFile, text: string): boolean {
  if (!root) return isApiDescription(text);
  if (childOf(root, 'on') && childOf(root, 'jobs')) return true;
  return FOREIGN_KEYS.some((key) => childOf(root, key)?.kind === 'scalar');
}

/**
 * Whether the file shows by itself that its references are Compozy's. Outside a project `./pet.yaml` alone
 * does not, because OpenAPI files that are split up write the same.
 */
export function usesCompozySyntax({ documents }: ParsedFile, text: string, isInProject: boolean): boolean {
  if (documents.length === 0) return UNMISTAKABLE.test(text);
  return documents.some((root) => {
    const all = directivesIn(root);
    const directives = all.filter(({ reference }) => reference.type !== 'id');
    if (directives.length === 0) return looksLikeWorkflow(root) && all.some((id) => declaresItself(root, id));
    if (isInProject && !looksLikeSchema(root) && !OPENAPI_PART.test(text)) return true;
    return looksLikeWorkflow(root) || directives.some((directive) => isDistinctive(directive, root));
  });
}

function looksLikeWorkflow(root: Value): boolean {
  const hasItemsWithIds = WORKFLOW_LISTS.flatMap((key) => itemsOf(childOf(root, key))).some(
    (item) => childOf(item, 'id') ?? childOf(item, '$ref'),
  );
  const hasSection = WORKFLOW_MAPS.some((key) => childOf(root, key)?.kind === 'map');
  return textOf(childOf(root, 'id')) !== undefined && (hasItemsWithIds || hasSection);
}

function isDistinctive({ written, reference }: Directive, root: Value): boolean {
  if (reference.type === 'merge') return false;
  if (written.kind === 'map') {
    const type = textOf(childOf(written, 'type'));
    return isReferenceType(type) || (type !== undefined && textOf(childOf(written, 'path')) !== undefined);
  }
  const text = textOf(written) ?? '';
  if (SCOPE.test(text) || text.includes('!merge:<') || /\((?:local|global|resource)::/.test(text)) return true;
  if (text.includes('#(') || /!(?:merge|replace|append)$/.test(text) || text.startsWith('$global')) return true;
  if (reference.type !== 'property') return /^(?:\.{0,2}\/|https?:)[^#]*::/i.test(text);
  if (/\.(?:ya?ml|json)::/i.test(text)) return true;
  if (/\/|\.(?:ya?ml|json)$/i.test(text)) return false;
  // Swagger also lets a bare name stand for a schema.
  const [first = '', ...rest] = reference.path.split(/[.|]/);
  const start = childOf(root, first);
  return start !== undefined && (rest.length > 0 || !looksLikeSchema(start));
}
