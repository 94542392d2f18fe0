import { createHash } from 'node:crypto';
import { inclusionAt, type Inclusion } from '../../../model/origin.js';
import type { SchemaDeclaration } from '../binder/names.js';
import type { Shape } from '../binder/shapes.js';
import { placesOf, soleWrite, type Write } from '../binder/writes.js';
import { KCL_LIMITS } from '../limits.js';
import type { Expression, Statement } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { printExpression } from '../syntax/print.js';
import { forEachChild, freeNames, outerIterableOf, variablesOf, type Node } from '../syntax/walk.js';
import { ConstantFolder, printConstant } from './constants.js';
import { isUnresolved } from './gaps.js';
import { isAttribute, isImport, referentOf, type Scope } from './scope.js';
import { asTemplate, byPosition } from './spellings.js';

/** Text that stays the same when a constant is extracted, a variable renamed or an import given another alias. */
export interface NormalForm {
  readonly text: string;
  /** The variables and rules that the text spells out. */
  readonly uses: readonly Inclusion[];
  /** The attributes, parameters and unknown names that it depends on. */
  readonly reads: readonly string[];
  /** The names in it that an error leaves without a meaning. */
  readonly unresolved: readonly string[];
}

const LONGEST_TEXT = 2000;
const LITERAL = /^(?:-?[\d.]+|"(?:[^"\\]|\\.)*"|\[[^[\]]*\])$/;
const LOOSE: readonly Expression['kind'][] = ['binary', 'comparison', 'conditional', 'cast', 'unary', 'lambda'];

const plain = (text: string, reads: readonly string[] = []): NormalForm => ({ text, uses: [], reads, unresolved: [] });

function joined(text: string, parts: readonly NormalForm[], own: readonly Inclusion[] = []): NormalForm {
  const digest = (): string => createHash('sha256').update(text).digest('hex').slice(0, 12);
  return {
    text: text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT / 2)}… #${digest()}` : text,
    uses: Array.from(new Set([...own, ...parts.flatMap(({ uses }) => uses)])).slice(0, KCL_LIMITS.variableUses),
    reads: Array.from(new Set(parts.flatMap(({ reads }) => reads))),
    unresolved: Array.from(new Set(parts.flatMap(({ unresolved }) => unresolved))),
  };
}

/** Stands in the text for a parameter of the schema, which has no name of its own there. */
export const PARAMETER_MARK = '#parameter';

function parameterLabel(name: string, { shape, bound }: Scope): string | undefined {
  const owner = bound?.includes(name) && shape?.lineage.findLast(({ node }) => node.parameters.length > 0);
  const position = owner ? owner.node.parameters.findIndex((each) => each.name.name === name) : -1;
  return position < 0 ? undefined : `${PARAMETER_MARK}${position + 1}`;
}

/** The text of some writes and of all the variables that they lead to, without recursion. */
function formAsWritten(start: readonly Write[], startShape: Shape | undefined): NormalForm {
  const reached = new Map(start.map((write) => [write, startShape]));
  const texts: string[] = [];
  for (const [{ name, operator, value, conditions, site }, shape] of reached) {
    for (const expression of [value, ...conditions]) {
      const tree = relabelled(expression, { site, shape }, false);
      texts.push(`${name.name} ${operator} ${printExpression(tree)}`);
      for (const free of freeNames(tree)) {
        const referent = referentOf({ site, shape }, free.split('.'));
        if (referent.kind === 'variable') for (const write of referent.writes) reached.set(write, referent.shape);
      }
    }
  }
  return joined(`(${texts.join('; ')})`, [], Array.from(reached.keys()).flatMap(placesOf));
}

export class Normaliser {
  private readonly known = new Map<object, NormalForm>();
  private readonly active = new Set<object>();

  of(expression: Expression, scope: Scope): NormalForm {
    const folder = new ConstantFolder();
    const constant = folder.fold(expression, scope);
    if (constant !== undefined) return joined(printConstant(constant), [], Array.from(folder.uses.values()).flat());
    const tree = relabelled(expression, scope, true);
    const forms = new Map(Array.from(freeNames(tree), (name) => [name, this.ofName(name, scope)]));
    const text = printExpression(tree, (name) => forms.get(name)?.text ?? name);
    // A variable that stands alone needs no parentheses.
    const isWrapped = tree.kind === 'name' && text.startsWith('(') && text.endsWith(')');
    return joined(isWrapped ? text.slice(1, -1) : text, Array.from(forms.values()));
  }

  /** For messages: as the author wrote it, but with the values of named constants. */
  show(expression: Expression, scope: Scope): string {
    const valueOf = (name: string): string => {
      const { text } = this.ofName(name, scope);
      return LITERAL.test(text) ? text : name;
    };
    return printExpression(relabelled(expression, scope, false), valueOf);
  }

  /** The value that some writes leave. */
  ofWrites(writes: readonly Write[], shape: Shape | undefined, bound?: readonly string[]): NormalForm {
    const parts: NormalForm[] = [];
    const steps = writes.map(({ operator, part, value, conditions, site }, index) => {
      const text = (expression: Expression): string => {
        const form = this.of(expression, { site, shape, bound });
        parts.push(form);
        return form.text;
      };
      const target = part ? `${printExpression(part, (name) => (name === writes[0]?.name.name ? '' : name))} ` : '';
      const action = !part && (operator === '=' || (index === 0 && operator === ':')) ? '' : `${target}${operator} `;
      return action + text(value) + (conditions.length > 0 ? ` if ${conditions.map(text).join(' and ')}` : '');
    });
    return joined(steps.join('; '), parts, writes.flatMap(placesOf));
  }

  private ofName(name: string, scope: Scope): NormalForm {
    const path = name.includes('.') && !isAttribute(scope.shape, name) ? name.split('.') : [name];
    const referent = referentOf(scope, path);
    if (referent.kind === 'input') return plain(parameterLabel(name, scope) ?? name, [name]);
    if (referent.kind === 'foreign')
      return { ...plain(referent.name), unresolved: isUnresolved(scope, path) ? [name] : [] };
    if (referent.kind === 'declaration') {
      const { declaration } = referent;
      const isRule = declaration.kind === 'schema' && declaration.node.keyword === 'rule';
      return isRule ? this.once(declaration, () => this.ofRule(declaration)) : plain(declaration.name);
    }
    if (this.active.size >= KCL_LIMITS.variableChain && !this.known.has(referent.key))
      this.known.set(referent.key, formAsWritten(referent.writes, referent.shape));
    return this.once(referent.key, () => {
      const form = this.ofWrites(referent.writes, referent.shape);
      const value = soleWrite(referent.writes)?.value;
      const isTight = value && (!LOOSE.includes(value.kind) || LITERAL.test(form.text));
      return isTight ? form : { ...form, text: `(${form.text})` };
    });
  }

  private ofRule({ name, node, site }: SchemaDeclaration): NormalForm {
    const tests = node.checks.map(({ test, guard }) =>
      [test, guard].flatMap((part) => (part ? this.of(part, { site }) : [])),
    );
    const text = tests.map((parts) => parts.map((part) => part.text).join(' if ')).sort();
    return joined(`rule {${text.join('; ')}}`, tests.flat(), [
      inclusionAt(rangeOf(site.file, node), 'reference', name, 'rule'),
    ]);
  }

  private once(key: object, compute: () => NormalForm): NormalForm {
    const known = this.known.get(key);
    if (known) return known;
    if (this.active.has(key)) return plain('…');
    this.active.add(key);
    const form = compute();
    this.active.delete(key);
    this.known.set(key, form);
    return form;
  }
}

export function isDocstring(statement: Statement): boolean {
  return statement.kind === 'expression' && statement.values.every(({ kind }) => kind === 'string');
}

/**
 * A copy without docstrings and messages, in which `package.name` is one name.
 * For a comparison, loop variables and parameters are numbered too, and calls get their standard spelling.
 */
function relabelled(expression: Expression, scope: Scope, isForComparison: boolean): Expression {
  const replacements = new Map<object, string>();
  const omitted = new Set<unknown>();
  const respelled = new Map<object, Expression>();
  const visit = (node: Node, labels: ReadonlyMap<string, string>): void => {
    const label = node.kind === 'name' ? labels.get(node.name) : undefined;
    if (label !== undefined) replacements.set(node, label);
    if (node.kind === 'member' && node.object.kind === 'name' && !labels.has(node.object.name)) {
      if (isImport(scope, node.object.name)) replacements.set(node, `${node.object.name}.${node.name.name}`);
    }
    if (node.kind === 'lambda')
      for (const statement of node.body.slice(0, -1).filter(isDocstring)) omitted.add(statement);
    if (node.kind === 'assert' && node.message) omitted.add(node.message);
    if (node.kind === 'call' && isForComparison) {
      const isLocal = node.callee.kind === 'name' && labels.has(node.callee.name);
      const placed = isLocal ? undefined : byPosition(node, scope);
      const standard = placed ? { ...node, arguments: placed } : asTemplate(node);
      if (standard) respelled.set(node, standard);
    }
    const variables = variablesOf(node);
    const inner = variables.length > 0 ? new Map(labels) : undefined;
    for (const variable of variables) {
      const numbered = isForComparison ? `_${(inner?.size ?? 0) + 1}` : variable.name;
      inner?.set(variable.name, numbered);
      replacements.set(variable, numbered);
    }
    forEachChild(node, (child) => visit(child, inner && child !== outerIterableOf(node) ? inner : labels));
  };
  visit(expression, new Map());
  const copy = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (omitted.has(part)) return undefined;
    const name = replacements.get(part);
    if (name !== undefined) return { kind: 'name', name, start: 0, end: 0 };
    if (Array.isArray(part)) return part.filter((item) => !omitted.has(item)).map(copy);
    const result: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(respelled.get(part) ?? part)) result[key] = copy(item);
    return result;
  };
  return replacements.size + omitted.size + respelled.size === 0 ? expression : (copy(expression) as Expression);
}
