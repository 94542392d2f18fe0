import { LIMITS } from '../../../model/limits.js';
import { includedVia, inclusionAt, type Inclusion, type Origin } from '../../../model/origin.js';
import type { Entry } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { isStructural, levelsOf, namesDefinition, pickBlocks } from '../declarations.js';
import type { Blocks, Field, NamedType, Shape, Type } from '../effective.js';
import { marksOnly, nameIn, parseKey, type FieldKey, type Mark } from '../syntax/key.js';
import { ConstraintApplier } from './blocks.js';
import type { FileResolver } from './file-resolver.js';
import { gapOf, uncommented } from './entries.js';
import { describeShape, Inference, referenceTo } from './inference.js';
import { isStrict } from './language.js';
import { AlreadyReported } from './log.js';

const DECLARED_HERE: readonly Inclusion[] = [];
const RESHAPING: readonly Mark[] = ['$ref', '$override', '$amend', '$obj', '$oneOf', '$anyOf'];

export function adapterOf({ marks }: FieldKey): '$override' | '$amend' | undefined {
  return marks.has('$amend') ? '$amend' : marks.has('$override') ? '$override' : undefined;
}

/** A field with a fault keeps its name, so that directives which name it get no error of their own. */
export function brokenField(text: string, entry: Entry): Field {
  const { keyOrigin: origin, value } = entry;
  const type: Type = { shape: { kind: 'broken' }, blocks: {}, origin, examples: [value], gaps: [gapOf(text, entry)] };
  return { name: nameIn(text), via: [], type, required: /^[^|]*\|[^|~']*@/.test(text) ? origin : undefined };
}

/** A key with a syntax error keeps its marks, if the example alone gives the type. */
export function readKey(resolver: FileResolver, text: string, origin: Origin): FieldKey {
  const rest = (): FieldKey => {
    const key = marksOnly(text);
    if (!key) throw new AlreadyReported();
    return { ...key, unread: text };
  };
  return resolver.log.attempt(() => parseKey(text, origin), origin) ?? rest();
}

/** `base` is the field that the key's `$override` or `$amend` adapts. */
export function resolveField(resolver: FileResolver, text: string, key: FieldKey, entry: Entry, base?: Field): Field {
  const { name, marks, label } = key;
  const origin = entry.keyOrigin;
  const type = resolver.log.attempt(() => typeOf(resolver, key, entry, base), entry) ?? brokenField(text, entry).type;
  const isPlain = !RESHAPING.some((mark) => marks.has(mark)) && !levelsOf(type).some(namesDefinition);
  const kept = marks.has('$amend') ? base : undefined;
  return {
    name,
    type,
    required: marks.has('@') ? origin : kept?.required,
    isDefault: marks.has('%') ? origin : kept?.isDefault,
    label: label === undefined ? kept?.label : { text: label, origin },
    plainKey: isPlain ? text : undefined,
    via: kept?.via ?? DECLARED_HERE,
  };
}

export function resolveDefinition(resolver: FileResolver, text: string, entry: Entry): NamedType {
  const key = readKey(resolver, text, entry.keyOrigin);
  const { language } = resolver.metadata;
  const misplaced = isStrict(language) ? (['@', '#'] as const).find((mark) => key.marks.has(mark)) : undefined;
  if (misplaced)
    resolver.log.report({
      kind: 'error',
      message: `${quote(misplaced)} belongs to a field that uses ${quote(key.name)}, not to its definition.`,
      origin: entry.keyOrigin,
      unread: [],
    });
  const adapter = adapterOf(key);
  if (adapter)
    refuse(entry.keyOrigin, `${quote(adapter)} adapts an included field, but ${quote(key.name)} is a definition.`);
  const inferred = new Inference(resolver, key, entry.keyOrigin).infer(entry.value);
  const type = new ConstraintApplier(resolver, key, entry.keyOrigin).apply(inferred);
  if (heightOf(type) > LIMITS.nesting)
    refuse(
      entry.keyOrigin,
      `${quote(key.name)} leads through over ${LIMITS.nesting} references and lists, which is the limit.`,
    );
  const blocks = pickBlocks(type.blocks, (kind) => (language === 'older' ? !isStructural(kind) : kind !== 'nullable'));
  return { name: key.name, type: { ...type, blocks } };
}

function heightOf({ reference, shape }: Type): number {
  const inner = reference?.definition.type ?? ('element' in shape ? shape.element : undefined);
  if (inner) return 1 + heightOf(inner);
  return shape.kind === 'variants' ? 1 + shape.options.reduce((most, one) => Math.max(most, heightOf(one)), 0) : 0;
}

function typeOf(resolver: FileResolver, key: FieldKey, { keyOrigin, value }: Entry, base?: Field): Type {
  if (base?.type.shape.kind === 'broken') throw new AlreadyReported();
  const inferred = new Inference(resolver, key, keyOrigin).infer(value, base?.type);
  resolver.schedule(inferred);
  return new ConstraintApplier(resolver, key, keyOrigin).apply(base ? inherit(key, base.type, inferred) : inferred);
}

function isEmptyObject(shape: Shape): boolean {
  return shape.kind === 'object' && uncommented(shape.source).length === 0;
}

/** What an adapted field starts from: its base for `$amend`, its bare type for `$override`. */
function inherit(key: FieldKey, base: Type, fresh: Type): Type {
  checkInvariants(key, base, fresh);
  const amends = key.marks.has('$amend');
  // The base is part of the origin, because an edit to it changes the amended field too.
  const origin = includedVia(
    fresh.origin,
    amends ? [inclusionAt(base.origin, 'inheritance', key.name, '$amend'), ...(base.origin.via ?? [])] : [],
  );
  if (base.reference) {
    const { definition, origin: written } = base.reference;
    const reference = fresh.reference?.origin ?? includedVia(written, [inclusionAt(origin, 'context', key.name)]);
    const bare = referenceTo(definition, origin, reference);
    // A size or `!` that the base does not get from its definition does not come back with `$override`.
    const travels = (kind: keyof Blocks): boolean =>
      !isStructural(kind) || (fresh.reference ? fresh : base).blocks[kind]?.origin.via !== undefined;
    const start = amends ? { ...base, origin } : { ...bare, blocks: pickBlocks(bare.blocks, travels) };
    return fresh.reference || fresh.shape.kind !== 'scalar' ? start : { ...start, examples: fresh.examples };
  }
  const blocks = amends ? base.blocks : {};
  const gaps = amends ? base.gaps : undefined;
  if (amends && isEmptyObject(fresh.shape)) return { ...base, origin };
  if (!('element' in base.shape && 'element' in fresh.shape)) return { ...fresh, blocks, gaps, origin };
  return {
    ...fresh,
    blocks,
    gaps,
    origin,
    shape: { ...fresh.shape, element: inherit(key, base.shape.element, fresh.shape.element) },
  };
}

function checkInvariants(key: FieldKey, base: Type, fresh: Type, referenced?: Type): void {
  const refuseChange = (aspect: string, before: string, after: string): never =>
    refuse(
      fresh.origin,
      `\`${adapterOf(key)}\` cannot change the ${aspect} of ${quote(key.name)} from ${before} to ${after}.`,
      key.name,
    );
  const target = ({ reference }: Type): string =>
    reference ? quote(`&${reference.definition.name}`) : 'an inline type';
  const [before, after] = [describeShape(base.shape), describeShape(fresh.shape)];
  if (base.reference && fresh.reference && base.reference.definition.type !== fresh.reference.definition.type)
    refuseChange('`$ref` target', target(base), target(fresh));
  if (before !== after)
    refuseChange('element' in base.shape || 'element' in fresh.shape ? 'collection nature' : 'type', before, after);
  if (fresh.reference) {
    if (!base.reference) refuseChange('`$ref` target', target(base), target(fresh));
    return;
  }
  // An adapter may give a referenced type another example, but not other fields.
  const holder = base.reference ? base : referenced;
  if ('element' in base.shape && 'element' in fresh.shape)
    checkInvariants(key, base.shape.element, fresh.shape.element, holder);
  else if (holder && fresh.shape.kind !== 'scalar' && !isEmptyObject(fresh.shape))
    refuseChange('`$ref` target', target(holder), target(fresh));
}
