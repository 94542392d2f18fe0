import { getOrAdd } from '../../../model/collections.js';
import { textOf } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import type { Virtual } from '../effective.js';
import { FUNCTIONS, type Formula, type Library } from '../expression/library.js';
import { operandsOf, readFormulaCall, type Expression } from '../expression/parser.js';
import { isIdentifier } from '../syntax/path.js';
import { Scanner } from '../syntax/scanner.js';
import type { FileResolver } from './file-resolver.js';
import type { Statement } from './structure.js';

const namesRead = new WeakMap<Formula, ReadonlySet<string>>();

/** The names that an expression looks up in its own object, leaving out those that an aggregation rebinds. */
function localNames(expression: Expression, library: Library): string[] {
  if (expression.kind === 'path') return expression.path.from === 0 ? expression.path.names.slice(0, 1) : [];
  const iterates = expression.kind === 'call' && FUNCTIONS.get(expression.name)?.iterates;
  const names = operandsOf(expression)
    .slice(0, iterates ? 1 : undefined)
    .flatMap((operand) => localNames(operand, library));
  const formula = expression.kind === 'formula' ? library.formulas.get(expression.name) : undefined;
  if (!formula) return names;
  const inBody = (): Set<string> =>
    new Set(localNames(formula.body, formula.library).filter((name) => !formula.parameters.includes(name)));
  return [...names, ...getOrAdd(namesRead, formula, inBody)];
}

export function virtualNames(statements: readonly Statement[]): Set<string> {
  return new Set(statements.flatMap(({ directive }) => (directive.kind === 'virtual' ? [directive.name] : [])));
}

/** The valid `$field` directives of an object, in order. */
export function resolveVirtuals(
  { log, catalog }: FileResolver,
  statements: readonly Statement[],
): Map<string, Virtual> {
  const virtuals = new Map<string, Virtual>();
  const pending = virtualNames(statements);
  for (const { directive, entry } of statements) {
    if (directive.kind !== 'virtual') continue;
    const { name } = directive;
    const { keyOrigin: origin, value } = entry;
    const subject = `The virtual field ${quote(name)}`;
    log.attempt(() => {
      if (!pending.delete(name)) refuse(origin, `${subject} is declared twice.`);
      if (!isIdentifier(name)) refuse(origin, `${subject} needs a name of letters, digits and underscores.`);
      const scanner = new Scanner(textOf(value) ?? '', value.origin, quote(`$field ${name}`));
      if (scanner.peek() !== '%') refuse(value.origin, `${subject} must name a compute, as in \`"%Name"\`.`);
      const call = { ...readFormulaCall(scanner), library: catalog.library };
      if (scanner.peek() !== '') scanner.expected("nothing after the compute's name");
      catalog.checkCall(call, value.origin);
      const later = localNames(call, catalog.library).find((read) => pending.has(read));
      if (later !== undefined) refuse(origin, `${subject} references ${quote(later)}, which is declared later.`, later);
      virtuals.set(name, { name, call, source: value, origin });
    }, entry);
  }
  return virtuals;
}
