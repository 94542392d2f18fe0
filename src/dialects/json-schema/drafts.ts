import { getOrAdd } from '../../model/collections.js';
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

/** Also matches the usual misspellings, such as `draft-7`, `draft/07` and `draft-2020-12/schema.json`. */
const META_SCHEMA =
  /^(?:https?:\/\/)?(?:www\.)?json-?schemas?\.org\/*(?:(?:drafts?[-/_]*)?v?0?(\d[\d-]*|next|latest)\/*)?(?:(?:hyper-)?schemas?(?:\.json)?)?[#/]*$/i;
/** Snowplow's meta-schema for self-describing schemas, which extends draft 4. */
const IGLU = /^https?:\/\/iglucentral\.com\/schemas\/com\.snowplowanalytics\.self-desc\/schema\/jsonschema\//;
const DRAFTS = new Map(
  Object.entries({ 4: DRAFT_4, 5: DRAFT_4, 6: DRAFT_6, 7: DRAFT_7, 2019: DRAFT_2019, 2020: DRAFT_2020 }),
);

/** The draft that a schema's `$schema` names, if it names one. */
export function declaredDraft(schema: Value): ReturnType<typeof draftAt> {
  const written = textOf(childOf(schema, '$schema'));
  return written === undefined ? undefined : draftAt(written.trim());
}

/** The draft whose meta-schema has this address. Drafts before 4 are `obsolete`. */
export function draftAt(written: string): Draft | 'obsolete' | 'unknown' | undefined {
  const match = META_SCHEMA.exec(written);
  if (!match) return IGLU.test(written) ? DRAFT_4 : undefined;
  const [name] = match[1]?.split('-') ?? [];
  if (name === undefined || name === 'latest') return DEFAULT_DRAFT;
  return DRAFTS.get(name) ?? (Number(name) < 4 ? 'obsolete' : 'unknown');
}

/** The draft without the validation vocabulary, if the `$vocabulary` of a meta-schema leaves that out. */
export function withVocabulariesOf(metaSchema: Value, draft: Draft): Draft {
  const listed = childOf(metaSchema, '$vocabulary');
  if (listed?.kind !== 'map' || [...listed.entries.keys()].some((uri) => uri.endsWith('/vocab/validation')))
    return draft;
  const names = [VALIDATION.draft4, VALIDATION.draft6].flatMap(({ keywords }) => Object.keys(keywords));
  const removed = [...names, 'minContains', 'maxContains', 'dependentRequired'].filter((name) => name !== 'format');
  return getOrAdd(withoutValidation, draft, () =>
    extendDraft(draft, `${draft.name} without the validation vocabulary`, {
      keywords: Object.fromEntries(removed.map((name) => [name, null])),
    }),
  );
}

const withoutValidation = new WeakMap<Draft, Draft>();

/** A keyword of this draft or of any standard one that decides whether a document is valid. `format` may not. */
export function assertionOf(name: string, draft: Draft): KeywordDefinition | undefined {
  return name === 'format' ? undefined : (draft.keywords.get(name) ?? DEFAULT_DRAFT.keywords.get(name));
}

export const DEFINITION_KEYWORDS = ['definitions', '$defs'];
export const REFERENCE_KEYWORDS = ['$ref', '$dynamicRef', '$recursiveRef'];
