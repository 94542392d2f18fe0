// Parses a rule with the library, and turns its tree into an `Expression`.
//
// The library lacks optional values. So `.?` is hidden in the field's name before parsing, and the usual ends of an
// optional chain (`orValue`, `hasValue` and `value`) are rewritten with `has`.
import { getOrAdd } from '../../../model/collections.js';
import { exactInteger } from '../../../model/json.js';
import { KUBERNETES_LIMITS } from '../limits.js';
import { call, type Expression, type Literal, type Macro } from './expression.js';
import { parse } from './library.js';

type Node = ReturnType<typeof parse>['expr'];
type NodeOf<Case> = Extract<Node['exprKind'], { case: Case }>['value'];

/** Whether there is a stored value, for a rule with `optionalOldSelf`. */
export const HAS_OLD_SELF = '__hasOldSelf';
const OPTIONAL = '__optional__';
const STRING_OR_COMMENT = /\b[rR](?:"[^"\n]*"|'[^'\n]*')|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\/.*/.source;
const OPTIONAL_STEP = new RegExp(`${STRING_OR_COMMENT}|\\.\\?\\s*`, 'g');

export type ParsedRule =
  | { readonly expression: Expression }
  /** `isMalformed`: the API server refuses it too. Otherwise it is only beyond this parser. */
  | { readonly expression?: undefined; readonly isMalformed: boolean };

class Unsupported extends Error {}

function unsupported(): never {
  throw new Unsupported();
}

function literalOf({ constantKind: constant }: NodeOf<'constExpr'>): Literal {
  const literal = (text: string, value?: Literal['value']): Literal => ({ kind: 'literal', text, value });
  switch (constant.case) {
    case 'nullValue':
      return literal('null', null);
    case 'boolValue':
    case 'stringValue':
      return literal(JSON.stringify(constant.value), constant.value);
    case 'int64Value':
    case 'uint64Value':
      return literal(`(${constant.value}${constant.case === 'uint64Value' ? 'u' : ''})`, exactInteger(constant.value));
    case 'doubleValue':
      return literal(`(${constant.value.toExponential()})`, constant.value);
    case 'bytesValue':
      return literal(`b"${Buffer.from(constant.value).toString('hex').replace(/../g, '\\x$&')}"`);
    default:
      return unsupported();
  }
}

function argumentsOf(node: Node | undefined): readonly Node[] {
  if (node?.exprKind.case === 'listExpr') return node.exprKind.value.elements;
  return node?.exprKind.case === 'callExpr' ? node.exprKind.value.args : [];
}

/** The library expands a macro into a loop. Its name is in `macroCalls`, and its arguments are in the loop's step. */
function macroArguments(name: string, count: number, step: Node | undefined): (Node | undefined)[] {
  const [first, second] = argumentsOf(step);
  if (name === 'all' || name === 'exists') return [second];
  if (name !== 'map') return [first];
  return count === 1 ? [argumentsOf(second)[0]] : [first, argumentsOf(argumentsOf(second)[1])[0]];
}

class Converter {
  private depth = 0;

  constructor(
    private readonly macroCalls: Readonly<Partial<Record<string, Node>>>,
    private readonly isOldSelfOptional: boolean,
  ) {}

  convert(node: Node | undefined): Expression {
    if (!node || ++this.depth > KUBERNETES_LIMITS.ruleNesting) unsupported();
    const expression = this.convertKind(node);
    this.depth--;
    return expression;
  }

  private convertKind({ id, exprKind: node }: Node): Expression {
    switch (node.case) {
      case 'constExpr':
        return literalOf(node.value);
      case 'identExpr':
        return { kind: 'name', name: node.value.name };
      case 'selectExpr':
        return {
          kind: node.value.testOnly ? 'has' : 'field',
          name: node.value.field,
          parts: [this.convert(node.value.operand)],
        };
      case 'listExpr':
        return { kind: 'list', parts: node.value.elements.map((element) => this.convert(element)) };
      case 'structExpr': {
        const entries = node.value.entries.flatMap(({ keyKind, value }) => [
          keyKind.case === 'mapKey' ? keyKind.value : undefined,
          value,
        ]);
        return node.value.messageName
          ? unsupported()
          : { kind: 'map', parts: entries.map((part) => this.convert(part)) };
      }
      case 'callExpr':
        return this.call(node.value);
      case 'comprehensionExpr':
        return this.macro(node.value, this.macroCalls[String(id)]);
      default:
        return unsupported();
    }
  }

  private macro(
    { iterRange, iterVar: variable, loopStep }: NodeOf<'comprehensionExpr'>,
    written: Node | undefined,
  ): Macro {
    const { function: spelling, args } = written?.exprKind.case === 'callExpr' ? written.exprKind.value : unsupported();
    const name = spelling.replace('existsOne', 'exists_one') as Macro['name'];
    const [first, ...rest] = macroArguments(name, args.length - 1, loopStep);
    const parts = [this.convert(iterRange), this.convert(first), ...rest.map((part) => this.convert(part))] as const;
    return { kind: 'macro', name, variable, parts };
  }

  private call({ function: name, target, args }: NodeOf<'callExpr'>): Expression {
    const parts = (target ? [target, ...args] : args).map((part) => this.convert(part));
    const [first, second] = parts;
    if (name === '_&&_' || name === '_||_')
      return call(name, ...parts.flatMap((part) => (part.kind === 'call' && part.name === name ? part.parts : part)));
    const chain =
      first && target && ['orValue', 'hasValue', 'value'].includes(name) ? this.optionalChain(first) : undefined;
    if (!chain?.tests.length) return { kind: target && name !== 'size' ? 'method' : 'call', name, parts };
    const isPresent = chain.tests.reduce((left, right) => call('_&&_', left, right));
    if (name === 'orValue') return call('_?_:_', isPresent, chain.value, second ?? unsupported());
    return name === 'hasValue' ? isPresent : chain.value;
  }

  /** Once a chain is optional, each further field may be missing too. */
  private optionalChain(expression: Expression): { value: Expression; tests: Expression[] } {
    if (expression.kind === 'name' && expression.name === 'oldSelf' && this.isOldSelfOptional)
      return {
        value: { kind: 'call', name: 'dyn', parts: [expression] },
        tests: [{ kind: 'name', name: HAS_OLD_SELF }],
      };
    if (expression.kind !== 'field') return { value: expression, tests: [] };
    const { value: holder, tests } = this.optionalChain(expression.parts[0]);
    const name = expression.name.replace(OPTIONAL, '');
    if (name !== expression.name || tests.length > 0) tests.push({ kind: 'has', name, parts: [holder] });
    return { value: { kind: 'field', name, parts: [holder] }, tests };
  }
}

/** The library's parser recurses at each bracket. */
function bracketDepthOf(code: string): number {
  let [depth, deepest] = [0, 0];
  for (const bracket of code.match(/[()[\]{}]/g) ?? [])
    deepest = Math.max(deepest, (depth += '([{'.includes(bracket) ? 1 : -1));
  return deepest;
}

function read(text: string, isOldSelfOptional: boolean): ParsedRule {
  if (text.length > KUBERNETES_LIMITS.ruleCharacters) return { isMalformed: false };
  const code = text.replace(new RegExp(STRING_OR_COMMENT, 'g'), '');
  if (bracketDepthOf(code) > KUBERNETES_LIMITS.ruleNesting) return { isMalformed: false };
  try {
    const { expr, sourceInfo } = parse(
      `${text.replace(OPTIONAL_STEP, (part) => (part.startsWith('.') ? `.${OPTIONAL}` : part))}\n`,
    );
    const expression = new Converter(sourceInfo?.macroCalls ?? {}, isOldSelfOptional).convert(expr);
    return hasOptionalStep(expression) ? { isMalformed: false } : { expression };
  } catch (error) {
    return { isMalformed: !(error instanceof Unsupported || error instanceof RangeError || /[[{,]\s*\?|`/.test(code)) };
  }
}

function hasOptionalStep(expression: Expression): boolean {
  return (
    'parts' in expression &&
    (('name' in expression && expression.name.startsWith(OPTIONAL)) || expression.parts.some(hasOptionalStep))
  );
}

const rules = new Map<string, ParsedRule>();

export function parseRule(text: string, isOldSelfOptional: boolean): ParsedRule {
  return getOrAdd(rules, `${Number(isOldSelfOptional)}${text}`, () => read(text, isOldSelfOptional));
}
