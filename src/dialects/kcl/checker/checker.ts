import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Range } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import { rangeOfName, type Namespace } from '../binder/names.js';
import type { Type } from '../binder/types.js';
import type { Statement } from '../syntax/ast.js';
import { isPrivate, namesSetBy } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachStatement } from '../syntax/walk.js';
import { report, type Scope } from './scope.js';
import { checkStatement } from './statements.js';

// The checker finds the errors that show without running a program. It reads a package's statements once, in order,
// infers a type for each expression, and passes expected types down into lists and configs. It reports only what is
// certain: whatever a broken file, an unknown type or a missing import hides is `any`.

const results = new WeakMap<Namespace, readonly Diagnostic[]>();

/** The errors in a package's own statements and expressions. */
export function checkPackage(namespace: Namespace): readonly Diagnostic[] {
  return getOrAdd(results, namespace, () => {
    const diagnostics: Diagnostic[] = [];
    const globals = new Map<string, Type>();
    const assigned = new Map<string, Range>();
    for (const file of namespace.source.files) {
      const scope: Scope = { namespace, file, diagnostics, globals, schema: undefined, locals: undefined };
      // What follows a syntax error may have been misread.
      const statements = file.statements.filter(({ end }) => end <= (file.skipped[0]?.start ?? Infinity));
      checkImmutability(scope, statements, assigned);
      for (const statement of statements) checkStatement(scope, statement);
    }
    return diagnostics;
  });
}

/** What `checkPackage` has found, without checking a package that nothing needed. */
export function knownFaultsOf(namespace: Namespace): readonly Diagnostic[] {
  return results.get(namespace) ?? [];
}

/** A public top-level name is assigned once, even across the branches of an `if`. */
function checkImmutability(scope: Scope, statements: readonly Statement[], assigned: Map<string, Range>): void {
  const { file, namespace } = scope;
  forEachStatement(statements, (statement) => {
    for (const node of namesSetBy(statement)) {
      const { name } = node;
      if (isPrivate(name)) continue;
      const declared = namespace.byName.get(name);
      const first = assigned.get(name) ?? (declared?.kind === 'schema' ? rangeOfName(declared) : undefined);
      const target =
        statement.kind === 'augment' ? statement.target : statement.kind === 'assign' ? statement.targets[0] : node;
      const changesImport = target?.kind !== 'name' && namespace.ownImport(file, name);
      if ((first && statement.kind !== 'unify') || changesImport) {
        const message = `${quote(name)} is immutable. Only a name that starts with \`_\` can be assigned again.`;
        report(scope, node, 'immutable', message, { subject: name, suspects: first && [first] });
      } else if (!first) assigned.set(name, rangeOf(file, node));
    }
  });
}
