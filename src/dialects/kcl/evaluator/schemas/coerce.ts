import type { Origin } from '../../../../model/origin.js';
import { quote, shorten } from '../../../../model/wording.js';
import type { SchemaDeclaration } from '../../binder/names.js';
import { describeType, membersOf, type Type } from '../../binder/types.js';
import { mayBeKey } from '../../checker/assignability.js';
import { mismatchMessage, unknownAttributeMessage } from '../../checker/messages.js';
import { spend } from '../runtime/budget.js';
import { fail, type Failure } from '../runtime/failure.js';
import { instantiate } from './instances.js';
import { isWithin, originOf, type Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import { textOf } from '../values/text.js';
import { dict, isNothing, kindNameOf, list, NO_ARGUMENTS, type Dict, type Entry, type Val } from '../values/values.js';

/** Where a type is required, for the error if the value does not fit. */
export interface TypeUse {
  readonly subject?: string;
  /** The entry or argument to blame, where the value itself is written elsewhere. */
  readonly at?: Place;
  readonly declaration?: () => Origin;
}

/** The innermost part of a value that does not fit. */
class Mismatch {
  constructor(
    readonly value: Val,
    readonly type: Type,
    readonly key?: string,
  ) {}
}

/** Checks a value against a type, and turns the dicts in it into the instances that the type calls for. */
export function coerce(run: Run, value: Val, type: Type, use: TypeUse = {}): Val {
  const result = fit(run, value, type);
  return result instanceof Mismatch ? refuse(result, use) : result;
}

/** `value as type`, which unlike an attribute's type takes only the very schema that it names. */
export function cast(run: Run, value: Val, type: Type): Val {
  const isOtherSchema =
    value.kind === 'dict' && value.instance && type.kind === 'instance' && value.instance.schema !== type.schema;
  if (!isOtherSchema) return coerce(run, value, type);
  return fail(
    'type',
    `The value is a ${quote(kindNameOf(value))}, which \`as\` cannot make a ${quote(type.schema.name)}.`,
  );
}

function fit(run: Run, value: Val, type: Type): Val | Mismatch {
  spend();
  if (isNothing(value)) return value;
  switch (type.kind) {
    case 'any':
      refuseUnreadable(type);
      return value;
    case 'union':
      return fitUnion(run, value, type.members) ?? new Mismatch(value, type);
    case 'list':
      return value.kind === 'list' ? fitItems(run, value, type.item) : new Mismatch(value, type);
    case 'dict':
      return value.kind === 'dict' && !value.instance ? fitEntries(run, value, type) : new Mismatch(value, type);
    case 'instance': {
      if (value.kind !== 'dict') return new Mismatch(value, type);
      // Like KCL, only the type checker tells one schema from another.
      if (value.instance) return value;
      const unknown = run.isCollecting ? undefined : unknownKey(value, type.schema);
      return unknown === undefined
        ? instantiate(run, type.schema, value, NO_ARGUMENTS, value.at)
        : new Mismatch(value, type, unknown);
    }
    case 'function':
      return value.kind === 'function' ? value : new Mismatch(value, type);
    default:
      return fitsPrimitive(value, type) ? value : new Mismatch(value, type);
  }
}

/** Stops a program that needs a type which could not be read. */
export function refuseUnreadable(type: Type): void {
  if (type.kind === 'any' && type.obstacle) fail('import', type.obstacle.message, { kind: type.obstacle.kind });
}

function fitsPrimitive(value: Val, type: Type): boolean {
  const literal = 'literal' in type ? type.literal : undefined;
  if (literal === undefined) return value.kind === type.kind || (value.kind === 'int' && type.kind === 'float');
  return value.kind === type.kind && (value.kind === 'float' ? String(value.value) : textOf(value)) === literal;
}

function unknownKey({ entries }: Dict, schema: SchemaDeclaration): string | undefined {
  if (schema.takesOtherKeys) return undefined;
  for (const key of entries.keys()) if (!schema.shape.members.has(key)) return key;
  return undefined;
}

/** A dict becomes the first schema that has all of its keys, whether or not it then passes that schema's checks. */
function fitUnion(run: Run, value: Val, members: readonly Type[]): Val | Mismatch | undefined {
  const mismatches: Mismatch[] = [];
  for (const member of members) {
    const result = run.withoutCollecting(() => fit(run, value, member));
    if (!(result instanceof Mismatch)) return result;
    if (result.value !== value || result.key !== undefined) mismatches.push(result);
  }
  return mismatches.length === 1 ? mismatches[0] : undefined;
}

function fitItems(run: Run, value: Val & { kind: 'list' }, type: Type): Val | Mismatch {
  if (type.kind === 'any' && !type.obstacle) return value;
  let items: Val[] | undefined;
  for (const [index, item] of value.items.entries()) {
    const result = fit(run, item, type);
    if (result instanceof Mismatch) return result;
    if (result !== item) (items ??= [...value.items])[index] = result;
  }
  return items ? list(items, value.at) : value;
}

function fitEntries(run: Run, value: Dict, type: Type & { kind: 'dict' }): Val | Mismatch {
  let entries: Map<string, Entry> | undefined;
  const { key: keyType, value: valueType } = type;
  for (const [key, entry] of value.entries) {
    if (!mayBeKey(key, keyType)) return new Mismatch(value, type, key);
    const result = entry.index === undefined ? fit(run, entry.value, valueType) : entry.value;
    if (result instanceof Mismatch) return result;
    if (result !== entry.value) (entries ??= new Map(value.entries)).set(key, { ...entry, value: result });
  }
  return entries ? dict(entries, value.at) : value;
}

export function refuseKey(schema: SchemaDeclaration, key: string, details: Failure['details']): never {
  const suspects = [schema.rangeOf(schema.node.header), ...(details.suspects ?? [])];
  fail('unknown-attribute', unknownAttributeMessage(schema, key), { ...details, subject: key, suspects });
}

function refuse({ value, type, key }: Mismatch, { subject, at, declaration }: TypeUse): never {
  const suspects = declaration ? [declaration()] : [];
  if (key !== undefined && value.kind === 'dict') {
    const details = { at: value.entries.get(key)?.at, suspects, subject };
    if (type.kind === 'instance') refuseKey(type.schema, key, details);
    fail('type', `${quote(key)} is not a key of ${quote(describeType(type))}.`, details);
  }
  const isOfKind = 'value' in value && membersOf(type).some(({ kind }) => kind === value.kind);
  const shown = !isOfKind
    ? kindNameOf(value)
    : value.kind === 'str'
      ? JSON.stringify(shorten(value.value, 60))
      : textOf(value);
  const { site } = value.at;
  const isElsewhere = at && 'file' in site && !isWithin(site, at.site);
  fail('type', mismatchMessage(subject, describeType(type), shown), {
    at: isElsewhere ? at : value.at,
    subject,
    suspects: isElsewhere ? [...suspects, originOf(site)] : suspects,
    missingOption: value.at.missingOption,
  });
}
