import { quote } from '../../../model/wording.js';
import { attributeType, spanOfMember, type Member } from '../binder/shapes.js';
import { ANY, ANY_DICT, ANY_LIST, describeType, membersOf, typeOf, unionOf, type Type } from '../binder/types.js';
import type { Config, ConfigEntry, ConfigItem, Expression, KclFile, ListItem, Span } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { mayAssign, mayBeKey, widened } from './assignability.js';
import { enterLoops, infer } from './expressions.js';
import { mismatchMessage, unknownAttributeMessage } from './messages.js';
import { isAtErrorLimit, nested, report, type FaultDetails, type LocalScope, type Scope } from './scope.js';

/** The type that a place calls for, and what calls for it. */
export interface Expectation {
  readonly type: Type;
  readonly subject?: string;
  readonly declaration?: { readonly file: KclFile; readonly span: Span };
}

const ANYTHING: Expectation = { type: ANY };

export function declarationOf(member: Member): Expectation['declaration'] {
  return { file: member.site.file, span: spanOfMember(member) };
}

function detailsOf({ subject, declaration }: Expectation): FaultDetails {
  return { subject, suspects: declaration && [rangeOf(declaration.file, declaration.span)] };
}

export function checkType(scope: Scope, span: Span, actual: Type, expected: Expectation): boolean {
  if (mayAssign(actual, expected.type)) return true;
  const isOfKind = membersOf(expected.type).some(({ kind }) => kind === actual.kind);
  const shown = describeType(isOfKind ? actual : widened(actual));
  report(
    scope,
    span,
    'type',
    mismatchMessage(expected.subject, describeType(expected.type), shown),
    detailsOf(expected),
  );
  return false;
}

/** Like `infer`, but takes the expected type into lists, configs and both arms of a conditional. */
export function checkValue(scope: Scope, node: Expression, expected: Expectation): Type {
  if (expected.type.kind === 'any') return infer(scope, node);
  switch (node.kind) {
    case 'list':
      checkItems(scope, node.items, checkType(scope, node, ANY_LIST, expected) ? itemsOf(expected) : ANYTHING);
      return ANY_LIST;
    case 'list-comprehension':
      checkType(scope, node, ANY_LIST, expected);
      checkValue(enterLoops(scope, node.loops), node.item, itemsOf(expected));
      return ANY_LIST;
    case 'config':
      checkConfig(scope, node, checkType(scope, node, ANY_DICT, expected) ? expected : ANYTHING);
      return ANY_DICT;
    case 'conditional':
      infer(scope, node.condition);
      checkValue(scope, node.whenTrue, expected);
      checkValue(scope, node.whenFalse, expected);
      return ANY;
    default: {
      const actual = infer(scope, node, expected.type);
      checkType(scope, node, actual, expected);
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
export function inferList(scope: Scope, items: readonly ListItem[]): Type {
  const types = new Map<unknown, Type>();
  for (const item of items) {
    const isPlain = item.kind !== 'spread' && item.kind !== 'if';
    if (!isPlain) checkItems(scope, [item], ANYTHING);
    const type = isPlain ? widened(infer(scope, item)) : ANY;
    if (type.kind === 'list' || type.kind === 'dict') types.set(type.kind, type.kind === 'list' ? ANY_LIST : ANY_DICT);
    else types.set('schema' in type ? type : type.kind, type);
  }
  return types.has('any') ? ANY_LIST : { kind: 'list', item: unionOf([...types.values()]) };
}

function checkItems(scope: Scope, items: readonly ListItem[], expected: Expectation): void {
  for (const item of items) {
    if (item.kind === 'spread') infer(scope, item.value);
    else if (item.kind !== 'if') checkValue(scope, item, expected);
    else {
      for (const { condition, body } of item.branches) {
        if (condition) infer(scope, condition);
        checkItems(scope, body, expected);
      }
    }
  }
}

export function checkConfig(scope: Scope, node: Config, expected: Expectation): void {
  if (node.items.length > 0) checkEntries(nested(scope, 'config'), node.items, expected);
}

function checkEntries(scope: LocalScope, items: readonly ConfigItem[], expected: Expectation): void {
  for (const item of items) {
    if (item.kind === 'entry') checkEntry(scope, item, expected);
    else if (item.kind === 'spread') infer(scope, item.value);
    else {
      for (const { condition, body } of item.branches) {
        if (condition) infer(scope, condition);
        checkEntries(scope, body, expected);
      }
    }
  }
}

function isLoopVariable(scope: Scope, name: string): boolean {
  for (let { locals } = scope; locals; locals = locals.parent)
    if (locals.kind === 'loop' && locals.variables.has(name)) return true;
  return false;
}

function checkEntry(scope: LocalScope, entry: ConfigEntry, expected: Expectation): void {
  if (isAtErrorLimit(scope)) return;
  const { key, value } = entry;
  const path = entry.path ?? (key.kind === 'string' ? [{ ...key, name: key.value }] : []);
  let wanted = path.length > 0 ? expected : ANYTHING;
  if (path.length === 0) checkValue(scope, key, { type: { kind: 'str' }, subject: 'key' });
  for (const step of path) {
    if (!checkType(scope, entry, ANY_DICT, wanted) || (entry.path && isLoopVariable(scope, step.name)))
      wanted = ANYTHING;
    else wanted = expectationUnder(scope, wanted, step.name, step);
  }
  if (entry.index !== undefined && entry.operator !== '+=') wanted = itemsOf(wanted);
  const actual = checkValue(scope, value, wanted);
  if (entry.operator === '+=' && wanted.type.kind === 'any' && !mayAssign(actual, ANY_LIST)) {
    report(scope, value, 'type', `\`+=\` inserts a list, not ${quote(describeType(widened(actual)))}.`);
  }
  const [first] = path;
  if (first) scope.locals.variables.set(first.name, ANY);
}

function expectationIn(type: Type, key: string, outer: Expectation): Expectation | undefined {
  if (type.kind === 'any') return ANYTHING;
  if (type.kind === 'dict')
    return mayAssign({ kind: 'str', literal: key }, type.key) ? { ...outer, type: type.value } : undefined;
  if (type.kind !== 'instance') return undefined;
  const { members, signature } = type.schema.shape;
  const attribute = members.get(key);
  if (attribute) return { type: attributeType(attribute), subject: key, declaration: declarationOf(attribute) };
  if (!signature) return type.schema.takesOtherKeys || type.schema.noun === 'mixin' ? ANYTHING : undefined;
  const { node, site } = signature;
  if (!node.othersOnly && !mayBeKey(key, typeOf(node.key, site))) return undefined;
  return { type: typeOf(node.type, site), subject: key, declaration: { file: site.file, span: node } };
}

/** What the value under a key must be. Reports a key that has no place there. */
function expectationUnder(scope: Scope, outer: Expectation, key: string, span: Span): Expectation {
  const types = membersOf(outer.type);
  const found = types.flatMap((type) => expectationIn(type, key, outer) ?? []);
  const [first] = found;
  if (first) return found.length === 1 ? first : { ...first, type: unionOf(found.map(({ type }) => type)) };
  const schemas = types.flatMap((type) => (type.kind === 'instance' ? [type.schema] : []));
  const [schema] = schemas;
  const suspects = [...schemas.map((each) => each.rangeOf(each.node.header)), ...(detailsOf(outer).suspects ?? [])];
  if (schema)
    report(scope, span, 'unknown-attribute', unknownAttributeMessage(schema, key), { subject: key, suspects });
  else if (types.some(({ kind }) => kind === 'dict')) {
    report(scope, span, 'type', `${quote(key)} is not a key of ${quote(describeType(outer.type))}.`, detailsOf(outer));
  }
  return ANYTHING;
}
