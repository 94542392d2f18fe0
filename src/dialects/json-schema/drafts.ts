import { childOf, textOf, type Value } from '../../model/value.js';
import { APPLICATORS } from './applicators.js';
import { VALIDATION } from './assertions.js';
import { STANDARD_FORMATS } from './formats.js';
import { readPattern } from './patterns.js';
import { extendDraft, type Draft, type KeywordDefinition } from './vocabulary.js';

const BASE: Draft = {
  name: '',
  keywords: new Map(),
  idKeywords: ['$id', 'id'],
  formats: STANDARD_FORMATS,
  assertsFormats: true,
  containsEvaluates: false,
  patterns: { syntax: 'ECMAScript', read: readPattern },
};

export const DRAFT_4 = extendDraft(BASE, 'draft 4', VALIDATION.draft4, APPLICATORS.draft4);
export const DRAFT_6 = extendDraft(DRAFT_4, 'draft 6', { idKeywords: ['$id'] }, VALIDATION.draft6, APPLICATORS.draft6);
export const DRAFT_7 = extendDraft(DRAFT_6, 'draft 7', APPLICATORS.draft7);
export const DRAFT_2019 = extendDraft(DRAFT_7, 'draft 2019-09', { assertsFormats: false }, APPLICATORS.draft2019);
export const DRAFT_2020 = extendDraft(DRAFT_2019, 'draft 2020-12', APPLICATORS.draft2020);

/** A file that names no draft is read as 2020-12, along with the older spellings that do not clash with it. */
export const DEFAULT_DRAFT = extendDraft(DRAFT_2020, DRAFT_2020.name, VALIDATION.lenient, APPLICATORS.lenient);

const META_SCHEMA = /^https?:\/\/json-schema\.org\/(?:draft-0(\d)\/|draft\/([\w-]+)\/)?(?:hyper-)?schema#?$/;
const DRAFTS = new Map(
  Object.entries({ 4: DRAFT_4, 5: DRAFT_4, 6: DRAFT_6, 7: DRAFT_7, '2019-09': DRAFT_2019, '2020-12': DRAFT_2020 }),
);

/** The draft that a schema's `$schema` names, if it names one. */
export function declaredDraft(schema: Value): Draft | 'unsupported' | undefined {
  const match = META_SCHEMA.exec(textOf(childOf(schema, '$schema')) ?? '');
  if (!match) return undefined;
  const name = match[1] ?? match[2];
  return name === undefined ? DEFAULT_DRAFT : (DRAFTS.get(name) ?? 'unsupported');
}

/** A keyword of this draft or of any standard one that decides whether a document is valid. `format` may not. */
export function assertionOf(name: string, draft: Draft): KeywordDefinition | undefined {
  return name === 'format' ? undefined : (draft.keywords.get(name) ?? DEFAULT_DRAFT.keywords.get(name));
}

export const DEFINITION_KEYWORDS = ['definitions', '$defs'];
export const REFERENCE_KEYWORDS = ['$ref', '$dynamicRef', '$recursiveRef'];
