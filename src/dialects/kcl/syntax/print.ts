import type { Argument, Expression, Loop, NumberLiteral, Template, TypeNode } from './ast.js';
import { PRECEDENCE, PREFIX_PRECEDENCE } from './precedence.js';
import { outerIterableOf, variablesOf, type Node } from './walk.js';

/** What to print for a name that the printed node does not bind itself. */
type Rename = (name: string) => string;

const TIGHTEST = PREFIX_PRECEDENCE + 1;
const LOOSEST_COMPARISON = PRECEDENCE.get('==') ?? 0;
const TIGHTEST_COMPARISON = PRECEDENCE.get('<') ?? 0;
const keepName: Rename = (name) => name;

/** One line that is equal for the same expression, whatever its spacing, quotes and redundant parentheses. */
export function printExpression(expression: Expression, rename = keepName): string {
  return print(expression, rename);
}

export function printType(type: TypeNode | undefined): string {
  switch (type?.kind) {
    case undefined:
      return '';
    case 'basic':
      return type.name;
    case 'named':
      return type.path.join('.');
    case 'literal':
      return print(type.literal, keepName);
    case 'list':
      return `[${printType(type.item)}]`;
    case 'dict':
      return `{${printType(type.key)}:${printType(type.value)}}`;
    case 'union':
      return type.members.map(printType).join(' | ');
    case 'function':
      return `(${type.parameters.map(printType).join(', ')})${type.result ? ` -> ${printType(type.result)}` : ''}`;
  }
}

function precedenceOf(expression: Expression): number {
  switch (expression.kind) {
    case 'conditional':
      return 0;
    case 'cast':
      return 1;
    case 'binary':
      return PRECEDENCE.get(expression.operator) ?? 0;
    case 'comparison':
      return LOOSEST_COMPARISON;
    case 'unary':
      return PREFIX_PRECEDENCE;
    default:
      return TIGHTEST;
  }
}

function printNumber({ value, isFloat, unit }: NumberLiteral): string {
  if (unit) return `${value < 0 ? '-' : ''}${unit.count}${unit.suffix}`;
  return isFloat && /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value).replace('Infinity', '1e999');
}

function escapeText(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replaceAll('${', () => '\\${');
}

function printTemplate({ parts }: Template, rename: Rename): string {
  const texts = parts.map((part) =>
    typeof part === 'string'
      ? escapeText(part)
      : `\${${print(part.value, rename)}${part.format ? `: ${part.format}` : ''}}`,
  );
  return `"${texts.join('')}"`;
}

function print(node: Node, outerRename: Rename): string {
  const variables = variablesOf(node);
  const rename: Rename =
    variables.length === 0
      ? outerRename
      : (name) => (variables.some((variable) => variable.name === name) ? name : outerRename(name));
  const text = (child: Node | undefined): string =>
    child ? print(child, child === outerIterableOf(node) ? outerRename : rename) : '';
  const operand = (child: Expression, floor: number): string =>
    precedenceOf(child) < floor ? `(${text(child)})` : text(child);
  const after = (prefix: string, child: Expression | undefined): string => (child ? prefix + text(child) : '');
  const call = (values: readonly Argument[]): string =>
    `(${values.map(({ name, value }) => (name ? `${name.name}=` : '') + text(value)).join(', ')})`;
  const loop = ({ variables: names, iterable, filters }: Loop): string =>
    ` for ${names.map(text).join(', ')} in ${operand(iterable, 1)}${filters.map((filter) => after(' if ', filter)).join('')}`;
  const typed = (type: TypeNode | undefined): string => (type ? `: ${printType(type)}` : '');

  switch (node.kind) {
    case 'name':
      return rename(node.name);
    case 'string':
      return `"${escapeText(node.value)}"`;
    case 'number':
      return printNumber(node);
    case 'boolean':
      return node.value ? 'True' : 'False';
    case 'nothing':
      return node.name;
    case 'template':
      return printTemplate(node, rename);
    case 'unary':
      return `${node.operator === 'not' ? 'not ' : node.operator}${operand(node.operand, TIGHTEST)}`;
    case 'binary':
      return `${operand(node.left, precedenceOf(node))} ${node.operator} ${operand(node.right, precedenceOf(node) + 1)}`;
    case 'comparison':
      return node.links.reduce(
        (line, { operator, right }) => `${line} ${operator} ${operand(right, TIGHTEST_COMPARISON + 1)}`,
        operand(node.left, TIGHTEST_COMPARISON + 1),
      );
    case 'cast':
      return `${operand(node.value, 1)} as ${printType(node.type)}`;
    case 'conditional':
      return `${operand(node.whenTrue, 1)} if ${operand(node.condition, 1)} else ${text(node.whenFalse)}`;
    case 'member':
      return `${operand(node.object, TIGHTEST)}${node.optional ? '?' : ''}.${node.name.name}`;
    case 'index':
      return `${operand(node.object, TIGHTEST)}${node.optional ? '?' : ''}[${text(node.index)}]`;
    case 'slice':
      return `${operand(node.object, TIGHTEST)}${node.optional ? '?' : ''}[${text(node.lower)}:${text(node.upper)}${after(':', node.step)}]`;
    case 'call':
      return operand(node.callee, TIGHTEST) + call(node.arguments);
    case 'instance':
      return `${text(node.schema)}${node.arguments.length > 0 ? call(node.arguments) : ''} ${text(node.config)}`;
    case 'list':
      return `[${node.items.map((item) => (item.kind === 'spread' ? '*' : '') + text(item)).join(', ')}]`;
    case 'config':
      return `{${node.items.map((item) => (item.kind === 'spread' ? '**' : '') + text(item)).join(', ')}}`;
    case 'spread':
      return text(node.value);
    case 'entry':
      return `${printKey(node, text)}${node.operator === ':' ? '' : ' '}${node.operator} ${text(node.value)}`;
    case 'list-comprehension':
      return `[${text(node.item)}${node.loops.map(loop).join('')}]`;
    case 'dict-comprehension':
      return `{${text(node.entry.key)}${node.entry.operator} ${text(node.entry.value)}${node.loops.map(loop).join('')}}`;
    case 'quantifier':
      return `${node.operator} ${node.variables.map(text).join(', ')} in ${operand(node.iterable, TIGHTEST)} {${operand(node.body, 1)}${after(' if ', node.guard)}}`;
    case 'lambda': {
      const parameters = node.parameters.map(
        ({ name, type, defaultValue }) => ` ${name.name}${typed(type)}${after(' = ', defaultValue)}`,
      );
      return `lambda${parameters.join(',')}${node.result ? ` -> ${printType(node.result)}` : ''} {${node.body.map(text).join('; ')}}`;
    }
    case 'if':
      return node.branches
        .map(({ condition, body }, index) => {
          const items = body.map((item) => (item.kind === 'spread' ? '*' : '') + text(item));
          const header = condition ? `${index === 0 ? 'if' : 'elif'} ${text(condition)}` : 'else';
          return `${header}: ${body.length === 1 && body[0]?.kind !== 'if' ? items.join('') : `(${items.join('; ')})`}`;
        })
        .join(' ');
    case 'import':
      return `import ${'.'.repeat(node.dots)}${node.path.join('.')} as ${node.name}`;
    case 'alias':
      return `type ${node.name.name} = ${printType(node.type)}`;
    case 'schema':
      return `${node.keyword} ${node.name.name}`;
    case 'attribute':
      return `${node.name.name}${node.optional ? '?' : ''}${typed(node.type)}${after(` ${node.operator ?? ''}= `, node.value)}`;
    case 'assign':
      return `${node.targets.map(text).join(' = ')}${typed(node.type)} = ${text(node.value)}`;
    case 'augment':
      return `${text(node.target)} ${node.operator}= ${text(node.value)}`;
    case 'unify':
      return `${node.name.name}: ${text(node.value)}`;
    case 'assert':
      return `assert ${operand(node.test, 1)}${after(' if ', node.guard)}${after(', ', node.message)}`;
    case 'expression':
      return node.values.map(text).join(', ');
  }
}

/** `"a"` and `a` are the same key. */
function printKey({ key, path, index }: Node & { kind: 'entry' }, text: (child: Node) => string): string {
  if (path) return path.map(({ name }) => name).join('.') + (index === undefined ? '' : `[${index}]`);
  if (key.kind !== 'string') return key.kind === 'template' ? text(key) : `(${text(key)})`;
  return /^[A-Za-z_]\w*$/.test(key.value) ? key.value : text(key);
}
