import { quote } from '../../../model/wording.js';
import type { Config, ConfigEntry, ConfigItem, Expression, ListItem, Span } from '../syntax/ast.js';
import { hasEnough, nested, report, type Blame, type Context, type Scope } from './context.js';
import { enterLoops, infer } from './expressions.js';
import { mismatchMessage, unknownAttributeMessage } from './faults.js';
import { attributeType, type SchemaInfo } from './schema-info.js';
import { ANY, ANY_DICT, ANY_LIST, describeType, mayAssign, membersOf, unionOf, widened, type Type } from './types.js';

/** The type that a place calls for, and what calls for it. */
export interface Expectation {
  readonly type: Type;
  readonly subject?: string;
  readonly declaration?: { readonly owner: SchemaInfo; readonly span: Span };
}

const ANYTHING: Expectation = { type: ANY };

function blameOf({ subject, declaration }: Expectation): Blame {
  return { subject, suspects: declaration && [declaration.owner.rangeOf(declaration.span)] };
}

export function checkType(context: Context, span: Span, actual: Type, expected: Expectation): boolean {
  if (mayAssign(actual, expected.type)) return true;
  const isOfKind = membersOf(expected.type).some(({ kind }) => kind === actual.kind);
  const shown = describeType(isOfKind ? actual : widened(actual));
  report(
    context,
    span,
    'type',
    mismatchMessage(expected.subject, describeType(expected.type), shown),
    blameOf(expected),
  );
  return false;
}

/** Like `infer`, but takes the expected type into lists, configs and both arms of a conditional. */
export function checkValue(context: Context, node: Expression, expected: Expectation): Type {
  if (expected.type.kind === 'any') return infer(context, node);
  switch (node.kind) {
    case 'list':
      checkItems(context, node.items, checkType(context, node, ANY_LIST, expected) ? itemsOf(expected) : ANYTHING);
      return ANY_LIST;
    case 'list-comprehension':
      checkType(context, node, ANY_LIST, expected);
      checkValue(enterLoops(context, node.loops), node.item, itemsOf(expected));
      return ANY_LIST;
    case 'config':
      checkConfig(context, node, checkType(context, node, ANY_DICT, expected) ? expected : ANYTHING);
      return ANY_DICT;
    case 'conditional':
      infer(context, node.condition);
      checkValue(context, node.whenTrue, expected);
      checkValue(context, node.whenFalse, expected);
      return ANY;
    default: {
      const actual = infer(context, node);
      checkType(context, node, actual, expected);
      return actual;
    }
  }
}

function itemsOf(expected: Expectation): Expectation {
  const items = membersOf(expected.type).flatMap((type) =>
    type.kind === 'list' ? [type.item] : type.kind === 'any' ? [ANY] : [],
  );
  return { ...expected, type: unionOf(items) };
}

/** The type of a list that nothing sets a type for. */
export function inferList(context: Context, items: readonly ListItem[]): Type {
  const types = new Map<unknown, Type>();
  for (const item of items) {
    const isPlain = item.kind !== 'spread' && item.kind !== 'if';
    if (!isPlain) checkItems(context, [item], ANYTHING);
    const type = isPlain ? widened(infer(context, item)) : ANY;
    if (type.kind === 'list' || type.kind === 'dict') types.set(type.kind, type.kind === 'list' ? ANY_LIST : ANY_DICT);
    else types.set('schema' in type ? type : type.kind, type);
  }
  return types.has('any') ? ANY_LIST : { kind: 'list', item: unionOf([...types.values()]) };
}

function checkItems(context: Context, items: readonly ListItem[], expected: Expectation): void {
  for (const item of items) {
    if (item.kind === 'spread') infer(context, item.value);
    else if (item.kind !== 'if') checkValue(context, item, expected);
    else {
      for (const { condition, body } of item.branches) {
        if (condition) infer(context, condition);
        checkItems(context, body, expected);
      }
    }
  }
}

export function checkConfig(context: Context, node: Config, expected: Expectation): void {
  if (node.items.length > 0) checkEntries(nested(context, 'config'), node.items, expected);
}

function checkEntries(context: Context & { scope: Scope }, items: readonly ConfigItem[], expected: Expectation): void {
  for (const item of items) {
    if (item.kind === 'entry') checkEntry(context, item, expected);
    else if (item.kind === 'spread') infer(context, item.value);
    else {
      for (const { condition, body } of item.branches) {
        if (condition) infer(context, condition);
        checkEntries(context, body, expected);
      }
    }
  }
}

function isLoopVariable(context: Context, name: string): boolean {
  for (let { scope } = context; scope; scope = scope.parent)
    if (scope.kind === 'loop' && scope.variables.has(name)) return true;
  return false;
}

function checkEntry(context: Context & { scope: Scope }, entry: ConfigEntry, expected: Expectation): void {
  if (hasEnough(context)) return;
  const { key, value } = entry;
  const path = entry.path ?? (key.kind === 'string' ? [{ ...key, name: key.value }] : []);
  let wanted = path.length > 0 ? expected : ANYTHING;
  if (path.length === 0) checkValue(context, key, { type: { kind: 'str' }, subject: 'key' });
  for (const step of path) {
    if (!checkType(context, entry, ANY_DICT, wanted) || (entry.path && isLoopVariable(context, step.name)))
      wanted = ANYTHING;
    else wanted = expectationUnder(context, wanted, step.name, step);
  }
  if (entry.index !== undefined && entry.operator !== '+=') wanted = itemsOf(wanted);
  const actual = checkValue(context, value, wanted);
  if (entry.operator === '+=' && wanted.type.kind === 'any' && !mayAssign(actual, ANY_LIST)) {
    report(context, value, 'type', `\`+=\` inserts a list, not ${quote(describeType(widened(actual)))}.`);
  }
  const [first] = path;
  if (first) context.scope.variables.set(first.name, ANY);
}

function expectationIn(type: Type, key: string, outer: Expectation): Expectation | undefined {
  if (type.kind === 'any') return ANYTHING;
  if (type.kind === 'dict')
    return mayAssign({ kind: 'str', literal: key }, type.key) ? { ...outer, type: type.value } : undefined;
  if (type.kind !== 'instance') return undefined;
  const { attributes, indexSignature } = type.schema.layout;
  const attribute = attributes.get(key);
  if (attribute) return { type: attributeType(attribute), subject: key, declaration: attribute };
  if (!indexSignature) return type.schema.takesOtherKeys || type.schema.isMixin ? ANYTHING : undefined;
  const { node, owner } = indexSignature;
  if (!node.othersOnly && !mayBeKey(key, owner.typeOf(node.key))) return undefined;
  return { type: owner.typeOf(node.type), subject: key, declaration: { owner, span: node } };
}

/** Only string literals among the types of a key rule a name out. */
export function mayBeKey(key: string, type: Type): boolean {
  return membersOf(type).some(
    (member) => member.kind !== 'str' || member.literal === undefined || member.literal === key,
  );
}

/** What the value under a key must be. Reports a key that has no place there. */
function expectationUnder(context: Context, outer: Expectation, key: string, span: Span): Expectation {
  const types = membersOf(outer.type);
  const found = types.flatMap((type) => expectationIn(type, key, outer) ?? []);
  const [first] = found;
  if (first) return found.length === 1 ? first : { ...first, type: unionOf(found.map(({ type }) => type)) };
  const schemas = types.flatMap((type) => (type.kind === 'instance' ? [type.schema] : []));
  const [schema] = schemas;
  const suspects = [...schemas.map((each) => each.rangeOf(each.node.header)), ...(blameOf(outer).suspects ?? [])];
  if (schema)
    report(context, span, 'unknown-attribute', unknownAttributeMessage(schema, key), { subject: key, suspects });
  else if (types.some(({ kind }) => kind === 'dict')) {
    report(context, span, 'type', `${quote(key)} is not a key of ${quote(describeType(outer.type))}.`, blameOf(outer));
  }
  return ANYTHING;
}
