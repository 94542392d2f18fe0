import { isNumeric } from '../../../model/json.js';
import { childOf, textOf, toJson, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { itemsOf } from '../../../syntax/values.js';
import { DEFAULT_DRAFT } from '../drafts.js';
import { isNullable, isTrue } from '../keyword.js';
import type { Resolver, SchemaNode } from '../resolver.js';
import { definitionInForce } from '../vocabulary.js';
import {
  allOfCheck,
  customCheck,
  delegateTo,
  limitCheck,
  membersCheck,
  multipleCheck,
  quietCheck,
  requiredCheck,
  skipping,
  typeCheck,
  unionCheck,
  uniqueCheck,
  type Check,
  type LimitKeyword,
} from './checks.js';
import { conditionalCheck, entriesOf, propertiesCheck, tupleOf, unevaluatedCheck, valueInForce } from './members.js';

/** Past this, subschemas are compiled when a document reaches them. */
const DEEPEST_INLINE = 3;

const PROPERTY_KEYWORDS = ['properties', 'patternProperties', 'additionalProperties'];
const QUIET_KEYWORDS = ['not', 'contains', 'propertyNames'];
const EXCLUSIVE = { minimum: 'exclusiveMinimum', maximum: 'exclusiveMaximum' } as const;

/** One of the subschemas that are compiled together, with the checks that run in place of Ajv's own. */
export interface Part {
  readonly node: SchemaNode;
  readonly checks: Check[];
}

/** A schema in the spelling of draft 2020-12. Both numbers are the index of its `Part`. */
export interface AjvSchema {
  [keyword: string]: unknown;
  part: number;
  checks?: number;
}

/** What can be validated of a faulty schema. Keywords that apply to whatever a faulty one leaves over go too. */
function withoutKeywords(node: SchemaNode, faulty: ReadonlySet<string>): SchemaNode | undefined {
  const { value, resource } = node;
  if (faulty.size === 0 || value.kind !== 'map' || resource.draft.implicit) return undefined;
  const dropped = new Set([...faulty, 'unevaluatedProperties', 'unevaluatedItems']);
  if (PROPERTY_KEYWORDS.some((name) => faulty.has(name))) dropped.add('additionalProperties');
  if (faulty.has('prefixItems')) dropped.add('items');
  const entries = [...value.entries].filter(([name]) => !dropped.has(name) && definitionInForce(name, node));
  return { ...node, value: { ...value, entries: new Map(entries) } };
}

/** Writes one subschema for Ajv. References become checks, so it never holds more than its own text. */
export class AjvSchemaWriter {
  private readonly written: AjvSchema;

  constructor(
    private readonly resolver: Resolver,
    private readonly node: SchemaNode,
    private readonly parts: Part[],
    private readonly depth = 0,
  ) {
    this.written = { part: parts.push({ node, checks: [] }) - 1 };
  }

  write(): AjvSchema {
    const { node } = this;
    const { value } = node;
    const faulty = this.resolver.faulty.get(node);
    if (faulty) {
      this.check(skipping(value.origin, 'the schema has an error'));
      const rest = withoutKeywords(node, faulty);
      if (rest) this.check((run, data) => delegateTo(run, rest, data));
      return this.written;
    }
    if (value.kind !== 'map') {
      if (!isTrue(value)) this.check(() => [{ node, keyword: 'false', message: 'is not allowed' }]);
      return this.written;
    }
    if (PROPERTY_KEYWORDS.some((name) => valueInForce(node, name))) this.check(propertiesCheck(node));
    for (const [name, entry] of value.entries) {
      const definition = definitionInForce(name, node);
      if (!definition) continue;
      if (definition.validate) this.check(customCheck(node, name, definition.validate));
      else if (!DEFAULT_DRAFT.keywords.has(name)) {
        if (definition.translate) this.check(skipping(entry.keyOrigin, `${quote(name)} has no validator`));
      } else if (!PROPERTY_KEYWORDS.includes(name)) this.writeKeyword(name, entry.value);
    }
    const { implicit } = node.resource.draft;
    if (implicit?.validate) this.check(customCheck(node, '', implicit.validate));
    const { prefix, rest } = tupleOf(node);
    if (prefix.length > 0) this.written.prefixItems = prefix.map((item) => this.subschema(item));
    if (rest) this.written.items = this.subschema(rest);
    return this.written;
  }

  private check(check: Check): void {
    this.written.checks = this.written.part;
    this.parts[this.written.part]?.checks.push(check);
  }

  /** A subschema that is compiled separately. */
  private apart(node: SchemaNode, check: Check): AjvSchema {
    const part = this.parts.push({ node, checks: [check] }) - 1;
    return { part, checks: part };
  }

  private writeKeyword(name: string, value: Value): void {
    const { node, written } = this;
    switch (name) {
      case 'items':
      case 'prefixItems':
      case 'additionalItems':
      case 'then':
      case 'else':
        return;
      case 'if':
        return this.check(conditionalCheck(node, this.resolver.child(node, value)));
      case 'allOf':
        return this.check(allOfCheck(itemsOf(value).map((member) => this.resolver.child(node, member))));
      case 'required':
        return this.check(
          requiredCheck(
            node,
            itemsOf(value).flatMap((item) => textOf(item) ?? []),
          ),
        );
      case '$ref':
      case '$dynamicRef':
      case '$recursiveRef':
        return this.check(this.referenceCheck(name, value));
      case 'unevaluatedItems':
      case 'unevaluatedProperties':
        return this.check(unevaluatedCheck(node, name, this.resolver.child(node, value)));
      case 'anyOf':
      case 'oneOf':
        return this.check(
          unionCheck(
            node,
            name,
            itemsOf(value).map((branch) => this.resolver.child(node, branch)),
          ),
        );
      case 'enum':
      case 'const':
        return this.check(membersCheck(node, name, (name === 'enum' ? itemsOf(value) : [value]).map(toJson)));
      case 'uniqueItems':
        return isTrue(value) ? this.check(uniqueCheck(node)) : undefined;
      case 'multipleOf':
        return value.kind === 'scalar' && isNumeric(value.value)
          ? this.check(multipleCheck(node, value.value))
          : undefined;
      case 'minimum':
      case 'maximum':
        return this.writeLimit(isTrue(childOf(node.value, EXCLUSIVE[name])) ? EXCLUSIVE[name] : name, value);
      case 'exclusiveMinimum':
      case 'exclusiveMaximum':
        return this.writeLimit(name, value);
      case 'minContains':
      case 'maxContains':
        if (childOf(node.value, 'contains')) written[name] = this.operand(name, value);
        return;
      case 'format':
        return this.writeFormat(textOf(value) ?? '');
      case 'pattern':
        written.pattern = this.patternKey(textOf(value) ?? '');
        return;
      case 'type':
        return this.writeType(value);
      default:
        written[name] = this.operand(name, value);
    }
  }

  private writeFormat(name: string): void {
    const { assertsFormats, formats } = this.node.resource.draft;
    const format = assertsFormats ? formats.get(name) : undefined;
    const test = format?.test;
    const violation = { message: `must match format "${name}"` };
    if (test)
      this.check(
        customCheck(this.node, 'format', (data) => (typeof data !== 'string' || test(data) ? [] : [violation])),
      );
    else if (format) this.written.format = name;
  }

  /** Ajv hands this text back to be compiled. */
  private patternKey(written: string): string {
    return JSON.stringify({ ...this.node.resource.draft.patterns.read(written) });
  }

  private writeType(value: Value): void {
    const names = (value.kind === 'list' ? value.items : [value]).map((item) => textOf(item) ?? 'null');
    if (isNullable(this.node.value) && !names.includes('null')) names.push('null');
    this.check(names.length > 0 ? typeCheck(this.node, names) : membersCheck(this.node, 'type', []));
  }

  private writeLimit(keyword: LimitKeyword, value: Value): void {
    if (value.kind !== 'scalar' || !isNumeric(value.value)) return;
    if (Math.abs(Number(value.value)) <= Number.MAX_SAFE_INTEGER) this.written[keyword] = value.value;
    else this.check(limitCheck(this.node, keyword, value.value));
  }

  private operand(name: string, value: Value): unknown {
    const holds = DEFAULT_DRAFT.keywords.get(name)?.holds;
    if (!holds) return value.kind === 'scalar' && isNumeric(value.value) ? Number(value.value) : toJson(value);
    if (holds === 'map') {
      const member = (item: Value): unknown => (item.kind === 'list' ? toJson(item) : this.subschema(item));
      return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, member(item)]));
    }
    const one = (item: Value): AjvSchema =>
      QUIET_KEYWORDS.includes(name)
        ? this.apart(this.node, quietCheck(this.resolver.child(this.node, item)))
        : this.subschema(item);
    return value.kind === 'list' ? value.items.map(one) : one(value);
  }

  private subschema(value: Value): AjvSchema {
    const node = this.resolver.child(this.node, value);
    if (this.depth >= DEEPEST_INLINE) return this.apart(node, (run, data) => delegateTo(run, node, data));
    return new AjvSchemaWriter(this.resolver, node, this.parts, this.depth + 1).write();
  }

  private referenceCheck(keyword: string, value: Value): Check {
    const reference = textOf(value) ?? '';
    const target = this.resolver.follow(this.node, keyword, reference);
    if (target.status === 'found') return (run, data) => delegateTo(run, target.node, data);
    return skipping(value.origin, `${quote(reference)} is not available`);
  }
}
