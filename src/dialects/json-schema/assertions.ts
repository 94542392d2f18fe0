// The keywords that test a value itself.
import type { Kind } from '../../model/json.js';
import { didYouMean } from '../../model/near-miss.js';
import { includedVia, inclusionAt } from '../../model/origin.js';
import type { Constraint, Measure, RequiredConstraint } from '../../model/schema.js';
import { childOf, toJson, type Value } from '../../model/value.js';
import { listed } from '../../model/wording.js';
import { spanning } from '../../syntax/values.js';
import { isNullable, type Keyword } from './keyword.js';
import type { Translate, Vocabulary } from './vocabulary.js';

type End = 'min' | 'max';

export const TYPES = new Map<string, readonly Kind[]>([
  ['null', ['null']],
  ['boolean', ['boolean']],
  ['integer', ['integer']],
  ['number', ['integer', 'fraction']],
  ['string', ['string']],
  ['array', ['array']],
  ['object', ['object']],
]);

function kindsOf(keyword: Keyword, item: Value): readonly Kind[] {
  // In a YAML list an unquoted `null` is no string, but it can mean nothing else.
  const name = item.kind === 'scalar' && (item.value !== null || item !== keyword.value) ? String(item.value) : '';
  return (
    TYPES.get(name) ?? keyword.refuse(listed([...TYPES.keys()], TYPES.size, 'or'), item, didYouMean(name, TYPES.keys()))
  );
}

function type(keyword: Keyword): Constraint {
  const { value, node } = keyword;
  const plain = value.kind === 'scalar' && !childOf(node.value, 'nullable');
  if (plain) return { kind: 'type', kinds: kindsOf(keyword, value), origin: keyword.origin };
  const kinds = new Set((value.kind === 'list' ? value.items : [value]).flatMap((item) => kindsOf(keyword, item)));
  if (isNullable(node.value)) kinds.add('null');
  const origin = value.kind === 'list' ? spanning(keyword.origin, value) : keyword.origin;
  const flag = childOf(node.value, 'nullable');
  return {
    kind: 'type',
    kinds: [...kinds],
    origin: flag ? includedVia(origin, [inclusionAt(flag.origin, 'context', 'nullable')]) : origin,
  };
}

function oneOfValues(keyword: Keyword, values: readonly Value[]): Constraint {
  const members = values.map((value) => ({ value: toJson(value), origin: spanning(value.origin, value) }));
  return { kind: 'enum', members, origin: keyword.origin };
}

function size(measure: Measure, end: End): Translate {
  return (keyword) => {
    const intervals = [{ [end]: { value: keyword.count(), exclusive: false } }];
    return { kind: 'range', measure, intervals, origin: keyword.origin, text: keyword.text };
  };
}

function isFlag({ value }: Keyword): boolean {
  return value.kind === 'scalar' && typeof value.value === 'boolean';
}

function limit(end: End, bound: Keyword, exclusive: boolean, keyword = bound): Constraint {
  const intervals = [{ [end]: { value: bound.number(), exclusive } }];
  const text = keyword === bound ? bound.text : `${bound.text}, ${keyword.text}`;
  return { kind: 'range', measure: 'value', intervals, origin: keyword.origin, text };
}

/** In draft 4 the keyword is a flag on the inclusive limit. It becomes a second limit, with its own origin. */
function exclusiveFlag(end: End, keyword: Keyword): Constraint | [] {
  if (!isFlag(keyword)) keyword.refuse(`true or false in ${keyword.draft.name}`);
  const bound = keyword.sibling(`${end}imum`);
  if (!keyword.boolean() || !bound) return [];
  const [first, last] = bound.origin.line < keyword.origin.line ? [bound, keyword] : [keyword, bound];
  return { ...limit(end, bound, true, keyword), origin: spanning(first.origin, last.value) };
}

function exclusiveNumber(end: End, keyword: Keyword): Constraint {
  return isFlag(keyword) ? keyword.refuse(`a number in ${keyword.draft.name}`) : limit(end, keyword, true);
}

function exclusiveLimits(translate: typeof exclusiveFlag): Vocabulary['keywords'] {
  return {
    exclusiveMinimum: { translate: (keyword) => translate('min', keyword) },
    exclusiveMaximum: { translate: (keyword) => translate('max', keyword) },
  };
}

function multiple(keyword: Keyword): Constraint {
  const divisor = keyword.number();
  if (divisor <= 0) keyword.refuse('greater than 0');
  return { kind: 'multiple', divisor, origin: keyword.origin, text: keyword.text };
}

function pattern(keyword: Keyword): Constraint {
  const { origin, text } = keyword;
  return { kind: 'pattern', pattern: keyword.pattern(keyword.string(), keyword.value.origin), origin, text };
}

function format(keyword: Keyword): Constraint | [] {
  const name = keyword.string();
  const { origin, text, draft } = keyword;
  const examples = draft.formats.get(name)?.examples;
  return examples ? { kind: 'format', name, examples, isAdvisory: !draft.assertsFormats, origin, text } : [];
}

function unique(keyword: Keyword): Constraint | [] {
  return keyword.boolean() ? { kind: 'unique', origin: keyword.origin, text: keyword.text } : [];
}

export function requiredNames(keyword: Keyword, list: Value, origin = keyword.origin): RequiredConstraint {
  const names = new Map(keyword.list(list).map((item) => [keyword.string(item), { origin: item.origin }]));
  return { kind: 'required', names, origin };
}

/** The keywords that each draft adds or changes. */
export const VALIDATION = {
  draft4: {
    keywords: {
      type: { translate: type },
      enum: { translate: (keyword) => oneOfValues(keyword, keyword.list()) },
      minimum: { translate: (keyword) => limit('min', keyword, false) },
      maximum: { translate: (keyword) => limit('max', keyword, false) },
      ...exclusiveLimits(exclusiveFlag),
      multipleOf: { translate: multiple },
      minLength: { translate: size('length', 'min') },
      maxLength: { translate: size('length', 'max') },
      minItems: { translate: size('items', 'min') },
      maxItems: { translate: size('items', 'max') },
      minProperties: { translate: size('keys', 'min') },
      maxProperties: { translate: size('keys', 'max') },
      pattern: { translate: pattern },
      format: { translate: format },
      uniqueItems: { translate: unique },
      required: { translate: (keyword) => requiredNames(keyword, keyword.value) },
    },
  },
  draft6: {
    keywords: {
      const: { translate: (keyword) => oneOfValues(keyword, [keyword.value]) },
      ...exclusiveLimits(exclusiveNumber),
    },
  },
  lenient: {
    keywords: exclusiveLimits((end, keyword) => (isFlag(keyword) ? exclusiveFlag : exclusiveNumber)(end, keyword)),
  },
} satisfies Record<string, Vocabulary>;
