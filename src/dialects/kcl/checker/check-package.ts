import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Range } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import type { Host, Package } from '../evaluator/host.js';
import { rangeOf } from '../syntax/positions.js';
import { report, type Context } from './context.js';
import { checkStatement } from './statements.js';
import { forEachStatement, namesSetBy, symbolsOf, type PackageSymbols } from './symbols.js';
import type { Type } from './types.js';

const results = new WeakMap<PackageSymbols, readonly Diagnostic[]>();

/**
 * The faults in a package's own statements and expressions that show without running it. It is silent about
 * whatever a broken file, an unknown type or a missing import hides.
 */
export function checkPackage(host: Host, source: Package): readonly Diagnostic[] {
  const symbols = symbolsOf(host, source);
  return getOrAdd(results, symbols, () => {
    const diagnostics: Diagnostic[] = [];
    const globals = new Map<string, Type>();
    const assigned = new Map<string, Range>();
    for (const file of source.files) {
      const context: Context = { symbols, file, diagnostics, globals, schema: undefined, scope: undefined };
      checkImmutability(context, assigned);
      for (const statement of file.statements) checkStatement(context, statement);
    }
    return diagnostics;
  });
}

/** A public top-level name is assigned once, even across the branches of an `if`. */
function checkImmutability(context: Context, assigned: Map<string, Range>): void {
  const { file, symbols } = context;
  forEachStatement(file.statements, (statement) => {
    for (const node of namesSetBy(statement)) {
      const { name } = node;
      if (name.startsWith('_')) continue;
      const schema = symbols.schemas.get(name);
      const first = assigned.get(name) ?? schema?.rangeOf(schema.node.name);
      const target =
        statement.kind === 'augment' ? statement.target : statement.kind === 'assign' ? statement.targets[0] : node;
      const changesImport = target?.kind !== 'name' && symbols.importIn(file, name);
      if ((first && statement.kind !== 'unify') || changesImport) {
        const message = `${quote(name)} is immutable. Only a name that starts with \`_\` can be assigned again.`;
        report(context, node, 'immutable', message, { subject: name, suspects: first && [first] });
      } else if (!first) assigned.set(name, rangeOf(file, node));
    }
  });
}
